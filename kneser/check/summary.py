"""Saying what many certificates prove."""

from collections.abc import Mapping
from typing import Any

from .reports import basis


class Summary:
    """The report on many files: a line for each, then each theorem once, and a total."""

    def __init__(self) -> None:
        self.proved = 0
        self.definitions: set[str] = set()
        self.theorems: set[str] = set()

    def add(self, described: Mapping[str, Any]) -> str:
        """Count a claim, as `describe` gives it, and return its line."""
        self.proved += 1
        self.definitions.update(described["definitions"])
        self.theorems.update(described["theorems"])
        line = f"Proved: {described['statement']}. Subject: {described['subject']}"
        label = described["label"]
        return line if label is None else f"{line}  Label (not proved): {label!r}"

    def ending(self, files: int) -> str:
        lines = basis(sorted(self.definitions), sorted(self.theorems)) if self.proved else []
        total = f"Total: {self.proved} of {files} proved"
        if self.proved < files:
            total += f"; {files - self.proved} NOT proved"
        return "\n".join([*lines, f"{total}."])
