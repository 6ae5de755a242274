"""`NormBall`: the unit ball of the Thurston norm."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import Unpack

from kneser.common import markup, tuning
from kneser.common.errors import SearchTimeout
from kneser.common.picture import Picture
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.turns import finish, within
from kneser.recognition.fibring.deciding import fibres
from kneser.recognition.norms.drawing import draw_ball, written
from kneser.recognition.norms.polytopes import (
    Point,
    Vector,
    annihilator,
    direction,
    pairing,
    slab_vertices,
)
from kneser.recognition.norms.subjects import checked_class
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.markings.classes import combined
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

    @cached_property
    def fibred_faces(self) -> tuple[Vector, ...]:
        """The dual vertices of the top-dimensional faces over which the classes are fibred.

        A class other than 0 is fibred exactly when one of these, and no other dual vertex, pairs
        with it to its norm (Thurston). If the norm is 0 throughout, the one dual vertex is 0, and
        stands for all classes. The faces are decided when they are first asked for.
        """
        return self.find_fibred_faces()

    def find_fibred_faces(self, **options: Unpack[LPOptions]) -> tuple[Vector, ...]:
        """`fibred_faces`, decided afresh with the options of a search, such as ``timeout``."""
        with Run(**options) as run:
            try:
                return tuple(face for face, yes in self._decided_faces(inf, run).items() if yes)
            except SearchTimeout as error:
                error.partial = None  # it is about some inner search
                raise

    def _decided_faces(self, work: float, run: Run) -> dict[Vector, bool | None]:
        """Whether each face is fibred, or None if this much work on it does not decide."""
        if not self.dimension:
            return {(): False}
        t = self.triangulation
        root = MarkedPiece(t, False, dual_basis(t), curves=False)
        root.cone()
        root.simplify(run, grow=True)
        decided: dict[Vector, bool | None] = {}
        for face in self.dual_vertices:
            if face not in decided:
                piece = root.fork()
                piece.classes = (combined(self._class_over(face), root.classes),)
                piece.unsimplified = None
                answer = finish(within(fibres(piece, run, shortcuts=True), work))
                decided[face] = decided[tuple(-x for x in face)] = answer
        return {face: decided[face] for face in self.dual_vertices}

    def _class_over(self, face: Vector) -> Vector:
        """A small class, other than 0, in the open cone over the face of a dual vertex."""
        rays = [
            [x if pairing(face, ray) > 0 else -x for x in ray]
            for ray in (direction(v) for v in self.vertices if pairing(v, face) == 1)
        ]
        return tuple(map(sum, zip(*rays, strict=True))) if rays else self.null_space[0]

    def _small_class_like(self, cls: Vector) -> Vector:
        """A small class that is fibred exactly if the given one is. That must not be 0."""
        norm = self(cls)
        [face, *others] = (v for v in self.dual_vertices if pairing(v, cls) == norm)
        return (0,) * self.dimension if others else self._class_over(face)

    @cached_property
    def _picture(self) -> Picture | None:
        """The drawing, in dimension 2 or 3."""
        if self.dimension not in (2, 3):
            return None
        faces = self._decided_faces(tuning.FACE_WORK, Run())
        return draw_ball(faces, self.vertices, self.null_space)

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
        drawn = [markup.Html(self._picture._repr_html_())] if self._picture else []
        return markup.card("Thurston norm ball", facts, *drawn)


def _listed(points: tuple[Point, ...] | tuple[Vector, ...]) -> str:
    return ", ".join(map(written, points)) or "none"
