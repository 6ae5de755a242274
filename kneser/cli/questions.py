"""Asking one question of every input of a command."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from kneser.batch.engine import Job, Plan, numbered_certificates, run_batch
from kneser.batch.outcomes import Failed, Proved
from kneser.batch.results_file import Record
from kneser.cli.batches import Output, job_options, plain_plan, shows_progress
from kneser.cli.inputs import input_rows, peek, protect_inputs
from kneser.cli.options import search_keywords, wants_certificates
from kneser.cli.sink import Sink
from kneser.cli.spreading import checkpoint_path, guarded, opened_workers, spreads
from kneser.cli.terminal import ANSWERED, UNANSWERED, complain, word
from kneser.common.errors import InvalidInput
from kneser.triangulation.formats.names import suffix_of
from kneser.triangulation.formats.row import Row

if TYPE_CHECKING:
    from kneser.batch.workers import Workers

Step = Callable[[Any], Any]

JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
#: Files that hold values, and that nothing could read if they held the text of answers.
VALUE_SUFFIXES = (".rga", ".tri", ".pd")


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
        fills_cores: a lone input that `spreads` uses every core, even without ``--jobs``.
    """

    ask: Callable[..., Any]
    describe: Callable[[Any], Any] = _same
    show: Callable[[Any], str] = word
    exports: tuple[str, ...] = ()
    export: Callable[[Path, Iterator[Row]], None] = _write
    single: tuple[str, ...] = (".tri",)
    is_list: bool = False
    subject: Callable[[Row], Any] = Row.value
    fills_cores: bool = False


def answer_all(
    args: Namespace, question: Question, rows: Iterable[Row | Failed] | None = None
) -> int:
    """Answer for every input, and return the exit status.

    A lone input is answered in this process, unless a time limit or a cluster calls for a worker.
    If it `spreads`, it stays here in any case, and its long searches go to workers.
    """
    suffix = suffix_of(args.output.name) if args.output else ""
    as_json = args.json or suffix in JSON_SUFFIXES
    exporting = not as_json and suffix in question.exports
    if suffix in VALUE_SUFFIXES and not (as_json or exporting):
        raise InvalidInput(f"these answers cannot go in a {suffix} file; use .txt, .csv or .jsonl")
    protect_inputs(args)
    first, rows = peek(input_rows(args) if rows is None else rows)
    single = len(first) == 1
    spread = single and spreads(args, fills_cores=question.fills_cores)
    checkpoint = checkpoint_path(args) if spread else None
    output = Output(args.output, resume=args.resume, is_json=as_json, checkpoint=checkpoint)
    if not first:
        complain("warning: the input has no entries")
    if exporting and suffix in question.single and len(first) > 1:
        raise InvalidInput(f"a {suffix} file holds the answer for one input; .rga holds any number")
    plan = _plan(args, output, len(first))
    keywords = search_keywords(args)
    if single:
        if spread or (args.timeout is None and args.scheduler is None):
            plan = replace(plan, jobs=0, scheduler=None)
        if keywords and plan.scheduler is None and shows_progress(args, prints_meanwhile=False):
            keywords["progress"] = True
        if not (as_json or args.resume):  # there is no half-way state to keep
            plan = replace(plan, output=None)
    typed = single and first[0].text == args.inputs[0]
    with (
        opened_workers(args, fields_of(first[0], kept=True), fills_cores=question.fills_cores)
        if spread
        else nullcontext()
    ) as pool:
        job = _job(args, question, keywords, pool, kept=bool(plan.output), exporting=exporting)
        sink = Sink(
            job,
            question.show,
            question.export,
            question.is_list,
            as_json=as_json,
            exporting=exporting,
            bare=typed,
        )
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
        if pool is not None and not sink.failed:
            pool._discard_checkpoint()
    return UNANSWERED if sink.failed else ANSWERED


def _job(
    args: Namespace,
    question: Question,
    keywords: dict[str, Any],
    workers: Workers | None,
    *,
    kept: bool,
    exporting: bool,
) -> Job:
    if workers is not None:
        keywords = keywords | {"workers": workers}
    ask: Step = partial(question.ask, **keywords)
    subject = question.subject
    if wants_certificates(args):
        from kneser.batch.proving import prover

        ask = prover(ask, plain=str(args.certificate).lower().endswith(".json"))
        subject = partial(_labelled, subject)
    if workers is not None:
        ask = partial(guarded, ask, workers)
    function = partial(_answer, subject, ask, _same if exporting else question.describe)
    return Job(function, job_options(args), partial(fields_of, kept=kept), not exporting)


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


def _labelled(subject: Step, row: Row) -> tuple[str, Any]:
    """An input with the label for its certificate: its own, and the name that it was given by."""
    from kneser.questions.subjects import MANIFOLD

    name = MANIFOLD.label(row.text) if row.content is None else ""
    return ": ".join(dict.fromkeys(filter(None, [row.label, name]))), subject(row)


def _answer(subject: Step, ask: Step, describe: Step, row: Row) -> Any:
    answer = ask(subject(row))
    if type(answer) is Proved:
        return answer._replace(answer=describe(answer.answer))
    return describe(answer)


def fields_of(row: Row | Failed | Record, *, kept: bool) -> Record:
    """What identifies an input in a result. One that is ``kept`` in a file needs a digest too."""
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
