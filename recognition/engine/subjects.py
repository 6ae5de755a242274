"""What a question is asked of: a manifold or a diagram, loaded and checked."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kneser.common.errors import PreconditionError
from kneser.common.run import Run
from kneser.common.wording import counted
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.formats.loading import load, load_subject
from kneser.triangulation.triangulation import Triangulation

if TYPE_CHECKING:
    from kneser.triangulation.links.link import Link


def boundary_genus(t: Triangulation) -> int | None:
    """The genus of the boundary, if it and the manifold are connected and orientable; else None."""
    if not (t._boundary_count == 1 and t.is_connected and t.is_orientable):
        return None
    # Beside a single ideal vertex, every link is a sphere.
    return 1 - min(t._boundary_euler if t.has_boundary else t._link_euler) // 2


def load_knot(knot: object, purpose: str) -> Link | Triangulation:
    """A diagram, which must have one component, or a triangulation."""
    subject = load_subject(knot)
    if not isinstance(subject, Triangulation) and subject.component_count != 1:
        raise PreconditionError(
            f"{purpose} needs a knot, but this diagram has {subject.component_count} components"
        )
    return subject


def load_manifold(subject: object, purpose: str) -> Triangulation:
    """A connected orientable triangulation that is closed or bounded by tori, real or ideal.

    A diagram is simplified, and gives its exterior as certificates build it, with curves.
    """
    subject = load_subject(subject)
    if not isinstance(subject, Triangulation):
        return _simplified_exterior(subject, curves=True)
    require_torus_boundary(subject, purpose)
    return subject


def exterior_of(subject: object) -> tuple[Triangulation, bool]:
    """The triangulation that an argument stands for, and whether it came from a knot diagram.

    A diagram is simplified first.
    """
    subject = load_subject(subject)
    if not isinstance(subject, Triangulation) and subject.component_count == 1:
        return _simplified_exterior(subject, curves=False), True
    return load(subject), False


def _simplified_exterior(link: Link, *, curves: bool) -> Triangulation:
    from kneser.triangulation.links.exterior import raw_exterior
    from kneser.triangulation.links.link import simplified

    return raw_exterior(simplified(link)._strands, curves=curves)


def homology_handlebody_genus(t: Triangulation, run: Run) -> int | None:
    """g, if ``t`` is connected and orientable, with H₁ = Z^g and one boundary, of genus g."""
    genus = boundary_genus(t)
    if genus is None:
        return None
    group = homology(t, run=run)
    return genus if group.rank == genus and not group.torsion else None


def require_torus_boundary(t: Triangulation, purpose: str) -> None:
    """Raise unless ``t`` is connected and orientable, and is closed or bounded by tori."""
    require(t, purpose, connected=True, orientable=True)
    for k, surface in enumerate(t.boundary_components):
        if euler := surface.euler_characteristic:
            remedy = "; cone_boundary() fills it with a ball" if euler == 2 else ""
            raise PreconditionError(
                f"{purpose} needs a manifold that is closed or bounded by tori, but boundary "
                f"component {k} is no torus: it has genus {1 - euler // 2}{remedy}"
            )


def require_link_exterior(t: Triangulation, purpose: str, run: Run) -> None:
    """Raise unless a manifold that is closed or bounded by tori has the homology of an exterior."""
    group, tori = homology(t, run=run), len(t.boundary_components)
    if not tori or group.torsion or group.rank != tori:
        raise PreconditionError(
            f"{purpose} needs a link exterior, with H₁ = Zⁿ and n ≥ 1 tori as its boundary, but "
            f"this manifold has H₁ = {group} and {counted(tori, 'boundary torus', 'boundary tori')}"
        )


def require_knot_exterior(t: Triangulation, purpose: str, run: Run, remedy: str = "") -> None:
    """Raise unless ``t`` has the boundary and the homology of a knot's exterior."""
    require(t, purpose, connected=True, orientable=True)
    if homology_handlebody_genus(t, run) != 1:
        genera = [1 - surface.euler_characteristic // 2 for surface in t.boundary_components]
        boundary = f"boundary of genus {', '.join(map(str, genera))}" if genera else "no boundary"
        raise PreconditionError(
            f"{purpose} needs a knot exterior, with H₁ = Z and one torus as its boundary, but this "
            f"manifold has H₁ = {homology(t, run=run)} and {boundary}"
            + (f"; {remedy}" if remedy else "")
        )
