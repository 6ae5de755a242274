"""Text for people: messages, tables and exit statuses."""

import sys
from collections.abc import Iterable, Sequence

from kneser.common.wording import noun_for

ANSWERED, UNANSWERED, WRONG_CALL = 0, 1, 2

#: What a shell reports for a process ended by SIGINT or SIGPIPE.
INTERRUPTED, PIPE_CLOSED = 130, 141


def one_line(text: str) -> str:
    """The text with its line breaks, tabs and terminal controls made harmless."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def complain(message: str) -> None:
    print(f"kneser: {one_line(message)}", file=sys.stderr)


def word(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "-" if value is None else str(value)


def counted(count: int, noun: str) -> str:
    """A number and its noun. The digits are not grouped, so that a script can read them."""
    return f"{count} {noun_for(count, noun)}"


def table(rows: Iterable[Sequence[object]]) -> str:
    """Rows in aligned columns. The last column is not padded, so it may be long."""
    cells = [[word(value) for value in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join("  ".join([*map(str.ljust, row[:-1], widths), row[-1]]) for row in cells)
