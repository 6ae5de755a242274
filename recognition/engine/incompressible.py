"""Sifting the closed quad vertex surfaces of a piece for incompressible ones."""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from kneser.common import tuning
from kneser.common.run import Run
from kneser.common.threads import spread_map
from kneser.lpcore.searches import Tree, ray_search
from kneser.recognition.engine.candidates import simplicity
from kneser.recognition.engine.compression import compression_of_sides, sides_of
from kneser.recognition.engine.pieces import Piece, written
from kneser.recognition.engine.turns import Task, costed
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.surface import NormalSurface

if TYPE_CHECKING:
    from kneser.recognition.engine.pieces import Record
    from kneser.triangulation.triangulation import Triangulation


class Tested(NamedTuple):
    """A surface, whether it compresses, and the reductions of its sides that show which."""

    surface: NormalSurface
    compresses: bool
    proof: list[Record]


def has_incompressible_ray(piece: Piece, run: Run, shortcuts: bool) -> Task[bool]:
    """Whether some closed quad vertex surface with χ ≤ 0, or its double, is incompressible.

    The piece is closed, or is ideal with incompressible boundary.
    """
    with closing(incompressible_rays(piece, run, shortcuts)) as turns:
        for work, found in turns:
            if found is not None:
                piece.note("incompressible", *written(found.surface), proof=found.proof)
                return True
            yield work
    return False


def incompressible_rays(
    piece: Piece, run: Run, shortcuts: bool
) -> Generator[tuple[float, Tested | None], None, None]:
    """For each turn of the search, its work, and an incompressible surface if it found one.

    The list grows in turns that double, and the surfaces of each are tested before the next, the
    simplest first. If they all compress, the proof of that is left in the piece.
    """

    def needs_test(surface: NormalSurface) -> bool:
        is_plain = shortcuts and not piece.recording and plainly_compresses(surface)
        return surface.euler_characteristic <= 0 and not is_plain

    t, tree = piece.t, Tree() if piece.recording else None
    search = ray_search(matching_cone(t, "quad", closed=t.is_ideal), run, tree=tree)
    test = partial(_compresses, t, piece.recording)
    proofs: dict[NormalSurface, Sequence[Record]] = {}
    turn, all_compress = tuning.FIRST_LISTING_TURN, True
    while not search.finished:
        before = search.work
        batch = [NormalSurface._trusted(t, ray, "quad") for ray in search.points(turn)]
        proofs.update(dict.fromkeys(batch if tree else (), ()))
        yield search.work - before, None
        candidates = sorted(filter(needs_test, batch), key=simplicity)
        with closing(spread_map(test, [s.vector() for s in candidates], run)) as results:
            for surface, (work, compresses, proof) in zip(candidates, results, strict=True):
                proofs[surface] = proof
                all_compress &= compresses
                yield work, None if compresses else Tested(surface, compresses, proof)
        turn = min(2 * turn, tuning.LAST_LISTING_TURN)
    if tree is not None and all_compress:
        rays = sorted(proofs, key=NormalSurface.vector)
        parts = ((("begin",), *proofs[surface], ("end",)) for surface in rays if proofs[surface])
        records = [record for part in parts for record in part]
        piece.note("compressible", [surface.vector() for surface in rays], proof=[tree, *records])


def _compresses(
    t: Triangulation, recording: bool, ray: tuple[int, ...], run: Run
) -> tuple[float, bool, list[Record]]:
    """The work of testing the surface of a quad ray, whether it compresses, and the proof."""
    sides = sides_of(NormalSurface._trusted(t, ray, "quad"), recording)
    work, compresses = costed(compression_of_sides(sides, run))
    return work, compresses, [record for side in sides for record in side.reduction()]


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
