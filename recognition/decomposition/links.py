"""Whether a link is split, and whether it is trivial."""

from __future__ import annotations

from typing import Unpack

from kneser.common.arguments import flag
from kneser.common.run import LPOptions, Run
from kneser.recognition.decomposition.primes import prime_pieces
from kneser.recognition.decomposition.proving import recorded_root
from kneser.recognition.decomposition.search import find_parts
from kneser.recognition.engine.pieces import Piece
from kneser.recognition.engine.subjects import load_manifold, require_link_exterior
from kneser.recognition.engine.verdicts import Verdict
from kneser.recognition.questions.handlebodies import is_sum_of_solid_tori
from kneser.recognition.questions.sphere_cuts import is_irreducible_with_boundary, split_off_closed
from kneser.triangulation.core.partition import Partition
from kneser.triangulation.formats.loading import load_subject
from kneser.triangulation.links import diagram
from kneser.triangulation.links.link import Link, simplified
from kneser.triangulation.triangulation import Triangulation

SPLIT = "the test for a split link"


def is_split(link: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether some sphere that misses a link has components on both sides. A knot is not split.

    The link is a diagram, or an exterior in the 3-sphere or any other homology sphere. With
    ``shortcuts=False`` the answer never comes from the look of the diagram, from linking numbers or
    from an angle structure.

    >>> is_split(Link.from_braid([1, -2] * 3)), is_split(Link.from_braid([1, 1, 1, 2, -2]))
    (False, True)
    """
    shortcuts = flag(shortcuts, "shortcuts")
    with Run(**options) as run:
        subject = _link(link, SPLIT, run)
        if isinstance(subject, Triangulation):
            if len(subject.boundary_components) == 1:
                return False
            return len(split_off_closed(subject, run, shortcuts)[0]) > 1
        if shortcuts and _lies_apart(subject):
            return True
        if subject.component_count == 1 or (shortcuts and _is_held_by_linking(subject)):
            return False
        return not is_irreducible_with_boundary(load_manifold(subject, SPLIT), run, shortcuts)


def is_unlink(link: object, *, shortcuts: bool = True, **options: Unpack[LPOptions]) -> bool:
    """Whether the components of a link bound disjoint discs in the 3-sphere, as the unknot does.

    The link and ``shortcuts`` are as for `is_split`.

    >>> is_unlink(Link.from_braid([1, -2] * 3)), is_unlink(Link.from_braid([1, 2, -2]))
    (False, True)
    """
    shortcuts, purpose = flag(shortcuts, "shortcuts"), "unlink recognition"
    with Run(**options) as run:
        subject = _link(link, purpose, run)
        if shortcuts and isinstance(subject, Link) and diagram.linking_numbers(subject._strands):
            return False
        piece = Piece(load_manifold(subject, purpose))
        return is_sum_of_solid_tori(piece, run, shortcuts, isinstance(subject, Link))


def prove_split(subject: Triangulation | Link, run: Run, shortcuts: bool) -> Verdict:
    subject = _link(subject, SPLIT, run)
    if shortcuts and isinstance(subject, Link) and _lies_apart(subject):
        return Verdict(True, [("apart",)])
    root, steps = recorded_root(subject, SPLIT)
    primes = prime_pieces(root, run).pieces
    answer = sum(bool(prime.labels) for prime in primes) > 1
    for prime in primes:
        find_parts(prime, 1, run)
    return Verdict(answer, [*steps, *root.reduction()])


def _link(link: object, purpose: str, run: Run) -> Triangulation | Link:
    """A simplified diagram, or a triangulation with the boundary and homology of an exterior."""
    subject = load_subject(link)
    if isinstance(subject, Link) and subject.component_count:
        return simplified(subject)
    t = load_manifold(subject, purpose)
    require_link_exterior(t, purpose, run)
    return t


def _lies_apart(link: Link) -> bool:
    """Whether the diagram itself is disconnected."""
    return any(diagram.pieces(diagram.mates_of_strands(link._strands)))


def _is_held_by_linking(link: Link) -> bool:
    """Whether non-zero linking numbers connect all the components."""
    groups = Partition()
    for i, j in diagram.linking_numbers(link._strands):
        groups.join(i, j)
    return len({groups.root(i) for i in range(link.component_count)}) == 1
