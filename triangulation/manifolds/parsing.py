"""Reading the names that `forms` prints. The parameters need not be in normal form."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import reduce
from math import gcd

from kneser.common.errors import InvalidInput
from kneser.triangulation.manifolds import forms
from kneser.triangulation.manifolds.forms import Form
from kneser.triangulation.manifolds.graphs import Graph, Joint, walk
from kneser.triangulation.manifolds.matrices import Matrix
from kneser.triangulation.manifolds.seifert import SURFACES, Base, Seifert
from kneser.triangulation.operations.layering import subtractions
from kneser.triangulation.operations.relabelling import mirror
from kneser.triangulation.syntax.limits import MAX_NAME, MAX_NAMED_SIZE, InputTooLarge
from kneser.triangulation.syntax.tokens import excerpt
from kneser.triangulation.triangulation import Triangulation

#: The tetrahedra that are allowed for each summand, beyond those that its parameters call for.
_SUMMAND_SIZE = 100

_SPACE = re.compile("(?<![0-9]) | (?![0-9])")

# The patterns apply to a name without its spaces.
_NUMBER = "[-+]?[0-9]{1,4000}"
_COUNT = "[0-9]{1,9}"
_PAIR = rf"\(({_NUMBER}),({_NUMBER})\)"
_MATRIX = re.compile(rf"\[({_NUMBER}),({_NUMBER})\|({_NUMBER}),({_NUMBER})\]")
_HOLES = re.compile(rf"\+({_COUNT})(puncture|reflector|twistedreflector)s?")
_BASE = (
    rf"(?:(?P<short>{'|'.join(SURFACES.values())})"
    rf"|(?P<sides>Or|Non-or),g=(?P<genus>{_COUNT})(?P<holes>(?:{_HOLES.pattern})*))"
    r"(?:/(?P<kind>o[12]|n[1-4]))?"
)
_FIBRED = re.compile(rf"SFS\[{_BASE}(?::(?P<fibres>(?:{_PAIR})*))?\]")
_PRODUCT = re.compile(rf"{_BASE}x(?P<twist>~?)S1")

_SHAPES = {name: shape for shape, name in SURFACES.items()}
_WITHOUT_PARAMETERS: list[Form] = [
    *(forms.Lens(p, q) for p, q in ((0, 1), (1, 0), (2, 1))),
    *map(forms.Handlebody, (0, 1)),
    forms.TWISTED_SPHERE_BUNDLE,
    forms.SOLID_KLEIN_BOTTLE,
]
_FIXED = {form.name.replace(" ", ""): form for form in _WITHOUT_PARAMETERS}
_START = re.compile(
    rf"-?(?:(?:{'|'.join(_FIXED)})(?:$|#)|L\(|SFS\[|Graph\[|TxI/\[|Genus[0-9]+handlebody"
    rf"|{_PRODUCT.pattern}(?:$|#|U/|/\[))"
)


def is_name(text: str) -> bool:
    """Whether the text starts as the name of a manifold outside the censuses does."""
    return _START.match(_unspaced(text[:200])) is not None


def is_well_formed(term: str) -> bool:
    """Whether one of the `terms` of a name is a manifold of a family here."""
    try:
        _prime(term)
    except InvalidInput:
        return False
    return True


def terms(text: str) -> list[tuple[str, bool]]:
    """The summands in a name, without spaces, and whether each is marked as a mirror image."""
    return [(term.removeprefix("-"), term.startswith("-")) for term in _unspaced(text).split("#")]


def read(text: str, from_census: Callable[[str], Triangulation]) -> Triangulation:
    """A triangulation of the manifold. A summand of no family here goes to ``from_census``."""
    if len(text) > MAX_NAME:
        raise InputTooLarge(f"the name of a manifold may have at most {MAX_NAME:,} characters")
    named = terms(text)
    try:
        found = {name: _prime(name) for name, _ in named if is_name(name) or "U/" in name}
    except InvalidInput as error:
        raise InvalidInput(f"{excerpt(text)} is not the name of a manifold: {error}") from None
    if sum(_SUMMAND_SIZE + _size(found.get(name)) for name, _ in named) > MAX_NAMED_SIZE:
        raise InputTooLarge(f"{excerpt(text)} may need more than {MAX_NAMED_SIZE:,} tetrahedra")
    parts = []
    for name, is_mirrored in named:
        t = found[name].triangulation() if name in found else from_census(name)
        parts.append(mirror(t) if is_mirrored and t.is_orientable else t)
    return reduce(Triangulation.connected_sum, parts)


def _unspaced(text: str) -> str:
    """Drop the spaces, except between two digits, which they keep from being one number."""
    return _SPACE.sub("", " ".join(text.split())).replace("−", "-").replace("×", "x")


def _prime(name: str) -> Form:
    if name in _FIXED:
        return _FIXED[name]
    if name.startswith("L("):
        if (match := re.fullmatch(f"L{_PAIR}", name)) is None:
            raise InvalidInput("a lens space is written like L(7,2)")
        return forms.Lens(*_coprime(match[1], match[2]))
    if match := re.fullmatch(f"Genus({_COUNT})handlebody", name):
        return forms.Handlebody(int(match[1]))
    if name.startswith("TxI/"):
        return forms.TorusBundle(_matrix(name.removeprefix("TxI/")))
    graph = _graph(*_pieces_and_joints(name))
    return forms.GraphManifold(graph) if graph.joints else forms.Fibred(graph.pieces[0])


def _pieces_and_joints(name: str) -> tuple[list[str], list[Joint]]:
    """Take apart a general graph, a piece that is glued to itself, a chain, or a lone piece."""
    if general := re.fullmatch(r"Graph\[(.*?)\]/\[(.*)\]", name):
        return general[1].split(";"), list(map(_joint, general[2].split(";")))
    piece, slash, matrix = name.partition("/[")
    if slash:
        return [piece], [Joint(0, 0, _matrix(f"[{matrix}"))]
    chain, *equations = re.split(r",([a-z])=(?=\[)", name)
    parts = re.split("U/([a-z])", chain)
    matrices = dict(zip(equations[::2], equations[1::2], strict=True))
    if sorted(equations[::2]) != sorted({*parts[1::2]}):
        raise InvalidInput("each U/m needs one matrix at the end, as in ', m = [ 0,1 | 1,0 ]'")
    return parts[::2], [Joint(i, i + 1, _matrix(matrices[x])) for i, x in enumerate(parts[1::2])]


def _joint(text: str) -> Joint:
    if (match := re.fullmatch(f"({_COUNT})-({_COUNT})(.*)", text)) is None:
        raise InvalidInput(f"a joint is written like 0-1 [ 0,1 | 1,0 ], not {excerpt(text)}")
    return Joint(int(match[1]), int(match[2]), _matrix(match[3]))


def _matrix(text: str) -> Matrix:
    if (match := _MATRIX.fullmatch(text)) is None:
        raise InvalidInput(f"a matrix is written like [ 0,1 | 1,0 ], not {excerpt(text)}")
    matrix = Matrix(*map(int, match.groups()))
    if abs(matrix.det) != 1:
        raise InvalidInput(f"the determinant of {excerpt(text)} is not 1 or -1")
    return matrix


def _graph(names: Sequence[str], joints: Sequence[Joint]) -> Graph:
    """Glue pieces. Those of their boundary tori that no joint uses stay boundary."""
    graph = Graph(tuple(map(_piece, names)), tuple(joints))
    reached = {0, *(joint.right for joint in walk(joints))}
    if reached != {*range(len(names))} or any(joint.left not in reached for joint in joints):
        raise InvalidInput(f"the joints must connect the pieces 0 to {len(names) - 1}")
    pieces = []
    for i, piece in enumerate(graph.pieces):
        if (spare := piece.boundaries - graph.degree(i)) < 0:
            raise InvalidInput(f"{excerpt(names[i])} has fewer boundary tori than joints")
        pieces.append(piece._replace(boundaries=spare))
    return graph._replace(pieces=tuple(pieces))


def _piece(name: str) -> Seifert:
    """A Seifert fibred space, with all its tori counted as boundary."""
    if match := _FIBRED.fullmatch(name):
        fibres = [_coprime(*pair) for pair in re.findall(_PAIR, match["fibres"] or "")]
        if any(alpha == 0 for alpha, _ in fibres):
            raise InvalidInput("a fibre (a,b) needs a ≠ 0")
        return _over_base(match).plus(*fibres)
    if match := _PRODUCT.fullmatch(name):
        space = _over_base(match)
        if space.base.reverses_fibre != bool(match["twist"]):
            raise InvalidInput("x~ goes with a class that reverses the fibre, as in KB/n2 x~ S1")
        return space
    raise InvalidInput(
        f"{excerpt(name)} is no Seifert fibred piece like SFS [D: (2,1) (3,1)], "
        "and only such pieces can be glued"
    )


def _over_base(match: re.Match[str]) -> Seifert:
    """The circle bundle over a base.

    The fibre is reversed along an even number of reflectors. A short name does not say which, but
    only ``A=`` has two, and no other loop there can reverse the fibre.
    """
    if match["short"]:
        crosscaps, is_orientable, punctures, mirrors = _SHAPES[match["short"]]
        twisted = mirrors if mirrors == 2 and match["kind"] == "o2" else 0
        reflectors = mirrors - twisted
    else:
        is_orientable = match["sides"] == "Or"
        crosscaps = int(match["genus"]) * (2 if is_orientable else 1)
        holes = _HOLES.findall(match["holes"])
        punctures, reflectors, twisted = (
            sum(int(count) for count, word in holes if word == noun)
            for noun in ("puncture", "reflector", "twistedreflector")
        )
    kind = match["kind"] or ("o1" if is_orientable else "n1")
    least = {"o2": 2, "n1": 1, "n2": 1, "n3": 2, "n4": 3}.get(kind, 0)
    if twisted:
        exists = twisted % 2 == 0 and (kind == "o2" or (kind == "n3" and crosscaps > 0))
    else:
        exists = crosscaps >= least
    if not exists or is_orientable != (kind[0] == "o"):
        raise InvalidInput(f"this base has no fibration of class {kind} whose boundary is tori")
    return Seifert(Base(crosscaps, kind, reflectors, twisted), boundaries=punctures)


def _coprime(first: str, second: str) -> tuple[int, int]:
    pair = int(first), int(second)
    if gcd(*pair) != 1:
        raise InvalidInput(f"the numbers of {excerpt(f'({first},{second})')} are not coprime")
    return pair


def _size(form: Form | None) -> int:
    """Roughly how many tetrahedra the construction takes, found without carrying it out."""
    if isinstance(form, forms.Lens):
        return subtractions(abs(form.p), abs(form.q) % (abs(form.p) or 1))
    if isinstance(form, forms.Handlebody):
        return 3 * form.genus
    if not isinstance(form, forms.Fibred | forms.TorusBundle | forms.GraphManifold):
        return 0
    size = 0
    for base, fibres, b, boundaries in form.graph.pieces:
        size += abs(b) + 9 * (base.crosscaps + base.reflectors + base.twisted + boundaries)
        size += sum(3 + subtractions(alpha, beta) for alpha, beta in fibres)
    for _, _, (a, b, c, d) in form.graph.joints:
        size += 18 + max(subtractions(abs(a), abs(b)), subtractions(abs(c), abs(d)))
    return size
