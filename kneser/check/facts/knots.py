"""The exterior of a knot, from its diagram."""

from collections import defaultdict
from typing import Any

from ..core.triangulation import SWAP, Partition, Table, glue
from ..core.values import array, require, vector

#: The places by which a component enters its crossings. It passes under at the even ones.
Strand = list[int]


def strand_of(code: Any) -> Strand:
    """The one component of a knot's PD code."""
    across = arcs(labels_of(code))
    entries = follow(across, 0)
    require(2 * len(entries) == len(across), "the diagram has more than one component")
    require(all(place % 4 != 2 for place in entries), "a crossing starts at its outgoing arc")
    return entries


def labels_of(code: Any) -> list[int]:
    """The label at each *place* 4c + k, which is entry k of crossing c."""
    crossings = [vector(item, "a crossing", 4) for item in array(code, "a PD code")]
    return [label for crossing in crossings or [(1, 1, 2, 2)] for label in crossing]


def arcs(labels: list[int]) -> dict[int, int]:
    """For each place, the other one with its label."""
    places = defaultdict(list)
    for place, label in enumerate(labels):
        places[label].append(place)
    require(all(len(pair) == 2 for pair in places.values()), "each label must occur twice")
    return {i: j for pair in places.values() for i, j in (pair, pair[::-1])}


def arcs_of(strands: list[Strand]) -> dict[int, int]:
    """For each place, the one at the other end of its arc."""
    across = {}
    for strand in strands:
        for before, place in zip([strand[-1], *strand], strand, strict=False):
            across[place], across[turn(before, 2)] = turn(before, 2), place
    return across


def turn(place: int, by: int) -> int:
    return place - place % 4 + (place + by) % 4


def follow(across: dict[int, int], start: int) -> list[int]:
    """The places by which a component enters its crossings, if it enters one by ``start``."""
    entries = [start]
    while (place := across[turn(entries[-1], 2)]) != start:
        entries.append(place)
    return entries


def parts_if_planar(across: dict[int, int]) -> int:
    """The number of connected parts of a diagram, each of which must lie in a sphere."""
    crossings = range(len(across) // 4)
    regions = Partition((i, turn(j, 1)) for i, j in across.items()).classes(across)
    parts = Partition((i // 4, j // 4) for i, j in across.items()).classes(crossings)
    require(len(regions) == len(crossings) + 2 * len(parts), "the diagram is not planar")
    return len(parts)


def octahedra(across: dict[int, int]) -> Table:
    """Triangulate the complement of a connected diagram.

    Put a pole above the plane of the diagram and one below. Tetrahedron 4c + k stands in the corner
    of crossing c between its arcs k and k + 1. Its vertices 0 and 1 are the poles, and 2 and 3 lie
    on the two strands.
    """
    require(parts_if_planar(across) == 1, "the diagram is not connected")
    table: Table = [[None] * 4 for _ in across]
    for i, j in across.items():
        glue(table, i, (i + 1) % 2, turn(i, 1), SWAP[2][3])
        glue(table, i, 3, turn(j, -1), SWAP[2][3])
    return table
