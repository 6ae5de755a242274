"""Compressing discs and incompressible surfaces (Burton, Coward and Tillmann)."""

from __future__ import annotations

from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.common.run import LPOptions, Run
from kneser.recognition.engine import candidates
from kneser.recognition.engine.compression import (
    boundary_compresses,
    orientable_cover,
    piece_compresses,
    sides_of,
    some_side_compresses,
)
from kneser.recognition.engine.rims import guarded_sides
from kneser.recognition.engine.subjects import exterior_of
from kneser.recognition.engine.verdicts import Verdict, by_reduction
from kneser.surfaces.surface import NormalSurface
from kneser.surfaces.unspinning import unspun
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

PURPOSE = "the test for incompressibility"


def has_compressing_disc(
    t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> bool:
    """Whether some essential curve in the boundary of a connected manifold bounds a disc.

    Ideal vertices are truncated. The manifold may be reducible, and may be non-orientable. The
    answer always comes from the LP search, so ``shortcuts`` changes nothing.

    >>> has_compressing_disc("bGaj"), has_compressing_disc("cPcbbbiht")
    (True, False)
    """
    flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        require(manifold, "the search for a compressing disc", connected=True)
        return boundary_compresses(manifold, run)


def prove_compressing_disc(subject: Triangulation | Link, run: Run, shortcuts: bool) -> Verdict:
    t, _ = exterior_of(subject)
    require(t, "the search for a compressing disc", connected=True)
    return by_reduction(piece_compresses, orientable_cover(t), run)


def is_incompressible(
    surface: NormalSurface, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> bool:
    """Whether a connected normal surface has no compressing disc, and is no sphere or trivial disc.

    It may be closed, have real boundary, or spin into cusps. A one-sided surface stands for its
    double. The manifold must be orientable, and unless χ > 0, closed or with incompressible
    boundary. A surface parallel to the boundary is incompressible. Where the boundary is made of
    tori, an incompressible surface with χ < 0 is boundary-incompressible too. The answer always
    comes from the LP search, so ``shortcuts`` changes nothing.

    >>> from kneser import vertex_surfaces
    >>> [is_incompressible(spun) for spun in vertex_surfaces("cPcbbbiht")]
    [True, True, True, True]
    """
    flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        compact = _compact_and_connected(surface)
        if compact.euler_characteristic > 0:
            return compact.has_boundary and _compresses(compact)
        if boundary_compresses(surface.triangulation, run):
            raise PreconditionError(
                f"{PURPOSE} needs a manifold with incompressible boundary, but this one has a "
                "compressing disc; cut along find_compressing_disc() first"
            )
        sides = guarded_sides(compact, run) if compact.has_boundary else sides_of(compact)
        return sides is not None and not some_side_compresses(sides, run)


def _compact_and_connected(surface: object) -> NormalSurface:
    """The argument of `is_incompressible`, checked, and with any spinning ends cut off."""
    if not isinstance(surface, NormalSurface):
        raise InvalidInput(f"is_incompressible takes a NormalSurface, not {type(surface).__name__}")
    require(surface.triangulation, PURPOSE, connected=True, orientable=True)
    surface._require_embedded(PURPOSE)
    if surface.octagons:
        cause = "has an octagon"
    elif not surface.is_compact:
        compact = _without_ends(surface)
        if compact.is_connected and surface == surface.without_vertex_links():
            return compact
        cause = "is disconnected; a spun vertex surface never is"
    elif not any(surface.edge_weights):
        cause = "is empty"
    elif not surface.is_connected:
        cause = "is disconnected; take each of components()"
    else:
        return surface
    raise PreconditionError(f"{PURPOSE} needs a connected normal surface, but this {cause}")


def _without_ends(spun: NormalSurface) -> NormalSurface:
    """`unspun`, once its preconditions are checked."""
    t = spun.triangulation
    if t.has_boundary or 2 in t._link_euler or any(t._link_euler[v] for v in spun._discs.spun):
        raise PreconditionError(
            f"{PURPOSE} takes a spun surface only if every vertex is ideal, and those that it "
            "spins into have tori as links; take a surface of truncate() instead"
        )
    return unspun(spun)


def find_compressing_disc(
    t: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]
) -> NormalSurface | None:
    """A normal disc whose boundary bounds no disc in the manifold's boundary, if there is one.

    The triangulation is connected and has no ideal vertex, since a disc needs real boundary. The
    answer always comes from the LP search, so ``shortcuts`` changes nothing.

    >>> sorted(find_compressing_disc("bGaj").edge_weights)
    [1, 2, 3]
    """
    flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        manifold = load(t)
        require(manifold, "the search for a normal compressing disc", connected=True, compact=True)
        if not boundary_compresses(manifold, run):
            return None
        return next(filter(_compresses, candidates.spheres_and_discs(manifold, run)))


def _compresses(surface: NormalSurface) -> bool:
    """Whether a connected surface with χ > 0 is a compressing disc.

    Cutting along any other disc adds both a boundary component and a boundary sphere.
    """
    if not surface.has_boundary:
        return False
    before, after = (
        [b.euler_characteristic for b in t.boundary_components]
        for t in (surface.triangulation, surface.cut())
    )
    return len(after) == len(before) or after.count(2) == before.count(2)
