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
from kneser.recognition.engine.subjects import exterior_of
from kneser.recognition.engine.verdicts import Verdict, by_reduction
from kneser.surfaces.surface import NormalSurface
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation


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
    """Whether a closed connected normal surface has no compressing disc, and is not a sphere.

    A one-sided surface stands for its double. The manifold must be orientable, and closed or with
    incompressible boundary. A surface parallel to the boundary is incompressible. The answer always
    comes from the LP search, so ``shortcuts`` changes nothing.
    """
    flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        _require_closed_surface(surface)
        t = surface.triangulation
        require(t, "the test for incompressibility", connected=True, orientable=True)
        if surface.euler_characteristic > 0:
            return False
        if boundary_compresses(t, run):
            raise PreconditionError(
                "the test for incompressibility needs a manifold with incompressible boundary, "
                "but this one has a compressing disc; cut along find_compressing_disc() first"
            )
        return not some_side_compresses(sides_of(surface), run)


def _require_closed_surface(surface: object) -> None:
    if not isinstance(surface, NormalSurface):
        raise InvalidInput(f"is_incompressible takes a NormalSurface, not {type(surface).__name__}")
    if surface.octagons:
        cause = "has an octagon"
    elif not surface.is_compact:
        cause = "spins into a cusp"
    elif surface.has_boundary:
        cause = "has boundary"
    elif not any(surface.edge_weights):
        cause = "is empty"
    elif not surface.is_connected:
        cause = "is disconnected; take each of components()"
    else:
        return
    raise PreconditionError(
        f"the test for incompressibility needs a closed connected normal surface, but this {cause}"
    )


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
