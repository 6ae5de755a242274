"""Actions of π₁ on the sheets of a cover, given by a permutation for each glued face."""

from typing import Any

from ..core.reading import Steps
from ..core.triangulation import Table, Triangulation
from ..core.values import Vector, array, permutation, require
from .reductions import pieces_of


def parse_action(piece: Triangulation, value: Any) -> tuple[int, dict[tuple[int, int], Vector]]:
    """A number of sheets, and for each glued face a permutation of them. They glue up a cover."""
    entries = array(value, "a representation", 4 * piece.size)
    require(all(entries[4 * t + f] is None for t, f in piece.unglued), "an unglued face acts")
    degree = max((len(entry) for entry in entries if type(entry) is list), default=0)
    action = {
        (t, f): permutation(entries[4 * t + f], "a gluing's action", degree)
        for t, f, _, _ in piece.glued
    }
    loops = [[(t, f), (u, p[f])] for t, f, u, p in piece.glued]
    loops += [[(t, c) for t, _, _, c, _ in wedges] for wedges in piece.internal_edges]
    for loop in loops:
        holds = product(*map(action.__getitem__, loop)) == tuple(range(degree))
        require(holds, "a relation does not hold")
    return degree, action


def product(sheets: Vector, *factors: Vector) -> Vector:
    """Of permutations, from left to right."""
    for factor in factors:
        sheets = tuple(map(factor.__getitem__, sheets))
    return sheets


def connected_cover(piece: Triangulation, value: Any, steps: Steps) -> Table:
    """The cover that an action glues up. Tetrahedron t on sheet s is number s · size + t."""
    degree, action = parse_action(piece, value)
    table: Table = [[None] * 4 for _ in range(degree * piece.size)]
    for t, f, u, p in piece.glued:
        for sheet, beyond in enumerate(action[t, f]):
            table[sheet * piece.size + t][f] = beyond * piece.size + u, p
    require(len(pieces_of(table, steps)) == 1, "the cover is not connected")
    return table
