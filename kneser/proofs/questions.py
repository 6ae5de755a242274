"""`prove`: answer a question as its own function would, and keep the proof."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple, Unpack

from kneser.angles.equations import load_valid, taut_cone
from kneser.angles.sorting import sorted_structures
from kneser.angles.strict import strict_or_farkas
from kneser.angles.structure import AngleStructure
from kneser.check.core.triangulation import Triangulation as CheckedTriangulation
from kneser.check.facts.equations import Equations
from kneser.common.arguments import flag, one_of
from kneser.common.errors import InvalidInput
from kneser.common.run import LPOptions, Run
from kneser.lpcore.cone import Cone
from kneser.lpcore.tree.choices import stream_choices
from kneser.lpcore.tree.proof import Tree
from kneser.lpcore.tree.search import stream_rays
from kneser.proofs.certificate import Certificate
from kneser.recognition.verdicts import verdict
from kneser.surfaces.coordinates import COORDS
from kneser.surfaces.equations import matching_cone
from kneser.surfaces.listing.conversion import REDUCED, Conversion
from kneser.surfaces.surface import NormalSurface
from kneser.surfaces.surface_list import SurfaceList
from kneser.triangulation.formats.loading import load, load_subject
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation


class _Prover(NamedTuple):
    """A function from a subject, a run and keywords to a certificate; and those keywords."""

    prove: Callable[..., Certificate]
    keywords: tuple[str, ...]


def prove(
    question: str,
    subject: object,
    coords: str | None = None,
    *,
    closed: bool | None = None,
    embedded: bool | None = None,
    shortcuts: bool | None = None,
    **options: Unpack[LPOptions],
) -> Certificate:
    """Answer a question, yes or no, with a proof that `verify` can check.

    The questions about a manifold are ``"sphere"``, ``"ball"``, ``"solid-torus"``, ``"unknot"``,
    ``"irreducible"``, ``"haken"`` and ``"summands"``. They and ``"zero-efficient"`` take
    ``shortcuts``. ``"vertex-surfaces"`` takes ``coords``, ``closed`` and ``embedded``, and
    ``"rays"`` is asked of a `Cone`. ``"strict-angle-structure"`` and ``"taut-structures"`` take
    nothing more. Keywords have the defaults of the matching function.

    The same subject, keywords and seed give the same bytes, whatever the number of threads.

    >>> from kneser import verify
    >>> verify(prove("sphere", "fvPQcdecedekrsnrs")).answer
    False
    """
    prover = _PROVERS[one_of(question, QUESTIONS, "question")]
    given = {"coords": coords, "closed": closed, "embedded": embedded, "shortcuts": shortcuts}
    keywords = {name: value for name, value in given.items() if value is not None}
    for name, value in keywords.items():
        if name not in prover.keywords:
            raise InvalidInput(f"the question {question!r} does not take {name}")
        if name != "coords":
            keywords[name] = flag(value, name)
    with Run(**options) as run:
        return prover.prove(subject, run, **keywords)


def _recognition(question: str, given: object, run: Run, shortcuts: bool = True) -> Certificate:
    subject = load_subject(given) if question in ("solid-torus", "unknot") else load(given)
    if question == "solid-torus" and isinstance(subject, Link) and subject.component_count != 1:
        subject = load(subject)  # the checker builds the exteriors of knots only
    answer, steps = verdict(question, subject, run, shortcuts=shortcuts)
    return Certificate(question, {}, subject, answer, steps)


def _rays(cone: object, run: Run) -> Certificate:
    if not isinstance(cone, Cone):
        raise InvalidInput(
            f'"rays" is asked of a Cone, not of {type(cone).__name__}; '
            'for a triangulation, ask "vertex-surfaces"'
        )
    tree = Tree()
    return Certificate("rays", {}, cone, sorted(stream_rays(cone, run, tree=tree)), [tree])


def _vertex_surfaces(
    given: object, run: Run, coords: str = "quad", closed: bool = False, embedded: bool = True
) -> Certificate:
    t, tree = load(given), Tree()
    options = {"coords": one_of(coords, COORDS, "coords"), "closed": closed, "embedded": embedded}
    if coords in REDUCED:
        cone = matching_cone(t, REDUCED[coords], closed=True, embedded=embedded)
        known = sorted(stream_rays(cone, run, tree=tree))
        rays = Conversion(t, coords, run, embedded=embedded).rays(cone, known)
        if closed:
            rays = [x for x in rays if not NormalSurface._trusted(t, x, coords).has_boundary]
        steps = [("from-quads", known), tree]
    else:
        cone = matching_cone(t, coords, closed=closed, embedded=embedded)
        if closed and t.has_boundary:
            cone = _off_the_boundary(t, coords, cone)
        rays, steps = sorted(stream_rays(cone, run, tree=tree)), [tree]
    return Certificate("vertex-surfaces", options, t, SurfaceList(t, coords, rays), steps)


def _off_the_boundary(t: Triangulation, coords: str, cone: Cone) -> Cone:
    """The part of the cone that misses the unglued faces, with the rows that the format fixes."""
    piece = CheckedTriangulation([list(tet.gluings) for tet in t.tetrahedra])
    fixed = Equations(piece).closed_surface_cone(coords, embedded=False)
    equations, inequalities = (
        tuple(tuple(sorted(row.items())) for row in rows)
        for rows in (fixed.equations, fixed.inequalities)
    )
    return Cone._trusted_sparse((equations, inequalities), cone.exclusive, cone.columns)


def _strict_angle_structure(given: object, run: Run) -> Certificate:
    t = load_valid(given)
    angles, _ = strict_or_farkas(t, run)  # recording may lead to another point
    if angles is None:
        _, farkas = strict_or_farkas(t, run, record=True)
        return Certificate("strict-angle-structure", {}, t, None, [["tree", [farkas]]])
    return Certificate("strict-angle-structure", {}, t, AngleStructure._trusted(t, angles), [])


def _taut_structures(given: object, run: Run) -> Certificate:
    t, tree = load_valid(given), Tree()
    structures = sorted_structures(t, stream_choices(taut_cone(t), run, tree), run)
    return Certificate("taut-structures", {}, t, structures, [tree])


_RECOGNISED = "sphere ball solid-torus unknot zero-efficient irreducible haken summands"

_PROVERS: Mapping[str, _Prover] = {
    **{name: _Prover(partial(_recognition, name), ("shortcuts",)) for name in _RECOGNISED.split()},
    "vertex-surfaces": _Prover(_vertex_surfaces, ("coords", "closed", "embedded")),
    "strict-angle-structure": _Prover(_strict_angle_structure, ()),
    "taut-structures": _Prover(_taut_structures, ()),
    "rays": _Prover(_rays, ()),
}

QUESTIONS = tuple(_PROVERS)
