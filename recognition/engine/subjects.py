"""What a question is asked of: a knot's exterior, and the shape of a manifold's boundary."""

from __future__ import annotations

from typing import TYPE_CHECKING

from kneser.common.errors import PreconditionError
from kneser.common.run import Run
from kneser.common.wording import counted
from kneser.triangulation.algebra.homology import homology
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


def exterior_of(subject: object) -> tuple[Triangulation, bool]:
    """The triangulation that an argument stands for, and whether it came from a knot diagram.

    A diagram is simplified first.
    """
    subject = load_subject(subject)
    if not isinstance(subject, Triangulation) and subject.component_count == 1:
        from kneser.triangulation.links.exterior import raw_exterior
        from kneser.triangulation.links.link import simplified

        return raw_exterior(simplified(subject)._strands), True
    return load(subject), False


def homology_handlebody_genus(t: Triangulation, run: Run) -> int | None:
    """g, if ``t`` is connected and orientable, with H₁ = Z^g and one boundary, of genus g."""
    genus = boundary_genus(t)
    if genus is None:
        return None
    group = homology(t, run=run)
    return genus if group.rank == genus and not group.torsion else None


def require_link_exterior(t: Triangulation, purpose: str, run: Run, *, knot: bool = False) -> None:
    """Raise unless a manifold that is closed or bounded by tori has the homology of an exterior."""
    group, tori = homology(t, run=run), len(t.boundary_components)
    if not tori or (knot and tori > 1) or group.torsion or group.rank != tori:
        wanted = "a knot exterior, with H₁ = Z and one torus"
        raise PreconditionError(
            f"{purpose} needs {wanted if knot else 'a link exterior, with H₁ = Zⁿ and n ≥ 1 tori'} "
            f"as its boundary, but this manifold has H₁ = {group} and "
            + counted(tori, "boundary torus", "boundary tori")
        )
