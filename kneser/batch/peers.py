"""Regina's and SnapPy's objects as text, by which they reach workers and results files.

Regina's cannot be pickled. SnapPy 3.3 pickles its triangulations with losses: the filling (-3, 1)
comes back as (253, 1), and finite vertices are removed.
"""

from collections.abc import Callable
from typing import Any


def reduce_peer(value: Any) -> tuple[Callable[..., Any], tuple[Any, ...]] | None:
    """For an object of Regina's or SnapPy's, a function and the arguments that make it again."""
    if (parts := regina_text(value)) is not None:
        return from_regina_text, parts
    if is_snappy(value) and value.num_tetrahedra():
        return _from_snappy_text, (type(value), value._to_string())
    return None


def is_snappy(value: Any) -> bool:
    """Whether this is a ``Triangulation`` or ``Manifold`` of SnapPy's, in either precision."""
    return any(
        kind.__name__ == "Triangulation" and str(kind.__module__).lower().startswith("snappy")
        for kind in type(value).__mro__
    )


def _from_snappy_text(kind: Any, text: str) -> Any:
    is_manifold = hasattr(kind, "volume")  # which never has finite vertices
    return kind(text) if is_manifold else kind(text, remove_finite_vertices=False)


def regina_text(value: Any) -> tuple[str, str] | None:
    """The name of a class of Regina's, and text from which it makes this value, numbered alike.

    Returns None for any other value.
    """
    for kind in type(value).__mro__:
        if str(kind.__module__).partition(".")[0] == "regina" and hasattr(kind, "tightDecoding"):
            if is_snappea(value):  # a tight encoding would drop its curves and fillings
                return "SnapPeaTriangulation", "" if value.isNull() else value.snapPea()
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
