"""Saying which manifold a triangulation is.

A name comes from a structure of blocks, from the geometric decomposition, from an isomorphism with
a census entry, or from a decision procedure. Invariants only narrow the search and check it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple, Unpack

from kneser.common import tuning
from kneser.common.arguments import integer
from kneser.common.errors import KneserError, PreconditionError, Undecided
from kneser.common.run import LPOptions, Run
from kneser.common.wording import noun_for
from kneser.recognition.decomposition.names import name_of_prime
from kneser.recognition.decomposition.questions import decide_decomposition
from kneser.recognition.decomposition.value import Decomposition
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.naming import lookup
from kneser.recognition.naming.assembly import structures
from kneser.recognition.naming.exploration import Visit, explore
from kneser.recognition.naming.lookup import BUDGET
from kneser.recognition.naming.normal_forms import classify, connected_sum
from kneser.recognition.questions.handlebodies import decide_handlebody_genus
from kneser.recognition.questions.summands import decide_summands
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.manifolds import forms
from kneser.triangulation.manifolds.forms import Oriented
from kneser.triangulation.manifolds.manifold import Manifold
from kneser.triangulation.moves.simplify import simplify
from kneser.triangulation.triangulation import REPR_SIZE, Triangulation


class Finding(NamedTuple):
    """A name, and how it was reached."""

    name: Oriented
    evidence: str


def identify(t: object, *, budget: int = BUDGET, **options: Unpack[LPOptions]) -> Manifold | None:
    """The manifold of a valid connected triangulation, or None if it was not recognised.

    Ideal vertices count as boundary. ``budget`` is the number of other triangulations that each
    search may look at; with 0, only the structure of ``t`` itself is read. None proves nothing.

    >>> print(identify("fvPQcdecedekrsnrs"))
    SFS [S2: (2,1) (3,1) (5,-4)]
    """
    budget = integer(budget, "budget", least=0)
    with Run(**options) as run:
        t = load(t)._with_curves(None)
        require(t, "identification", connected=True)
        finding = _Naming(run, budget).name(t)
        if finding is None:
            return None
        manifold = Manifold(finding.name.form, finding.evidence)
        is_consistent = finding.name.form.homology(run) == homology(t, run=run)
    if not is_consistent:
        raise KneserError(
            f"{manifold} was found, but its homology is not {t.homology()}; "
            "this is a bug in Kneser, please report it with the triangulation"
        )
    return manifold


class _Naming:
    """One call of `identify`."""

    def __init__(self, run: Run, budget: int) -> None:
        self.run, self.budget = run, budget

    def name(self, t: Triangulation) -> Finding | None:
        finding = self.structure(t)
        if finding is not None or self.budget == 0:
            return finding
        if any(surface.euler_characteristic for surface in t.boundary_components):
            return self.handlebody(t)
        if not t.is_closed:
            return self.orientable(t) if t.is_orientable else self.non_orientable_bounded(t)
        t = simplify(t, self.run)
        visits = explore(t, self.run)
        if (
            finding := self.search(
                visits, min(self.budget, tuning.TRIANGULATIONS_BEFORE_DECOMPOSING)
            )
        ) is not None:
            return finding
        return self.orientable(t) if t.is_orientable else self.non_orientable_closed(t, visits)

    def structure(self, t: Triangulation) -> Finding | None:
        for graph, blocks in structures(t, self.run):
            if (name := classify(graph)) is not None:
                return Finding(name, f"the structure of {_mention(t)} ({_tally(blocks)})")
        return None

    def search(self, visits: Iterator[Visit | None], budget: int) -> Finding | None:
        """The first structure among the next visits. Its sign means nothing."""
        for visit in islice(visits, budget):
            self.run.tick()
            if visit is not None and (finding := self.structure(visit.t)) is not None:
                return Finding(finding.name, f"moves lead to {finding.evidence}")
        return None

    def decomposition(self, t: Triangulation) -> Decomposition | None:
        with suppress(Undecided):
            return decide_decomposition(MarkedPiece(t), self.run, 1)
        return None

    # Orientable manifolds

    def orientable(self, t: Triangulation) -> Finding | None:
        """Name each summand. One that is hyperbolic has no name unless it is in a census."""
        if (decomposition := self.decomposition(t)) is None:
            return None
        findings = []
        for summand in decomposition.summands:
            pieces, tori = summand.pieces, summand.tori
            name, entries = name_of_prime(pieces, tori, self.budget, self.run)
            if entries == [None] and not tori:
                return None
            steps = [_evidence(entry) for entry in entries if entry is not None]
            if tori or not entries:
                count = f"{len(pieces)} {noun_for(len(pieces), 'piece')}"
                steps.insert(0, f"the geometric decomposition has {count}")
            findings.append(Finding(name, ", and ".join(steps)))
        return _sum(findings, orientable=True)

    # Non-orientable manifolds, and those with other boundary

    def non_orientable_closed(
        self, t: Triangulation, visits: Iterator[Visit | None]
    ) -> Finding | None:
        try:
            primes = decide_summands(Piece(t), self.run, True)
        except PreconditionError:  # a two-sided projective plane stood in the way
            primes = (t,)
        if len(primes) == 1:
            return self.search(visits, self.budget // 50) or self.non_orientable_prime(primes[0])
        findings = []
        for prime in primes:
            finding = self.name(prime)
            if finding is None:
                return None
            findings.append(finding)
        return _sum(findings, orientable=False)

    def non_orientable_bounded(self, t: Triangulation) -> Finding | None:
        ideal = simplify(t.cone_boundary(), self.run, grow=True)
        return self.handlebody(ideal) or self.non_orientable_prime(ideal)

    def non_orientable_prime(self, t: Triangulation) -> Finding | None:
        """The double cover tells whether to look for a census entry, a structure, or neither."""
        cover = self.decomposition(t.double_cover())
        volumes = [p.volume for p in cover.pieces if p.kind == "hyperbolic"] if cover else []
        if not volumes:
            return self.search(explore(t.truncate(), self.run), self.budget)
        if cover is None or cover.tori or len(volumes) > 1:
            return None
        entry = lookup.find(t, (volumes[0][0] / 2, volumes[0][1] / 2), self.budget, self.run)
        return entry and Finding(entry.name, _evidence(entry))

    def handlebody(self, t: Triangulation) -> Finding | None:
        """An orientable handlebody, or the one non-orientable quotient of a solid torus.

        The double cover is branched over each vertex whose link is a projective plane, and hides
        it. With one boundary component there is none, for they come in pairs.
        """
        if len(t.boundary_components) != 1:
            return None
        if t.is_orientable:
            genus = decide_handlebody_genus(t, self.run)
            if genus is not None:
                return Finding(
                    Oriented(forms.Handlebody(genus)), "crushing discs leaves only balls"
                )
        elif decide_handlebody_genus(t.double_cover(), self.run) == 1:
            return Finding(Oriented(forms.SOLID_KLEIN_BOTTLE), "its double cover is a solid torus")
        return None


def _sum(findings: Sequence[Finding], *, orientable: bool) -> Finding:
    if len(findings) == 1:
        return findings[0]
    steps = "".join(f"; for {f.name.form.name}, {f.evidence}" for f in findings)
    name = connected_sum([finding.name for finding in findings], orientable=orientable)
    return Finding(name, f"its spheres leave {len(findings) or 'no'} summands{steps}")


def _mention(t: Triangulation) -> str:
    return t.isosig() if t.size <= REPR_SIZE else f"a triangulation of {t.size:,} tetrahedra"


def _evidence(entry: lookup.Entry) -> str:
    if entry.is_drilled:
        return (
            f"drilling a loop and making moves lead to {entry.t.isosig()}, with the same meridian "
            f"as they do from {entry.name.form.name} in {entry.table}"
        )
    return f"moves lead to {entry.t.isosig()}, which is {entry.name.form.name} in {entry.table}"


def _tally(blocks: Sequence[str]) -> str:
    counts = {name: blocks.count(name) for name in dict.fromkeys(blocks)}
    return ", ".join(name if k == 1 else f"{k} × {name}" for name, k in counts.items())
