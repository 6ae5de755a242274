"""Write one HTML page to browse, or to send to a co-author.

It shows the tree of a Regina file or a list; each triangulation's gluings,
skeleton, algebra, recognition, surfaces and angle structures; and each
certificate as a proof. The page needs no network, no server and no Kneser.

Without --output, the page is named after the first input, in this directory.

examples:
  kneser view cPcbbbiht
  kneser view census.rga sphere.cert --output results.html
"""

import os
import re
import sys
from argparse import BooleanOptionalAction, Namespace
from contextlib import nullcontext
from pathlib import Path

from kneser.cli.batches import shows_progress
from kneser.cli.inputs import protect_inputs
from kneser.cli.options import Parser, add_subjects, seconds, whole_number
from kneser.cli.terminal import ANSWERED, UNANSWERED, complain, counted, one_line
from kneser.common.errors import InvalidInput
from kneser.common.output import open_output
from kneser.surfaces.coordinates import COORDS

#: The most characters that a page's name takes from its input.
MAX_STEM = 60


def configure(parser: Parser) -> None:
    add_subjects(parser, also="a certificate, or a directory of them; ")
    parser.add_argument(
        "--output", type=Path, metavar="FILE", help="the page to write, or - to print it"
    )
    parser.add_argument("--title", metavar="TEXT", help="the page's title (default: the inputs)")
    parser.add_argument(
        "--coords", choices=COORDS, default="quad", help="for vertex surfaces (default: quad)"
    )
    parser.add_argument(
        "--timeout",
        type=seconds,
        default=10.0,
        metavar="SECONDS",
        help="the time allowed for each computation (default: 10)",
    )
    parser.add_argument(
        "--detailed",
        type=whole_number(0),
        default=100,
        metavar="N",
        help="after N triangulations, give only summaries (default: 100)",
    )
    parser.add_argument(
        "--jobs", type=whole_number(1), metavar="N", help="processes (default: one for each core)"
    )
    parser.add_argument("--progress", action=BooleanOptionalAction, help="show a progress bar")


def run(args: Namespace) -> int:
    from kneser.views.page import contents, document
    from kneser.views.page.triangulations import Settings

    names = [_name(text) for text in args.inputs]
    args.output = args.output or _default_output(args.inputs[0], names[0])
    if args.output.is_dir():
        raise InvalidInput(f"cannot write {args.output}: it is a directory")
    protect_inputs(args)
    document.check_name(args.output)
    trees = [list(contents.of_argument(text, args.format, args.column)) for text in args.inputs]
    entries = contents.joined(names, trees)
    if all(entry.kind == "error" for entry in entries):
        for message in [entry.value for entry in entries] or ["the input has no entries"]:
            complain(message)
        return UNANSWERED
    to_terminal = args.output == Path("-")
    title = args.title or ", ".join(names[:3]) + ", …" * (len(names) > 3)
    settings = Settings(args.coords, args.timeout, args.detailed, args.jobs)
    progress = shows_progress(args, prints_meanwhile=False)
    with nullcontext(sys.stdout.buffer) if to_terminal else open_output(args.output) as file:
        outcome = document.write_entries(file, title, entries, settings, progress)
    for fault in outcome.faults:
        complain(fault)
    if outcome.late:
        complain(f"a limit cut {counted(outcome.late, 'part')} of the page short; see --timeout")
    if not to_terminal:
        print(one_line(str(args.output)))
    return UNANSWERED if outcome.faults else ANSWERED


def _name(text: str) -> str:
    if text == "-":
        return "standard input"
    return os.path.basename(os.path.abspath(text)) if os.path.exists(text) else text


def _default_output(text: str, name: str) -> Path:
    stem = Path(name.removesuffix(".gz")).stem if os.path.isfile(text) else name
    safe = re.sub(r"[^\w.+-]+", "_", stem)[:MAX_STEM].strip("-._")
    return Path(f"{safe or 'kneser'}.html")
