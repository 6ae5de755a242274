"""Saying what certificates prove, in words and as JSON."""

from collections.abc import Mapping
from typing import Any

from . import questions
from .core.claims import Claim, name_subject


def describe(claim: Claim) -> dict[str, Any]:
    """A proved claim as JSON. Its ``text`` is the whole report for people."""
    question = questions.named(claim.question)
    statement = question.statement(claim)
    subject = name_subject(question.subjects, claim.kind, claim.subject)
    lines = [f"Proved: {statement}.", f"Subject: {subject}"]
    if claim.label is not None:  # quoted, so that no label can pass for a line of ours
        lines.append(f"Label (not proved): {claim.label!r}")
    lines += _basis(list(question.definitions), list(claim.theorems))
    return {
        "question": claim.question,
        "options": claim.options,
        "subject": subject,
        "label": claim.label,
        "answer": claim.answer,
        "statement": statement,
        "definitions": list(question.definitions),
        "theorems": list(claim.theorems),
        "text": "\n".join(lines),
    }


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
        lines = _basis(sorted(self.definitions), sorted(self.theorems)) if self.proved else []
        total = f"Total: {self.proved} of {files} proved"
        if self.proved < files:
            total += f"; {files - self.proved} NOT proved"
        return "\n".join([*lines, f"{total}."])


def _basis(definitions: list[str], theorems: list[str]) -> list[str]:
    uses = [f"Uses: {theorem}." for theorem in theorems or ["only arithmetic"]]
    return [*(f"Definition: {definition}." for definition in definitions), *uses]
