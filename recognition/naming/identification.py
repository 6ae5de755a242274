"""Saying which manifold a triangulation is.

A name comes from a structure of blocks, from an isomorphism with a census entry, or from a decision
procedure. Invariants only narrow the search, and check its result.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, Unpack

from kneser.common.arguments import integer
from kneser.common.errors import KneserError, PreconditionError
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.naming import lookup
from kneser.recognition.naming.assembly import structures
from kneser.recognition.naming.exploration import Visit, explore, handedness
from kneser.recognition.naming.linking import lens_signs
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

#: How many triangulations each search looks at by default.
BUDGET = 5000

#: How many it looks at before anything more costly is tried.
GLANCE = 40

#: Simplification seldom stops further than this above the fewest tetrahedra of a small manifold.
SLACK = 1

_LENS_3_1 = forms.Lens(3, 1)


class Finding(NamedTuple):
    """A name with its orientation, and how it was reached."""

    name: Oriented
    evidence: str


Test = Callable[[Triangulation], Finding | None]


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
        self.glance = min(budget, GLANCE)

    def name(self, t: Triangulation) -> Finding | None:
        finding = self.structure(t)
        if finding is not None or self.budget == 0:
            return finding
        return self.closed(t) if t.is_closed else self.bounded(t)

    def structure(self, t: Triangulation) -> Finding | None:
        for graph, blocks in structures(t, self.run):
            if (name := classify(graph)) is not None:
                return Finding(name, f"the structure of {_mention(t)} ({_tally(blocks)})")
        return None

    def search(
        self, visits: Iterator[Visit | None], budget: int, test: Test, *, oriented: bool = False
    ) -> Finding | None:
        """The first success among the next visits. Its sign is right only if that is asked for."""
        for visit in islice(visits, budget):
            self.run.tick()
            if visit is not None and (finding := test(visit.t)) is not None:
                form, sign = finding.name
                if oriented:
                    sign *= handedness(visit.t, visit.oriented(self.run))
                return Finding(Oriented(form, sign), f"moves lead to {finding.evidence}")
        return None

    # Closed manifolds

    def closed(self, t: Triangulation) -> Finding | None:
        t = simplify(t.orient() if t.is_orientable else t, self.run)
        if (finding := self.search(explore(t, self.run), self.glance, self.structure)) is not None:
            return finding
        try:
            primes = decide_summands(Piece(t), self.run, True)
        except PreconditionError:  # a two-sided projective plane stood in the way
            return self.prime(t)
        return self.prime(primes[0]) if len(primes) == 1 else self.connected_sum(t, primes)

    def prime(self, t: Triangulation, *, oriented: bool = False) -> Finding | None:
        """Look for a structure and for a census entry in turn: briefly, and then at length."""

        def in_census(candidate: Triangulation) -> Finding | None:
            return _entry(
                candidate, lookup.find_closed(candidate, homology(t, run=self.run), self.run)
            )

        searches: list[tuple[Test, Iterator[Visit | None]]] = [
            (self.structure, explore(t, self.run))
        ]
        if t.size >= lookup.SMALLEST_CLOSED and lookup.is_installed("snappy_manifolds", "snappy"):
            searches.append((in_census, explore(t, self.run)))
        for budget in self.budget // 10, self.budget - self.budget // 10:
            for test, visits in searches:
                if (finding := self.search(visits, budget, test, oriented=oriented)) is not None:
                    return finding
        return None

    def connected_sum(self, t: Triangulation, primes: Sequence[Triangulation]) -> Finding | None:
        """Crushing and moves keep the orientation of each summand, except perhaps an L(3,1)."""
        findings = []
        for prime in primes:
            if (finding := self.prime(prime, oriented=t.is_orientable)) is None:
                return None
            findings.append(finding)
        names = [finding.name for finding in findings if finding.name.form != _LENS_3_1]
        lenses = len(findings) - len(names)
        signs = [1] * lenses
        if lenses and t.is_orientable and lenses + sum(name.sign != 0 for name in names) > 1:
            signs = list(lens_signs(t, self.is_lens_3_1, self.run))
            if len(signs) != lenses:
                return None
        names += [Oriented(_LENS_3_1, sign) for sign in signs]
        steps = "".join(f"; for {f.name.form.name}, {f.evidence}" for f in findings)
        name = connected_sum(names, orientable=t.is_orientable)
        return Finding(name, f"crushing spheres leaves {len(primes) or 'no'} summands{steps}")

    def is_lens_3_1(self, t: Triangulation) -> bool:
        finding = self.prime(t)
        return finding is not None and finding.name.form == _LENS_3_1

    # Manifolds with boundary

    def bounded(self, t: Triangulation) -> Finding | None:
        surfaces = t.boundary_components
        if any(surface.euler_characteristic for surface in surfaces):
            return self.handlebody(t)
        ideal = simplify(t.cone_boundary(), self.run, grow=True)
        group = homology(ideal, run=self.run)
        has_tables = lookup.is_installed("snappy_manifolds")
        census = (lookup.CUSPED[t.is_orientable],) if has_tables else ()
        links = lookup.LINKS if has_tables and t.is_orientable else ()

        def in_tables(budget: int, tables: Sequence[str]) -> Finding | None:
            def test(candidate: Triangulation) -> Finding | None:
                return _entry(candidate, lookup.find_cusped(candidate, group, tables, self.run))

            return self.search(explore(ideal, self.run), budget, test) if tables else None

        def by_structure(budget: int) -> Finding | None:
            return self.search(explore(ideal.truncate(), self.run), budget, self.structure)

        # A name from the census is preferred, unless the manifold is too large to have one.
        is_large = ideal.size > lookup.LARGEST_CUSPED + SLACK
        first, second = (links, census) if is_large else (census, links)
        return (
            in_tables(self.glance, census)
            or by_structure(self.glance)
            or self.handlebody(ideal)
            or in_tables(self.budget, first)
            or by_structure(self.budget)
            or in_tables(self.budget, second)
        )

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


def _mention(t: Triangulation) -> str:
    return t.isosig() if t.size <= REPR_SIZE else f"a triangulation of {t.size:,} tetrahedra"


def _entry(t: Triangulation, hit: tuple[Oriented, str] | None) -> Finding | None:
    return hit and Finding(hit[0], f"{t.isosig()}, which is an entry of {hit[1]}")


def _tally(blocks: Sequence[str]) -> str:
    counts = {name: blocks.count(name) for name in dict.fromkeys(blocks)}
    return ", ".join(name if k == 1 else f"{k} × {name}" for name, k in counts.items())
