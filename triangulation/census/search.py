"""The census: for each face pairing, every way to glue it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, Unpack

from kneser.common import tuning
from kneser.common.arguments import flag
from kneser.common.errors import InvalidInput
from kneser.common.run import Options, Run
from kneser.common.threads import ordered_map
from kneser.triangulation.census._gluing_search import GluingSearch
from kneser.triangulation.census._graphs import automorphisms
from kneser.triangulation.census.pairings import (
    FacePairing,
    as_pairing,
    boundary_range,
    census_size,
    graphs,
)
from kneser.triangulation.census.rules import Prune, Rules, check_pruning, closed_rules
from kneser.triangulation.moves.move import legal_moves
from kneser.triangulation.triangulation import Triangulation

#: The moves that remove tetrahedra, likeliest first. The search itself rules out 3-2 moves.
REDUCING_MOVES = ("2-0 edge", "2-1", "collapse", "2-0 vertex", "4-1", "shell")


class Part(NamedTuple):
    """A piece of a census that needs no other: one pairing, below some first gluings."""

    graph: bytes
    rules: Rules
    prefix: bytes = b""

    @property
    def pairing(self) -> FacePairing:
        return FacePairing._from_graph(self.graph)

    def triangulations(self, run: Run) -> Iterator[Triangulation]:
        found = self._search(run)
        return filter(_is_locally_minimal, found) if self.rules.minimal else found

    def split(self, run: Run) -> Iterator[Part]:
        """Parts that take seconds at most, and give the same triangulations in the same order."""
        rules, size = self.rules, len(self.graph) // 4
        pairs = (4 * size - self.graph.count(size)) // 2
        free = 7  # gluings left to a part; the stricter the rules, the more it can take
        if pairs == 2 * size:
            free = 22 if rules.prime else 12 if rules.finite else 9 if rules.orientable else free
        prefixes = self._search(run, pairs - free) if pairs > free else iter(())
        yield self._replace(prefix=next(prefixes, b""))  # even an empty pairing is reported
        for prefix in prefixes:
            yield self._replace(prefix=prefix)

    def _search(self, run: Run, stop: int | None = None) -> Iterator[Any]:
        partners = [4 * p[0] + p[1] if p else -1 for row in self.pairing.partners for p in row]
        order, symmetries = _gluing_order(partners), automorphisms(self.graph)
        search = GluingSearch(partners, order, symmetries, self.rules, self.prefix, stop)
        while not search.finished:
            run.tick()
            yield from search.advance(tuning.GLUING_STEPS)


def census(
    n: int,
    *,
    orientable: bool | None = None,
    finite: bool | None = None,
    boundary: bool | int | None = False,
    prune: Prune | None = None,
    pairings: Iterable[FacePairing | str] | None = None,
    **options: Unpack[Options],
) -> Iterator[Triangulation]:
    """Yield each connected valid triangulation of n tetrahedra once, up to isomorphism.

    ``finite=True`` forbids ideal vertices and ``False`` demands one. ``boundary`` says whether some
    faces are unglued, or how many. None allows both. ``pairings`` limits the search to those face
    pairings.

    ``prune`` leaves out triangulations that cannot be minimal ones of any manifold
    (``"minimal"``), of a prime one (``"prime"``), of a prime one without two-sided projective
    planes (``"p2-irreducible"``), or of a cusped hyperbolic one (``"hyperbolic"``). What remains
    are candidates: every minimal triangulation of the class, and some others. Only a pruned census
    uses ``threads``; otherwise the time goes into handing out the results.

    >>> sorted(t.isosig() for t in census(1, orientable=True, finite=True))
    ['bkaagb', 'bkaagj', 'bkaajj', 'bkaajn']
    """
    run = Run(**options)
    parts = census_parts(n, orientable, finite, boundary, prune, pairings, run)
    if run.threads == 1 or prune is None:
        return _stream((part.triangulations(run) for part in parts), run)
    pieces = (piece for part in parts for piece in part.split(run))
    return _stream(ordered_map(lambda p, branch: list(p.triangulations(branch)), pieces, run), run)


def _stream(parts: Iterable[Iterable[Triangulation]], run: Run) -> Iterator[Triangulation]:
    with run:
        for part in parts:
            run.nodes += 1
            for triangulation in part:
                run.found += 1
                yield triangulation


def census_parts(
    n: int,
    orientable: bool | None,
    finite: bool | None,
    boundary: bool | int | None,
    prune: Prune | None,
    pairings: Iterable[FacePairing | str] | None,
    run: Run,
) -> Iterator[Part]:
    """Check the arguments of :func:`census` at once, and then yield its parts."""
    size = census_size(n)
    unglued = boundary_range(size, boundary)
    orientable = None if orientable is None else flag(orientable, "orientable")
    finite = None if finite is None else flag(finite, "finite")
    check_pruning(prune, finite, unglued)
    if prune == "hyperbolic":
        unglued = unglued[:1]
    if pairings is None:
        chosen = graphs(size, unglued, run)
    elif isinstance(pairings, str) or not isinstance(pairings, Iterable):
        raise InvalidInput("pairings must be a list of face pairings")
    else:
        chosen = _distinct_graphs(pairings, size, unglued)
    closed = closed_rules(size, orientable, finite, prune)
    bounded = [Rules(orientable, finite, minimal=prune is not None)]
    return (Part(g, rules) for g in chosen for rules in (bounded if size in g else closed))


def _distinct_graphs(pairings: Iterable[object], size: int, unglued: range) -> Iterator[bytes]:
    seen = set()
    for pairing in map(as_pairing, pairings):
        if pairing.size != size:
            raise InvalidInput(f"the pairing {pairing} has {pairing.size} tetrahedra, not {size}")
        if pairing.boundary_faces not in unglued:
            raise InvalidInput(
                f"the pairing {pairing} has {pairing.boundary_faces} boundary faces, "
                "which this census does not allow"
            )
        graph = pairing._canonical_graph()
        if graph not in seen:
            seen.add(graph)
            yield graph


def _gluing_order(partners: list[int]) -> list[int]:
    """One face of each pair, in an order that closes up edges early, when they prune the most.

    Tetrahedra are added greedily, each with all its gluings to the earlier ones. The best start is
    the one that keeps the fewest faces waiting.
    """
    size = len(partners) // 4
    rows = [[p >> 2 for p in partners[4 * t : 4 * t + 4] if p >= 0] for t in range(size)]

    def grow(t: int) -> tuple[int, list[int]]:
        added: list[int] = []
        change = [len(row) - row.count(u) for u, row in enumerate(rows)]
        reached = {t: None}
        cost = waiting = 0
        while reached:
            t = min(reversed(reached), key=change.__getitem__)
            del reached[t]
            added.append(t)
            waiting += change[t]
            cost += 1 << (waiting + len(added))
            for u in rows[t]:
                if u not in added:
                    change[u] -= 2
                    reached[u] = None
        return cost, added

    _, added = min(map(grow, range(size)))
    rank = {t: i for i, t in enumerate(added)}
    pairs = [
        (rank[p >> 2], p >> 2 == face >> 2, rank[face >> 2], face)
        for face, p in enumerate(partners)
        if p >= 0 and (rank[face >> 2], face) < (rank[p >> 2], p)
    ]
    return [pair[-1] for pair in sorted(pairs)]


def _is_locally_minimal(t: Triangulation) -> bool:
    return not any(legal_moves(t, kind) for kind in REDUCING_MOVES)
