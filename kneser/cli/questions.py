"""Asking one question of every input of a command, and writing out the answers."""

from __future__ import annotations

import json
import os
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, groupby, islice
from pathlib import Path
from typing import Any

from kneser.batch.engine import Job, Plan, Result, numbered_certificates, run_batch
from kneser.batch.outcomes import Failed, Proved
from kneser.batch.results_file import Record
from kneser.cli.batches import Output, job_options, plain_plan, shows_progress
from kneser.cli.options import search_keywords, wants_certificates
from kneser.cli.terminal import ANSWERED, UNANSWERED, complain, one_line, word
from kneser.common.errors import InvalidInput, KneserError
from kneser.common.output import open_output
from kneser.triangulation.formats.names import names_file, suffix_of
from kneser.triangulation.formats.row import Row

Step = Callable[[Any], Any]

JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
SEPARATORS = {".csv": ",", ".tsv": "\t"}


def _same(value: Any) -> Any:
    return value


def _write(path: Path, answers: Iterator[Row]) -> None:
    from kneser.files.writing import write

    write(path, (row for row in answers if row.content is not None))


@dataclass(frozen=True)
class Question:
    """What a command asks, and how its answers look.

    Attributes:
        ask: takes a triangulation or link and the search keywords, and gives the library's answer.
            It runs in a worker. For certificates, see `kneser.batch.proving.prover`.
        describe: that answer as plain JSON, which is the ``answer`` that ``--json`` prints.
        show: that JSON as text for people.
        exports: suffixes for which ``--output`` holds the answers themselves.
        export: writes such a file, from rows whose ``content`` is an answer.
        single: the suffixes of files that hold only one answer.
        is_list: the text is a list of entries with their labels, which any command can read.
        subject: what ``ask`` gets for an input.
    """

    ask: Callable[..., Any]
    describe: Callable[[Any], Any] = _same
    show: Callable[[Any], str] = word
    exports: tuple[str, ...] = ()
    export: Callable[[Path, Iterator[Row]], None] = _write
    single: tuple[str, ...] = (".tri",)
    is_list: bool = False
    subject: Callable[[Row], Any] = Row.value


def input_rows(args: Namespace, *, links: bool = False) -> Iterator[Row | Failed]:
    """The entries of all the inputs. A file that cannot be read counts as one bad entry."""
    from kneser.triangulation.formats.reading import arguments, rows

    for text in args.inputs:
        try:
            diagrams = rows(text, args.format, links=True) if links and _is_rga(text) else iter(())
            first = list(islice(diagrams, 1))
            yield from chain(first, diagrams) if first else arguments(text, args.format)
        except KneserError as error:
            yield Failed(error, text)


def _is_rga(text: str) -> bool:
    return names_file(text) and suffix_of(text) == ".rga"


def peek(rows: Iterable[Row | Failed]) -> tuple[list[Row | Failed], Iterator[Row | Failed]]:
    """The first two rows, or as many as there are, and then all the rows."""
    source = iter(rows)
    first = list(islice(source, 2))
    return first, chain(first, source)


def answer_all(
    args: Namespace,
    question: Question,
    rows: Iterable[Row | Failed] | None = None,
    *,
    here: bool = False,
) -> int:
    """Answer for every input, and return the exit status.

    A lone input is answered in this process, unless a time limit or a cluster calls for a worker.
    ``here`` insists on this process.
    """
    suffix = suffix_of(args.output.name) if args.output else ""
    as_json = args.json or suffix in JSON_SUFFIXES
    exporting = not as_json and suffix in question.exports
    output = Output(args.output, resume=args.resume, is_json=as_json)
    protect_inputs(args)
    first, rows = peek(input_rows(args) if rows is None else rows)
    single = len(first) == 1
    if not first:
        complain("warning: the input has no entries")
    if exporting and suffix in question.single and len(first) > 1:
        raise InvalidInput(f"a {suffix} file holds the answer for one input; .rga holds any number")
    plan = _plan(args, output, len(first))
    keywords = search_keywords(args)
    if single:
        if here or (args.timeout is None and args.scheduler is None):
            plan = replace(plan, jobs=0, scheduler=None)
        if keywords and plan.scheduler is None and shows_progress(args, prints_meanwhile=False):
            keywords["progress"] = True
        if not (as_json or args.resume or here):  # there is no half-way state to keep
            plan = replace(plan, output=None)
    ask: Step = partial(question.ask, **keywords)
    if wants_certificates(args):
        from kneser.batch.proving import prover

        ask = prover(ask, plain=str(args.certificate).lower().endswith(".json"))
    function = partial(_answer, question.subject, ask, _same if exporting else question.describe)
    job = Job(function, job_options(args), partial(_fields, kept=bool(plan.output)), not exporting)
    typed = single and first[0].text == args.inputs[0]
    sink = Sink(job, question, as_json=as_json, exporting=exporting, bare=typed)
    with closing(run_batch(job, rows, plan)) as runs:
        if args.output is None:
            for results in runs:
                sink.print(results)
        elif plan.output is None:
            sink.write(args.output, sink.watch(runs))
        else:
            answered = sum(result.error is None for result in sink.watch(runs))
            if answered or not sink.failed:
                output.finish(job, sink.write)
            elif plan.output != args.output:
                plan.output.unlink()
    return UNANSWERED if sink.failed else ANSWERED


def _plan(args: Namespace, output: Output, count: int) -> Plan:
    plan = plain_plan(args, output, "inputs", prints_meanwhile=args.output is None)
    plan = replace(plan, timeout=args.timeout, progress=plan.progress and count > 1)
    if getattr(args, "certificate", None):
        if count > 1 or args.certificates:
            raise InvalidInput("--certificate is for one input; for more, use --certificates alone")
        if args.certificate.is_dir() or not args.certificate.parent.is_dir():
            raise InvalidInput(f"cannot write {args.certificate}: name a file in some directory")
        return replace(plan, certificate_path=lambda _: args.certificate)
    if getattr(args, "certificates", None):
        return replace(plan, certificate_path=numbered_certificates(args.certificates))
    return plan


def protect_inputs(args: Namespace) -> None:
    """Refuse to write over an input."""
    for target in args.output, getattr(args, "certificate", None):
        if target is not None and target.is_file():
            for text in args.inputs:
                if os.path.isfile(text) and target.samefile(text):
                    raise InvalidInput(f"{target} is also an input; write to another file")


def _answer(subject: Step, ask: Step, describe: Step, row: Row) -> Any:
    answer = ask(subject(row))
    if type(answer) is Proved:
        return answer._replace(answer=describe(answer.answer))
    return describe(answer)


def _fields(row: Row | Failed | Record, *, kept: bool) -> Record:
    if isinstance(row, dict):  # read back from a results file
        return row
    if isinstance(row, Failed):
        return {"input": row.text, "label": ""}
    fields: Record = {"input": row.text, "label": row.label}
    if row.folders:
        fields["folders"] = list(row.folders)
    if kept and row.content is not None and not isinstance(row.content, Exception):
        from kneser.batch.fingerprints import fingerprint

        fields["digest"] = fingerprint(row.content)  # its text does not fix its numbering
    return fields


@dataclass
class Sink:
    """Shows results, and notes whether any input went unanswered."""

    job: Job
    question: Question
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
            self.question.export(path, self._labelled(chain(first, results)))
            return
        separator = None if self.as_json else SEPARATORS.get(suffix_of(path.name))
        results = chain(first, results)
        with open_output(path) as file:
            for text in self._table(results, separator) if separator else map(self._text, results):
                file.write(text.encode(errors="backslashreplace"))

    def _table(self, results: Iterable[Result], separator: str) -> Iterator[str]:
        """The lines of a spreadsheet. Text from a file is kept from running as a formula."""
        from kneser.triangulation.formats.cells import as_spreadsheet_text, quoted

        yield separator.join(["label", "input", "answer", "error"]) + "\n"
        for result in results:
            fields = self.job.describe(result.item)
            label, text = as_spreadsheet_text(fields["label"]), fields["input"]
            if result.error is None:
                cells = [label, text, self.question.show(result.answer), ""]
            else:
                cells = [label, *map(as_spreadsheet_text, [text, "", self._message(result)])]
            yield separator.join(quoted(cell, separator) for cell in cells) + "\n"

    def _labelled(self, results: Iterable[Result]) -> Iterator[Row]:
        for result in results:
            if result.error is None:
                fields = self.job.describe(result.item)
                label = fields["label"] or ("" if self.question.is_list else fields["input"])
                folders = tuple(fields.get("folders", ()))
                yield Row("", label, folders=folders, content=result.answer)

    def _text(self, result: Result) -> str:
        if self.as_json:
            return json.dumps(self.job.record(result)) + "\n"
        if result.error is not None:
            return f"# {one_line(self._message(result))}\n"
        text = self.question.show(result.answer)
        fields = self.job.describe(result.item)
        if self.bare or (self.question.is_list and not fields["label"]):
            return f"{text}\n"
        name = one_line(fields["label"] or fields["input"])
        if self.question.is_list:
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
