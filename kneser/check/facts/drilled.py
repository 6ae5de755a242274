"""Whether a closed leaf is Haken, from the exterior of an edge. See ``docs/format/drilled.md``."""

from typing import Any

from ..core.algebra import Row, combination, rank, tally
from ..core.cones import Cone
from ..core.reading import Steps
from ..core.theorems import IN_THE_FORMAT, Theorem
from ..core.triangulation import Triangulation
from ..core.values import require, vector
from . import surgery, theorems
from .cocycles import REAL, Heights, crossings
from .compression import compresses
from .covers import Covers, Work
from .cusped import CUSPED_FACTS, SMALL
from .equations import Equations, pairing
from .homology import homology
from .incompressible import INCOMPRESSIBLE_SURFACE, NOT_HAKEN
from .leaves import FACTS
from .lists import check_nowhere_positive
from .marked import Fill, History
from .markings import Marked, split
from .reductions import STRICT_ANGLES, Fact, Leaf, Rules, complexity, pieces_of, reduce
from .seams import Cutting

SPLITTING = Theorem(
    "Actions on a line",
    "a closed orientable irreducible manifold is Haken if it has a double cover with infinite H1",
    "Stallings 1971; Waldhausen 1968; " + IN_THE_FORMAT,
)
DIHEDRAL = Theorem(
    "Dihedral quotients",
    "if a closed manifold has finite H1 and a double cover with infinite H1, then its fundamental "
    "group maps onto Z2 * Z2, and so its H1 maps onto Z2 + Z2",
    IN_THE_FORMAT,
)
SPINNING = Theorem(
    "Spinning",
    "in an ideal triangulation of an orientable hyperbolic manifold of finite volume, in which no "
    "edge is homotopic into a cusp, every connected two-sided essential surface with boundary "
    "that is not a fibre or a semi-fibre is isotopic to a spun normal one",
    "Walsh, Incompressible surfaces and spunnormal form, 2011",
)
CLIMBING = Theorem(
    "Ends of spun surfaces",
    "the quads of a spun normal surface are an admissible solution of the quad equations, and its "
    "climb along a curve of the cusp is, up to sign, the intersection number of that with its ends",
    "Tillmann, Normal surfaces in topologically finite 3-manifolds, 2008",
)
ESSENTIAL_EDGES = Theorem(
    "Essential edges",
    "no edge of an ideal triangulation with a strict angle structure is homotopic into a cusp",
    "Hodgson-Rubinstein-Segerman-Tillmann 2015",
)
HAKEN_FILLINGS = Theorem(
    "Haken fillings",
    "if a Dehn filling of a small orientable manifold with one boundary torus is Haken, then its "
    "slope bounds a connected two-sided essential surface; if that is a fibre or a semi-fibre, "
    "then the filling or a double cover of it has infinite H1",
    "Thurston, The geometry and topology of 3-manifolds, chapter 4; Hatcher 1982; " + IN_THE_FORMAT,
)
CAPPING = Theorem(
    "Capping",
    "the format's cones turn the cut along a surface that is bounded by meridians and trivial "
    "curves into the cut of the filling along that surface, closed up with discs",
    IN_THE_FORMAT,
)

FINITE_COVERS = "no double cover has infinite H₁"
NO_MERIDIANS = "no spun surface is bounded by meridians"
SURVIVOR = "a surface is incompressible in the filling"

MERIDIAN = 1, 0
MAX_RANK, MAX_WORK = 8, 30_000_000


def double_covers(leaf: Leaf, steps: Steps) -> str:
    """List the double covers, unless H₁ alone shows that none has infinite homology."""
    piece = leaf.piece
    require(piece.is_connected and not homology(piece).rank, "H₁ must be finite")
    twos = sum(order % 2 == 0 for order in homology(piece).torsion)
    require(twos <= MAX_RANK, f"H₁ has a rank over {MAX_RANK} modulo 2")
    if twos < 2:
        steps.uses(DIHEDRAL)
        leaf.shown.add(FINITE_COVERS)
        return "Its H₁ is finite and does not map onto Z₂ ⊕ Z₂, so no double cover has infinite H₁."
    for table in Covers(piece, [], 2, Work(MAX_WORK, "listing the double covers")):
        if homology(Triangulation(table)).rank:
            steps.uses(SPLITTING)
            leaf.values["source"] = "a double cover"
            leaf.shown.add(INCOMPRESSIBLE_SURFACE)
            return "A double cover of it has infinite H₁, so if it is irreducible it is Haken."
    leaf.shown.add(FINITE_COVERS)
    return f"Each of its {2**twos - 1} double covers has finite H₁."


def drilled(leaf: Leaf, steps: Steps) -> str:
    """Take a marked reduction that drills one edge, and conclude from the facts of its leaf."""
    require(leaf.piece.is_connected, "only a connected triangulation may be drilled")
    history = History(root := Marked.parse(leaf.piece.table, [], []))
    leaves = reduce(root, steps, {**_FACTS, **history.changes("moves", "drill", "truncate")})
    require(len(leaves) == len(history.events) == 1, "exactly one edge must be drilled")
    leaf.values["source"] = "the exterior of an edge"
    if SURVIVOR in leaves[0].shown:
        leaf.shown.add(INCOMPRESSIBLE_SURFACE)
        return "A surface in the exterior of an edge is incompressible once that is filled back."
    shown = leaves[0].shown >= {STRICT_ANGLES, SMALL, NO_MERIDIANS} and FINITE_COVERS in leaf.shown
    require(shown, "the facts about the drilled manifold decide nothing")
    steps.uses(HAKEN_FILLINGS, theorems.HYPERBOLISATION, ESSENTIAL_EDGES, SPINNING)
    leaf.shown.add(NOT_HAKEN)
    return (
        "The exterior of an edge is small, and its meridian bounds no spun normal surface, no "
        "fibre and no semi-fibre. So the filling is not Haken."
    )


def _exterior(leaf: Leaf) -> Marked:
    piece = leaf.piece
    assert isinstance(piece, Marked)
    require(len(piece.tori) == len(piece.boundary) == 1, "exactly one edge must be drilled")
    return piece


def _no_meridians(leaf: Leaf, steps: Steps, *values: Any) -> str:
    piece = _exterior(leaf)
    require(not piece.unglued and len(piece.corners) == 1, "the only vertex must be the cusp")
    quads, forms = Equations(piece).cone("quad", closed=False), []
    for value, curve in zip(values, *piece.tori.values(), strict=True):
        forms.append(form := tally(enumerate(vector(value, "a form", quads.columns))))
        error = combination((1, form), (-1, _climb(piece, curve)))
        is_right = rank([*quads.equations, error]) == rank(quads.equations)
        require(is_right, "a form is not the climb along its curve")
    cone = Cone(quads.columns, [*quads.equations, forms[0]], quads.groups)
    for sign in (1, -1):
        check_nowhere_positive(cone, combination((sign, forms[1])), steps)
    steps.uses(CLIMBING)
    leaf.shown.add(NO_MERIDIANS)
    return "No spun normal surface has meridians as its ends."


def _climb(piece: Marked, curve: Heights) -> Row:
    """The number of sheets that a spun surface climbs along a curve of the cusp."""
    terms = []
    for t, v, f, strands in crossings(curve):
        to = piece.table[t][f]
        assert to is not None
        u, p = to
        terms += [(3 * t + pairing(v, f), strands), (3 * u + pairing(p[v], p[f]), -strands)]
    return tally(terms)


def _filled(leaf: Leaf, steps: Steps, value: Any) -> str:
    cutting = Cutting(_exterior(leaf), steps, value)
    require(cutting.euler < 0 and not cutting.has_rim, "the surface must be closed, with χ < 0")
    for side in split((cutting.whole.table, cutting.whole.tori, [])):
        history = History(side)
        leaves = reduce(side, steps, history.changes("moves", "truncate", "fill"))
        slopes = [event.slope for event in history.events if isinstance(event, Fill)]
        is_filled = len(leaves) == 1 and slopes == [MERIDIAN] * len(side.tori)
        require(is_filled, "the cusp must be filled along its meridian")
        _require_incompressible(Triangulation(leaves[0].piece.table), steps)
    leaf.shown.add(SURVIVOR)
    return (
        f"Cutting along a closed normal surface with χ = {cutting.euler}, and filling the "
        "meridian, leaves incompressible boundary."
    )


def _capped(leaf: Leaf, steps: Steps, value: Any) -> str:
    cutting = Cutting(_exterior(leaf), steps, value)
    slopes, _ = cutting.boundary_slopes()
    require([*slopes.values()] == [MERIDIAN], "the surface must be bounded by meridians")
    whole, caps = cutting.whole, set(cutting.caps)
    planar = [(t, f) for t, f in whole.unglued if (t, REAL + f) not in caps]
    pinched = surgery.cone_on(whole.table, planar)
    circles = [(t, f) for t in range(whole.size, len(pinched)) for f in range(4)]
    table = surgery.cone_on(pinched, [(t, f) for t, f in circles if not pinched[t][f]])
    steps.uses(CAPPING)
    sides = pieces_of(table, steps)
    require(complexity(sides), "the surface closes up to a sphere or a projective plane")
    for side in sides:
        _require_incompressible(side, steps)
    leaf.shown.add(SURVIVOR)
    return (
        f"A normal surface with χ = {cutting.euler} is bounded by meridians, so discs in the "
        "filling close it up. Cutting along the closed surface leaves incompressible boundary."
    )


def _require_incompressible(side: Triangulation, steps: Steps) -> None:
    require(compresses(side, steps) is False, "a side is not shown to be incompressible")


_FACTS: Rules = {
    "strict-angles": FACTS["strict-angles"],
    "compressible": CUSPED_FACTS["compressible"],
    "no-meridians": Fact(2, _no_meridians),
    "filled": Fact(1, _filled),
    "capped": Fact(1, _capped),
}
