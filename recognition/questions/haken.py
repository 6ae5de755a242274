"""The Haken test (Jaco and Oertel; Tollefson; Burton, Rubinstein and Tillmann)."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import closing
from typing import TYPE_CHECKING, Unpack

from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.common.threads import ordered_map
from kneser.lpcore.searches import Tree
from kneser.recognition.engine.candidates import simplicity
from kneser.recognition.engine.compression import sides_of, some_side_compresses
from kneser.recognition.engine.pieces import Piece, written
from kneser.recognition.engine.verdicts import Verdict
from kneser.recognition.questions.summands import irreducible_core
from kneser.surfaces.listing.lists import list_vertex_surfaces
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record


def is_haken(t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether a closed orientable manifold is irreducible and has an incompressible surface.

    The surface is two-sided and not a sphere. The candidates are spread over ``threads``. With
    ``shortcuts=False`` each is cut open and searched, even one that plainly bounds a handlebody.

    >>> is_haken("gLALQbccefffemkbemi"), is_haken("fvPQcdecedekrsnrs")
    (True, False)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        return bool(decide_haken(Piece(load(t)), run, shortcuts).answer)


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
    haken = any(_has_incompressible_ray(prime, run, shortcuts) for prime in core)
    return Verdict(haken, (irreducibility if haken else untouched) + piece.reduction())


def _has_incompressible_ray(piece: Piece, run: Run, shortcuts: bool) -> bool:
    """Whether some quad vertex surface with χ ≤ 0, or its double, is incompressible.

    In a closed irreducible manifold, that is so if any two-sided surface is incompressible.
    """
    tree = Tree() if piece.recording else None
    rays = list_vertex_surfaces(piece.t, "quad", run, tree=tree)
    candidates = [surface for surface in rays if surface.euler_characteristic <= 0]
    if shortcuts and not piece.recording:
        candidates = [surface for surface in candidates if not surrounds_graph(surface)]
    witness, reductions = first_incompressible(candidates, run, piece.recording)
    if witness is not None:
        piece.note("incompressible", *written(witness), proof=reductions[witness])
    elif tree is not None:
        proof = [tree, *(record for surface in candidates for record in reductions[surface])]
        piece.note("compressible", [surface.vector("quad") for surface in rays], proof=proof)
    return witness is not None


def surrounds_graph(surface: NormalSurface) -> bool:
    """Whether a connected surface in a closed triangulation is the link of a graph of edges.

    It then bounds a handlebody. With weights 0 and 2 alone, it is the link of the subcomplex that
    it misses, and has twice that complex's χ. Any triangles in the complex would raise that.
    """
    weights = surface.edge_weights
    graph_euler = len(surface.triangulation.vertices) - weights.count(0)
    return set(weights) <= {0, 2} and surface.euler_characteristic == 2 * graph_euler


def first_incompressible(
    surfaces: Iterable[NormalSurface], run: Run, recording: bool = False
) -> tuple[NormalSurface | None, dict[NormalSurface, list[Record]]]:
    """The simplest incompressible surface among these, and the reductions of each one tested."""

    def test(surface: NormalSurface, branch: Run) -> tuple[bool, list[Record]]:
        sides = sides_of(surface, recording)
        compresses = some_side_compresses(sides, branch)
        return compresses, [record for side in sides for record in side.reduction()]

    ordered = sorted(surfaces, key=simplicity)
    reductions = {}
    with closing(ordered_map(test, ordered, run)) as results:
        for surface, (compresses, records) in zip(ordered, results, strict=True):
            reductions[surface] = records
            if not compresses:
                return surface, reductions
    return None, reductions
