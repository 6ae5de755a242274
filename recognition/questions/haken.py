"""The Haken test (Jaco and Oertel; Tollefson; Burton, Rubinstein and Tillmann)."""

from __future__ import annotations

from kneser.common.run import Run
from kneser.recognition.engine.incompressible import has_incompressible_ray
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.turns import finish
from kneser.recognition.engine.verdicts import Verdict
from kneser.recognition.questions.drilled import haken_by_drilling, race_against_list
from kneser.recognition.questions.summands import irreducible_core
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.triangulation import Triangulation


def prove_haken(t: Triangulation, run: Run, shortcuts: bool) -> Verdict:
    return decide_haken(Piece(t, recording=True), run, shortcuts)


def decide_haken(piece: Piece, run: Run, shortcuts: bool) -> Verdict:
    """`is_haken`, and if the piece is recording, the two reductions that prove it."""
    t = piece.t
    require(t, "the Haken test", connected=True, closed=True, orientable=True)
    untouched = Piece(t).reduction()
    core = irreducible_core(piece, run, shortcuts)
    irreducibility = piece.reduction()
    if core is None or homology(t, run=run).rank:
        return Verdict(core is not None, irreducibility + untouched)
    for prime in core:
        prime.forget_facts()
    haken = any(_has_incompressible_surface(prime, run, shortcuts) for prime in core)
    return Verdict(haken, (irreducibility if haken else untouched) + piece.reduction())


def _has_incompressible_surface(prime: Piece, run: Run, shortcuts: bool) -> bool:
    listing = has_incompressible_ray(prime, run, shortcuts)
    if not shortcuts:
        return finish(listing)
    return bool(race_against_list(prime.t, haken_by_drilling(prime, run), listing))
