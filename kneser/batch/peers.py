"""Regina's objects as text, by which they reach workers and results files. None can be pickled."""

from typing import Any


def regina_text(value: Any) -> tuple[str, str] | None:
    """The name of a class of Regina's, and text from which it makes this value, numbered alike.

    Returns None for any other value.
    """
    for kind in type(value).__mro__:
        if str(kind.__module__).partition(".")[0] == "regina" and hasattr(kind, "tightDecoding"):
            if is_snappea(value):  # a tight encoding would drop its curves and fillings
                return "SnapPeaTriangulation", value.snapPea()
            return kind.__name__, value.tightEncoding()
    return None


def is_snappea(value: Any) -> bool:
    return any(kind.__name__ == "SnapPeaTriangulation" for kind in type(value).__mro__)


def from_regina_text(kind: str, text: str) -> Any:
    import regina

    if kind != "SnapPeaTriangulation":
        return getattr(regina, kind).tightDecoding(text)
    if text and not text.startswith("% Triangulation"):  # Regina would take it for a file name
        raise ValueError("this is not the text of a SnapPea file")
    return regina.SnapPeaTriangulation(text) if text else regina.SnapPeaTriangulation()
