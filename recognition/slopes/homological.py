"""The boundary slopes that homology gives. They include those of all fibres and semi-fibres.

Let π₁ act on a line, so that the boundary's group acts by translations, not all trivial. A surface
dual to the action can be made essential, and its slope is the one that acts trivially (Stallings).
An action by translations is a class in H¹. Any other is a class in a double cover, which the deck
transformation reverses. A fibration gives an action of the first kind, and a semi-fibration one of
the second.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from math import gcd

from kneser.common.run import Run
from kneser.recognition.engine.covers import actions
from kneser.recognition.engine.representations import Representation
from kneser.surfaces.slopes import peripheral_pairs
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.core.peripheral import Flow
from kneser.triangulation.markings.classes import value_on
from kneser.triangulation.markings.curves import across, combination, lift_of, lifts
from kneser.triangulation.markings.seams import Slope
from kneser.triangulation.operations.covers import cover
from kneser.triangulation.triangulation import Triangulation


def reduced(p: int, q: int) -> Slope:
    """The slope of a class other than 0, in lowest terms with q > 0, or else (1, 0)."""
    divisor = gcd(p, q) if (q, p) > (0, 0) else -gcd(p, q)
    return p // divisor, q // divisor


def longitude(t: Triangulation) -> Slope:
    """The slope that has finite order in H₁."""
    return _kernel(t, peripheral_pairs(t)[0])


def twisted_longitudes(t: Triangulation, run: Run) -> Iterator[Slope]:
    """The slope of each double cover with two cusps, of an ideal triangulation with one."""
    for action in actions(t, 2, run):
        double = cover(t, action)
        if len(double.boundary_components) == 2:
            curves = peripheral_pairs(t)[0]
            yield _kernel(double, [_lift_less_its_image(t, action, curve) for curve in curves])


def _kernel(t: Triangulation, curves: Iterable[Flow]) -> Slope:
    """The combination of two curves on which H¹ vanishes. There is one, by Poincaré duality."""
    m, n = curves
    values = ((value_on(t, shifts, m), value_on(t, shifts, n)) for shifts in dual_basis(t))
    on_m, on_n = next(filter(any, values))
    return reduced(on_n, -on_m)


def _lift_less_its_image(t: Triangulation, action: Representation, curve: Flow) -> Flow:
    """A curve's lift to the first cusp of the double cover, less its lift to the second."""
    meridian, _ = peripheral_pairs(t)[0]
    sheet = {}
    for triangle, back in lifts(t, lift_of(min(meridian))).items():
        if back is None:
            sheet[triangle] = 0
        else:
            swap = action[4 * back[0] + back[2]]
            assert swap is not None
            sheet[triangle] = swap[sheet[lift_of(across(t, back)[0])]]

    def lifted(k: int) -> Flow:
        return {
            (tet + t.size * (k ^ sheet[tet, v, h]), v, side, h): strands
            for (tet, v, side, h), strands in curve.items()
        }

    return combination([(1, lifted(0)), (-1, lifted(1))])
