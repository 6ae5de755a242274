"""Choosing one form for each manifold, among its many descriptions.

Each rule is a homeomorphism, so equal forms are homeomorphic. Each also tracks the orientation,
which matters in a connected sum.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, permutations, product
from typing import Any, TypeVar

from kneser.triangulation.manifolds import forms
from kneser.triangulation.manifolds.bundles import anosov_forms, fibration, monodromy_of
from kneser.triangulation.manifolds.forms import Oriented
from kneser.triangulation.manifolds.graphs import KLEIN_OVER_DISC, Graph, Joint, simplified, walk
from kneser.triangulation.manifolds.matrices import (
    EXCHANGE,
    Matrix,
    completion,
    complexity,
    signs,
    twist,
)
from kneser.triangulation.manifolds.seifert import SPHERE, Base, Seifert

T = TypeVar("T")

#: The most matrices that are compared for one graph: enough for an orientable chain of three.
MAX_MATRICES = 12_000

#: In a piece with more glued tori, only one section is tried.
MAX_DEGREE = 3

_PROJECTIVE, _MIRRORED_DISC = Base(1, "n1"), Base(reflectors=1)
_TWO_CONES = ((2, 1), (2, 1))

#: The four non-orientable flat manifolds, which their homology tells apart.
_FLAT: dict[str, forms.Form] = {
    "2 Z + Z_2": forms.TorusBundle(signs(1, -1)),
    "2 Z": forms.TorusBundle(EXCHANGE),
    "Z + 2 Z_2": forms.Fibred(Seifert(_MIRRORED_DISC, _TWO_CONES)),
    "Z + Z_4": forms.Fibred(Seifert(_PROJECTIVE, _TWO_CONES)),
}


def classify(description: Graph) -> Oriented | None:
    """The normal form of a graph manifold. None if it is a sum that the fibres do not show."""
    graph = simplified(description)
    if graph is None:
        return None
    if not graph.joints:
        space = graph.pieces[0]
        return _bounded(space) if space.boundaries else _closed(space)
    if (monodromy := monodromy_of(graph)) is not None:
        if (fibred := fibration(monodromy)) is not None:
            return _closed(fibred)
        matrix, sign = least((_bundle_key(m), m, s) for m, s in anosov_forms(monodromy))
        return Oriented(forms.TorusBundle(matrix), sign if matrix.det > 0 else 0)
    best, sign = least(islice(_descriptions(graph), 1 + MAX_MATRICES // len(graph.joints)))
    return Oriented(forms.GraphManifold(best), sign if _is_orientable(graph) else 0)


def lens_space(p: int, q: int) -> Oriented:
    """L(p, q) depends on q modulo p and up to inversion; negating either number mirrors it."""
    if abs(p) <= 1:
        return Oriented(forms.Lens(abs(p), 1 - abs(p)))
    p, q = (p, q) if p > 0 else (-p, -q)
    choices = ((s * r % p, s) for r in (q, pow(q, -1, p)) for s in (1, -1))
    best, sign = least((r, r, s) for r, s in choices)
    return Oriented(forms.Lens(p, best), sign)


def connected_sum(summands: Sequence[Oriented], *, orientable: bool) -> Oriented:
    """The sum of prime manifolds, with as few of them mirrored as can be.

    In a non-orientable sum, a summand can be slid round a loop that mirrors it.
    """
    if len(summands) <= 1:
        return summands[0] if summands else lens_space(1, 0)

    def spelling(mirror: int) -> tuple[Any, tuple[Oriented, ...], int]:
        parts = [Oriented(form, sign * mirror * orientable) for form, sign in summands]
        parts.sort(key=lambda part: (_summand_key(part.form), -part.sign))
        minus = [part.sign < 0 for part in parts]
        return (sum(minus), minus), tuple(parts), mirror

    parts, sign = least(map(spelling, (1, -1)))
    return Oriented(forms.Sum(parts), sign)


def _summand_key(form: forms.Form) -> tuple[object, ...]:
    return (0, form.p, form.q) if isinstance(form, forms.Lens) else (1, form.name)


def least(candidates: Iterable[tuple[Any, T, int]]) -> tuple[T, int]:
    """The value with the least key, and its sign, which is 0 if it comes with both."""
    listed = list(candidates)
    key, value, _ = min(listed, key=lambda candidate: candidate[0])
    return value, sum({sign for other, _, sign in listed if other == key})


def _fibred(space: Seifert) -> Oriented:
    best, sign = least(space.spellings())
    return Oriented(forms.Fibred(best), sign if space.is_orientable else 0)


def _bounded(space: Seifert) -> Oriented:
    """The fibration is unique, except in the solid torus and the I-bundles."""
    if space.boundaries == 1:
        if space.base == SPHERE and len(space.fibres) <= 1:
            return Oriented(forms.Handlebody(1))
        if space.base == Base(1, "n2") and not space.fibres:
            return _fibred(KLEIN_OVER_DISC._replace(boundaries=1))
        if space.base == _MIRRORED_DISC and not space.fibres:
            return _fibred(space._replace(base=_PROJECTIVE))
    return _fibred(space)


def _closed(space: Seifert) -> Oriented:
    """The fibration is unique, except in a few spaces over small bases, and some flat ones."""
    base, fibres = space.base, space.folded()
    (alpha, beta), (gamma, delta), *_ = *fibres, (1, 0), (1, 0)
    if base == SPHERE and len(fibres) <= 2:
        _, _, c, d = completion(gamma, delta)
        return lens_space(-alpha * delta - gamma * beta, alpha * d + c * beta)
    if base == Base(1, "n2") and len(fibres) <= 1:
        if beta == 0:
            return connected_sum([lens_space(2, 1)] * 2, orientable=True)
        return _closed(Seifert().plus((2, 1), (2, -1), (beta, -alpha)))
    if base in (_PROJECTIVE, _MIRRORED_DISC) and len(fibres) <= 1:
        # A filling of the Möbius band times the circle: is the meridian a square in its group?
        is_square = (beta if base == _PROJECTIVE else alpha) % 2 == 0
        return _fibred(Seifert(_PROJECTIVE)) if is_square else Oriented(forms.TWISTED_SPHERE_BUNDLE)
    if space.orbifold_characteristic == 0:
        if not space.is_orientable:
            return Oriented(_FLAT[str(Graph((space,)).homology())])
        if base == SPHERE and len(fibres) == 4 and space.euler_number == 0:
            return _fibred(Seifert(Base(2, "n2")))
    return _fibred(space)


def _bundle_key(m: Matrix) -> tuple[object, ...]:
    """Regina's taste: symmetric if possible, and then with the large entries first."""
    return m.trace < 0, m.b != m.c, [-abs(entry) for entry in m]


def _is_orientable(graph: Graph) -> bool:
    orientation = graph.orientations()
    agree = all(orientation[j] == -orientation[i] * m.det for i, j, m in graph.joints)
    return agree and all(piece.is_orientable for piece in graph.pieces)


def _descriptions(graph: Graph) -> Iterator[tuple[Any, Graph, int]]:
    """The graph with its pieces in each order, and with each choice of directions and sections."""
    for order in orders(graph):
        place = {old: new for new, old in enumerate(order)}
        renumbered = (Joint(place[left], place[right], m) for left, right, m in graph.joints)
        forwards = [j if j.left <= j.right else j.reversed() for j in renumbered]
        for joints in product(*({j, j.reversed()} if j.left == j.right else [j] for j in forwards)):
            ends = [
                [(k, side) for k, joint in enumerate(joints) for side in (0, 1) if joint[side] == i]
                for i in range(len(order))
            ]
            outward = [
                [(joints[k].reversed() if s else joints[k]).matrix for k, s in e] for e in ends
            ]
            choices = map(framings, (graph.pieces[i] for i in order), outward)
            for choice in product(*choices):
                matrices = [joint.matrix for joint in joints]
                for (_, changes, _), own in zip(choice, ends, strict=True):
                    for change, (k, side) in zip(changes, own, strict=True):
                        m = matrices[k]
                        matrices[k] = change @ m if side else m @ change.inverse()
                glue = sorted(Joint(i, j, m) for (i, j, _), m in zip(joints, matrices, strict=True))
                pieces = tuple(piece for piece, _, _ in choice)
                described = Graph(pieces, tuple(glue))
                yield _graph_key(described), described, choice[0][2]


def _graph_key(graph: Graph) -> tuple[object, ...]:
    """Regina's taste: simple pieces first, and then small matrices."""
    pieces, joints = graph
    shapes = [_shape(piece) for piece in pieces]
    is_backwards = shapes[0] == shapes[-1] and pieces[0] > pieces[-1]
    loops = [abs(m.a) for i, j, m in joints if i == j]
    glue = complexity(*(joint.matrix for joint in joints))
    return [joint[:2] for joint in joints], shapes, is_backwards, loops, glue, pieces


def _shape(piece: Seifert) -> tuple[object, ...]:
    base, alphas = piece.base, [alpha for alpha, _ in piece.fibres]
    holes = piece.boundaries + base.reflectors + base.twisted
    return base.crosscaps + holes, not base.is_orientable, base, len(alphas), alphas


def orders(graph: Graph) -> Iterable[Sequence[int]]:
    """A chain from either end; any other graph in every order."""
    size = len(graph.pieces)
    degrees = [graph.degree(i) for i in range(size)]
    if len(graph.joints) >= size or max(degrees) > 2:
        return permutations(range(size))
    chain = [start := degrees.index(1), *(joint.right for joint in walk(graph.joints, start))]
    return chain, chain[::-1]


def framings(
    piece: Seifert, outward: list[Matrix]
) -> list[tuple[Seifert, tuple[Matrix, ...], int]]:
    """Ways to write a piece with b = 0: its parameters, the new bases in its tori, and a sign.

    The list depends only on the piece and the fibres of its neighbours. Each section is the nearest
    to a neighbour's fibre on one side or the other, except that one may have to make up for b.
    """
    found: dict[tuple[Seifert, tuple[Matrix, ...], int], None] = {}
    most = None if len(outward) <= MAX_DEGREE else 1
    slides = product(piece.base.holonomies, repeat=len(outward))
    for slide, fibre, base in product(islice(slides, most), (1, -1), (1, -1)):
        space = (piece if fibre == base else piece.mirror()).reduced()
        bases = [signs(fibre * f, base * o) for f, o in slide]
        seen = [m @ basis for m, basis in zip(outward, bases, strict=True)]
        nearest = product(*((m.a // m.b, -(-m.a // m.b)) for m in seen))
        for shifts, last in product(islice(nearest, most), range(len(outward))[:most]):
            excess = space.b + sum(shifts)
            for repair in (
                {excess % space.period, -(-excess % space.period)} if space.period else [excess]
            ):
                changes = tuple(
                    twist(k - repair * (i == last)) @ basis
                    for i, (k, basis) in enumerate(zip(shifts, bases, strict=True))
                )
                found[space._replace(b=0), changes, fibre * base] = None
    return list(found)
