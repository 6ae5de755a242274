"""The results file: a line of JSON for each input, in order, from which a batch can resume.

The first line also says which job the file belongs to. Lines are only ever appended, so after a
kill the file holds the first results and perhaps a torn last line, which resuming drops. A file of
an older format is continued in place: the first new line has a heading of its own.

``docs/results-format.md`` specifies the file.
"""

from __future__ import annotations

import fcntl
import json
import os
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import Any, Self

from kneser.common.atomic import write_failed
from kneser.common.errors import InvalidInput
from kneser.common.version import VERSION

Record = dict[str, Any]

FORMAT = 2
OPENING = b'{"kneser": {"format": '

#: A power cut loses the results of at most about this many seconds.
SYNC_SECONDS = 5


class ResultsFile:
    """A results file, locked against other runs. Read :meth:`records` to the end, then append.

    ``job`` holds the options for the heading. ``format`` is that of the last record that was read
    or written, and 0 before the first. ``place`` is where the last record that was read begins.
    """

    def __init__(self, path: Path, job: Record, *, resume: bool) -> None:
        self.path, self.job, self.format, self.place = path, job, 0, 0
        self._synced = monotonic()
        if path.exists() and not path.is_file():
            raise InvalidInput(f"cannot keep results in {path}: it is not a regular file")
        self._open()
        if not resume:
            if self._file.read(len(OPENING)) == OPENING:  # a forgotten resume must not cost days
                with self._file:
                    path.resolve().replace(self._backup())
                self._open()
            self._file.truncate(0)

    def _backup(self) -> Path:
        return Path(f"{self.path.resolve()}.bak")

    def remove(self) -> None:
        """Delete the file of a finished job, and an older one of that job that was put aside."""
        backup = self._backup()
        self.path.unlink(missing_ok=True)
        with suppress(OSError, LookupError, TypeError), backup.open("rb") as file:
            if (_parse(file.readline()) or {})["kneser"]["job"] == self.job:
                backup.unlink()

    def _open(self) -> None:
        try:
            self._file = self.path.open("a+b")
        except OSError as error:
            raise write_failed(self.path, error) from None
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self._file.close()
            raise InvalidInput(f"another run is writing {self.path}; stop it first") from None
        except OSError:
            pass  # some shared file systems have no locks
        self._file.seek(0)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(OSError), self._file:  # a failed write has been reported already
            os.fsync(self._file.fileno())

    def records(self) -> Iterator[Record]:
        """The records so far. The file changes only once all of them have been accepted."""
        self._file.seek(0)
        end = 0
        if not OPENING.startswith(self._file.read(len(OPENING))):
            raise self.refusal("it is not a results file")
        self._file.seek(0)
        for number, line in enumerate(self._file, 1):
            if not line.endswith(b"\n"):
                break
            if line.isspace():  # left by an editor
                continue
            record = _parse(line)
            if record is not None and "kneser" in record:
                self._check_heading(record["kneser"])
            if record is None or not _is_complete(record):
                raise self.refusal(f"line {number} is damaged", "delete it and the lines after it")
            end = self._file.tell()
            self.place = end - len(line)
            yield record
        self._file.truncate(end)

    def record_at(self, place: int) -> Record:
        """A record that has been read or appended."""
        self._file.seek(place)
        record: Record = json.loads(self._file.readline())
        return record

    def size(self) -> int:
        """The place of the next record to be appended."""
        return self._file.seek(0, os.SEEK_END)

    def append(self, records: Iterable[Record]) -> None:
        lines = [json.dumps(record) + "\n" for record in records]
        if lines and self.format != FORMAT:
            heading = {"format": FORMAT, "release": VERSION, "job": self.job}
            lines[0] = f'{{"kneser": {json.dumps(heading)}, {lines[0][1:]}'
            self.format = FORMAT
        try:
            self._file.write("".join(lines).encode())
            self._file.flush()
            if monotonic() > self._synced + SYNC_SECONDS:
                os.fsync(self._file.fileno())
                self._synced = monotonic()
        except OSError as error:
            raise write_failed(self.path, error) from None

    def refusal(self, cause: str, remedy: str = "choose another output file") -> InvalidInput:
        return InvalidInput(f"cannot resume from {self.path}: {cause}; {remedy}")

    def _check_heading(self, heading: Any) -> None:
        if not isinstance(heading, dict) or not isinstance(heading.get("job"), dict):
            raise self.refusal("it is not a results file")
        if heading.get("format") not in (1, FORMAT):
            raise self.refusal(
                f"it has format {heading.get('format')}, from Kneser {heading.get('release')}",
                "finish it with that release",
            )
        self.format = heading["format"]


def _parse(line: bytes) -> Record | None:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError):
        return None
    return record if isinstance(record, dict) else None


def _is_complete(record: Record) -> bool:
    if "error" not in record:
        return "answer" in record
    error = record["error"]
    if not isinstance(error, dict) or not isinstance(error.get("message"), str):
        return False
    return isinstance(error.get("type"), str) and error["type"].isidentifier()
