"""The pieces of a geometric decomposition, and the tori between them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from kneser.angles.enclosure import Bounds
from kneser.common import markup
from kneser.common.run import Run
from kneser.recognition.naming import lookup
from kneser.recognition.naming.normal_forms import classify
from kneser.triangulation.manifolds.construction import triangulate
from kneser.triangulation.manifolds.graphs import Graph, Joint
from kneser.triangulation.manifolds.matrices import Matrix
from kneser.triangulation.manifolds.seifert import Fibre, Seifert
from kneser.triangulation.triangulation import Triangulation

Geometry = Literal["S3", "E3", "H3", "S2xR", "H2xR", "SL2R", "Nil", "Sol"]

#: The index of a piece, and that of one of its boundary components.
Side = tuple[int, int]
Rows = tuple[tuple[int, int], tuple[int, int]]

NO_VOLUME = Fraction(0), Fraction(0)


@dataclass(frozen=True, repr=False)
class GeometricPiece:
    """A Seifert fibred or hyperbolic piece of a `Decomposition`, with the manifold's orientation.

    ``geometry`` is one of ``"S3"``, ``"E3"``, ``"H3"``, ``"S2xR"``, ``"H2xR"``, ``"SL2R"``,
    ``"Nil"`` and ``"Sol"``.
    """

    geometry: Geometry
    _volume: Bounds | Callable[[], Bounds] = field(compare=False)
    _manifold: Seifert | Triangulation

    @cached_property
    def volume(self) -> Bounds:
        """A pair of proven bounds, or (0, 0) for a Seifert piece.

        A certificate holds none. In the answer that `verify` gives, they are found when first read.
        """
        return self._volume() if callable(self._volume) else self._volume

    @property
    def kind(self) -> Literal["seifert", "hyperbolic"]:
        """``"seifert"`` or ``"hyperbolic"``."""
        return "seifert" if isinstance(self._manifold, Seifert) else "hyperbolic"

    @property
    def base(self) -> str | None:
        """The base surface of a Seifert piece, such as ``"S2"``, ``"D"`` or ``"M/n2"``."""
        space = self._manifold
        return space.base.name(space.boundaries) if isinstance(space, Seifert) else None

    @property
    def fibres(self) -> tuple[Fibre, ...] | None:
        """The pairs (α, β) of a Seifert piece. The last includes the obstruction to a section."""
        return self._manifold.folded() if isinstance(self._manifold, Seifert) else None

    @cached_property
    def triangulation(self) -> Triangulation:
        """An oriented triangulation, with the curves in which the matrices are written.

        A hyperbolic piece has cusps. A Seifert piece has real boundary, on which the first curve
        is a fibre and the second a section.
        """
        if isinstance(self._manifold, Seifert):
            return triangulate(Graph((self._manifold,)), curves=True)
        return self._manifold

    @cached_property
    def name(self) -> str:
        """The name of the piece or its mirror image, which `load` reads.

        A hyperbolic piece that is not found in SnapPy's censuses is named by its signature.
        """
        if isinstance(self._manifold, Seifert):
            named = classify(Graph((self._manifold,)))
            assert named is not None
            return named.form.name
        entry = lookup.find(self._manifold, self.volume, lookup.BUDGET, Run())
        return self._manifold.isosig() if entry is None else entry.name.form.name

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        if isinstance(self._manifold, Seifert):
            return f"<GeometricPiece: {self._manifold.name()}, {self.geometry}>"
        return f"<GeometricPiece: hyperbolic, volume {shown(self.volume)}>"

    def _repr_html_(self) -> str:
        facts: dict[str, object] = {"kind": self.kind, "geometry": self.geometry}
        if self.kind == "seifert":
            facts |= {"base": self.base, "fibres": self.fibres}
        else:
            facts["volume"] = shown(self.volume)
        return markup.card(self, facts.items())


@dataclass(frozen=True)
class JSJTorus:
    """A torus of a `Decomposition`.

    Each of the two ``sides`` is the index of a piece, and that of a boundary component of its
    triangulation. The rows of ``matrix`` give the two curves of the second side in terms of those
    of the first.
    """

    sides: tuple[Side, Side]
    matrix: Rows

    @property
    def _joint(self) -> Joint:
        return Joint(self.sides[0][0], self.sides[1][0], Matrix.of(self.matrix))

    def _repr_html_(self) -> str:
        return markup.card("JSJ torus", [("sides", self.sides), ("matrix", self.matrix)])


@dataclass(frozen=True)
class BoundaryTorus:
    """A boundary torus of a decomposed manifold, and the ``side`` of a piece on which it lies.

    The rows of ``matrix`` give the manifold's meridian and longitude in the piece's curves.
    """

    side: Side
    matrix: Rows

    def _repr_html_(self) -> str:
        return markup.card("Boundary torus", [("side", self.side), ("matrix", self.matrix)])


def shown(volume: Bounds) -> str:
    """A volume to eight decimals, or both of its bounds if they are further apart."""
    low, high = map(float, volume)
    return f"{low:.8f}" if high - low < 1e-8 else f"from {low:.8f} to {high:.8f}"
