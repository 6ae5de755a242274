"""`Triangulation`, the value that everything else starts from.

The class holds the public names. The work is done in the modules that its methods call, most of
which are imported on first use, to keep start-up short.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Unpack

from kneser.common import markup
from kneser.common.errors import InvalidInput
from kneser.common.run import Options, Run
from kneser.common.wording import tetrahedra
from kneser.triangulation import conversion
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core import _isosig, builder
from kneser.triangulation.core._gluings import from_tables
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.perm import Perm
from kneser.triangulation.core.preconditions import require, why_invalid
from kneser.triangulation.syntax.tokens import signature_generation

if TYPE_CHECKING:
    from kneser.triangulation.algebra.group import GroupPresentation
    from kneser.triangulation.core.abelian import AbelianGroup
    from kneser.triangulation.core.peripheral import PeripheralCurves
    from kneser.triangulation.markings.maps import Map
    from kneser.triangulation.moves.move import Move

#: Larger triangulations show their size in place of their signature.
REPR_SIZE = 30

#: A notebook shows the homology up to this size, where it takes a moment at most.
DISPLAY_HOMOLOGY_SIZE = 1000


class Triangulation(CellComplex):
    """Tetrahedra with some or all of their faces glued in pairs. Immutable.

    It may be closed, bounded, ideal, non-orientable, disconnected, empty or invalid. ``size`` is
    the number of tetrahedra. ``==`` compares the numbered gluings and the peripheral curves.

    >>> t = Triangulation.from_isosig("cPcbbbiht")
    >>> t.size, t.is_ideal, [edge.degree for edge in t.edges]
    (2, True, [6, 6])
    """

    __slots__ = ("__weakref__",)

    def __init__(self, *arguments: object, **keywords: object) -> None:
        raise InvalidInput(
            "make a Triangulation with kneser.load, Triangulation.from_isosig or "
            "Triangulation.from_gluings"
        )

    # Input and output

    @staticmethod
    def from_isosig(s: str) -> Triangulation:
        """Decode a signature of either generation, canonical or not. Regina's locks are ignored."""
        return _isosig.decode(Triangulation, s)

    @staticmethod
    def from_gluings(n: int, gluings: Iterable[Sequence[Any]]) -> Triangulation:
        """Glue ``n`` tetrahedra by a list of ``(tet, face, other_tet, perm)``.

        Vertex v of ``tet`` meets vertex ``perm[v]`` of ``other_tet``. The result may be invalid.
        """
        return builder.from_gluings(Triangulation, n, gluings)

    def isosig(self, *, generation: int = 1) -> str:
        """The isomorphism signature: the same text exactly for isomorphic triangulations.

        Generation 1 is what Regina 7 and SnapPy read. Generation 2 is Regina 8's shorter form.
        """
        is_first = signature_generation(generation) == 1
        return _isosig.encode(self) if is_first else _isosig.encode_second(self)

    def dehydration(self) -> str:
        """The dehydration string: for connected triangulations without boundary faces, up to 25."""
        from kneser.triangulation.exports import dehydration

        return dehydration.write(self)

    def to_regina(self) -> Any:
        """A ``regina.Triangulation3`` with the same numbering."""
        from kneser.triangulation.exports.peers import to_regina

        return to_regina(self)

    def to_snappy(self) -> Any:
        """The triangulation as a SnapPy object."""
        from kneser.triangulation.exports.peers import to_snappy

        return to_snappy(self)

    # Algebra

    def homology(self, k: int = 1, *, relative: bool = False) -> AbelianGroup:
        """H_k with integer coefficients, or H_k relative to the boundary. Cusps are truncated."""
        return homology(self, k, relative)

    def fundamental_group(self) -> GroupPresentation:
        """A simplified presentation of π₁, with cusps truncated."""
        from kneser.triangulation.algebra.group import fundamental_group

        require(self, "the fundamental group", connected=True)
        return fundamental_group(self._with_curves(None).simplify(), Run())

    def cohomology_basis(self) -> tuple[tuple[int, ...], ...]:
        """A basis of H¹ with integer coefficients: cocycles, each with a value on every edge.

        If the meridians are a basis of H₁ modulo torsion, this is their dual basis. The edges of
        an ideal triangulation cannot carry such cocycles, so those of `truncate` are used.
        """
        from kneser.triangulation.operations.subdivision import cohomology_basis

        return cohomology_basis(self)

    # Moves

    def moves(self, kind: str | None = None) -> Sequence[Move]:
        """Every legal move, or those of one kind."""
        from kneser.triangulation.moves.move import legal_moves

        return legal_moves(self, kind)

    def apply(self, move: Move) -> Triangulation:
        """The result of a legal move."""
        return self.apply_map(move).target

    def apply_map(self, move: Move) -> Map[Triangulation]:
        """`apply`, with the record of where each part went."""
        from kneser.triangulation.moves.move import apply_move

        return apply_move(self, move)

    def simplify(
        self,
        *,
        height: int = 0,
        keep: Iterable[int] = (),
        memory: int = 1 << 30,
        **options: Unpack[Options],
    ) -> Triangulation:
        """A triangulation of the same manifold, as small as the moves can make it.

        ``height`` allows a search through that many extra tetrahedra, within ``memory`` bytes.
        The edges in ``keep`` stay. An oriented triangulation keeps its orientation; any other may
        come back mirrored, so call `orient` first where that matters.
        """
        from kneser.triangulation.moves.simplify import simplify

        with Run(**options) as run:
            return simplify(self, run, height=height, keep=keep, memory=memory)

    def simplify_map(
        self,
        *,
        height: int = 0,
        keep: Iterable[int] = (),
        memory: int = 1 << 30,
        **options: Unpack[Options],
    ) -> Map[Triangulation]:
        """`simplify`, with the record of where each part went."""
        from kneser.triangulation.moves.simplify import simplify_map

        with Run(**options) as run:
            return simplify_map(self, run, height=height, keep=keep, memory=memory)

    # Operations

    def orient(self) -> Triangulation:
        """The same triangulation, relabelled so that every gluing is odd."""
        return self.orient_map().target

    def orient_map(self) -> Map[Triangulation]:
        """`orient`, with the record of where each part went."""
        from kneser.triangulation.operations.relabelling import orient_map

        return orient_map(self)

    def components(self) -> list[Triangulation]:
        """The connected components, in order of their lowest tetrahedra."""
        from kneser.triangulation.operations.relabelling import components

        return components(self)

    def components_map(self) -> list[Map[Triangulation]]:
        """For each component, the map from this triangulation onto it."""
        from kneser.triangulation.operations.relabelling import components_map

        return components_map(self)

    def subdivide(self) -> Triangulation:
        """The barycentric subdivision, with 24 tetrahedra for each."""
        from kneser.triangulation.operations.subdivision import subdivide

        return subdivide(self)

    def truncate(self) -> Triangulation:
        """Cut off the ideal vertices, leaving real boundary. The result is not simplified."""
        from kneser.triangulation.operations.subdivision import truncate

        return truncate(self)

    def cone_boundary(self) -> Triangulation:
        """Cone each real boundary component to a point: spheres are filled, others become cusps."""
        from kneser.triangulation.operations.coning import cone_boundary

        return cone_boundary(self)

    def pinch(self, edge: int) -> Triangulation:
        """Collapse an internal edge to a point. If it is a loop, this drills it out."""
        from kneser.triangulation.operations.surgery import pinch

        return pinch(self, edge)

    def pinch_map(self, edge: int) -> Map[Triangulation]:
        """`pinch`, with the record of where each part went."""
        from kneser.triangulation.operations.surgery import pinch_map

        return pinch_map(self, edge)

    def drill(self, edge: int) -> Triangulation:
        """Remove a neighbourhood of an edge that is a loop at an internal vertex.

        The new cusp comes last among the boundary components with curves, and its meridian (1, 0)
        fills it back. The result is not simplified.
        """
        from kneser.triangulation.operations.surgery import drill

        return drill(self, edge)

    def double_cover(self) -> Triangulation:
        """The orientable double cover. An orientable component gives two copies of itself."""
        from kneser.triangulation.operations.relabelling import double_cover

        return double_cover(self)

    def connected_sum(self, other: object) -> Triangulation:
        """The connected sum, respecting the orientation of tetrahedron 0 in each summand."""
        from kneser.triangulation.operations.surgery import connected_sum

        return connected_sum(self, _loaded(other))

    def with_curves(self) -> Triangulation:
        """The same gluings, with curves chosen on each torus and Klein bottle that has none."""
        from kneser.triangulation.markings.curves import with_curves

        return with_curves(self)

    def fill(self, slopes: Sequence[Sequence[int] | None]) -> Triangulation:
        """Dehn filling, with a slope ``(m, l)`` or None for each boundary component.

        Slopes are written in `peripheral_curves`. The result is simplified.
        """
        from kneser.triangulation.operations.filling import fill

        return fill(self, slopes)

    def isomorphisms(self, other: object) -> Iterator[Map[Triangulation]]:
        """Every combinatorial isomorphism onto ``other``. Peripheral curves play no part."""
        from kneser.triangulation.operations.isomorphisms import isomorphisms

        return isomorphisms(self, _loaded(other))

    def is_isomorphic(self, other: object) -> bool:
        """Whether ``other`` differs from this triangulation only in its numbering."""
        t = _loaded(other)
        return self.size == t.size and self.isosig() == t.isosig()

    # Display and copying

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self._adj, bytes(self._perm), self._curves)

    def __repr__(self) -> str:
        signature = f" {self.isosig()}" if self.size <= REPR_SIZE else ""
        return f"<Triangulation{signature}: {tetrahedra(self.size)}, {self._kind()}>"

    def _repr_html_(self) -> str:
        facts: list[tuple[str, object]] = [
            (name, f"{len(getattr(self, name)):,}") for name in ("triangles", "edges", "vertices")
        ]
        if not self.is_valid:
            facts.append(("fault", why_invalid(self)))
        else:
            kinds = Counter(part._name() for part in self.boundary_components)
            boundary = ", ".join(name if n == 1 else f"{n:,} × {name}" for name, n in kinds.items())
            facts.append(("boundary", boundary or "none"))
            small = self.size <= DISPLAY_HOMOLOGY_SIZE
            facts.append(("homology", self.homology() if small else "ask with homology()"))
        return markup.card(
            repr(self)[1:-1],
            facts,
            markup.details("gluings", markup.table(*self._gluing_table(), self.size)),
            *(
                markup.details(name, getattr(self, name)._repr_html_())
                for name in ("edges", "vertices")
            ),
        )

    def _gluing_table(self) -> tuple[list[str], Iterator[list[object]]]:
        """The header and the rows of the table of gluings, in Regina's order."""
        rows: Iterator[list[object]] = (
            [tet.index, *(_show_gluing(f, tet.gluings[f]) for f in (3, 2, 1, 0))]
            for tet in self.tetrahedra
        )
        return ["tetrahedron", "face 012", "face 013", "face 023", "face 123"], rows

    def _kind(self) -> str:
        if self.size == 0:
            return "empty"
        words = {
            "invalid": not self.is_valid,
            "closed": self.is_closed and self.is_valid,
            "bounded": self.has_boundary,
            "ideal": self.is_ideal,
            "orientable": self.is_orientable,
            "non-orientable": not self.is_orientable,
            "disconnected": not self.is_connected,
        }
        return ", ".join(word for word, holds in words.items() if holds)


def _loaded(x: object) -> Triangulation:
    t: Triangulation = conversion.load(x)
    return t


def _show_gluing(face: int, gluing: tuple[int, Perm] | None) -> str:
    if gluing is None:
        return "boundary"
    return f"{gluing[0]} ({''.join(str(gluing[1][v]) for v in range(4) if v != face)})"


def _restore(adj: Sequence[int], perm: bytes, curves: PeripheralCurves | None) -> Triangulation:
    t = from_tables(Triangulation, adj, perm)
    t._curves = curves
    return t
