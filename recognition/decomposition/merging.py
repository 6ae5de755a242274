"""From the parts of a prime manifold to its JSJ decomposition, by merging matching fibrations."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from kneser.recognition.decomposition.parts import Parts
from kneser.recognition.decomposition.pieces import Geometry
from kneser.recognition.naming.normal_forms import classify
from kneser.triangulation.manifolds import forms
from kneser.triangulation.manifolds.bundles import bundle_graph, monodromy_of
from kneser.triangulation.manifolds.graphs import Graph, Joint, merged
from kneser.triangulation.manifolds.matrices import UNIT, Matrix, twist
from kneser.triangulation.manifolds.seifert import SPHERE, Seifert


class Merged(NamedTuple):
    """The Seifert pieces of the JSJ decomposition, and every torus that touches one or a cusp.

    An end of a joint is either a key of ``spaces``, which is negative, or else a label: that of a
    cusp of a hyperbolic piece, or that of a boundary torus of the manifold beside a Seifert piece.
    Each space counts all its joints as ``boundaries``. For each joint, ``labels`` has those of the
    tori at its left and its right end.
    """

    spaces: dict[int, Seifert]
    joints: list[Joint]
    labels: list[tuple[int, int]]
    is_sol: bool = False


def merge(parts: Parts) -> Merged:
    """Drop each torus at which fibres match, and choose small sections."""
    spaces = {~k: block.space for k, block in enumerate(parts.blocks)}
    ends = {
        label: (~k, frame)
        for k, block in enumerate(parts.blocks)
        for label, frame in block.frames.items()
    }
    joints = []
    for seam in parts.seams:
        assert seam.matrix is not None
        (left, before), (right, after) = (ends.pop(k, (k, UNIT)) for k in (seam.second, seam.first))
        joints.append(Joint(left, right, after @ Matrix.of(seam.matrix) @ before.inverse()))
    joints += [Joint(piece, label, frame.inverse()) for label, (piece, frame) in ends.items()]
    labels = [(seam.second, seam.first) for seam in parts.seams] + [(k, k) for k in ends]
    if parts.seams:
        spaces, kept = merged(spaces, joints)
        joints, labels = list(kept.values()), [labels[k] for k in kept]
    is_closed = not parts.hyperbolic and not ends
    if is_closed and len(spaces) == 1:
        graph = Graph(tuple(spaces.values()), tuple(Joint(0, 0, j.matrix) for j in joints))
        if not joints or monodromy_of(graph) is not None:
            return _geometric(graph, labels)
    spaces = {key: _with_small_sections(key, space, joints) for key, space in spaces.items()}
    is_sol = is_closed and all(space.orbifold_characteristic == 0 for space in spaces.values())
    return Merged(spaces, joints, labels, is_sol)


def _geometric(graph: Graph, labels: list[tuple[int, int]]) -> Merged:
    """A closed Seifert space or torus bundle in its normal form, with its own orientation."""
    named = classify(graph)
    assert named is not None
    form, sign = named
    if isinstance(form, forms.TorusBundle):
        (joint,) = bundle_graph(form.monodromy if sign >= 0 else form.monodromy.inverse()).joints
        return Merged({-1: Seifert(boundaries=2)}, [Joint(-1, -1, joint.matrix)], labels, True)
    return Merged({-1: oriented_space(named)}, [], [])


def oriented_space(name: forms.Oriented) -> Seifert:
    """The fibration that goes with the name of a prime closed Seifert space, in its orientation."""
    form, sign = name
    if isinstance(form, forms.Lens):
        q = (form.q if sign >= 0 else -form.q) % form.p if form.p else 1
        return Seifert().plus((q, -form.p))
    assert isinstance(form, forms.Fibred)
    return form.space if sign >= 0 else form.space.mirror()


def _with_small_sections(key: int, space: Seifert, joints: list[Joint]) -> Seifert:
    """The space with b = 0. Its joints are rewritten in place.

    Each section comes next to the first curve beyond it that is no fibre. The last makes up for b.
    """
    own = [(k, end) for k, joint in enumerate(joints) for end in (0, 1) if joint[end] == key]
    excess = space.b
    for k, end in own:
        left, right, matrix = joints[k]
        a, b, c, d = matrix.inverse() if end else matrix
        shift = -excess if (k, end) == own[-1] else a // b if b else c // d
        excess += shift
        joints[k] = Joint(left, right, twist(shift) @ matrix if end else matrix @ twist(-shift))
    return space._replace(b=0, boundaries=len(own))


def geometry_of(space: Seifert) -> Geometry:
    """By the base orbifold and the Euler number (Scott). With boundary the product is chosen."""
    curvature = space.orbifold_characteristic
    if space.boundaries:
        return "H2xR" if curvature < 0 else "E3"
    if space.euler_number:
        return "SL2R" if curvature < 0 else "S3" if curvature > 0 else "Nil"
    return "H2xR" if curvature < 0 else "S2xR" if curvature > 0 else "E3"


def holds_essential_torus(spaces: Iterable[Seifert]) -> bool:
    """Whether one of these irreducible Seifert spaces, or S² × S¹, holds an essential torus.

    A vertical one lies over a curve that has, on each side, more than a disc with one cone point
    and more than a collar. Of the spaces without one, only the flat ones have a horizontal torus.
    """
    for space in spaces:
        points = len(space.fibres) + space.boundaries
        if space.base == SPHERE:
            is_flat = points == 3 and not space.boundaries and geometry_of(space) == "E3"
            if points > 3 or is_flat:
                return True
        elif space.base.crosscaps > 1 or points > 1:
            return True
    return False
