"""Whether two manifolds are homeomorphic. ``docs/format/homeomorphism.md`` has the arguments."""

from collections import defaultdict
from collections.abc import Sequence

from ..core.claims import TRIANGULATION, Claim, Question, compact_json, pair
from ..core.reading import Steps
from ..core.triangulation import PERMS, Triangulation
from ..core.values import array, boolean, choice, require
from ..facts.comparison.covers import excluded_by_covers
from ..facts.comparison.graphs import UNIQUE_TORI, Graph, Matching
from ..facts.comparison.meetings import Action, meeting
from ..facts.geometry.decompositions import decompose
from ..facts.geometry.subjects import marked_root
from ..facts.links import LINK
from ..facts.markings import Marked


def _rule(subjects: list[Triangulation], claim: Claim, steps: Steps) -> str | None:
    signs = {1} if boolean(claim.options["oriented"], "oriented") else {1, -1}
    roots = [marked_root(t, steps) for t in subjects]
    for root in roots:
        require(root.is_connected, "each manifold must be connected")
        require(len(root.tori) == len(root.boundary), "each boundary must be a torus with curves")
    return (_same if boolean(claim.answer, "the answer") else _different)(roots, signs, steps)


def _same(roots: Sequence[Marked], signs: set[int], steps: Steps) -> str | None:
    if _reason(steps, {"by-moves": 0, "by-pieces": 0})[0] == "by-moves":
        is_allowed = meeting(roots[0], roots[1], steps).sign in signs
        return "Moves lead from both to one triangulation." if is_allowed else None
    graphs = _graphs(roots, steps)
    named = [{_name(n): n for n in graph.nodes if isinstance(n, Marked)} for graph in graphs]
    known: defaultdict[tuple[int, str, str], list[Action]] = defaultdict(list)
    while (items := steps.take_if("pieces")) is not None:
        first, second = map(compact_json, array(items, "the record", 2))
        require(first in named[0] and second in named[1], "there is no such hyperbolic piece")
        sign, action = meeting(named[0][first], named[1][second], steps)
        known[sign, first, second].append(action)

    def matches(sign: int) -> bool:
        matching = Matching(*graphs, sign, lambda a, b: known[sign, _name(a), _name(b)])
        return matching.exists()

    argument = "Homeomorphisms between their pieces agree on all the JSJ tori."
    return argument if any(map(matches, signs)) else None


def _different(roots: Sequence[Marked], signs: set[int], steps: Steps) -> str:
    """Each reason must exclude a sign, so there are at most two."""
    arguments = []
    while signs:
        name, items = _reason(steps, {"by-covers": 2, "by-pieces": 0})
        if name == "by-covers":
            excluded = signs & excluded_by_covers(roots, steps, *items)
        else:
            graphs = _graphs(roots, steps)
            excluded = {sign for sign in signs if not Matching(*graphs, sign, None).exists()}
        require(excluded, "a reason excludes no homeomorphism")
        signs = signs - excluded
        what = "finite covers" if name == "by-covers" else "geometric decompositions"
        how = " or ".join("keeps" if sign > 0 else "reverses" for sign in sorted(excluded)[::-1])
        arguments.append(f"Their {what} allow no homeomorphism that {how} the orientation.")
    return " ".join(arguments)


def _reason(steps: Steps, lengths: dict[str, int]) -> tuple[str, list[object]]:
    name, items = steps.take()
    return name, array(items, "the record", lengths[choice(name, "the record here", lengths)])


def _graphs(roots: Sequence[Marked], steps: Steps) -> tuple[Graph, Graph]:
    first, second = (Graph(decompose(root, steps)) for root in roots)
    with steps.step() as step:
        steps.uses(UNIQUE_TORI)
        step.text = "Try every way to take the pieces of the one to those of the other."
    return first, second


def _name(piece: Marked) -> str:
    """The least label or, if the piece is closed, its neighbours and gluings."""
    if piece.labels:
        return compact_json(min(piece.labels))
    return compact_json([[u, PERMS.index(p)] for _, _, u, p in piece.glued])


def _statement(claim: Claim) -> str:
    if claim.options["oriented"]:
        return f"{'some' if claim.answer else 'no'} homeomorphism between the two keeps orientation"
    return f"the two manifolds are {'' if claim.answer else 'not '}homeomorphic"


QUESTION = Question(
    subjects=(pair(TRIANGULATION, LINK),),
    rule=_rule,
    statement=_statement,
    options=("oriented",),
    definitions=(
        "A table is oriented by the order 0123 in its tetrahedron 0. A signature does not show this.",
        "A diagram stands for its exterior. Knots, but not links, are determined by their oriented "
        "exteriors (Gordon and Luecke, 1989).",
    ),
)
