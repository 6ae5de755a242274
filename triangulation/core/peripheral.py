"""Peripheral curves: a meridian and a longitude on each torus or Klein bottle of the boundary.

**Triangles.** The boundary, real and ideal, is made of triangles ``(tet, k)``. For k < 4 this is
the triangle that cuts off the ideal vertex k, and for k >= 4 the unglued face k - 4. Its corners
are the three numbers other than k % 4: the edge from the ideal vertex to that vertex, or that
vertex of the face. Side s is opposite corner s, and so lies on face s of the tetrahedron.

**Sheets.** Curves lie in the orientation double cover of the manifold, as in SnapPea, so that a
Klein bottle is covered by a torus. Sheet 0 of a triangle has the orientation in which its
tetrahedron is numbered (SnapPea's right-handed sheet), and sheet 1 the other. Odd gluings keep
the sheet and even ones swap it. The two curves of a torus lie on the same one of its two lifts.

**Flows.** A curve is stored up to homology, as the signed number of its strands that enter a
triangle by each side: a mapping from ``(tet, k, side, sheet)`` to an integer. The three numbers
of a triangle sum to 0, and the two views of one side are opposite. Entry ``4 v + f`` of a row of
curves in a SnapPea file is the flow at ``(tet, v, f, sheet)``.

**Order.** The pairs of curves keep their order through every move, and a triangulation lists the
boundary components that have curves first, in that order. So the cusps of a link keep their names.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from kneser.common.markup import card, table
from kneser.common.wording import noun_for

#: (tetrahedron, triangle, side, sheet)
Side = tuple[int, int, int, int]
#: (tetrahedron, triangle, sheet)
Lift = tuple[int, int, int]
Flow = Mapping[Side, int]

#: Triangle ``REAL + f`` is the unglued face f.
REAL = 4


@dataclass(frozen=True, repr=False, slots=True, init=False)
class PeripheralCurves:
    """The meridians and longitudes in which a triangulation's slopes are written.

    Item i is the meridian and the longitude of boundary component i. Each is a dictionary that
    says how many strands enter by each ``(tetrahedron, triangle, side, sheet)``.
    """

    _pairs: tuple[tuple[tuple[tuple[Side, int], ...], ...], ...]

    def __init__(self, pairs: Iterable[Sequence[Flow]]) -> None:
        frozen = tuple(
            tuple(tuple(sorted(item for item in flow.items() if item[1])) for flow in pair)
            for pair in pairs
        )
        object.__setattr__(self, "_pairs", frozen)

    def __len__(self) -> int:
        return len(self._pairs)

    def __getitem__(self, index: int) -> tuple[dict[Side, int], dict[Side, int]]:
        """The meridian and longitude of one component."""
        meridian, longitude = self._pairs[index]
        return dict(meridian), dict(longitude)

    def __iter__(self) -> Iterator[tuple[dict[Side, int], dict[Side, int]]]:
        return (self[i] for i in range(len(self)))

    def __repr__(self) -> str:
        return f"<PeripheralCurves on {len(self)} {noun_for(len(self), 'boundary component')}>"

    def _repr_html_(self) -> str:
        header = ("component", "edges that the meridian crosses", "the longitude")
        rows = (
            [i, *(sum(map(abs, flow.values())) // 2 for flow in pair)]
            for i, pair in enumerate(self)
        )
        return card("Peripheral curves", (), table(header, rows, len(self)))


def corners_with_curves(curves: PeripheralCurves) -> list[tuple[int, int]]:
    """For each pair of curves, a ``(tetrahedron, vertex)`` on its boundary component."""
    sides = (meridian[0][0] for meridian, _ in curves._pairs)
    return [(tet, k if k < REAL else s) for tet, k, s, _ in sides]
