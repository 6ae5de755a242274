"""Deciding by crushing whether a boundary compresses (Burton, Coward and Tillmann)."""

from __future__ import annotations

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.spheres import sphere_or_disc
from kneser.recognition.engine.turns import Task, finish, first_answer
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.triangulation import Triangulation


def boundary_complexity(t: Triangulation) -> int:
    """The sum of 2g − 1 over the boundary components of genus g > 0, in an orientable manifold.

    Cutting along a compressing disc lowers it. Nothing else that crushing does changes it.
    """
    return sum(max(0, 1 - b.euler_characteristic) for b in t.boundary_components)


def boundary_compresses(t: Triangulation, run: Run) -> bool:
    """Whether a connected manifold has a compressing disc."""
    return piece_compresses(Piece(orientable_cover(t)), run)


def orientable_cover(t: Triangulation) -> Triangulation:
    """The manifold if it is orientable, and else its double cover, which compresses if it does.

    By the loop theorem a boundary component compresses exactly when its π₁ does not inject, which a
    finite cover neither causes nor cures.
    """
    return t if t.is_orientable else t.double_cover()


def piece_compresses(piece: Piece, run: Run) -> bool:
    """Whether an orientable piece has a compressing disc, leaving the reason in the piece."""
    return boundary_complexity(piece.t) > 0 and finish(incompressible_pieces(piece, run)) is None


def incompressible_pieces(piece: Piece, run: Run) -> Task[list[Piece] | None]:
    """Crush an orientable piece, and return None as soon as its boundary is seen to compress.

    Otherwise return all the pieces that are left. Those with boundary of positive genus have no
    non-trivial normal sphere or disc, so they have no compressing disc.
    """
    piece.make_compact(run)
    pieces, left = [piece], []
    while pieces:
        piece = pieces.pop()
        complexity = boundary_complexity(piece.t)
        surface = (yield from sphere_or_disc(piece, run)) if complexity else None
        if surface is None:
            left.append(piece)
            continue
        parts = piece.crush(surface)
        if sum(boundary_complexity(part.t) for part in parts) < complexity:
            return None
        for part in parts:
            part.simplify(run)
        pieces += parts
    return left


def sides_of(surface: NormalSurface, recording: bool = False) -> list[Piece]:
    """The pieces that cutting along a closed connected surface leaves.

    A one-sided surface leaves one, bounded by its double. Beyond the double lies an I-bundle, whose
    boundary is incompressible, so the one piece decides whether the double compresses.
    """
    return [Piece(t, recording) for t in surface.cut().components()]


def some_side_compresses(sides: list[Piece], run: Run) -> bool:
    """Whether one of the sides has a compressing disc. The proof, either way, is left in them."""
    return finish(compression_of_sides(sides, run))


def compression_of_sides(sides: list[Piece], run: Run) -> Task[bool]:
    """`some_side_compresses`, as a task.

    The sides take turns, the smallest first, since a disc is far quicker to find than to rule out.
    """

    def compression(index: int) -> Task[int | None]:
        return index if (yield from incompressible_pieces(forks[index], run)) is None else None

    forks = [side.fork() for side in sides]
    order = sorted(range(len(sides)), key=lambda index: sides[index].t.size)
    yield tuning.CUT_SIDE_WORK * sum(side.t.size for side in sides)
    winner = yield from first_answer(*map(compression, order))
    for index in order if winner is None else [winner]:
        sides[index].adopt(forks[index])
    return winner is not None
