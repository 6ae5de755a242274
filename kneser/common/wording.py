"""Nouns that agree with a number, for messages and displays."""


def noun_for(count: int, noun: str, plural: str = "") -> str:
    """The singular for 1, and otherwise the plural, which by default adds an s."""
    return noun if count == 1 else plural or noun + "s"


def counted(count: int, noun: str, plural: str = "") -> str:
    """The number, with its thousands marked, and the noun.

    >>> counted(1, "edge"), counted(1200, "vertex", "vertices")
    ('1 edge', '1,200 vertices')
    """
    return f"{count:,} {noun_for(count, noun, plural)}"


def tetrahedra(count: int) -> str:
    return counted(count, "tetrahedron", "tetrahedra")
