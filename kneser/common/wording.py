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


def digits(number: int) -> str:
    """An integer in decimal, however long. `str` refuses more than 4,300 digits."""
    if number.bit_length() < 2000:  # Python's limit can be set no lower than 640 digits
        return str(number)

    from flint import fmpz

    return str(fmpz(number))


def abbreviated(number: int) -> str:
    """An integer in full, or its order of magnitude if it would fill a line."""
    if number.bit_length() < 140:
        return str(number)
    return f"about {'-' * (number < 0)}10^{number.bit_length() * 30103 // 100000}"
