"""Changing a class's shifts by a level for each tetrahedron, which keeps the class."""

from __future__ import annotations

from collections.abc import Sequence

from kneser.triangulation.core.partition import tree_potential
from kneser.triangulation.markings.classes import Shifts
from kneser.triangulation.triangulation import Triangulation


def shifted(t: Triangulation, cls: Shifts, levels: Sequence[int]) -> list[int]:
    """For each slot, its shift, plus the level that it leaves, less the level that it enters."""
    return [
        0 if other < 0 else cls.get(slot, 0) + levels[slot // 4] - levels[other]
        for slot, other in enumerate(t._adj)
    ]


def tree_levels(t: Triangulation, cls: Shifts, near: Sequence[int]) -> list[int]:
    """Levels that make the shifts 0 on a spanning tree: that of the least shifts under ``near``."""
    adj, sizes = t._adj, [*map(abs, shifted(t, cls, near))]
    slots = sorted((slot for slot, other in enumerate(adj) if other >= 0), key=sizes.__getitem__)
    level = tree_potential((slot // 4, adj[slot], cls.get(slot, 0)) for slot in slots)
    return [level[tet] for tet in range(t.size)]


def on_loops(t: Triangulation, cls: Shifts) -> list[int]:
    """Shifts for the class that are 0 on a spanning tree, so that each is its value on a loop."""
    return shifted(t, cls, tree_levels(t, cls, [0] * t.size))
