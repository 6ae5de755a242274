"""The inputs of a command, as rows."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from kneser.batch.outcomes import Failed
from kneser.common.errors import InvalidInput, KneserError
from kneser.triangulation.formats.names import input_suffix
from kneser.triangulation.formats.row import Row
from kneser.triangulation.formats.text import names_file


def input_rows(args: Namespace, *, links: bool = False) -> Iterator[Row | Failed]:
    """The entries of all the inputs. A file that cannot be read counts as one bad entry."""
    for text in args.inputs:
        if text != "-" and not names_file(text) and not os.path.lexists(text):
            yield Row(text, "", args.format)  # without the readers of files, which load slowly
            continue

        from kneser.triangulation.formats.reading import arguments, rows

        try:
            diagrams = rows(text, args.format, links=True) if links and _is_rga(text) else iter(())
            first = list(islice(diagrams, 1))
            yield from (
                chain(first, diagrams) if first else arguments(text, args.format, args.column)
            )
        except KneserError as error:
            yield Failed(error, text)


def _is_rga(text: str) -> bool:
    return input_suffix(text) == ".rga"


def peek(rows: Iterable[Row | Failed]) -> tuple[list[Row | Failed], Iterator[Row | Failed]]:
    """The first two rows, or as many as there are, and then all the rows."""
    source = iter(rows)
    first = list(islice(source, 2))
    return first, chain(first, source)


def protect_inputs(args: Namespace) -> None:
    """Refuse to write over an input."""
    for target in args.output, getattr(args, "certificate", None):
        if target is not None and target.is_file():
            for text in args.inputs:
                if os.path.isfile(text) and target.samefile(text):
                    raise InvalidInput(f"{target} is also an input; write to another file")
