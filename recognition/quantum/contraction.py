"""Summing a product of sparse tables over all colourings of the edges, two tables at a time.

A colouring is packed into one integer, with a field of bits for each edge. A set of edges is the
mask of their fields. The work is exponential only in the number of edges that a partial product
shares with the remaining tables, so the order of the products is planned first.
"""

from __future__ import annotations

import functools
import heapq
import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from kneser.common.errors import LimitExceeded
from kneser.common.run import Run
from kneser.recognition.quantum.weights import LocalTable, Number

#: The most colourings that one table may hold: some gigabytes.
MAX_COLOURINGS = 20_000_000

#: The weight of each colouring of some edges. Those that are left out weigh 0.
Table = dict[int, Number]


class Product(NamedTuple):
    """Multiply two tables, which agree on ``shared``, and sum over all edges but the ``kept``."""

    first: int
    second: int
    shared: int
    kept: int


class Contraction:
    """Sums for tetrahedra that have these ``edges``, with ``bits`` bits for each colour."""

    def __init__(
        self, edges: Sequence[Sequence[int]], bits: int, modulus: Number, run: Run
    ) -> None:
        self._edges, self._bits, self._modulus, self._run = edges, bits, modulus, run

    def sum(self, local_tables: Sequence[LocalTable]) -> Number:
        """The sum, over the colourings of all edges, of the product of the tetrahedra's weights."""
        if all(len(table) == 1 for table in local_tables):
            return self._single_term(local_tables)
        live = dict(enumerate(map(self._packed, local_tables, self._edges)))
        for new, product in enumerate(self._products, len(live)):
            first, second = live.pop(product.first), live.pop(product.second)
            live[new] = _multiply(first, second, product, self._modulus, self._run)
        [last] = live.values()
        return sum(last.values(), 0 * self._modulus)

    @functools.cached_property
    def _products(self) -> list[Product]:
        return list(_plan(self._edges, self._bits, self._run))

    def _packed(self, table: LocalTable, edges: Sequence[int]) -> Table:
        self._run.tick()
        shifts = [(edges.index(edge), self._bits * edge) for edge in set(edges)]
        return {sum(colours[e] << shift for e, shift in shifts): w for colours, w in table}

    def _single_term(self, local_tables: Sequence[LocalTable]) -> Number:
        """The sum where each tetrahedron has one colouring, as at r = 3. It needs no plan."""
        colour_of: dict[int, int] = {}
        term = self._modulus**0
        for [(colours, weight)], edges in zip(local_tables, self._edges, strict=True):
            if tuple(map(colour_of.setdefault, edges, colours)) != colours:
                return 0 * term
            term = term * weight % self._modulus
        return term


def _plan(tables: Sequence[Sequence[int]], bits: int, run: Run) -> Iterator[Product]:
    """Products that leave one table, given the edges of each. A product takes the next number.

    Of the pairs that share an edge, the next is the one whose product adds least to the tables'
    total size, counted as 2 to the number of edges. The tables must be connected by their edges.
    """
    edges = dict(enumerate(map(set, tables)))
    holders: dict[int, set[int]] = defaultdict(set)
    queue: list[tuple[int, int, int, int]] = []

    def kept(i: int, j: int) -> set[int]:
        return {e for e in edges[i] | edges[j] if not holders[e] <= {i, j}}

    def offer(j: int) -> None:
        run.tick()
        for i in {i for e in edges[j] for i in holders[e] if i < j}:
            size = len(kept(i, j))
            growth = 2**size - 2 ** len(edges[i]) - 2 ** len(edges[j])
            heapq.heappush(queue, (growth, size, i, j))

    def mask(these: set[int]) -> int:
        return sum((2**bits - 1) << (bits * e) for e in these)

    for i, own in edges.items():
        for e in own:
            holders[e].add(i)
    for j in edges:
        offer(j)
    for new in itertools.count(len(tables)):
        while queue and not (queue[0][2] in edges and queue[0][3] in edges):
            heapq.heappop(queue)
        if not queue:
            return
        *_, i, j = heapq.heappop(queue)
        edges[new] = kept(i, j)
        yield Product(i, j, mask(edges[i] & edges[j]), mask(edges[new]))
        for e in edges.pop(i) | edges.pop(j):
            holders[e] -= {i, j}
            holders[e].add(new)
        offer(new)


def _multiply(first: Table, second: Table, product: Product, modulus: Number, run: Run) -> Table:
    _, _, shared, kept = product
    matches = defaultdict(list)
    for colouring, weight in _items(second, run):
        matches[colouring & shared].append((colouring & kept, weight))
    sums: Table = {}
    for colouring, weight in first.items():
        run.tick()
        own = colouring & kept
        for other, factor in matches.get(colouring & shared, ()):
            key = own | other
            sums[key] = sums[key] + weight * factor if key in sums else weight * factor
        if len(sums) > MAX_COLOURINGS:
            raise LimitExceeded(
                f"the state sum needs a table of over {MAX_COLOURINGS:,} colourings; "
                "take a smaller r, or a smaller triangulation"
            )
    return {key: rest for key, total in _items(sums, run) if (rest := total % modulus)}


def _items(table: Table, run: Run) -> Iterator[tuple[int, Number]]:
    items = iter(table.items())
    for _ in range(0, len(table), 4096):
        run.tick()
        yield from itertools.islice(items, 4096)
