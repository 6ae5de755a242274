"""The angle equations, as cones.

Column 3t + k is the angle at edges k and 5 - k of tetrahedron t, and the last column stands for π.
There is a row for each internal edge, whose angles sum to 2π, and then one for each tetrahedron,
whose three angles sum to π.
"""

from __future__ import annotations

from kneser.angles._equations import angle_rows, clashes, dense_rows, triples
from kneser.common import tuning
from kneser.common.arguments import flag
from kneser.lpcore.cone import Cone
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation


def angle_cone(t: object, *, taut: bool = False) -> Cone:
    """The cone whose non-zero points, divided by their last entry, are the angle structures.

    With ``taut``, the three angles of each tetrahedron exclude one another.

    >>> angle_cone("cPcbbbiht", taut=True).rays()[0]
    (0, 0, 1, 1, 0, 0, 1)
    """
    taut = flag(taut, "taut")
    t = load_valid(t)
    return taut_cone(t) if taut else plain_cone(t)


def load_valid(given: object) -> Triangulation:
    """The triangulation, which must be valid."""
    t = load(given)
    if not t.is_valid:
        require(t, "an angle structure")
    return t


def internal_edges(t: Triangulation) -> list[int]:
    """The edge of each of the first rows."""
    return [edge for edge, bounded in enumerate(t._edge_bounded) if not bounded]


def plain_cone(t: Triangulation) -> Cone:
    """The cone of all angle structures."""
    if t.size <= tuning.DENSE_ANGLE_SIZE:
        return Cone._trusted(dense_rows(t), (), (), 3 * t.size + 1)
    return Cone._trusted_sparse((angle_rows(t), ()), (), 3 * t.size + 1)


def taut_cone(t: Triangulation) -> Cone:
    """The cone whose admissible rays are the taut structures."""
    return Cone._trusted_sparse((angle_rows(t), ()), triples(t.size), 3 * t.size + 1)


def veering_cone(t: Triangulation) -> Cone:
    """The cone whose admissible rays are the veering structures of an orientable triangulation.

    With unglued faces, some other taut structures may be among them.
    """
    pairs, alone = clashes(t)
    rows = angle_rows(t)
    if alone:
        rows = (tuple([(j, 1) for j in sorted(set(alone))]), *rows)
    return Cone._trusted_sparse((rows, ()), triples(t.size) + pairs, 3 * t.size + 1)
