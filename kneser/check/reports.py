"""Saying what certificates prove, in words and as JSON."""

import os
from typing import Any

from . import questions
from .checking import Check, check, check_path
from .core.claims import Claim, name_subject
from .core.values import Refusal, require


def outcome_of(path: str, check: Check = check) -> dict[str, Any]:
    """The claim that a file proves, or the ``error`` for which it is refused."""
    try:
        require(not os.path.isdir(path), "the folder holds no .cert file")
        return describe(check_path(path, check))
    except Refusal as refusal:
        return {"error": str(refusal)}


def describe(claim: Claim) -> dict[str, Any]:
    """A proved claim as JSON. Its ``text`` is the whole report for people."""
    question = questions.named(claim.question)
    statement = question.statement(claim)
    subject = name_subject(question.subjects, claim.kind, claim.subject)
    lines = [f"Proved: {statement}.", f"Subject: {subject}"]
    if claim.label is not None:  # quoted, so that no label can pass for a line of ours
        lines.append(f"Label (not proved): {claim.label!r}")
    lines += basis(list(question.definitions), list(claim.theorems))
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


def basis(definitions: list[str], theorems: list[str]) -> list[str]:
    """The lines that say what a claim rests on."""
    uses = [f"Uses: {theorem}." for theorem in theorems or ["only arithmetic"]]
    return [*(f"Definition: {definition}." for definition in definitions), *uses]
