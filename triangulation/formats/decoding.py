"""From the bytes of a file to its text, piece by piece: gzip, encodings and line ends."""

from __future__ import annotations

import codecs
import io
import os
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import BinaryIO

from kneser.common.errors import InvalidInput
from kneser.triangulation.syntax.limits import (
    FREE_EXPANSION,
    MAX_DOCUMENT,
    MAX_EXPANSION_FACTOR,
    MAX_TEXT,
    InputTooLarge,
)

Source = str | os.PathLike[str] | BinaryIO

_BLOCK = 1 << 16
_GZIP_MAGIC = b"\x1f\x8b"
_ZIP_MAGIC = b"PK\x03\x04"
_BYTE_ORDER_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are not UTF-8 come from a spreadsheet or an old Regina, and only in labels."""
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("kneser-windows-1252", _as_windows_1252)


def source_name(source: Source) -> str:
    """What messages call ``source``."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    name = getattr(source, "name", None)
    return "standard input" if name == "<stdin>" else name if isinstance(name, str) else "input"


def text_pieces(source: Source) -> Iterator[str]:
    """Yield the text of a file in pieces of bounded size, with every line end as ``\\n``."""
    head, blocks = _peek(_blocks(source))
    if head.startswith(_GZIP_MAGIC):
        head, blocks = _peek(_gunzip(blocks))
    if head.startswith(_ZIP_MAGIC):
        raise InvalidInput("this is a zip archive or a workbook; save the list as .csv or .txt")
    encoding = _encoding(head)
    errors = "kneser-windows-1252" if encoding == "utf-8-sig" else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    try:
        for block in blocks:
            yield decoder.decode(block)
        yield decoder.decode(b"", True)
    except UnicodeError as error:
        raise InvalidInput(f"the text starts as {encoding.upper()}, but is damaged") from error


def numbered_lines(pieces: Iterable[str]) -> Iterator[tuple[int, str]]:
    """Yield the lines that are not blank, with their numbers, counting from 1."""
    number = length = 0
    started: list[str] = []
    for piece in chain(pieces, "\n"):
        *lines, rest = piece.split("\n")
        if lines:
            lines[0] = "".join([*started, lines[0]])
            started, length = [], 0
            if lines[0].strip() or not piece.isspace():
                for position, line in enumerate(lines, number + 1):
                    if line and not line.isspace():
                        yield position, line
            number += len(lines)
        started.append(rest)
        length += len(rest)
        if length > MAX_TEXT:
            raise InputTooLarge(f"line {number + 1} has more than {MAX_TEXT:,} characters")


def whole_text(pieces: Iterable[str]) -> str:
    """Join the pieces of a file that holds a single triangulation."""
    kept, length = [], 0
    for piece in pieces:
        kept.append(piece)
        length += len(piece)
        if length > MAX_DOCUMENT:
            raise InputTooLarge(f"the file has more than {MAX_DOCUMENT:,} characters")
    return "".join(kept)


def _blocks(source: Source) -> Iterator[bytes]:
    try:
        if isinstance(source, str | os.PathLike):
            with open(source, "rb") as file:
                yield from iter(lambda: file.read1(_BLOCK), b"")
        else:
            read = getattr(source, "read1", source.read)  # read1 does not wait for a slow pipe
            yield from iter(lambda: read(_BLOCK), b"")
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InvalidInput(f"cannot read the file: {reason}") from error


def _peek(blocks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first four bytes or more, and the blocks again from the start."""
    head = b""
    for block in blocks:
        head += block
        if len(head) >= 4:
            break
    return head, chain([head], blocks)


def _gunzip(blocks: Iterable[bytes]) -> Iterator[bytes]:
    member = zlib.decompressobj(wbits=31)
    taken = given = 0
    for block in blocks:
        taken += len(block)
        while block:
            if member.eof:  # gzip files may be concatenated, and padded with zeros
                if not (block := block.lstrip(b"\0")):
                    break
                member = zlib.decompressobj(wbits=31)
            try:
                expanded = member.decompress(block, _BLOCK)
            except zlib.error as error:
                raise InvalidInput(f"the gzip data is damaged ({error})") from error
            block = member.unused_data if member.eof else member.unconsumed_tail
            given += len(expanded)
            if given > max(FREE_EXPANSION, MAX_EXPANSION_FACTOR * (taken - len(block))):
                raise InputTooLarge(
                    f"the gzip data expands more than {MAX_EXPANSION_FACTOR} times; "
                    "if you trust the file, decompress it first"
                )
            yield expanded
    if not member.eof:
        raise InvalidInput("the gzip data is cut short")


def _encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    zeros = [byte == 0 for byte in head[:4]]
    if zeros == [False, True, False, True]:
        return "utf-16-le"
    if zeros == [True, False, True, False]:
        return "utf-16-be"
    return "utf-8-sig"
