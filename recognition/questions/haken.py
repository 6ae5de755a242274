"""The Haken test (Jaco and Oertel; Tollefson; Burton, Rubinstein and Tillmann)."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import closing
from typing import TYPE_CHECKING, Unpack

from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.common.threads import ordered_map
from kneser.lpcore.searches import Tree, stream_rays
from kneser.recognition.engine.candidates import simplest_first
from kneser.recognition.engine.compression import sides_of, some_side_compresses
from kneser.recognition.engine.pieces import Piece, written
from kneser.recognition.engine.verdicts import Verdict
from kneser.recognition.questions.summands import irreducible_core
from kneser.surfaces.equations import matching_cone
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
    haken = any(has_incompressible_ray(prime, run, shortcuts) for prime in core)
    return Verdict(haken, (irreducibility if haken else untouched) + piece.reduction())


def has_incompressible_ray(piece: Piece, run: Run, shortcuts: bool) -> bool:
    """Whether some closed quad vertex surface with χ ≤ 0, or its double, is incompressible.

    The piece is closed, or is ideal with incompressible boundary. The surfaces are tested while
    they are being listed, so a yes does not wait for the rest.
    """
    t, tree = piece.t, Tree() if piece.recording else None
    rays: list[NormalSurface] = []

    def candidates() -> Generator[NormalSurface, None, None]:
        for ray in stream_rays(matching_cone(t, "quad", closed=t.is_ideal), run, tree=tree):
            rays.append(surface := NormalSurface._trusted(t, ray, "quad"))
            is_plain = shortcuts and not piece.recording and plainly_compresses(surface)
            if surface.euler_characteristic <= 0 and not is_plain:
                yield surface

    def test(surface: NormalSurface, branch: Run) -> tuple[NormalSurface, bool, list[Record]]:
        sides = sides_of(surface, piece.recording)
        compresses = some_side_compresses(sides, branch)
        return surface, compresses, [record for side in sides for record in side.reduction()]

    reductions = {}
    with (
        closing(candidates()) as found,
        closing(ordered_map(test, simplest_first(found), run)) as results,
    ):
        for surface, compresses, records in results:
            if not compresses:
                piece.note("incompressible", *written(surface), proof=records)
                return True
            reductions[surface] = records
    if tree is not None:
        rays.sort(key=NormalSurface.vector)
        proof = [tree, *(record for surface in rays for record in reductions.get(surface, ()))]
        piece.note("compressible", [surface.vector() for surface in rays], proof=proof)
    return False


def plainly_compresses(surface: NormalSurface) -> bool:
    """Whether a connected surface with χ ≤ 0 is seen to compress without cutting along it.

    In an ideal triangulation that is the thin link of an edge: a tube between cusp tori.
    """
    return bool(surface.thin_edges) if surface.triangulation.is_ideal else surrounds_graph(surface)


def surrounds_graph(surface: NormalSurface) -> bool:
    """Whether a connected surface in a closed triangulation is the link of a graph of edges.

    It then bounds a handlebody. With weights 0 and 2 alone, it is the link of the subcomplex that
    it misses, and has twice that complex's χ. Any triangles in the complex would raise that.
    """
    weights = surface.edge_weights
    graph_euler = len(surface.triangulation.vertices) - weights.count(0)
    return set(weights) <= {0, 2} and surface.euler_characteristic == 2 * graph_euler
