"""Whether two manifolds are homeomorphic. ``docs/format/homeomorphism.md`` has the arguments."""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Any

from ..core.claims import Claim, Question, SubjectKind, name_subject, read_subject
from ..core.reading import Steps
from ..core.triangulation import PERMS, Triangulation
from ..core.values import array, boolean, index, require
from ..facts.comparison.canonical import canonical, isometries
from ..facts.comparison.covers import excluded_by_covers
from ..facts.comparison.graphs import NORMAL_FORMS, UNIQUE_TORI, Graph, Matching
from ..facts.comparison.meetings import Action, meeting
from ..facts.geometry.decompositions import decompose
from ..facts.geometry.subjects import ORIENTED, marked_root
from ..facts.links import LINK
from ..facts.markings import Marked
from ..facts.records import take_one_of
from ..facts.wording import compact_json


def _rule(subjects: list[Triangulation], claim: Claim, steps: Steps) -> str | None:
    signs = {1} if boolean(claim.options["oriented"], "oriented") else {1, -1}
    roots = [marked_root(t, steps) for t in subjects]
    for root in roots:
        require(root.is_connected, "each manifold must be connected")
        require(len(root.tori) == len(root.boundary), "each boundary must be a torus with curves")
    return (_same if boolean(claim.answer, "the answer") else _different)(roots, signs, steps)


def _same(roots: Sequence[Marked], signs: set[int], steps: Steps) -> str | None:
    if take_one_of(steps, {"by-moves": 0, "by-pieces": 0})[0] == "by-moves":
        is_allowed = meeting(roots[0], roots[1], steps).sign in signs
        return "Moves lead from both to one triangulation." if is_allowed else None
    graphs = _graphs(roots, steps)
    known: defaultdict[tuple[int, str, str], list[Action]] = defaultdict(list)
    while (items := steps.take_if("pieces")) is not None:
        first, second = map(_named, graphs, array(items, "the record", 2))
        sign, action = meeting(first, second, steps)
        known[sign, _name(first), _name(second)].append(action)

    def matches(sign: int) -> bool:
        matching = Matching(*graphs, sign, lambda a, b: known[sign, _name(a), _name(b)])
        return matching.exists()

    argument = "Homeomorphisms between their pieces agree on all the JSJ tori."
    return argument if any(map(matches, signs)) else None


def _different(roots: Sequence[Marked], signs: set[int], steps: Steps) -> str:
    """Each reason must exclude a sign, so there are at most two."""
    arguments = []
    while signs:
        name, items = take_one_of(steps, {"by-covers": 2, "by-pieces": 0, "by-canonical": 0})
        if name == "by-covers":
            what, excluded = "finite covers", signs & excluded_by_covers(roots, steps, *items)
        elif name == "by-pieces":
            what, excluded = "geometric decompositions", _excluded_by_pieces(roots, signs, steps)
        else:
            found = isometries(canonical(roots[0], steps), canonical(roots[1], steps))
            what, excluded = "canonical triangulations", signs - {sign for sign, _ in found}
        require(excluded, "a reason excludes no homeomorphism")
        signs = signs - excluded
        how = " or ".join("keeps" if sign > 0 else "reverses" for sign in sorted(excluded)[::-1])
        arguments.append(f"Their {what} allow no homeomorphism that {how} the orientation.")
    return " ".join(arguments)


def _excluded_by_pieces(roots: Sequence[Marked], signs: set[int], steps: Steps) -> set[int]:
    graphs = _graphs(roots, steps)
    steps.uses(NORMAL_FORMS)
    rigid: dict[Marked, Marked] = {}
    while (items := steps.take_if("canonical")) is not None:
        side, name = array(items, "the record", 2)
        piece = _named(graphs[index(side, "a side", 2)], name)
        rigid[piece] = canonical(piece, steps)

    def possible(sign: int, a: Marked, b: Marked) -> list[Action] | None:
        if a not in rigid or b not in rigid:
            return None
        return [found.action for found in isometries(rigid[a], rigid[b]) if found.sign == sign]

    return {s for s in signs if not Matching(*graphs, s, partial(possible, s)).exists()}


def _graphs(roots: Sequence[Marked], steps: Steps) -> tuple[Graph, Graph]:
    first, second = (Graph(decompose(root, steps)) for root in roots)
    with steps.step() as step:
        steps.uses(UNIQUE_TORI)
        step.text = "Try every way to take the pieces of the one to those of the other."
    return first, second


def _named(graph: Graph, name: object) -> Marked:
    pieces = [n for n in graph.nodes if isinstance(n, Marked) and _name(n) == compact_json(name)]
    require(pieces, "there is no such hyperbolic piece")
    return pieces[0]


def _name(piece: Marked) -> str:
    """The least label or, if the piece is closed, its neighbours and gluings."""
    if piece.labels:
        return compact_json(min(piece.labels))
    return compact_json([[u, PERMS.index(p)] for _, _, u, p in piece.glued])


def _statement(claim: Claim) -> str:
    if claim.options["oriented"]:
        return f"{'some' if claim.answer else 'no'} homeomorphism between the two keeps orientation"
    return f"the two manifolds are {'' if claim.answer else 'not '}homeomorphic"


def pair(*kinds: SubjectKind) -> SubjectKind:
    """Two subjects, each of one of these kinds. The rule gets a list of the two, parsed."""

    def parse(value: Any, steps: Steps) -> list[Any]:
        return [read_subject(kinds, item, steps)[1] for item in array(value, "a pair", 2)]

    def name(value: Any) -> str:
        return " and ".join(name_subject(kinds, *member) for x in value for member in x.items())

    return SubjectKind("pair", parse, name)


QUESTION = Question(
    subjects=(pair(ORIENTED, LINK),),
    rule=_rule,
    statement=_statement,
    options=("oriented",),
    definitions=(
        "a table is oriented by the order 0123 in its tetrahedron 0",
        "a diagram stands for its exterior, oriented by the left-handed 3-sphere, which is "
        "opposite to the usual orientation; that matters only beside a table",
        "two knots, but not two links, are isotopic exactly when a homeomorphism of their "
        "exteriors keeps orientation (Gordon and Luecke 1989)",
    ),
)
