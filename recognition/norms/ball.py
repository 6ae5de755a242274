"""`NormBall`: the unit ball of the Thurston norm."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

from kneser.common import markup
from kneser.common.run import Run
from kneser.recognition.norms.polytopes import Point, Vector, annihilator, pairing, slab_vertices
from kneser.recognition.norms.subjects import checked_class
from kneser.triangulation.triangulation import Triangulation


@dataclass(frozen=True, repr=False)
class NormBall:
    """The classes of norm at most 1, in the basis of `cohomology_basis`. Immutable.

    Call it on a class for its norm, which is its greatest pairing with one of ``dual_vertices``.
    These are the vertices of the dual ball, sorted. ``triangulation`` is the manifold's, and has
    that basis. Balls are equal if their dual vertices are.
    """

    dual_vertices: tuple[Vector, ...]
    triangulation: Triangulation = field(compare=False)

    @property
    def dimension(self) -> int:
        """The first Betti number."""
        return len(self.dual_vertices[0])

    def __call__(self, cls: object = None) -> int:
        entries = checked_class(cls, self.dimension)
        return int(max(pairing(vertex, entries) for vertex in self.dual_vertices))

    @cached_property
    def null_space(self) -> tuple[Vector, ...]:
        """A basis of the integer classes of norm 0, which spheres, discs, tori and annuli carry."""
        return tuple(annihilator(self.dual_vertices, self.dimension))

    @cached_property
    def vertices(self) -> tuple[Point, ...]:
        """The sorted vertices, as fractions. If there is a null space, the ball is its sum with the
        hull of these, which are orthogonal to it."""
        return tuple(slab_vertices(dict.fromkeys(self.dual_vertices, 1), Run()))

    def __repr__(self) -> str:
        count = len(self.dual_vertices)
        noun = "dual vertex" if count == 1 else "dual vertices"
        return f"<NormBall of dimension {self.dimension}, with {count:,} {noun}>"

    def _repr_html_(self) -> str:
        facts = [
            ("dimension", self.dimension),
            ("vertices", _listed(self.vertices)),
            ("dual vertices", _listed(self.dual_vertices)),
            ("null space", _listed(self.null_space)),
        ]
        return markup.card("Thurston norm ball", facts)


def _listed(points: tuple[Point, ...] | tuple[Vector, ...]) -> str:
    return ", ".join(f"({', '.join(map(str, point))})" for point in points) or "none"
