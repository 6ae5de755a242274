"""The packets of a Regina file, and the decoding of their content."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from kneser.common.errors import InvalidInput
from kneser.triangulation.core.perm import PERMS, SIGN_INDEX
from kneser.triangulation.formats import snappea
from kneser.triangulation.formats.fillings import Slope
from kneser.triangulation.formats.gluing_lists import from_both_sides
from kneser.triangulation.links.diagram import Pass
from kneser.triangulation.links.link import Link
from kneser.triangulation.syntax.limits import MAX_COORDINATE_DIGITS, InputTooLarge
from kneser.triangulation.syntax.tokens import excerpt, small_integer, small_integers
from kneser.triangulation.triangulation import Triangulation

_CODES = {
    "index": {index: code for code, index in enumerate(SIGN_INDEX)},
    "imagepack": {a + 4 * b + 16 * c + 64 * d: code for code, (a, b, c, d) in enumerate(PERMS)},
}
# Regina 3.0 and 3.1 wrote the packed codes as signed bytes.
_CODES["imagepack"] |= {n - 256: code for n, code in _CODES["imagepack"].items() if n >= 128}
_COORDINATE = re.compile(r"-?[0-9]+")


@dataclass(slots=True)
class Element:
    """An XML element, with only the children that carry content."""

    tag: str
    attributes: dict[str, str]
    children: list[Element] = field(default_factory=list)
    text: str = ""

    def all(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def part(self, tag: str) -> Element:
        """The child with this tag, or else this element: the third generation has no wrappers."""
        return next((child for child in self.children if child.tag == tag), self)

    def integer(self, name: str) -> int:
        if name not in self.attributes:
            raise InvalidInput(f"<{self.tag}> lacks the attribute {name}")
        return small_integer(self.attributes[name].strip(), f"the attribute {name}")

    def vector(self, length: int) -> list[int | None]:
        """Read pairs of a position and a value; None stands for infinity."""
        if self.integer("len") != length:
            raise InvalidInput(f"a <{self.tag}> has {self.integer('len')} entries, not {length}")
        words = self.text.split()
        positions = small_integers(words[::2], "a position")
        if len(words) % 2 or not all(0 <= position < length for position in positions):
            raise InvalidInput(
                f"a <{self.tag}> needs pairs of a position below {length} and a value"
            )
        vector: list[int | None] = [0] * length
        for position, word in zip(positions, words[1::2], strict=True):
            vector[position] = _coordinate(word)
        return vector


class StoredList(NamedTuple):
    """A list of surfaces or angle structures: its attributes, and an element for each member."""

    triangulation: Triangulation
    parameters: Element
    members: list[Element]


@dataclass(frozen=True, slots=True)
class Packet:
    """One node of a file's tree. ``folders`` are the labels of its ancestors, outermost first.

    By ``kind``, the content is a `Triangulation` ("triangulation"), a `Link` ("link"), a `str`
    ("text"), a `StoredList` ("surfaces", "angles") or None ("container", and "other", which
    ``type`` describes). A damaged packet has its error for content.
    """

    kind: str
    type: str
    label: str
    folders: tuple[str, ...]
    line: int
    content: Triangulation | Link | str | StoredList | InvalidInput | None = None
    #: The triangulation before any Dehn filling, to which lists refer.
    unfilled: Triangulation | None = None
    #: For each cusp of a SnapPea triangulation, the slope that fills it, or None.
    slopes: tuple[Slope, ...] = ()


def decoded(packet: Packet, element: Element, owner: Packet | None) -> Packet:
    """The packet with its content. ``owner`` is the packet that a list says it belongs to."""
    kind = packet.kind
    try:
        if kind == "triangulation":
            t = _triangulation(element)
            return replace(packet, content=t, unfilled=t)
        if kind == "snappea":
            packet = replace(packet, kind="triangulation")
            file = snappea.read(element.part("snappea").text)
            packet = replace(packet, unfilled=file.triangulation, slopes=tuple(file.slopes))
            return replace(packet, content=file.filled())
        if kind == "link":
            return replace(packet, content=_link(element))
        if kind == "text":
            return replace(packet, content=element.part("text").text)
        if kind in ("surfaces", "angles"):
            if owner is None or owner.unfilled is None:
                raise InvalidInput("the list's triangulation is missing or damaged")
            members = element.all("surface" if kind == "surfaces" else "struct")
            return replace(
                packet, content=StoredList(owner.unfilled, element.part("params"), members)
            )
    except InvalidInput as error:
        return replace(packet, content=error.with_traceback(None))
    return packet


def _triangulation(element: Element) -> Triangulation:
    if element.tag == "tri":
        element.integer("dim")
        size, rows = element.integer("size"), element.all("simplex")
        encoding = element.attributes.get("perm", "")
    else:
        table = element.part("tetrahedra")
        size, rows, encoding = table.integer("ntet"), table.all("tet"), "imagepack"
    if encoding not in _CODES:
        raise InvalidInput(f"perm must be 'index' or 'imagepack', not {excerpt(encoding)}")
    if size != len(rows):
        raise InvalidInput(f"the triangulation claims {size:,} tetrahedra, but lists {len(rows):,}")
    neighbours, codes = [], []
    for tet, row in enumerate(rows):
        numbers = small_integers(row.text.split(None, 8), f"each entry of tetrahedron {tet}")
        if len(numbers) != 8:
            raise InvalidInput(f"tetrahedron {tet} needs a neighbour and a gluing for each face")
        neighbours += numbers[::2]
        codes += [_CODES[encoding].get(number, -1) for number in numbers[1::2]]
    return from_both_sides(neighbours, codes)


def _link(element: Element) -> Link:
    """Each crossing gives the passes after its upper and lower ones; each component, its first."""
    signs, successors, starts = (
        element.part(tag).text.split() for tag in ("crossings", "connections", "components")
    )
    if len(successors) != 2 * len(signs) or not set(signs) <= {"+", "-"}:
        raise InvalidInput("a link needs a sign and two connections for each crossing")
    if element.part("components").integer("size") != len(starts):
        raise InvalidInput("the link does not list as many components as it claims")
    following = {f"{'^_'[i % 2]}{i // 2}": word for i, word in enumerate(successors)}
    components: list[list[Pass]] = []
    for start in starts:
        components.append([])
        word = start
        while word in following:
            c = int(word[1:])
            components[-1].append(Pass(c, word[0] == "^", 1 if signs[c] == "+" else -1))
            word = following.pop(word)
        if word != start or (not components[-1] and start != "(null)"):
            raise InvalidInput(f"the component of the link from {excerpt(start)} does not close up")
    if following:
        raise InvalidInput("the link has a crossing that its components do not reach")
    return Link._from_passes(components)


def _coordinate(word: str) -> int | None:
    if word == "inf":
        return None
    if not _COORDINATE.fullmatch(word):
        raise InvalidInput(f"a coordinate must be an integer, not {excerpt(word)}")
    if len(word) > MAX_COORDINATE_DIGITS:
        raise InputTooLarge(f"a coordinate has more than {MAX_COORDINATE_DIGITS:,} digits")
    return int(word if len(word) < 600 else Decimal(word))  # int() may refuse a long string
