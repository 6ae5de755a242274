"""The search for a knot's cheapest spanning surface. ``docs/format/crosscap.md`` has the proofs.

The exterior has a 0-efficient triangulation with one vertex, in which a boundary edge is the
meridian. A *spanning* surface is connected and meets that edge once. Its *price* is 1 − χ if it is
non-orientable, and otherwise 2 − χ, which pays for a half-twisted band. The least price of a normal
spanning surface is the crosscap number, and a fundamental one has it (Burton and Ozlen; Jaco,
Rubinstein, Spreer and Tillmann).

The program's columns are the quads and the triangles at one corner. Those determine the other
triangles, which are allowed to be negative, so there are only about as many rows as tetrahedra.
That admits no false surface: adding vertex links mends the triangles and raises χ, and the trivial
boundary curves that they bring can be capped.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from kneser.common import tuning
from kneser.common.run import Run
from kneser.lpcore.programs import Program, Range, Search, Solution, sparse
from kneser.recognition.engine.turns import Task, first_answer, searched, slowed
from kneser.surfaces.coordinates import Vector, quad_pairing
from kneser.surfaces.equations import euler_form, matching_cone, triangle_forms
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.markings.classes import edge_cocycle
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record


class SpanningSearch:
    """Bounds ``low`` and ``high`` on the crosscap number of a non-trivial knot, as they close.

    With ``record``, in the end ``surface`` has the price ``high``, and ``proof`` shows that none is
    cheaper. Otherwise the caller may lower ``high`` to any price that it knows.
    """

    def __init__(self, t: Triangulation, meridian: int, run: Run, *, record: bool = False) -> None:
        self._t, self._meridian, self._run, self._record = t, meridian, run, record
        self._program = spanning_program(t, meridian)
        self.surface = self._spanning_part(NormalSurface._trusted(t, _parity(t), "standard"))
        self.low, self.high = 0 if record else 1, price_of(self.surface)
        self.proof: list[Record] = []
        #: Whether ``low`` rests on the theorem about fundamental surfaces, and on 0-efficiency.
        self.sets_surfaces_aside = False

    def close(self) -> Task[object]:
        """Search until the bounds meet. A proof needs only the search that raises ``low``."""
        if self._record:
            return self._raise_low()
        return first_answer(self._raise_low(), slowed(self._lower_high(), tuning.CROSSCAP_DESCENT))

    def _raise_low(self) -> Task[bool]:
        """Find a surface with the price ``low``, or rule it out and go on to the next.

        The trees grow several times over with each price, so the earlier ones cost little.

        A Seifert surface with χ = 1 − ``low`` solves the program, but costs 1 more. Every other
        fundamental surface has fewer quads of some type than it has, so the search goes on in the
        regions where that is so. It ends by Dickson's lemma.
        """
        while self.low < self.high:
            regions, sets_aside = [replace(self._program, target=self.low - 1)], False
            proof: list[Record] = []
            while regions:
                region = regions.pop()
                search = Search(region, self._run, record=self._record)
                yield from searched(search)
                if search.solution is None:
                    proof += [("refuted",), search.tree] if search.tree else []
                    continue
                surface = self._offer(search.solution)
                if self.high == self.low:
                    return True
                assert surface.is_orientable
                assert (surface.euler_characteristic, surface.boundary_curves) == (1 - self.low, 1)
                proof.append(("seifert", surface.vector("standard")))
                regions += reversed(_with_fewer_quads(region, surface.vector("quad")))
                sets_aside = True
            self.low, self.proof, self.sets_surfaces_aside = self.low + 1, proof, sets_aside
        return True

    def _lower_high(self) -> Task[None]:
        """Look for ever cheaper surfaces, which is quick as long as there are many."""
        yield tuning.CROSSCAP_HEAD_START
        while self.low < self.high - 1:
            before = self.high
            search = Search(replace(self._program, target=before - 2), self._run)
            yield from searched(search)
            if search.solution is not None:
                self._offer(search.solution)
            if self.high == before:
                return

    def _offer(self, solution: Solution) -> NormalSurface:
        """The spanning surface that a solution holds, which is kept if it is the cheapest."""
        assert solution.denominator == 1
        surface = self._spanning_part(NormalSurface(self._t, solution.numerators[:-1], "quad"))
        if price_of(surface) < self.high:
            self.surface, self.high = surface, price_of(surface)
        return surface

    def _spanning_part(self, surface: NormalSurface) -> NormalSurface:
        """The component with the one essential boundary curve."""
        parts = (part for part, _ in surface.components())
        return next(part for part in parts if part.edge_weights[self._meridian] % 2)


def price_of(surface: NormalSurface) -> int:
    """The price of a connected surface, once all of its boundary curves but one are capped."""
    return 2 - surface.euler_characteristic - surface.boundary_curves + surface.is_orientable


def spanning_program(t: Triangulation, meridian: int) -> Program:
    """Least −χ, where the boundary has one arc that crosses the meridian in each face.

    The relaxation is nearly useless, since half of a boundary-parallel annulus solves it. Deciding
    first at which end of the meridian that arc lies leaves a small tree.
    """
    tet, (a, b, c, face) = t.edges[meridian].embeddings[0]
    triangles = list(islice(triangle_forms(t, "quad"), 4 * tet, 4 * tet + 4))

    def arcs(v: int) -> list[int]:
        form = [*triangles[v], 1]
        form[3 * tet + quad_pairing(v, face)] += 1
        return form

    cone, columns = matching_cone(t, "quad"), 3 * t.size + 1
    weight = [x + y for x, y in zip(arcs(a), arcs(b), strict=True)]
    return Program(
        columns,
        cone._sparse_rows()[0],
        [Range(sparse(weight), 1, 1), Range(sparse(arcs(a)), 0, 1), Range(sparse(arcs(c)), 0)],
        exclusive=[[(j,) for j in group] for group in cone.exclusive],
        split_on={**dict.fromkeys(range(columns), 0), columns + 1: 1, columns + 2: 0},
        objective=sparse([-x for x in (*euler_form(t, "quad"), 1)]),
        max_splits=tuning.CROSSCAP_SPLITS,
    )


def _with_fewer_quads(region: Program, quads: Vector) -> list[Program]:
    """The parts of a region where some column is less than in ``quads``, by the first that is."""
    parts, bounds = [], dict(region.bounds)
    for j, count in enumerate(quads):
        low, high = region.box.lower[j], region.box.upper[j]
        if low < count:
            parts.append(replace(region, bounds={**bounds, j: (low, min(high, count - 1))}))
            bounds[j] = count, high
    return parts


def _parity(t: Triangulation) -> Vector:
    """The standard vector of the surface that meets just the edges that are odd in H₁ = Z.

    With one vertex those edges are a cocycle, so one disc or none crosses them in each tetrahedron.
    """
    cocycle = edge_cocycle(t, dual_basis(t)[0])
    vector = []
    for tet in t.tetrahedra:
        far = {v for v in (1, 2, 3) if cocycle[tet.edges[v - 1]] % 2}
        near = {0, 1, 2, 3} - far
        vector += [int({v} in (near, far)) for v in range(4)]
        vector += [int(near == {0, v}) for v in (1, 2, 3)]
    return tuple(vector)
