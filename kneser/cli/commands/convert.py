"""Write triangulations and knots in another format.

The suffix of --output chooses it: .rga for Regina, .tri for SnapPy, .csv or
.tsv for a table, .txt for a list, .pd for PD codes; add .gz to compress. Without
--output, a list is printed. Labels and folders are kept; a warning names the
surface lists, angle structures and notes that stay behind in a Regina file. A
knot becomes its exterior unless PD codes are asked for.

examples:
  kneser convert census.rga --output census.csv
  kneser convert --format braid "1 -2 1 -2" --to pd
"""

from __future__ import annotations

import os
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import kneser
from kneser.cli.inputs import input_rows
from kneser.cli.options import Parser, add_inputs
from kneser.cli.questions import JSON_SUFFIXES, Question, answer_all
from kneser.cli.terminal import complain, counted
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.triangulation.formats.names import suffix_of

#: The kinds of packet in a Regina file that are not converted; the last, if diagrams are.
LEFT_BEHIND = {"surfaces": "surface list", "angles": "angle structure list", "text": "note"}
TRIANGULATIONS = {"triangulation": "triangulation"}


def configure(parser: Parser) -> None:
    parser.add_argument(
        "--to",
        choices=("signature", "dehydration", "pd"),
        help="how a list writes each entry (default: signature)",
    )
    add_inputs(parser)


def run(args: Namespace) -> int:
    from kneser.files.writing import WRITERS
    from kneser.triangulation.formats.reading import own_text

    suffix = suffix_of(args.output.name) if args.output else ""
    if suffix and suffix not in (*WRITERS, *JSON_SUFFIXES) and not (args.to or args.json):
        raise InvalidInput(f"cannot write {suffix} files; the suffixes are {', '.join(WRITERS)}")
    kind = args.to or ("pd" if suffix == ".pd" else "signature")
    ask: Callable[[Any], Any] = _diagram if kind == "pd" else kneser.load
    if kind != "dehydration":
        question = Question(ask, own_text, exports=tuple(WRITERS), is_list=True)
    elif suffix in (".rga", ".tri", ".csv", ".pd"):
        raise InvalidInput(f"dehydrations go into a plain list, not a {suffix} file")
    else:
        question = Question(ask, kneser.Triangulation.dehydration, is_list=True)
    status = answer_all(args, question, input_rows(args, links=kind == "pd"))
    for name in args.inputs if args.output else ():
        if os.path.isfile(name):
            _warn_of_losses(
                name, args.format, LEFT_BEHIND | (TRIANGULATIONS if kind == "pd" else {})
            )
    return status


def _warn_of_losses(name: str, format: str | None, nouns: dict[str, str]) -> None:
    from kneser.triangulation.formats import reading, rga

    with suppress(InvalidInput):  # which the conversion has reported
        format, pieces = reading.opened(name, format)
        kinds = (
            Counter(packet.kind for packet in rga.read_packets(pieces)) if format == "rga" else {}
        )
        if lost := [counted(kinds[kind], noun) for kind, noun in nouns.items() if kind in kinds]:
            complain(f"warning: {name}: not converted: {', '.join(lost)}")


def _diagram(subject: object) -> kneser.Link:
    if not isinstance(subject, kneser.Link):
        raise PreconditionError("this is a triangulation, and only a diagram has a PD code")
    return subject
