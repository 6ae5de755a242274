"""The exterior of a knot, from its diagram."""

from collections import defaultdict
from typing import Any

from ..core.triangulation import SWAP, Partition, Table, glue
from ..core.values import array, require, vector


def exterior(code: Any) -> Table:
    """An ideal triangulation, with two finite vertices, of the complement of a PD code's knot.

    Put a pole above the plane of the diagram and one below. Tetrahedron 4c + k stands in the corner
    of crossing c between its arcs k and k + 1. Its vertices 0 and 1 are the poles, and 2 and 3 lie
    on the two strands.
    """
    crossings = [vector(item, "a crossing", 4) for item in array(code, "a PD code")]
    places = defaultdict(list)
    for c, crossing in enumerate(crossings or [(1, 1, 2, 2)]):
        for k, label in enumerate(crossing):
            places[label].append(4 * c + k)
    require(all(len(pair) == 2 for pair in places.values()), "each label must occur twice")
    across = {i: j for pair in places.values() for i, j in (pair, pair[::-1])}
    size = len(across)

    def turn(place: int, by: int) -> int:
        return place - place % 4 + (place + by) % 4

    entries = [0]
    while place := across[turn(entries[-1], 2)]:
        entries.append(place)
    require(2 * len(entries) == size, "the diagram has more than one component")
    require(all(place % 4 != 2 for place in entries), "a crossing starts at its outgoing arc")
    regions = Partition((i, turn(j, 1)) for i, j in across.items()).classes(range(size))
    require(len(regions) == size // 4 + 2, "the diagram is not planar")

    table: Table = [[None] * 4 for _ in range(size)]
    for i, j in across.items():
        glue(table, i, (i + 1) % 2, turn(i, 1), SWAP[2][3])
        glue(table, i, 3, turn(j, -1), SWAP[2][3])
    return table
