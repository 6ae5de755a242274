"""Whether the boundary of an orientable manifold compresses, as one reduction shows it."""

from ..core.reading import Steps
from ..core.triangulation import Triangulation
from .leaves import RULES
from .reductions import complexity, reduce


def compresses(t: Triangulation, steps: Steps) -> bool | None:
    """Take one reduction. Return whether a disc compresses the boundary; None if it does not say.

    Cutting along a compressing disc lowers the `complexity`. All else that a change can do keeps
    it, and keeps the boundary compressible or incompressible.
    """
    leaves = reduce(t, steps, RULES)
    if complexity(leaf.piece for leaf in leaves) < complexity([t]):
        return True
    bounded = (leaf for leaf in leaves if complexity([leaf.piece]))
    return False if all(leaf.has_essential_boundary(steps) for leaf in bounded) else None
