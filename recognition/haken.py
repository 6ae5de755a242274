"""The public Haken test, which reads a Seifert structure before it searches."""

from __future__ import annotations

from typing import Unpack

from kneser.common import tuning
from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.naming.assembly import structures
from kneser.recognition.naming.normal_forms import classify
from kneser.recognition.questions.haken import decide_haken
from kneser.triangulation.formats.loading import load
from kneser.triangulation.manifolds.forms import Fibred, Lens
from kneser.triangulation.manifolds.seifert import SPHERE
from kneser.triangulation.triangulation import Triangulation


def is_haken(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether a closed orientable manifold is irreducible and has an incompressible surface.

    The surface is two-sided and not a sphere. The candidates are spread over ``threads``. With
    ``shortcuts=False`` no edge is drilled, and each vertex surface of the closed triangulation is
    cut open and searched, even one that plainly bounds a handlebody.

    >>> is_haken("gLALQbccefffemkbemi"), is_haken("fvPQcdecedekrsnrs")
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        if shortcuts and is_plainly_not_haken(manifold, run):
            return False
        return bool(decide_haken(Piece(manifold), run, shortcuts).answer)


def is_plainly_not_haken(t: Triangulation, run: Run) -> bool:
    """Whether a large triangulation is built as a lens space, or as a Seifert space that has no
    incompressible surface.

    Over a sphere with at most three cone points no vertical torus is essential, and a horizontal
    surface would make H₁ infinite (Waldhausen 1967). Such triangulations are mostly long layerings,
    whose vertex surfaces are slow to list.
    """
    if t.size < tuning.LEAST_DRILLED_SIZE or not (t.is_valid and t.is_closed and t.is_connected):
        return False
    names = (classify(graph) for graph, _ in structures(t, run)) if t.is_orientable else ()
    form = next((name.form for name in names if name is not None), None)
    if isinstance(form, Fibred):
        space = form.space
        return space.base == SPHERE and len(space.fibres) <= 3 and not form.homology(run).rank
    return isinstance(form, Lens)
