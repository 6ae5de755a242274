"""Patterns of gluings, in which a tetrahedron may stand for a layered chain of any length."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from kneser.triangulation.core.perm import CODE, Perm
from kneser.triangulation.operations.layering import Face
from kneser.triangulation.triangulation import Triangulation

_CROSS, _CHECK, _STRETCH = range(3)
_BACKWARDS = Perm(1, 0, 3, 2)


class Pattern(NamedTuple):
    """A triangulation, and the flags of its chains.

    In a chain's flag, 01 and 23 are the hinges; faces 1 and 2 belong to its first tetrahedron, and
    faces 0 and 3 to its last. Each further layer is a Dehn twist in the annulus between the hinges.
    """

    model: Triangulation
    chains: Sequence[Face] = ()

    def node(self, tet: int, face: int) -> int:
        """The tetrahedra are nodes, and so are the far ends of the chains, numbered after them."""
        for k, (link, order) in enumerate(self.chains):
            if link == tet and face in (order[0], order[3]):
                return self.model.size + k
        return tet

    def program(self, root: int) -> tuple[bytes, list[int]]:
        """The steps by which `Finder` spreads from one node, and the nodes in its numbering.

        Gluings are checked as early as they can be, and chains are followed as late.
        """
        waiting = [
            (_CROSS, self.node(tet, face), face, self.node(other, p[face]), p)
            for tet, row in enumerate(self.model.tetrahedra)
            for face, gluing in enumerate(row.gluings)
            if gluing
            for other, p in [gluing]
        ]
        for k, (tet, order) in enumerate(self.chains, self.model.size):
            waiting += [(_STRETCH, tet, 0, k, order), (_STRETCH, k, 0, tet, order @ _BACKWARDS)]
        nodes, steps = [root], []
        ends = {step[1]: step[3] for step in waiting if step[0] == _STRETCH}
        while waiting:
            # The second end of a chain is reached along the chain, as it may be the first again.
            ready = [
                s
                for s in waiting
                if s[1] in nodes
                and (s[0] == _STRETCH or s[3] in nodes or ends.get(s[3]) not in nodes)
            ]
            step = min(ready, key=lambda s: (s[0] == _STRETCH, s[3] not in nodes))
            kind, node, face, other, p = step
            if other in nodes:
                kind = _CHECK
            else:
                nodes.append(other)
            steps += [kind, nodes.index(node), face, nodes.index(other), CODE[p]]
            waiting = [s for s in waiting if s is not step and not _is_reverse(s, step)]
        return bytes(steps), nodes


def _is_reverse(
    one: tuple[int, int, int, int, Perm], other: tuple[int, int, int, int, Perm]
) -> bool:
    kind, node, face, target, p = other
    return one[:4] == (kind, target, p[face] if kind == _CROSS else 0, node)
