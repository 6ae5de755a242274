"""Choosing sides for the components of an embedded surface, so that they add up to a class.

A solution of the oriented equations need only be immersed, and the embedded surface with its discs
may have one side, or lie in another class. So every upper bound on the norm comes through here.
"""

from __future__ import annotations

from typing import NamedTuple

from kneser.surfaces.oriented.cocycles import Cocycle, reduced
from kneser.surfaces.pieces import net_crossings
from kneser.surfaces.surface import NormalSurface


class OrientedSurface(NamedTuple):
    """Disjoint connected two-sided surfaces, each with a number of copies that is not 0.

    The number is positive if the first edge whose net crossings are not 0 has positive ones.
    """

    parts: tuple[tuple[NormalSurface, int], ...]

    @property
    def complexity(self) -> int:
        """Thurston's χ₋: the total −χ of the components that are not spheres or discs."""
        return sum(abs(n) * max(0, -part.euler_characteristic) for part, n in self.parts)


def oriented(surface: NormalSurface, cocycle: Cocycle) -> OrientedSurface | None:
    """The least complex union of components that is dual to the cocycle, or None if there is none.

    It must cross each boundary edge as often as the cocycle says, and so always the same way.
    Parallel components get the same orientation.
    """
    t = surface.triangulation
    boundary = [edge for edge, bounded in enumerate(t._edge_bounded) if bounded]
    if any(surface.edge_weights[edge] != abs(cocycle[edge]) for edge in boundary):
        return None
    best = {(0,) * len(cocycle): OrientedSurface(())}
    for part, copies in surface.components():
        crossings = net_crossings(t, part._discs, part.edge_weights)
        if crossings is None or not any(step := reduced(t, crossings)):
            continue
        along = sum(crossings[edge] * cocycle[edge] for edge in boundary)
        choices = [copies] if along > 0 else [-copies] if along else [copies, -copies]
        earlier, best = best, {} if along else dict(best)
        for total, chosen in earlier.items():
            for n in choices:
                reached = tuple(x + n * y for x, y in zip(total, step, strict=True))
                union = OrientedSurface((*chosen.parts, (part, n)))
                if reached not in best or union.complexity < best[reached].complexity:
                    best[reached] = union
    return best.get(reduced(t, cocycle))
