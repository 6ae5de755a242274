"""The parser, and the options that several commands share."""

import argparse
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from kneser.common.errors import InvalidInput
from kneser.common.run import SOLVERS

#: The options that go to the library under the same names.
SEARCH_KEYWORDS = ("seed", "threads", "timeout", "solver", "audit", "shortcuts")

_SPREADING = """For a single input, --jobs and --scheduler share its long searches among workers.
A checkpoint is kept beside the output or certificate, for --resume."""


class Parser(argparse.ArgumentParser):
    """Takes only unabbreviated flags, and reports a wrong call in one line.

    A word with a single leading hyphen is a value, such as the signature of a large triangulation
    or a negative number, unless the command switches on ``short_flags``.
    """

    short_flags = False

    def __init__(self, command: str, description: str | None) -> None:
        super().__init__(
            prog=f"kneser {command}",
            description=description,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
            add_help=False,
        )
        self.add_argument("--help", action="help", help="show this help")

    def read(self, words: list[str]) -> argparse.Namespace:
        """Parse a command line, in which flags may stand anywhere among the inputs.

        The result's ``defaults`` names the options that have their default values.
        """
        if "-h" in words and not self.short_flags:  # which is no signature
            words = ["--help"]
        args = self.parse_args(words) if "--" in words else self.parse_intermixed_args(words)
        args.defaults = frozenset(k for k, v in vars(args).items() if v == self.get_default(k))
        return args

    def error(self, message: str) -> NoReturn:
        raise InvalidInput(f"{message} (see {self.prog} --help)")

    def _parse_optional(self, arg_string: str) -> Any:
        if self.short_flags or arg_string.startswith("--"):
            return super()._parse_optional(arg_string)
        return None


def whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit()) or int(text) < least:
            raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} up")
        return int(text)

    return parse


def seconds(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds")
    return value


def output_file(text: str) -> Path | None:
    """The file to write, or None for standard output."""
    return None if text in ("-", "/dev/stdout") else Path(text)


def add_inputs(parser: Parser, operands: str = "") -> None:
    """Add the list of triangulations or knots, and every option of a batch."""
    add_subjects(parser, operands)
    add_batch(parser)


def add_subjects(parser: Parser, operands: str = "", also: str = "") -> None:
    """Add the inputs and their format. ``also`` names further kinds of input, for the help."""
    from kneser.triangulation.formats.names import FORMATS

    parser.usage = f"%(prog)s {operands}{' ' * bool(operands)}[options] INPUT..."
    parser.add_argument(
        "inputs",
        nargs="+",
        metavar="INPUT",
        help=f"a signature, name or knot code; a file; {also}or - for standard input",
    )
    parser.add_argument(
        "--format",
        choices=FORMATS,
        metavar="FORMAT",
        help=f"how the inputs are written, where that is not evident: {', '.join(FORMATS)}",
    )
    parser.add_argument(
        "--column",
        type=lambda text: whole_number(1)(text) if text.isdigit() else text,
        metavar="NAME",
        help="the column of a table that holds the inputs: its heading, or its number from 1",
    )


def add_batch(parser: Parser) -> None:
    group = parser.add_argument_group("output and batches")
    group.add_argument("--json", action="store_true", help="a line of JSON for each input")
    group.add_argument("--output", type=output_file, metavar="FILE", help="write to this file")
    group.add_argument(
        "--timeout", type=seconds, metavar="SECONDS", help="the time allowed for each input"
    )
    add_workers(group)


def add_workers(group: Any, *aliases: str) -> None:
    group.add_argument(
        "--resume", action="store_true", help="finish an interrupted run with the same output"
    )
    group.add_argument(
        "--jobs",
        *aliases,
        type=whole_number(1),
        metavar="N",
        help="local processes (default for many inputs: one for each core)",
    )
    group.add_argument("--scheduler", metavar="ADDRESS", help="use this Dask scheduler's workers")
    group.add_argument(
        "--progress",
        action=argparse.BooleanOptionalAction,
        help="show a progress bar (default: for long runs in a terminal)",
    )


def add_search(parser: Parser, *, lp: bool = True, shortcuts: bool = False) -> None:
    group = parser.add_argument_group("the search", _SPREADING if lp else None)
    group.add_argument("--seed", type=int, default=0, metavar="N", help="for random choices")
    group.add_argument(
        "--threads", type=whole_number(1), default=1, metavar="N", help="threads for each input"
    )
    if lp:
        group.add_argument("--solver", choices=SOLVERS, default="auto", help="the LP solver")
        group.add_argument(
            "--audit", action="store_true", help="have pplpy decide every leaf and ray again"
        )
    if shortcuts:
        group.add_argument(
            "--shortcuts",
            action=argparse.BooleanOptionalAction,
            default=True,
            help="let cheap invariants answer before the LP search (default: they may)",
        )


def add_method(parser: Parser) -> None:
    from kneser.lpcore.cone import METHODS

    parser.add_argument("--method", choices=METHODS, default="auto", help="how rays are listed")


def add_certificates(parser: Parser) -> None:
    group = parser.add_argument_group("certificates, which kneser verify checks")
    group.add_argument(
        "--certificate", type=Path, metavar="FILE", help="save the proof for a single input"
    )
    group.add_argument(
        "--certificates",
        type=Path,
        metavar="DIR",
        help="save a proof for each input, as 000001.cert and so on",
    )


def wants_certificates(args: argparse.Namespace) -> bool:
    return any(getattr(args, name, None) for name in ("certificate", "certificates"))


def search_keywords(args: argparse.Namespace) -> dict[str, Any]:
    """The library's keywords for the options of :func:`add_search`, if the command has them."""
    if not hasattr(args, "seed"):
        return {}
    return {name: getattr(args, name) for name in SEARCH_KEYWORDS if hasattr(args, name)}
