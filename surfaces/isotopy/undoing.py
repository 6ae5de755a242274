"""Carrying a surface back through a log of moves, in quad coordinates.

The discs in a tetrahedron are dual to a tree with four ends, one at each vertex. Let w be the
distance between two ends, less a constant for each of them. Then the three sums of w over opposite
edges are C − 2q, for the numbers q of quads. A move is undone by finding w on its old edges.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from kneser.common.run import Run
from kneser.surfaces.coordinates import Vector, quad_pairing
from kneser.surfaces.isotopy.normalising import normalised
from kneser.surfaces.pieces import discs_with_weights
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.perm import EDGE_NUMBER, PERMS
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.moves.move import ADDED, Step, follow
from kneser.triangulation.triangulation import Triangulation

PACHNER = "1-4", "2-3", "3-2", "4-1"


def quads_before(t: Triangulation, log: Sequence[Step], quads: Vector, run: Run) -> Vector | None:
    """The quads in ``t`` of a surface in the triangulation that the log makes from it.

    No face may be unglued, and the surface must be closed if the log collapses or pinches an
    edge. An incompressible surface comes back isotopic, but it may gain spheres or, rarely, tubes.
    None means that a move is of another kind, or that the surface did not become normal.
    """
    names, unused, history = list(range(t.size)), t.size, []
    for kind, name, code in log:
        if kind not in (*PACHNER, "2-0", "collapse", "pinch"):
            return None
        run.tick()
        step = kind, names.index(name), code
        history.append((step, made := follow(t, [step])))
        names = [name for name, kept in zip(names, made._tetrahedra, strict=True) if kept]
        names += range(unused, unused := unused + ADDED.get(kind, 0))
        t = made.target
    for (kind, tet, code), made in reversed(history):
        run.tick()
        t, after = made.source, _by_tetrahedron(quads)
        own = [after[image[0]] if image else (0, 0, 0) for image in made._tetrahedra]
        if kind == "collapse":
            own = _before_collapse(made, quads)
        elif kind == "2-0":
            _undo_flattening(t, tet, code, own)
        elif kind != "pinch":  # its pillow has the same edges, and so arcs, on both faces
            new = dict(zip(sorted(PERMS[code][: ADDED[kind]]), after[-ADDED[kind] :], strict=True))
            _undo_pachner(t, tet, new, own)
        flat = [count for three in own for count in three]
        if (normal := normalised(t, flat, (tet, PERMS[code][3]), run)) is None:
            return None
        quads = normal
    return quads


def _by_tetrahedron(quads: Vector) -> list[Vector]:
    return [quads[j : j + 3] for j in range(0, len(quads), 3)]


def _before_collapse(collapse: Map[Triangulation], quads: Vector) -> list[Vector]:
    """The collapsed edge misses the surface, and each other edge meets it as its image does."""
    after = NormalSurface._trusted(collapse.target, quads, "quad").edge_weights
    before = tuple(after[image[0]] if image else 0 for image in collapse._edges)
    return _by_tetrahedron(discs_with_weights(collapse.source, before).turns)


def _quads(weight: Sequence[Sequence[int]], vertices: Sequence[int]) -> Vector:
    """The quads of the tetrahedron on these four vertices, from w on its edges."""
    a, b, c, d = vertices
    sums = [weight[a][x] + weight[y][z] for x, y, z in ((b, c, d), (c, b, d), (d, b, c))]
    return tuple((max(sums) - total) // 2 for total in sums)


def _undo_flattening(t: Triangulation, tet: int, code: int, quads: list[Vector]) -> None:
    """Give the two tetrahedra of a pillow the quads that mend the equation of its edge cd."""
    _, _, c, d = PERMS[code]
    shear = 0
    for other, p in t.edges[t._edge_of[6 * tet + EDGE_NUMBER[c, d]]].embeddings:
        shear += quads[other][quad_pairing(p[0], p[2])] - quads[other][quad_pairing(p[0], p[3])]
        if other == tet and {p[0], p[1]} == {c, d}:
            adds, subtracts = (p[0], p[2]), (p[0], p[3])
    x, y = subtracts if shear > 0 else adds
    twin, gluing = t._adj[4 * tet + c], PERMS[t._perm[4 * tet + c]]
    for own, kind in (tet, quad_pairing(x, y)), (twin, quad_pairing(gluing[x], gluing[y])):
        quads[own] = tuple(abs(shear) * (k == kind) for k in range(3))


def _undo_pachner(t: Triangulation, tet: int, new: dict[int, Vector], quads: list[Vector]) -> None:
    """Write the quads of the tetrahedra that a Pachner move removed, from those of the ``new``.

    The old and new tetrahedra are the faces of a simplex, on the vertices of ``tet`` and 4. In the
    new one that lacks vertex i, vertex 4 is called i.
    """

    def twice_quads(i: int, a: int, b: int) -> int:
        return 2 * new[i][quad_pairing(i if a == 4 else a, i if b == 4 else b)] if i in new else 0

    first, second, *others = sorted(range(4), key=lambda v: v not in new)
    triangle = [*others, 4]  # its sides are given w = 0
    weight = [[0] * 5 for _ in range(5)]
    for v in triangle:
        for apex, lacked in (first, second), (second, first):
            weight[apex][v] = weight[v][apex] = -twice_quads(lacked, apex, v)
    third, y, z = triangle
    if third in new:
        through = weight[first][y] + weight[second][z] + twice_quads(third, first, y)
        axis = through - twice_quads(third, first, second)
    else:  # the greatest distance that a tree allows
        axis = min(
            max(weight[first][a] + weight[second][b], weight[first][b] + weight[second][a])
            for a, b in combinations(triangle, 2)
        )
    weight[first][second] = weight[second][first] = axis
    quads[tet] = _quads(weight, range(4))
    for j in set(range(4)) - set(new):
        back = PERMS[t._perm[4 * tet + j]].inverse()
        quads[t._adj[4 * tet + j]] = _quads(weight, [4 if v == j else v for v in back])
