"""`NormalSurface`: a normal or almost normal surface in a triangulation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

from kneser.common import markup
from kneser.common.arguments import flag, integer, one_of
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.common.wording import abbreviated, noun_for
from kneser.surfaces import coordinates, crushing, cutting, edge_links, pieces, slopes, spinning
from kneser.surfaces._discs import boundary_arcs, edge_weights, first_clash
from kneser.surfaces.coordinates import COORDS, Discs, Vector
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.triangulation import Triangulation


class NormalSurface:
    """A surface made of triangles, quads and perhaps octagons. Immutable.

    ``vector`` is checked against the matching equations of ``coords``. Without triangle
    coordinates, the surface has the fewest triangles that it can, which near an ideal vertex may
    be infinitely many. ``embedded=False`` admits quads and octagons that cross.

    No property builds the discs one by one, so huge coordinates cost only their digits.

    >>> torus = NormalSurface("cPcbbbiht", [1, 1, 1, 1, 0, 0, 0] * 2, "standard")
    >>> torus.euler_characteristic, torus.is_vertex_linking
    (0, True)
    >>> (10**30 * torus).components() == ((torus, 10**30),)
    True
    """

    __slots__ = (
        "_coords",
        "_known_discs",
        "_known_topology",
        "_known_weights",
        "_triangulation",
        "_vector",
    )

    _triangulation: Triangulation
    _vector: Vector  # as given, in `_coords`; empty if the surface was made from its discs
    _coords: str
    _known_discs: Discs | None
    _known_weights: Vector | None
    _known_topology: pieces.Topology | None

    def __init__(
        self, t: object, vector: Iterable[int], coords: str = "quad", *, embedded: bool = True
    ) -> None:
        self._triangulation = load(t)
        require(self._triangulation, "a normal surface")
        self._coords = one_of(coords, COORDS, "coords")
        self._vector = coordinates.checked_counts(vector, self._triangulation.size, coords)
        self._known_discs = coordinates.checked_discs(
            self._triangulation, self._vector, coords, flag(embedded, "embedded")
        )
        self._known_weights = self._known_topology = None

    @staticmethod
    def _trusted(t: Triangulation, vector: Vector, coords: str) -> NormalSurface:
        """The surface of a known solution of the matching equations."""
        surface = object.__new__(NormalSurface)
        surface._triangulation, surface._vector, surface._coords = t, vector, coords
        surface._known_discs = surface._known_weights = surface._known_topology = None
        return surface

    @staticmethod
    def _from_discs(t: Triangulation, discs: Discs) -> NormalSurface:
        surface = NormalSurface._trusted(t, (), "")
        surface._known_discs = discs
        return surface

    # Coordinates

    @property
    def triangulation(self) -> Triangulation:
        """The triangulation that holds the surface."""
        return self._triangulation

    def vector(self, coords: str = "quad") -> Vector:
        """The coordinates in any system that can hold them. Quad systems forget vertex links."""
        if one_of(coords, COORDS, "coords") == self._coords:
            return self._vector
        return self._discs.vector(coords)

    @property
    def edge_weights(self) -> Vector:
        """How often the surface meets each edge."""
        if self._known_weights is None:
            discs = self._compact_discs("edge_weights")
            self._known_weights = edge_weights(self._triangulation, discs.triangles, discs.turns)
        return self._known_weights

    @property
    def octagons(self) -> int:
        """The number of octagons."""
        return sum(self._discs.octagons)

    # Topology

    @property
    def is_compact(self) -> bool:
        """The surface has finitely many discs: it spins into no ideal vertex."""
        return not (self._triangulation.is_ideal and self._discs.spun)

    @property
    def is_embedded(self) -> bool:
        """No tetrahedron holds two types of quad or octagon."""
        return first_clash(self._discs.quads, self._discs.octagons) is None

    @property
    def has_boundary(self) -> bool:
        """The surface meets an unglued face. Ends that spin into a cusp do not count."""
        return self._boundary_arcs > 0

    @property
    def euler_characteristic(self) -> int:
        """Points less arcs plus discs. If discs cross, this ignores any branch points.

        For a surface that spins into cusps, it is χ of what is left when the ends are cut off.
        """
        discs = self._discs
        if discs.spun:
            return spinning.euler_characteristic(self._triangulation, discs, self._boundary_arcs)
        triangles, quads, octagons = sum(discs.triangles), sum(discs.quads), sum(discs.octagons)
        arcs = (3 * triangles + 4 * quads + 8 * octagons + self._boundary_arcs) // 2
        return sum(self.edge_weights) - arcs + triangles + quads + octagons

    @property
    def is_connected(self) -> bool:
        """The surface has at most one component."""
        return self._topology("is_connected").components <= 1

    @property
    def is_orientable(self) -> bool:
        """Every component is orientable."""
        return self._topology("is_orientable").is_orientable

    @property
    def is_two_sided(self) -> bool:
        """Every component has two sides."""
        return self._topology("is_two_sided").is_two_sided

    @property
    def boundary_curves(self) -> int:
        """The number of closed curves on unglued faces, and of ends that spin into cusps."""
        self._require_embedded("boundary_curves")
        t, discs = self._triangulation, self._discs
        if not discs.spun:
            return pieces.count_boundary_curves(t, discs, self.edge_weights)
        weights = edge_weights(t, discs.triangles, discs.turns)  # right for the boundary's edges
        return pieces.count_boundary_curves(t, discs, weights) + spinning.count_ends(t, discs)

    @property
    def genus(self) -> int:
        """The number of handles of a connected surface, or of cross-caps if non-orientable."""
        if self._topology("genus").components != 1:
            raise PreconditionError("genus needs a surface in one piece; take its components()")
        deficit = 2 - self.euler_characteristic - self.boundary_curves
        return deficit // 2 if self.is_orientable else deficit

    @property
    def is_vertex_linking(self) -> bool:
        """The surface has only triangles, so it is a union of vertex links."""
        return not (any(self._discs.quads) or self._discs.octagons)

    @property
    def thin_edges(self) -> Vector:
        """The edges, at most two, whose neighbourhood's frontier is a multiple of the surface."""
        return edge_links.thin_edges(self._triangulation, self._discs)

    def components(self) -> tuple[tuple[NormalSurface, int], ...]:
        """Each distinct component with its number of parallel copies, in a fixed order."""
        t = self._triangulation
        parts = sorted(self._components("components()").items())
        return tuple((NormalSurface._from_discs(t, discs), copies) for discs, copies in parts)

    def boundary_slopes(self) -> tuple[tuple[int, int], ...]:
        """The class ``(m, l)`` of the surface's boundary, on each component with peripheral curves.

        It is the slope times the number of essential curves, or ``(0, 0)`` if there are none. At
        a cusp, its sign tells which way the surface spins, as in SnapPy. On real boundary the
        first entry that is not 0 is positive. A Klein bottle is read in the torus that covers it.
        """
        t, found = self._triangulation, []
        for meridian, longitude in slopes.peripheral_pairs(t):
            if slopes.is_cusp(meridian):
                found.append(slopes.cusp_slope(t, self._discs, meridian, longitude))
            else:
                self._require_embedded("a slope on real boundary")
                found.append(slopes.real_slope(t, self._discs, meridian, longitude))
        return tuple(found)

    def cohomology_class(self) -> tuple[int, ...]:
        """The class that counts crossings of the surface, in the basis of `cohomology_basis`.

        The surface must be compact, connected and two-sided. Its sides are named so that the
        first entry that is not 0 is positive.
        """
        purpose = "cohomology_class()"
        topology = self._topology(purpose)
        if topology.components > 1:
            raise PreconditionError(
                f"{purpose} needs a surface in one piece; take its components()"
            )
        if not topology.is_two_sided:
            raise PreconditionError(
                f"{purpose} needs a two-sided surface, but this one has one side"
            )
        return pieces.cohomology_class(self._triangulation, self._discs, self.edge_weights)

    # Two surfaces

    def is_compatible(self, other: NormalSurface) -> bool:
        """Whether each tetrahedron holds at most one type of quad or octagon from the two."""
        return self._sum(other, "is_compatible()").is_embedded

    def is_disjoint(self, other: NormalSurface) -> bool:
        """Whether a normal isotopy can take two compact embedded surfaces off each other.

        It can exactly when their sum falls into the components of both. So a surface is disjoint
        from itself when it is two-sided.
        """
        purpose = "is_disjoint()"
        total = self._sum(other, purpose)
        apart = Counter(self._components(purpose)) + Counter(other._components(purpose))
        return total.is_embedded and apart == Counter(total._components(purpose))

    def __add__(self, other: NormalSurface) -> NormalSurface:
        """The Haken sum, with any vertex links. Embedded surfaces must be compatible."""
        if not isinstance(other, NormalSurface):
            return NotImplemented
        total = self._sum(other, "a sum")
        tet = first_clash(total._discs.quads, total._discs.octagons)
        if tet is not None and self.is_embedded and other.is_embedded:
            raise PreconditionError(
                f"the surfaces have no Haken sum: in tetrahedron {tet} they have different types "
                "of quad or octagon; test is_compatible() first"
            )
        return total

    def __radd__(self, zero: int) -> NormalSurface:
        """Let the built-in ``sum`` start from 0."""
        return self if type(zero) is int and zero == 0 else NotImplemented

    def __mul__(self, copies: int) -> NormalSurface:
        """The sum of so many copies."""
        if not hasattr(copies, "__index__"):
            return NotImplemented
        factor = integer(copies, "the number of copies", least=0)
        return NormalSurface._from_discs(self._triangulation, self._discs.scaled(factor))

    __rmul__ = __mul__

    def without_vertex_links(self) -> NormalSurface:
        """The surface less its vertex-linking components."""
        t = self._triangulation
        return NormalSurface._from_discs(t, coordinates.with_least_triangles(t, self._discs))

    # New triangulations

    def crush(self) -> Triangulation:
        """Shrink the surface to points and flatten every tetrahedron that holds a quad.

        The result has only the other tetrahedra, so it may be empty or disconnected. For a sphere
        or disc in a compact orientable manifold, crushing can only undo connected sums, cut along
        discs, fill boundary spheres, and delete components that are balls, S³, RP³, L(3,1) or
        S²×S¹. For other surfaces the result may be invalid, and unrelated to the manifold.
        """
        return crushing.crush(self._triangulation, self._crushable_quads())

    def crush_map(self) -> Map[Triangulation]:
        """`crush`, with the record of where each part went. Crossed edges have no image."""
        return crushing.crush_map(self._triangulation, self._crushable_quads(), self.edge_weights)

    def cut(self) -> Triangulation:
        """The manifold less a neighbourhood of the surface, which may be one-sided.

        The result is not simplified. The boundary components that the surface misses keep their
        peripheral curves. Raises `LimitExceeded` if it would have millions of tetrahedra.
        """
        self._embedded_discs("cut()")
        return cutting.cut(self._triangulation, self.edge_weights)

    def cut_map(self) -> Map[Triangulation]:
        """`cut`, with the triangles that came from the surface as ``new_boundary``.

        Its ``seams`` say which new boundary components were glued, and for tori by which matrix.
        """
        self._embedded_discs("cut_map()")
        return cutting.Cutting(self._triangulation, self.edge_weights).map()

    # The discs, and what each operation needs of them

    @property
    def _discs(self) -> Discs:
        if self._known_discs is None:
            self._known_discs = coordinates.discs_of(
                self._triangulation, self._vector, self._coords
            )
        return self._known_discs

    @property
    def _boundary_arcs(self) -> int:
        t, discs = self._triangulation, self._discs
        return boundary_arcs(t, discs.triangles, discs.turns) if t.has_boundary else 0

    def _compact_discs(self, purpose: str) -> Discs:
        discs = self._discs
        if discs.spun:
            raise PreconditionError(
                f"{purpose} needs a compact surface, but this one spins into vertex "
                f"{discs.spun[0]}; test is_compact first, or list with closed=True"
            )
        return discs

    def _require_embedded(self, purpose: str) -> None:
        tet = first_clash(self._discs.quads, self._discs.octagons)
        if tet is not None:
            raise PreconditionError(
                f"{purpose} needs an embedded surface, but this one crosses itself in tetrahedron "
                f"{tet}; test is_embedded first"
            )

    def _embedded_discs(self, purpose: str) -> Discs:
        self._require_embedded(purpose)
        return self._compact_discs(purpose)

    def _topology(self, purpose: str) -> pieces.Topology:
        if self._known_topology is None:
            discs = self._embedded_discs(purpose)
            self._known_topology = pieces.topology(self._triangulation, discs, self.edge_weights)
        return self._known_topology

    def _components(self, purpose: str) -> dict[Discs, int]:
        discs = self._embedded_discs(purpose)
        return pieces.components(self._triangulation, discs, self.edge_weights)

    def _crushable_quads(self) -> Vector:
        discs = self._embedded_discs("crushing")
        if discs.octagons:
            raise PreconditionError("crushing needs a normal surface, but this one has octagons")
        return discs.quads

    def _sum(self, other: object, purpose: str) -> NormalSurface:
        t = self._triangulation
        if not isinstance(other, NormalSurface):
            raise InvalidInput(f"{purpose} needs a NormalSurface, not {type(other).__name__}")
        if not t._same_gluings(other._triangulation):
            raise PreconditionError(
                f"{purpose} needs two surfaces in the same triangulation, numbered alike"
            )
        return NormalSurface._from_discs(t, coordinates.add_discs(t, self._discs, other._discs))

    # Value and display

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, NormalSurface):
            return NotImplemented
        return self._discs == other._discs and self._triangulation == other._triangulation

    def __hash__(self) -> int:
        return hash(self._discs)

    def __reduce__(self) -> tuple[Any, ...]:
        if self._coords:
            return NormalSurface._trusted, (self._triangulation, self._vector, self._coords)
        return NormalSurface._from_discs, (self._triangulation, self._discs)

    def __repr__(self) -> str:
        discs = self._discs
        facts = ["spun" if discs.spun else f"χ = {abbreviated(self.euler_characteristic)}"]
        for name, count in ("quad", sum(discs.quads)), ("octagon", self.octagons):
            if count or name == "quad":
                facts.append(f"{abbreviated(count)} {noun_for(count, name)}")
        return f"<NormalSurface: {', '.join(facts)}>"

    def _repr_html_(self) -> str:
        discs, t = self._discs, self._triangulation
        header = ["tetrahedron", "T0", "T1", "T2", "T3", "01|23", "02|13", "03|12"]
        header += ["K0", "K1", "K2"] if discs.octagons else []

        def row(i: int) -> list[object]:
            corners = enumerate(t.tetrahedra[i].vertices, 4 * i)
            triangles = [
                "∞" if v in discs.spun else abbreviated(discs.triangles[j]) for j, v in corners
            ]
            rest = discs.quads[3 * i : 3 * i + 3] + discs.octagons[3 * i : 3 * i + 3]
            return [i, *triangles, *map(abbreviated, rest)]

        table = markup.table(header, map(row, range(t.size)), t.size)
        return markup.card("Normal surface", self._facts(), markup.details("discs", table))

    def _facts(self) -> Iterator[tuple[str, object]]:
        yield "compact", self.is_compact
        yield "embedded", self.is_embedded
        if self.is_compact:
            yield "Euler characteristic", abbreviated(self.euler_characteristic)
        if self.is_compact and self.is_embedded:
            yield "components", abbreviated(self._topology("display").components)
            yield "orientable", self.is_orientable
            yield "two-sided", self.is_two_sided
            yield "boundary curves", abbreviated(self.boundary_curves)
        if not self.is_compact and self.is_embedded and self._triangulation.peripheral_curves:
            yield "boundary slopes", ", ".join(map(str, self.boundary_slopes()))
        if self.is_vertex_linking:
            yield "vertex linking", True
        if self.thin_edges:
            yield "thin link of edges", ", ".join(map(str, self.thin_edges))
