"""Write triangulations and knots in another format.

The suffix of --output chooses it: .rga for Regina, .tri for SnapPy, .csv or
.tsv for a table, .txt for a list, .pd for PD codes; add .gz to compress. Without
--output, a list is printed. Labels and folders are kept, but not the surfaces
or angle structures of a Regina file. A knot becomes its exterior unless PD
codes are asked for.

examples:
  kneser convert census.rga --output census.csv
  kneser convert --format braid "1 -2 1 -2" --to pd
"""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from typing import Any

import kneser
from kneser.cli.options import Parser, add_inputs
from kneser.cli.questions import JSON_SUFFIXES, Question, answer_all, input_rows
from kneser.common.errors import InvalidInput, PreconditionError
from kneser.triangulation.formats.names import suffix_of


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
    return answer_all(args, question, input_rows(args, links=kind == "pd"))


def _diagram(subject: object) -> kneser.Link:
    if not isinstance(subject, kneser.Link):
        raise PreconditionError("this is a triangulation, and only a diagram has a PD code")
    return subject
