"""SnapPea's triangulation files (.tri), with peripheral curves and fillings."""

from __future__ import annotations

import re
from itertools import islice
from typing import NamedTuple

from kneser.common.errors import InvalidInput
from kneser.triangulation.core.peripheral import PeripheralCurves, Side
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.core.preconditions import why_invalid
from kneser.triangulation.exports.snappea import CURVE_ENTRIES, ORIENTABILITIES
from kneser.triangulation.formats.fillings import Slope, apply_fillings, read_slope
from kneser.triangulation.formats.gluing_lists import from_both_sides
from kneser.triangulation.markings import curves
from kneser.triangulation.syntax.tokens import excerpt, small_integer, small_integers
from kneser.triangulation.triangulation import Triangulation

MARKER = re.compile(r"\s*% ?Triangulation")

_CODE_OF_TEXT = {"".join(map(str, p)): code for code, p in enumerate(PERMS)}


class SnapPeaFile(NamedTuple):
    """The content of a file: its cusped triangulation, and the slopes that fill it."""

    name: str
    triangulation: Triangulation
    slopes: list[Slope]

    def filled_name(self) -> str:
        """The name with any fillings, as in ``m003(-3,1)``, unless it has some already."""
        if not any(self.slopes) or self.name.endswith(")"):
            return self.name
        return self.name + "".join("({},{})".format(*slope or (0, 0)) for slope in self.slopes)

    def filled(self) -> Triangulation:
        """The manifold that the file describes."""
        return apply_fillings(self.triangulation, self.slopes)


class _Tokens:
    """The words after the name."""

    def __init__(self, text: str) -> None:
        self.words = (word for line in re.finditer(r".+", text) for word in line[0].split())

    def take(self, count: int, meaning: str) -> list[str]:
        words = list(islice(self.words, count))
        if len(words) < count:
            raise InvalidInput(f"the SnapPea file ends before {meaning} is complete")
        return words

    def count(self, meaning: str) -> int:
        number = small_integer(self.take(1, "its header")[0], meaning)
        if number < 0:
            raise InvalidInput(f"{meaning} cannot be {number}")
        return number


def read(text: str) -> SnapPeaFile:
    """Parse a file, keeping its numbering and the order of its cusps."""
    if not MARKER.match(text):
        raise InvalidInput(
            "a SnapPea file starts with '% Triangulation'; save an older one again with SnapPy"
        )
    name, _, body = text.lstrip().partition("\n")[2].lstrip().partition("\n")
    tokens = _Tokens(body)
    slopes = _read_header(tokens)
    neighbours: list[int] = []
    codes: list[int] = []
    pairs: list[tuple[dict[Side, int], dict[Side, int]]] = [({}, {}) for _ in slopes]
    for tet in range(tokens.count("the number of tetrahedra")):
        words = tokens.take(78, f"tetrahedron {tet}")
        numbers = small_integers(words[:4] + words[8:76], f"each entry of tetrahedron {tet}")
        if min(numbers[:4]) < 0 or not all(word in _CODE_OF_TEXT for word in words[4:8]):
            raise InvalidInput(
                f"tetrahedron {tet} needs four neighbours and four permutations such as 0132, "
                f"not {excerpt(' '.join(words[:8]))}"
            )
        neighbours += numbers[:4]
        codes += [_CODE_OF_TEXT[word] for word in words[4:8]]
        for (curve, sheet, v, f), strands in zip(CURVE_ENTRIES, numbers[8:], strict=True):
            if strands:
                if not 0 <= (cusp := numbers[4 + v]) < len(pairs):
                    raise InvalidInput(f"tetrahedron {tet} has a curve on an undeclared cusp")
                pairs[cusp][curve][tet, v, f, sheet] = strands
    if (extra := next(tokens.words, None)) is not None:
        raise InvalidInput(f"the SnapPea file goes on after its last tetrahedron: {excerpt(extra)}")
    t = from_both_sides(neighbours, codes)
    if any(meridian or longitude for meridian, longitude in pairs):
        return SnapPeaFile(name.strip(), _with_curves(t, pairs), slopes)
    if any(slopes):
        raise InvalidInput("the SnapPea file has a filling, but no curves to say what it means")
    return SnapPeaFile(name.strip(), t, [])


def _read_header(tokens: _Tokens) -> list[Slope]:
    _, _, orientability, chern_simons = tokens.take(4, "its header")
    if orientability not in ORIENTABILITIES or chern_simons not in ("CS_known", "CS_unknown"):
        raise InvalidInput(
            "after its name, a SnapPea file gives the solution type, the volume, the "
            "orientability, and CS_known or CS_unknown"
        )
    if chern_simons == "CS_known":
        tokens.take(1, "its header")
    slopes = []
    for cusp in range(tokens.count("the number of tori") + tokens.count("that of Klein bottles")):
        shape, first, second = tokens.take(3, f"cusp {cusp}")
        if shape[0] not in "tTkK":
            raise InvalidInput(f"cusp {cusp} must be 'torus' or 'Klein', not {excerpt(shape)}")
        slopes.append(read_slope(first, second))
    return slopes


def _with_curves(
    t: Triangulation, pairs: list[tuple[dict[Side, int], dict[Side, int]]]
) -> Triangulation:
    """Attach curves, having checked that each pair is a basis on a cusp of its own."""
    if not t.is_valid:
        raise InvalidInput(f"the file has peripheral curves, but {why_invalid(t)}")
    vertex_of, euler = t._vertex_of, t._link_euler
    taken: set[int] = set()
    bases = []
    for cusp, pair in enumerate(pairs):
        for flow in pair:
            curves.check_flow(t, flow)
        vertices = {vertex_of[4 * tet + v] for flow in pair for tet, v, _, _ in flow}
        crossing = curves.intersection(*pair)
        if len(vertices) != 1 or vertices <= taken or abs(crossing) != 1 or euler[min(vertices)]:
            raise InvalidInput(f"the curves of cusp {cusp} are not a meridian and a longitude")
        taken |= vertices
        # The other lifts of the same two curves meet with the opposite sign.
        bases.append(pair if crossing == 1 else tuple(map(curves.other_lift, pair)))
    return t._with_curves(PeripheralCurves(bases))
