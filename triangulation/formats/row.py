"""One entry of an input file, which may be decoded later and in another process."""

from __future__ import annotations

from typing import NamedTuple

from kneser.common.errors import InvalidInput
from kneser.triangulation.formats.cells import SPREADSHEET_ERROR
from kneser.triangulation.formats.fillings import Slope
from kneser.triangulation.formats.text import parse
from kneser.triangulation.links.link import Link
from kneser.triangulation.triangulation import Triangulation

_RUINED = (
    "a spreadsheet ran this entry as a formula, and left only its error; "
    "import the original again, with that column as text"
)


class Row(NamedTuple):
    """An entry's own text, its label, and where it stands.

    ``content`` holds the value or the error where reading the file already gave it. ``folders``
    are the labels of the packets that enclose the entry in a Regina file, outermost first.
    ``slopes`` are those along which a SnapPea file's cusps were filled to give ``content``.
    """

    text: str
    label: str = ""
    format: str | None = None
    file: str = ""
    line: int = 0
    folders: tuple[str, ...] = ()
    content: Triangulation | Link | InvalidInput | None = None
    slopes: tuple[Slope, ...] = ()

    def value(self) -> Triangulation | Link:
        """Decode the entry, or raise `InvalidInput` with the file and line."""
        content = self.content
        if content is None:
            try:
                return parse(self.text, self.format)
            except InvalidInput as error:
                content = InvalidInput(_RUINED) if SPREADSHEET_ERROR.fullmatch(self.text) else error
        if isinstance(content, InvalidInput):
            raise located(content, self.file, self.line) from None
        return content


def located(error: InvalidInput, file: str, line: int = 0) -> InvalidInput:
    """The same error, with its place in front."""
    if not file:
        return error
    if line or str(error).startswith("line "):
        return type(error)(f"{file}, line {line}: {error}" if line else f"{file}, {error}")
    return type(error)(f"{file}: {error}")
