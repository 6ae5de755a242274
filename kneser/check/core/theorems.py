"""How a rule names a result that it trusts."""

from typing import NamedTuple


class Theorem(NamedTuple):
    """A result that is not checked. The statement gives its hypotheses."""

    name: str
    statement: str
    source: str

    def __str__(self) -> str:
        return f"{self.name}: {self.statement} ({self.source})"


#: The source of a result whose proof is in the pages of ``docs/format``.
IN_THE_FORMAT = "proved in the certificate format"
