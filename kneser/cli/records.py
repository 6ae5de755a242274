"""The command that follows from a question's record."""

from __future__ import annotations

import argparse
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from kneser.cli import questions
from kneser.cli.inputs import input_rows
from kneser.cli.options import Parser, add_certificates, add_inputs, add_search
from kneser.common.errors import InvalidInput
from kneser.questions.catalogue import BY_NAME
from kneser.questions.record import SHORTCUTS, Option, Question
from kneser.triangulation.formats.row import Row


def configure(record: Question, parser: Parser) -> None:
    add_options(parser, record.options)
    add_inputs(parser)
    if record.prover:
        add_certificates(parser)
    add_search(parser, shortcuts=SHORTCUTS in record.options)


def add_options(parser: Parser, options: Iterable[Option]) -> None:
    for option in options:
        if option.help:
            flag = f"--{option.name.replace('_', '-')}"
            kind: dict[str, Any] = {"action": argparse.BooleanOptionalAction}
            if option.parse:
                kind = {"type": partial(_parse, option), "metavar": option.metavar}
            parser.add_argument(flag, default=option.default, help=option.help, **kind)


def run(record: Question, args: argparse.Namespace) -> int:
    """Answer the question for every input, and return the exit status."""
    own = {option.name: getattr(args, option.name) for option in record.options if option.help}
    question = questions.Question(
        partial(record.public_function(), **own),
        partial(_describe, record.name),
        record.answer.show,
        (".rga",) if record.answer.parts else (),
        partial(_export, record),
    )
    return questions.answer_all(args, question, input_rows(args, links=record.subject.diagrams))


def _parse(option: Option, text: str) -> Any:
    assert option.parse is not None
    try:
        return option.check(option.parse(text), option.name)
    except InvalidInput as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    except ValueError:
        raise argparse.ArgumentTypeError(f"cannot read {text!r} as {option.metavar}") from None


def _describe(name: str, answer: Any) -> Any:
    """This runs in a worker, which finds the record by its name."""
    return BY_NAME[name].answer.describe(answer)


def _export(record: Question, path: Path, answers: Iterator[Row]) -> None:
    """Write a container for each input, which holds the parts of its answer."""
    from kneser.files.writing import write

    assert record.answer.parts is not None
    rows = (
        row._replace(label=label, folders=(*row.folders, row.label), content=part)
        for row in answers
        for label, part in record.answer.parts(row.content)
    )
    write(path, rows)
