"""The presentation of the fundamental group that the dual spine of a triangulation gives."""

from __future__ import annotations

from heapq import heappop, heappush

from kneser.common.run import Run
from kneser.triangulation.core.cell_complex import CellComplex
from kneser.triangulation.core.perm import PERMS

Word = list[int]


class Spine:
    """The presentation of π₁ by faces and edges, ordered so that few generators give the others.

    Generator g is the letter 2g, and its inverse 2g + 1. The first ``rank`` generators are free,
    and each later one equals its word in ``definitions``, which holds only earlier ones.
    Face f of tetrahedron t is the slot 4t + f. ``back`` gives the slot across each, negative if it
    is unglued, and ``letter`` the letter for leaving by each slot that is not trivial.
    """

    def __init__(self, t: CellComplex, run: Run) -> None:
        adj, perm = t._adj, t._perm
        self.back = [4 * adj[slot] + PERMS[perm[slot]][slot % 4] for slot in range(len(adj))]
        loops = [
            [4 * tet + p[2] for tet, p in edge.embeddings]
            for edge in t.edges
            if not edge.is_boundary
        ]
        #: One side of each face in the spanning tree of the dual graph.
        self.tree: list[int] = []
        free, solved = self._solve(loops, run)
        self.rank = len(free)
        self.generators = self.rank + len(solved)
        self.letter: dict[int, int] = {}
        for g, slot in enumerate([*free, *solved.values()]):
            self.letter[slot], self.letter[self.back[slot]] = 2 * g, 2 * g + 1
        self.relators = [[self.letter[s] for s in loop if s in self.letter] for loop in loops]
        self.definitions = [
            _solved_for(self.letter[slot], self.relators[i]) for i, slot in solved.items()
        ]
        self.constraints = [word for i, word in enumerate(self.relators) if i not in solved]

    def _solve(self, loops: list[list[int]], run: Run) -> tuple[list[int], dict[int, int]]:
        """The free faces, and the face that each of some loops determines, in order.

        A loop with one unknown face determines it. When there is none, a face is taken from a loop
        with the fewest unknowns: into the tree if it joins two parts of it, or else as free. Faces
        that are then trivial, like those of the tree, are left out.
        """
        back = self.back
        unknown = [dict(enumerate(loop)) for loop in loops]
        loops_at: dict[int, list[tuple[int, int]]] = {
            slot: [] for slot, other in enumerate(back) if other > slot
        }
        for i, loop in enumerate(loops):
            for place, slot in enumerate(loop):
                loops_at[min(slot, back[slot])].append((i, place))
        part = [[tet] for tet in range(len(back) // 4)]  # tetrahedra in one part share a list
        free, solved = [], {}
        trivial_so_far = set(range(len(loops)))
        queue = sorted((len(loop), i) for i, loop in enumerate(loops))
        faces = iter(list(loops_at))
        while loops_at:
            run.tick()
            while queue and not unknown[queue[0][1]]:
                heappop(queue)
            count, i = queue[0] if queue else (0, -1)
            choices = unknown[i].values() if queue else [next(f for f in faces if f in loops_at)]
            slot = max(choices, key=lambda slot: part[slot // 4] is not part[back[slot] // 4])
            small, large = sorted((part[slot // 4], part[back[slot] // 4]), key=len)
            trivial = small is not large or (count == 1 and i in trivial_so_far)
            if small is not large:
                self.tree.append(slot)
                large += small
                for tet in small:
                    part[tet] = large
            elif count != 1:
                free.append(slot)
            elif not trivial:
                solved[i] = slot
            for j, place in loops_at.pop(min(slot, back[slot])):
                del unknown[j][place]
                heappush(queue, (len(unknown[j]), j))
                if not trivial:
                    trivial_so_far.discard(j)
        return free, solved


def _solved_for(letter: int, relator: Word) -> Word:
    """The word that a letter equals, by a relator in which it occurs once."""
    at = relator.index(letter)
    return [other ^ 1 for other in reversed(relator[at + 1 :] + relator[:at])]
