"""The entry point: choose the subcommand, and turn every failure into one line and a status."""

import importlib
import io
import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from kneser.cli.options import Parser
from kneser.cli.terminal import INTERRUPTED, PIPE_CLOSED, UNANSWERED, WRONG_CALL, complain
from kneser.common.atomic import is_write_fault
from kneser.common.errors import InvalidInput, KneserError
from kneser.common.version import VERSION

HELP = """\
usage: kneser COMMAND [options] INPUT...

Computational 3-manifold topology, with certificates.

commands:
{commands}

An INPUT is an isomorphism signature, a census name such as m004, a PD code, a
file (.rga, .tri, or a list), or - for standard input.

examples:
  kneser info cPcbbbiht
  kneser is sphere eLAkaccddjgjqc --certificate sphere.cert
  kneser summands list.txt --output results.jsonl --resume

Exit status: 0 if every input was answered, yes or no; 1 if one was not; 2 for
a wrong call, or output that cannot be written. "kneser COMMAND --help" lists a
command's options, and "kneser --version" gives the release."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, or the process's, and return its exit status."""
    _prepare_streams()
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        _discard_output()
        return PIPE_CLOSED
    except KeyboardInterrupt:
        complain("interrupted")
        return INTERRUPTED
    except KneserError as error:
        complain(str(error))
        return WRONG_CALL if isinstance(error, InvalidInput) else UNANSWERED
    except MemoryError:
        complain("out of memory")
        return UNANSWERED
    except OSError as error:
        complain(str(error))
        _discard_output()
        return WRONG_CALL if is_write_fault(error) else UNANSWERED


def _dispatch(words: list[str]) -> int:
    if words[:1] == ["help"]:
        words = [*words[1:2], "--help"]
    if not words or words[0] in ("-h", "--help"):
        summaries = _summaries()
        width = max(map(len, summaries))
        lines = (f"  {name:<{width}}  {summary}" for name, summary in summaries.items())
        print(HELP.format(commands="\n".join(lines)), file=sys.stdout if words else sys.stderr)
        return 0 if words else WRONG_CALL
    name = words[0]
    if name == "--version":
        print(f"kneser {VERSION}")
        return 0
    command = _command(name)
    parser = Parser(name, command.help)
    command.configure(parser)
    parser.set_defaults(command=name)
    try:
        args = parser.read(words[1:])
    except SystemExit:  # the help has been printed
        return 0
    try:
        return command.run(args)
    except KeyboardInterrupt:
        target = getattr(args, "output", None) or getattr(args, "certificate", None)
        if not (target and hasattr(args, "resume")):
            raise
        complain("interrupted; the same command with --resume will finish the work")
        return INTERRUPTED


class _Command(NamedTuple):
    help: str
    configure: Callable[[Parser], None]
    run: Callable[[Namespace], int]


def _command(name: str) -> _Command:
    """The command that has a file of this name, or else that follows from a question's record."""
    if path := _files().get(name):
        module = importlib.import_module(f"kneser.cli.commands.{path.stem}")
        return _Command(module.__doc__ or "", module.configure, module.run)

    from kneser.cli import records
    from kneser.questions.catalogue import BY_COMMAND

    if " " not in name and (record := BY_COMMAND.get(name)):
        configure, run = partial(records.configure, record), partial(records.run, record)
        return _Command(record.help, configure, run)
    words = f"is {name.replace('_', '-').removeprefix('is-')}"  # for "sphere" or "is_sphere"
    advice = (
        f'try "kneser {words}"' if words in BY_COMMAND else f"they are {', '.join(_summaries())}"
    )
    raise InvalidInput(f"{name!r} is not a command; {advice}")


def _files() -> dict[str, Path]:
    paths = Path(__file__).with_name("commands").glob("[a-z]*.py")
    return {path.stem.rstrip("_").replace("_", "-"): path for path in paths}


def _summaries() -> dict[str, str]:
    """The first line of each command's help, in alphabetical order."""
    from kneser.questions.catalogue import BY_COMMAND

    helps = {name: record.help for name, record in BY_COMMAND.items() if " " not in name}
    for name, path in _files().items():
        # A command's file starts with its help. Importing them all would take far longer.
        helps[name] = path.read_text(encoding="utf-8").removeprefix('"""')
    return {name: helps[name].partition("\n")[0] for name in sorted(helps)}


def _prepare_streams() -> None:
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:  # closed by the caller
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    if isinstance(sys.stdout, io.TextIOWrapper):  # a label must not fail in an ASCII locale
        sys.stdout.reconfigure(errors="backslashreplace")


def _discard_output() -> None:
    """Keep Python from trying a broken standard output once more as it exits."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
