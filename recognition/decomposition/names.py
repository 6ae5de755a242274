"""The name of a prime manifold, from its pieces and tori.

A graph manifold has a normal form. A mixed manifold is written in the same way, with the name of a
hyperbolic piece in the place of a Seifert piece, and its (meridian, longitude) for (f, o). If the
piece has several cusps, then those that its joints use follow in brackets, in order.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import Any, NamedTuple

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.decomposition.pieces import GeometricPiece, JSJTorus
from kneser.recognition.naming import lookup
from kneser.recognition.naming.exploration import handedness
from kneser.recognition.naming.normal_forms import classify, framings, least, orders
from kneser.triangulation.manifolds import forms
from kneser.triangulation.manifolds.forms import Oriented
from kneser.triangulation.manifolds.graphs import Graph, Joint
from kneser.triangulation.manifolds.matrices import EXCHANGE, Matrix, complexity
from kneser.triangulation.manifolds.seifert import Seifert
from kneser.triangulation.markings.curves import intersection, other_lift, relabelled_flow
from kneser.triangulation.markings.maps import Map
from kneser.triangulation.moves.simplify import scramble, simplify
from kneser.triangulation.operations.tori import disjoint_union, glue_tori
from kneser.triangulation.triangulation import Triangulation


class _Framing(NamedTuple):
    """One way to write a piece. For each of its glued boundary components, ``bases`` holds the
    curves of the name in terms of its own, and ``cusps`` its number in the name, if that matters.
    """

    name: str
    sign: int
    bases: dict[int, Matrix]
    cusps: dict[int, int]


class Naming(NamedTuple):
    """A name with its orientation, and the census entry of each hyperbolic piece that has one."""

    name: Oriented
    entries: list[lookup.Entry | None]


def name_of_prime(
    pieces: Sequence[GeometricPiece], tori: Sequence[JSJTorus], budget: int, run: Run
) -> Naming:
    """A signature stands for a hyperbolic piece that is not found within the budget."""
    shape = Graph((Seifert(),) * len(pieces), tuple(torus._joint for torus in tori))
    spaces = {
        k: space._replace(boundaries=space.boundaries - shape.degree(k))
        for k, piece in enumerate(pieces)
        if isinstance(space := piece._manifold, Seifert)
    }
    entries = {
        k: lookup.find(piece.triangulation, piece.volume, budget, run, curves=bool(tori))
        for k, piece in enumerate(pieces)
        if k not in spaces
    }
    if not entries:
        name = classify(Graph(tuple(spaces.values()), shape.joints))
        assert name is not None
    elif tori:
        fixed = {k: _placings(pieces[k], entry, run) for k, entry in entries.items()}
        text, sign = least(
            islice(_spellings(shape, tori, spaces, fixed, run), tuning.MAX_MIXED_SPELLINGS)
        )
        name = Oriented(lookup.listed(forms.Mixed, text, glued(pieces, tori, run), sign), sign)
    elif entries[0] is not None:
        name = entries[0].name
    else:
        t = pieces[0].triangulation
        form = forms.Listed(t.isosig(), t.isosig())
        name = Oriented(form, handedness(t, form.triangulation()))
    return Naming(name, list(entries.values()))


def glued(pieces: Sequence[GeometricPiece], tori: Sequence[JSJTorus], run: Run) -> Triangulation:
    """A triangulation of a prime manifold, with its orientation, from its pieces."""
    t = disjoint_union(*(piece.triangulation for piece in pieces))
    sides = [
        (k, component)
        for k, piece in enumerate(pieces)
        for component in range(len(piece.triangulation.boundary_components))
    ]
    for torus in tori:
        first, second = map(sides.index, torus.sides)
        t = glue_tori(t, second, first, torus.matrix, run)
        sides = [side for side in sides if side not in torus.sides]
    return t.simplify()


def _placings(piece: GeometricPiece, entry: lookup.Entry | None, run: Run) -> list[_Framing]:
    """Ways to match a hyperbolic piece with the triangulation that its name stands for.

    A census manifold has SnapPy's curves, and a signature has those of ``with_curves()``. Moves
    that lead back to the same triangulation may show symmetries that it does not have itself.
    """
    if entry is not None:
        t, model, name = entry.t, entry.model, entry.name.form.name
    else:
        t = piece.triangulation
        model = Triangulation.from_isosig(name := t.isosig()).with_curves()
    copies = [
        t,
        *(
            simplify(scramble(t, 5 * t.size, k), run, seed=k)
            for k in range(tuning.SYMMETRY_ROUND_TRIPS)
        ),
    ]
    found: list[_Framing] = []
    for copy in copies:
        for isomorphism in copy.isomorphisms(model):
            if (placing := _placing(name, isomorphism)) not in found:
                found.append(placing)
    return found


def _placing(name: str, isomorphism: Map[Triangulation]) -> _Framing:
    model = isomorphism.target
    cusp_at = {surface.vertices[0]: k for k, surface in enumerate(model.boundary_components)}
    framing, targets = (
        _Framing(name, isomorphism.orientation() or 0, {}, {}),
        list(model._curves or ()),
    )
    for k, pair in enumerate(isomorphism.source._curves or ()):
        m, n = (relabelled_flow(curve, isomorphism.tetrahedron) for curve in pair)
        tet, v, _, _ = next(iter(m))
        cusp = cusp_at[model._vertex_of[4 * tet + v]]
        x, y = targets[cusp]
        if not (intersection(x, m) or intersection(x, n)):
            m, n = other_lift(m), other_lift(n)
        rows = ((intersection(curve, n), intersection(m, curve)) for curve in (x, y))
        basis = Matrix.of(list(rows))
        framing.bases[k] = basis if intersection(m, n) > 0 else -basis
        if len(cusp_at) > 1:
            framing.cusps[k] = cusp
    return framing


def _spellings(
    shape: Graph,
    tori: Sequence[JSJTorus],
    spaces: dict[int, Seifert],
    fixed: dict[int, list[_Framing]],
    run: Run,
) -> Iterator[tuple[Any, str, int]]:
    """Names, each with a key that prefers small matrices, and with its orientation."""
    sequences = list(islice(orders(shape), tuning.MAX_MIXED_ORDERS))
    for placings in product(*fixed.values()):
        chosen = dict(zip(fixed, placings, strict=True))
        options = [_sections(k, space, tori, chosen) for k, space in spaces.items()]
        for sections in product(*options):
            run.tick()
            choice = chosen | dict(zip(spaces, sections, strict=True))
            yield from (_spelling(order, tori, choice) for order in sequences)


def _sections(
    piece: int, space: Seifert, tori: Sequence[JSJTorus], chosen: dict[int, _Framing]
) -> list[_Framing]:
    """The framings of a Seifert piece, whose sections follow the curves of its neighbours."""
    outward = {}
    for torus in tori:
        forwards = Matrix.of(torus.matrix)
        for sides, matrix in (torus.sides, forwards), (torus.sides[::-1], forwards.inverse()):
            (here, component), (there, cusp) = sides
            if here == piece:
                seen = chosen[there].bases[cusp] @ matrix if there in chosen else matrix
                outward[component] = seen if seen.b else EXCHANGE @ seen
    return [
        _Framing(written.name(len(outward)), sign, dict(zip(outward, bases, strict=True)), {})
        for written, bases, sign in framings(space, list(outward.values()))
    ]


def _spelling(
    order: Sequence[int], tori: Sequence[JSJTorus], choice: dict[int, _Framing]
) -> tuple[Any, str, int]:
    edges = []
    for torus in tori:
        (left, a), (right, b) = torus.sides
        matrix = Matrix.of(torus.matrix)
        matrix = choice[right].bases[b] @ matrix @ choice[left].bases[a].inverse()
        joint = Joint(order.index(left), order.index(right), matrix)
        cusps = choice[left].cusps.get(a, -1), choice[right].cusps.get(b, -1)
        edges.append(min((joint, cusps), (joint.reversed(), cusps[::-1])))
    edges.sort()
    names = [choice[k].name for k in order]
    used = [
        [cusp for joint, cusps in edges for end, cusp in enumerate(cusps) if joint[end] == k]
        for k in range(len(order))
    ]
    labels = [
        name + (str(cusps).replace(" ", "") if choice[k].cusps else "")
        for k, name, cusps in zip(order, names, used, strict=True)
    ]
    joints = [joint for joint, _ in edges]
    key = (
        [joint[:2] for joint in joints],
        [" " in name for name in names],  # hyperbolic pieces come first
        labels,
        complexity(*(joint.matrix for joint in joints)),
    )
    return key, forms.spelt(labels, joints), choice[order[0]].sign
