"""From the bytes of a file to its text, piece by piece.

``xopen`` recognises and undoes compression, and ``json`` tells the Unicode encodings apart. Ours
are the limit on expansion, which no library has, and the rule that a byte which is not UTF-8 is
Windows-1252. A detector cannot replace that rule. charset-normalizer 3.5 misread five of ten short
tables with one accented name. Held to our encodings it reads those, but it would have to choose
from the start of a stream, and the first accent may come a million lines later.
"""

from __future__ import annotations

import codecs
import io
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import Any, BinaryIO

from kneser.common.errors import InvalidInput, KneserError
from kneser.triangulation.syntax.limits import (
    FREE_EXPANSION,
    MAX_DOCUMENT,
    MAX_EXPANSION_FACTOR,
    MAX_TEXT,
    InputTooLarge,
)

Source = str | os.PathLike[str] | BinaryIO

_BLOCK = 1 << 16

#: The bytes that suffice to recognise a compression or an encoding.
_HEAD = 6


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
    blocks = _blocks(source)
    head = next(blocks)
    if head.startswith(b"PK\x03\x04"):
        raise InvalidInput("this is a zip archive or a workbook; save the list as .csv or .txt")
    encoding = json.detect_encoding(head)
    errors = "kneser-windows-1252" if encoding.startswith("utf-8") else "strict"
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder(encoding)(errors), True)
    try:
        yield from map(decoder.decode, chain([head], blocks))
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


class _Counted(io.RawIOBase):
    """A file that counts the bytes taken from it. Closing this leaves the file open."""

    def __init__(self, file: BinaryIO) -> None:
        self.file, self.taken = file, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        read = getattr(self.file, "read1", self.file.read)  # read1 does not wait for a slow pipe
        try:
            data = read(len(buffer)) if self.taken else self.file.read(_HEAD)
        except (OSError, ValueError) as error:
            raise _unreadable(error) from error
        buffer[: len(data)] = data
        self.taken += len(data)
        return len(data)


def _blocks(source: Source) -> Iterator[bytes]:
    """The bytes of a file after any decompression: its head, and then the rest."""
    from xopen import xopen  # slow to import, and a typed signature does not need it

    with ExitStack() as stack:
        if isinstance(source, str | os.PathLike):
            try:
                source = stack.enter_context(open(source, "rb"))
            except (OSError, ValueError) as error:
                raise _unreadable(error) from error
        stored = _Counted(source)
        try:
            file: Any = stack.enter_context(xopen(io.BufferedReader(stored), "rb", threads=0))
            yield file.read(_HEAD)
            given = 0
            while block := file.read1(_BLOCK):
                given += len(block)
                if given > max(FREE_EXPANSION, MAX_EXPANSION_FACTOR * stored.taken):
                    raise InputTooLarge(
                        f"the compressed data expands more than {MAX_EXPANSION_FACTOR} times; "
                        "if you trust the file, decompress it first"
                    )
                yield block
        except (KneserError, MemoryError):
            raise
        except EOFError as error:
            raise InvalidInput("the compressed data is cut short") from error
        except Exception as error:  # each decompressor has an exception of its own
            raise InvalidInput(f"the compressed data is damaged ({error})") from error


def _unreadable(error: Exception) -> InvalidInput:
    return InvalidInput(f"cannot read the file: {getattr(error, 'strerror', None) or error}")
