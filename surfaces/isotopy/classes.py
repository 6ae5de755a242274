"""The isotopy classes of closed essential surfaces (Dunfield, Garoufalidis and Rubinstein).

Tightening an almost normal surface shows that two normal surfaces are isotopic, or that one
compresses. Two facts keep the graph of these relations small: a surface of least weight has only
summands of least weight, and whatever decides about a surface is disjoint from it.
``docs/essential-surfaces.md`` has the argument.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from itertools import chain, combinations

from kneser.common.run import Run
from kneser.lpcore.polyhedra.hilbert import hilbert_basis
from kneser.surfaces.coordinates import Vector
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.isotopy._tightening import Tightener
from kneser.surfaces.isotopy.sums import Summand, clashes, sums
from kneser.surfaces.pieces import discs_with_weights
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.partition import Partition
from kneser.triangulation.triangulation import Triangulation

#: Two connected normal surfaces that are isotopic. None stands for any surface that compresses.
Relation = tuple[Vector | None, Vector | None]


class IsotopyClasses:
    """The search in one ideal triangulation of an orientable hyperbolic manifold.

    Every vertex is a cusp, and every closed normal surface other than their links has χ < 0.
    """

    def __init__(self, t: Triangulation, run: Run) -> None:
        self._t, self._run, self._tightener = t, run, Tightener(t)
        self._empty = Summand(0, 0, (0,) * len(t.edges))
        self._normal = [Summand.of(surface) for surface in self._fundamental("quad")]
        #: The supports of surfaces that were found to compress, or not to have least weight.
        self._spoilt: list[int] = []

    def by_genus(self, highest: int) -> Iterator[tuple[int, list[NormalSurface]]]:
        """Each genus from 2, with a surface of least weight from each of its classes.

        It stops early if no higher genus can have any.
        """
        for genus in range(2, highest + 1):
            if not any(self._is_unspoilt(summand.support) for summand in self._normal):
                return
            discs = (discs_with_weights(self._t, w) for w in self._representatives(2 * genus - 2))
            yield genus, [NormalSurface._from_discs(self._t, d) for d in discs]

    def _representatives(self, degree: int) -> list[Vector]:
        """One surface of least weight from each essential class with χ = −degree."""
        candidates = {
            surface.weights: surface.support
            for surface in self._sums([self._empty], degree, self._is_unspoilt)
            if self._tightener.count_components(surface.weights) == 1
        }
        if not candidates:
            return []
        barriers = [clashes(support) for support in _minimal(candidates.values(), self._run)]

        def is_near(support: int) -> bool:
            """Whether a support is compatible with that of some candidate."""
            return not all(support & barrier for barrier in barriers)

        relations = chain(((s, s) for s in candidates), self._relations(degree, is_near))
        classes = [least for least in _lightest_by_class(relations) if least <= candidates.keys()]
        representatives = [min(least) for least in classes]
        spoilt = [candidates[surface] for surface in candidates.keys() - set().union(*classes)]
        self._spoilt = _minimal([*self._spoilt, *spoilt], self._run)
        return sorted(representatives, key=lambda weights: (sum(weights), weights))

    def _relations(self, degree: int, is_near: Callable[[int], bool]) -> Iterator[Relation]:
        """The isotopies that tightening shows, from the almost normal surfaces with χ = −degree
        whose support ``is_near``."""
        tightener = self._tightener
        for surface in self._sums(self._octagonal, degree, is_near):
            if ends := tightener.across_octagon(surface.weights):
                yield ends[0], ends[1]
        for surface in self._sums([self._empty], degree - 2, is_near):
            for weights in self._with_links(surface.weights):
                yield from ((tubed, None) for tubed in tightener.across_tubes(weights))

    def _with_links(self, weights: Vector) -> Iterator[Vector]:
        """The two-sided unions of a surface with vertex links that one tube could connect."""
        count = self._tightener.count_components(weights)
        for extra in range(0 if count is None else 3 - count):
            for links in combinations(self._tightener.links, extra):
                self._run.tick()
                yield tuple(map(sum, zip(weights, *links, strict=True)))

    def _is_unspoilt(self, support: int) -> bool:
        """Whether a support contains none that is spoilt, as that of a lightest surface must."""
        return all(spoilt & ~support for spoilt in self._spoilt)

    def _sums(
        self, bases: list[Summand], degree: int, is_wanted: Callable[[int], bool]
    ) -> Iterator[Summand]:
        return sums(bases, self._normal, degree, is_wanted, self._tightener, self._run)

    @cached_property
    def _octagonal(self) -> list[Summand]:
        return [Summand.of(s) for s in self._fundamental("quad-oct") if s.octagons == 1]

    def _fundamental(self, coords: str) -> Iterator[NormalSurface]:
        for vector in hilbert_basis(matching_cone(self._t, coords, closed=True), self._run):
            self._run.tick()
            yield NormalSurface._trusted(self._t, vector, coords)


def _lightest_by_class(relations: Iterable[Relation]) -> Iterator[set[Vector]]:
    """The lightest surfaces in each component of the graph of relations, unless they compress."""
    classes, seen = Partition(), set()
    for first, second in relations:
        classes.join(first, second)
        seen |= {first, second}
    components = defaultdict(list)
    for surface in seen:
        if surface is not None and classes.root(surface) != classes.root(None):
            components[classes.root(surface)].append(surface)
    for component in components.values():
        least = min(map(sum, component))
        yield {surface for surface in component if sum(surface) == least}


def _minimal(supports: Iterable[int], run: Run) -> list[int]:
    """The supports that contain no other."""
    kept: list[int] = []
    for support in sorted(set(supports), key=int.bit_count):
        run.tick()
        if all(other & ~support for other in kept):
            kept.append(support)
    return kept
