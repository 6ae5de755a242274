"""Regina's data files (.rga), of the second and third generations, as a stream of packets."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from xml.parsers import expat

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats import packets
from kneser.triangulation.formats.packets import Element, Packet
from kneser.triangulation.syntax.limits import MAX_DEPTH, MAX_TAG, MAX_TEXT, InputTooLarge
from kneser.triangulation.syntax.tokens import excerpt

#: The kind of packet that each element of the third generation, or type of the second, holds.
_KINDS = {
    **dict.fromkeys(["container", "1"], "container"),
    **dict.fromkeys(["textdata", "2"], "text"),
    **dict.fromkeys(["tri", "3"], "triangulation"),
    **dict.fromkeys(["snappeadata", "16"], "snappea"),
    **dict.fromkeys(["surfaces", "6"], "surfaces"),
    **dict.fromkeys(["angles", "9"], "angles"),
    **dict.fromkeys(["link", "17"], "link"),
}
_UNSUPPORTED = {"spatiallink", "script", "attachment", "pdf", "hypersurfaces"}
_UNSUPPORTED |= {"filterplain", "filterprop", "filtercomb"}
_PACKETS = {*_KINDS, *_UNSUPPORTED, "packet"}

#: The elements that make up the content of the packets that are read.
_CONTENT = {"simplex", "tetrahedra", "tet", "snappea", "text", "params", "surface", "struct"}
_CONTENT |= {"crossings", "connections", "components"}

#: How many skipped packets a warning names.
_NAMED = 10


def read_packets(pieces: Iterable[str]) -> Iterator[Packet]:
    """Yield the packets of the visible tree in document order, each before its children.

    A damaged packet is yielded with its error; damaged XML raises `InvalidInput`.
    """
    reader = _Reader()
    for piece in pieces:
        yield from reader.feed(piece)
    yield from reader.feed("", final=True)


def packets_of_kind(pieces: Iterable[str], kind: str, file: str) -> Iterator[Packet]:
    """Yield the packets of one kind, and at the end warn of any that are not supported.

    Where triangulations are wanted, links are named too, since they might have been expected.
    """
    skipped, count = [], 0
    for packet in read_packets(pieces):
        if packet.kind == kind:
            yield packet
        elif packet.kind == "other" or (packet.kind, kind) == ("link", "triangulation"):
            count += 1
            if count <= _NAMED:
                note = "link, which read_links reads" if packet.kind == "link" else packet.type
                skipped.append(f"{excerpt(packet.label)} ({note})")
    if count:
        rest = f", and {count - _NAMED:,} more" if count > _NAMED else ""
        warnings.warn(f"{file}: skipped the packets {', '.join(skipped)}{rest}", stacklevel=2)


@dataclass
class _Frame:
    """An open element: the root, a packet, ``<anon>``, a packet's content, or something skipped."""

    element: Element | None = None
    #: The labels above this element's child packets; None if it cannot have any.
    folders: tuple[str, ...] | None = None
    #: The packet, which lacks its content until its first child packet starts or it ends.
    packet: Packet | None = None
    #: Where packets outside the visible tree wait until an ``<anonref>`` places them.
    hidden: list[Packet] | None = None
    text: list[str] = field(default_factory=list)
    length: int = 0


class _Reader:
    def __init__(self) -> None:
        self.parser = expat.ParserCreate()
        self.parser.buffer_text = True
        if hasattr(self.parser, "SetReparseDeferralEnabled"):
            self.parser.SetReparseDeferralEnabled(False)  # so that the limit on a tag is exact
        self.parser.StartElementHandler = self.start
        self.parser.EndElementHandler = self.end
        self.parser.CharacterDataHandler = self.characters
        self.parser.StartDoctypeDeclHandler = self.refuse_doctype
        self.stack: list[_Frame] = []
        self.ready: list[Packet] = []
        self.by_id: dict[str, Packet] = {}
        self.hidden: dict[str, list[Packet]] = {}
        self.has_started = False
        self.parsed = self.unparsed = 0

    def feed(self, text: str, final: bool = False) -> Iterator[Packet]:
        if not self.has_started:  # XML allows nothing before its declaration
            text = text.lstrip()
            self.has_started = bool(text)
        problem = None
        try:
            self.parser.Parse(text, final)
        except expat.ExpatError as error:
            reason = expat.ErrorString(error.code)
            problem = InvalidInput(f"line {error.lineno}: the XML is damaged ({reason})")
        except InvalidInput as error:
            problem = type(error)(f"line {self.parser.CurrentLineNumber}: {error}")
        yield from self.ready
        self.ready.clear()
        if problem is not None:
            raise problem
        self.unparsed += len(text)
        if self.parser.CurrentByteIndex > self.parsed:  # it is -1 while Expat defers parsing
            self.parsed, self.unparsed = self.parser.CurrentByteIndex, 0
        if self.unparsed > MAX_TAG:
            raise InputTooLarge(f"an XML tag or comment has more than {MAX_TAG:,} characters")

    def refuse_doctype(self, *_: object) -> None:
        raise InvalidInput("a Regina file has no DOCTYPE, and entities are never expanded")

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self.stack:
            if tag not in ("regina", "reginadata"):
                raise InvalidInput(f"this is XML, but not Regina's: it starts with {excerpt(tag)}")
            self.stack.append(_Frame(folders=()))
            return
        if len(self.stack) >= MAX_DEPTH:
            raise InputTooLarge(f"elements are nested more than {MAX_DEPTH} deep")
        parent, frame = self.stack[-1], _Frame()
        if tag in _CONTENT:
            if parent.element is not None:
                frame.element = Element(tag, attributes)
                parent.element.children.append(frame.element)
        elif parent.folders is not None:
            frame = self.start_in_tree(tag, attributes, parent, parent.folders)
        self.stack.append(frame)

    def start_in_tree(
        self, tag: str, attributes: dict[str, str], parent: _Frame, folders: tuple[str, ...]
    ) -> _Frame:
        if tag not in _PACKETS and tag not in ("anon", "anonref") and "label" not in attributes:
            return _Frame()  # a cached result, or some other note on the packet
        self.finish(parent)
        hidden = parent.hidden
        if tag == "anon":
            return _Frame(folders=(), hidden=[])
        if tag == "anonref":
            return self.place(attributes, parent, folders)
        if hidden is not None and parent.packet is None:
            hidden = self.hidden[attributes.get("id", "")] = []
        name = attributes.get("typeid", "") if tag == "packet" else tag
        kind = _KINDS.get(name, "other")
        description = attributes.get("type", f"type {name}") if tag == "packet" else tag
        if tag == "tri" and attributes.get("dim", "3") != "3":
            kind, description = "other", f"triangulation of dimension {attributes['dim'][:9]}"
        label = attributes.get("label", "")
        packet = Packet(kind, description[:60], label, folders, self.parser.CurrentLineNumber)
        element = Element(tag, attributes)
        return _Frame(element, (*folders, label), packet, hidden)

    def place(self, attributes: dict[str, str], parent: _Frame, folders: tuple[str, ...]) -> _Frame:
        """Move a hidden packet, with its descendants, to where an ``<anonref>`` stands."""
        family = self.hidden.pop(attributes.get("id", ""), None)
        if not family:
            raise InvalidInput("an <anonref> names no earlier hidden packet")
        top = replace(family[0], label=attributes.get("label", family[0].label), folders=folders)
        inside = (*folders, top.label)
        below = [replace(packet, folders=inside + packet.folders[1:]) for packet in family[1:]]
        (self.ready if parent.hidden is None else parent.hidden).extend([top, *below])
        return _Frame(folders=inside, packet=top, hidden=parent.hidden)

    def characters(self, text: str) -> None:
        frame = self.stack[-1]
        if frame.element is not None and not frame.element.children:
            frame.text.append(text)
            frame.length += len(text)
            if frame.length > MAX_TEXT:
                raise InputTooLarge(f"an element has more than {MAX_TEXT:,} characters")

    def end(self, tag: str) -> None:
        self.finish(self.stack[-1])
        self.stack.pop()

    def finish(self, frame: _Frame) -> None:
        """Complete the innermost element, and if it is a packet, decode it and pass it on."""
        element, frame.element = frame.element, None
        if element is None:
            return
        element.text = "".join(frame.text)
        if frame.packet is None:
            return
        if element.tag == "packet":
            owner = self.stack[-2].packet
        else:
            owner = self.by_id.get(element.attributes.get("tri", ""))
        frame.packet = packets.decoded(frame.packet, element, owner)
        if "id" in element.attributes and frame.packet.kind == "triangulation":
            self.by_id[element.attributes["id"]] = frame.packet
        (self.ready if frame.hidden is None else frame.hidden).append(frame.packet)
