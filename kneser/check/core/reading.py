"""Reading a certificate one record at a time, within fixed limits."""

import codecs
import gzip
import io
import json
import re
import zlib
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import IO, Any, NoReturn, cast

from .theorems import Theorem
from .trace import Forest, Stage, Step
from .triangulation import Triangulation
from .values import Refusal, array, members, require

FORMAT = "kneser-certificate"
#: The newest version of the format. Every version from 1 up to it is checked.
VERSION = 2
HEADER = ("format", "version", "question", "options", "subject", "answer")

#: The most characters in a record, an item of the answer or any other member, or a run of blanks.
MAX_ITEM = 1 << 25
#: A gzipped file may inflate to this many times its size, plus MAX_ITEM.
MAX_INFLATION = 100
BLOCK = 1 << 22
BLANKS = re.compile(r"[ \t\r\n]*")


def read(file: IO[bytes], trace: Step | None = None) -> tuple[dict[str, Any], "Steps"]:
    """The header of the certificate in a seekable file, and its steps, still unread."""
    source, size = _unpack(file)
    text = _Text(source)
    header: dict[str, Any] = {}
    streamed = False
    for _ in text.items("{", "}"):
        name = text.value()
        known = name in (*HEADER, "steps") and name not in header
        require(known, "not a certificate: a member is unknown or repeated")
        text.expect(":")
        if name == "steps" and len(header) == len(HEADER):
            streamed = True
            break
        if name == "answer" and text.peek() == "[":
            header[name] = [text.value() for _ in text.items("[", "]")]
        else:
            header[name] = text.value()
        if name == "format":
            require(header[name] == FORMAT, "not a Kneser certificate")
        if name == "version":
            require(type(header[name]) is int, "the version must be an integer")
            require(header[name] <= VERSION, "the certificate's version needs a newer checker")
            require(header[name] >= 1, "there is no such version of the format")
    if not streamed:  # the members are in another order, so the steps were read whole
        members(header, "a certificate", *HEADER, "steps")

    def records() -> Iterator[Any]:
        if streamed:
            yield from (text.value() for _ in text.items("[", "]"))
            text.expect("}")
        else:
            yield from array(header["steps"], "the steps")
        require(not text.peek(), "there is text after the certificate")

    return header, Steps(records(), size, header["version"], trace)


class Steps:
    """The records of a certificate, and the theorems that those taken so far have used.

    Rules also say here what they do. That is kept only if there is a ``trace`` to fill.
    """

    def __init__(
        self,
        records: Iterator[Any],
        size: int,
        version: int = VERSION,
        trace: Step | None = None,
    ) -> None:
        self._records = records
        self._ahead: list[Any] = []  # a record that was looked at, and not taken
        self.version, self._size, self._spent = version, size, Counter[str]()
        self.taken = self.turns = 0
        self.job, self.jobs = 0, 1  # this process, of those that check the file side by side
        self.rate = 1  # how many times its work counts
        self.theorems: set[Theorem] = set()
        self._keeps_trace = trace is not None
        self._step = trace or Step()  # the innermost one under way
        self._stages = 0  # begun so far within it

    def take(self) -> tuple[str, list[Any]]:
        """The name and the other items of the next record."""
        for record in [self._ahead.pop()] if self._ahead else self._records:
            self.taken += 1
            named = array(record, "a record") and type(record[0]) is str
            require(named, "a record must start with its name")
            return record[0], record[1:]
        raise Refusal("the steps end before the proof does")

    def take_if(self, name: str) -> list[Any] | None:
        """The other items of the next record, if it has this name. Otherwise it stays unread."""
        self._ahead = self._ahead or list(islice(self._records, 1))
        found = any(type(record) is list and record[:1] == [name] for record in self._ahead)
        return self.take()[1] if found else None

    def is_mine(self) -> bool:
        """Whether it is this process's turn to do a test that can only refuse, or use theorems."""
        self.turns += 1
        return self.turns % self.jobs == self.job

    def spend(self, amount: int, what: str, spare: int) -> None:
        """Count one kind of work. The whole file may ask for ``spare``, plus one for each byte."""
        self._spent[what] += self.rate * amount
        require(self._spent[what] <= spare + self._size, f"too many {what} for a file of this size")

    def require_version(self, version: int, what: str) -> None:
        """Refuse a rule in a file that is older than the version that introduced the rule."""
        require(self.version >= version, f"{what} needs version {version} of the format")

    def finish(self) -> None:
        for _ in self._ahead or self._records:
            raise Refusal("there are steps after the end of the proof")

    def uses(self, *theorems: Theorem) -> None:
        """Say that the present step trusts these theorems."""
        self.theorems.update(theorems)
        self._step.theorems += [used for used in theorems if used not in self._step.theorems]

    def show(self, piece: Triangulation, coords: str, vector: Sequence[int]) -> None:
        """Say that the present step exhibits this surface, or these angles."""
        self._step.witness = piece, coords, vector

    @property
    def forest(self) -> Forest | None:
        """Where the nodes of a search tree are to be counted, if anywhere."""
        return self._step.forest if self._keeps_trace else None

    @contextmanager
    def step(self, stage: Stage | None = None) -> Iterator[Step]:
        """Begin a step of a piece, or else a smaller step of the present one."""
        outer, stages, step = self._step, self._stages, Step()
        if self._keeps_trace:
            (stage or outer).steps.append(step)
        self._step, self._stages = step, 0
        yield step
        self._step, self._stages = outer, stages

    def stage(self, piece: Triangulation, parent: Stage | None = None) -> Stage:
        """Begin a piece: a part of ``parent``, or else the root of a reduction."""
        self._stages += 1
        stage = Stage(f"piece {self._stages}", piece, piece)
        if self._keeps_trace:
            (parent.parts if parent else self._step.reductions).append(stage)
        return stage


def _unpack(file: IO[bytes]) -> tuple[IO[bytes], int]:
    """The inflated file, and its size up to `MAX_INFLATION`. A damaged one is refused at once."""
    most = MAX_INFLATION * file.seek(0, io.SEEK_END)
    file.seek(0)
    zipped = file.read(2) == b"\x1f\x8b"
    file.seek(0)
    source = cast(IO[bytes], gzip.GzipFile(fileobj=file, mode="rb")) if zipped else file
    last = b""
    try:
        while block := source.read(BLOCK):
            fits = source.tell() <= most + MAX_ITEM
            require(fits, f"the file inflates to over {MAX_INFLATION} times its size")
            last = block.rstrip()[-1:] or last
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise Refusal(f"the gzip data is damaged or cut short: {error}") from None
    require(last == b"}", "the file is not a JSON object, or is cut short")
    size = min(source.tell(), most)
    source.seek(0)
    return source, size


def _not_an_integer(text: str) -> NoReturn:
    raise Refusal(f"every number must be an integer, and {text[:20]} is not")


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    require(len(dict(pairs)) == len(pairs), "an object repeats a name")
    return dict(pairs)


class _Text:
    """A window that slides along JSON text."""

    decoder = json.JSONDecoder(
        parse_float=_not_an_integer, parse_constant=_not_an_integer, object_pairs_hook=_object
    )

    def __init__(self, source: IO[bytes]) -> None:
        self.source = source
        self.utf8 = codecs.getincrementaldecoder("utf-8-sig")("replace")
        self.window = ""
        self.at = 0

    def widen(self) -> bool:
        """Read on; False at the end."""
        held = len(self.window) - self.at
        require(held <= MAX_ITEM, f"an item is not JSON, or has over {MAX_ITEM} characters")
        more = self.source.read(min(max(BLOCK, held), MAX_ITEM + 1 - held))
        self.window, self.at = self.window[self.at :] + self.utf8.decode(more, not more), 0
        return bool(more)

    def peek(self) -> str:
        """The next character that is not blank; empty at the end."""
        while True:
            blanks = BLANKS.match(self.window, self.at)
            end = blanks.end() if blanks else self.at
            if end < len(self.window):
                self.at = end
                return self.window[end]
            if not self.widen():
                return ""

    def expect(self, mark: str) -> None:
        require(self.peek() == mark, f"not JSON in a certificate's shape: expected {mark}")
        self.at += 1

    def items(self, opening: str, closing: str) -> Iterator[None]:
        """Step through an array or object, pausing for the caller to read each item."""
        self.expect(opening)
        if self.peek() != closing:
            yield
            while self.peek() == ",":
                self.at += 1
                yield
        self.expect(closing)

    def value(self) -> Any:
        self.peek()
        while True:
            try:
                value, end = self.decoder.raw_decode(self.window, self.at)
            except json.JSONDecodeError as error:
                require(self.widen(), f"not JSON, or cut short: {error.msg}")
                continue
            except RecursionError:
                raise Refusal("the JSON is nested more deeply than the format allows") from None
            except ValueError:
                raise Refusal("an integer has too many digits") from None
            if end < len(self.window):  # else a number might go on
                self.at = end
                return value
            require(self.widen(), "the file is cut short")
