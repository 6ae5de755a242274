"""Where a command's answers go: the terminal, lines of JSON, a table, or a file of values."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, groupby, islice
from pathlib import Path
from typing import Any

from kneser.batch.engine import Job, Result
from kneser.cli.terminal import complain, one_line
from kneser.common.errors import KneserError
from kneser.common.output import open_output
from kneser.triangulation.formats.names import suffix_of
from kneser.triangulation.formats.row import Row

SEPARATORS = {".csv": ",", ".tsv": "\t"}


@dataclass
class Sink:
    """Shows results, and notes whether any input went unanswered.

    ``show``, ``export`` and ``is_list`` are those of the command's `Question`.
    """

    job: Job
    show: Callable[[Any], str]
    export: Callable[[Path, Iterator[Row]], None]
    is_list: bool
    as_json: bool
    exporting: bool
    bare: bool
    failed: bool = False

    def print(self, results: list[Result]) -> None:
        for answered, group in groupby(results, lambda result: result.error is None):
            self.failed |= not answered
            if answered or self.as_json:
                print("".join(map(self._text, group)), end="", flush=True)
            else:
                for result in group:
                    self._report(result)

    def watch(self, runs: Iterable[list[Result]]) -> Iterator[Result]:
        """The results, whose errors are also told on the way, as they are bound for a file."""
        for result in chain.from_iterable(runs):
            if result.error is not None:
                self._report(result)
            yield result

    def write(self, path: Path, results: Iterator[Result]) -> None:
        first = list(islice(results, 2))
        if len(first) == 1 and first[0].error is not None and not self.as_json:
            return  # whatever the file held is worth more than nothing
        if self.exporting:
            self.export(path, self._labelled(chain(first, results)))
            return
        separator = None if self.as_json else SEPARATORS.get(suffix_of(path.name))
        results = chain(first, results)
        with open_output(path) as file:
            for text in self._table(results, separator) if separator else map(self._text, results):
                file.write(text.encode(errors="backslashreplace"))

    def _table(self, results: Iterable[Result], separator: str) -> Iterator[str]:
        """The lines of a spreadsheet. Every cell is kept from running as a formula."""
        from kneser.triangulation.formats.cells import as_spreadsheet_text, quoted

        yield separator.join(["label", "input", "answer", "error"]) + "\n"
        for result in results:
            fields = self.job.describe(result.item)
            if result.error is None:
                outcome = [self.show(result.answer), ""]
            else:
                outcome = ["", self._message(result)]
            cells = map(as_spreadsheet_text, [fields["label"], fields["input"], *outcome])
            yield separator.join(quoted(cell, separator) for cell in cells) + "\n"

    def _labelled(self, results: Iterable[Result]) -> Iterator[Row]:
        for result in results:
            if result.error is None:
                fields = self.job.describe(result.item)
                label = fields["label"] or ("" if self.is_list else fields["input"])
                folders = tuple(fields.get("folders", ()))
                yield Row("", label, folders=folders, content=result.answer)

    def _text(self, result: Result) -> str:
        if self.as_json:
            return json.dumps(self.job.record(result)) + "\n"
        if result.error is not None:
            return f"# {one_line(self._message(result))}\n"
        text = self.show(result.answer)
        fields = self.job.describe(result.item)
        if self.bare or (self.is_list and not fields["label"]):
            return f"{text}\n"
        name = one_line(fields["label"] or fields["input"])
        if self.is_list:
            return f"{text}\t{name}\n"
        return f"{name}\n{text}\n\n" if "\n" in text else f"{name}\t{text}\n"

    def _report(self, result: Result) -> None:
        self.failed = True
        complain(self._message(result))

    def _message(self, result: Result) -> str:
        error, fields = result.error, self.job.describe(result.item)
        message = str(error)
        if isinstance(error, MemoryError):
            message = "out of memory"
        elif not isinstance(error, KneserError):
            message = f"unexpected {type(error).__name__}: {error}"
        name = fields["label"] or fields["input"]
        if self.bare or not name or name[:40] in message:
            return message
        return f"{name[:70]}{'...' * (len(name) > 70)}: {message}"
