"""Checking one certificate."""

import os
import shutil
import tempfile
from collections.abc import Callable
from dataclasses import replace
from typing import IO, Any

from . import questions
from .core.claims import MAX_LABEL, Claim, read_subject
from .core.reading import Steps, read
from .core.trace import Step
from .core.values import Refusal, members, require

Check = Callable[[IO[bytes]], Claim]


def check(file: IO[bytes], trace: Step | None = None) -> Claim:
    """The claim of the certificate in a seekable file. Raises `Refusal` unless it is proved.

    An empty ``trace`` is filled with the argument, and with the steps as they were replayed.
    """
    return judge(*read(file, trace), trace)


def judge(header: dict[str, Any], steps: Steps, trace: Step | None = None) -> Claim:
    """`check`, once the header has been read."""
    name, options = header["question"], header["options"]
    question = questions.named(name)
    steps.require_version(question.version, f"the question {name}")
    members(options, "the options", *question.options)
    label = _take_label(header["subject"], steps)
    kind, subject = read_subject(question.subjects, header["subject"], steps)
    claim = Claim(name, options, kind, header["subject"][kind], header["answer"], label)
    try:
        argument = question.rule(subject, claim, steps)
        if not argument:
            raise Refusal("the steps do not prove the answer")
        steps.finish()
    except Refusal as refusal:
        raise Refusal(f"at step {steps.taken}: {refusal}" if steps.taken else refusal) from None
    except ValueError as error:  # from a rule that puts a product of the file's numbers into words
        if "integer string conversion" not in str(error):
            raise
        raise Refusal(f"at step {steps.taken}: a computed integer has too many digits") from None
    if trace is not None:
        trace.text = argument
    return replace(claim, theorems=tuple(sorted(map(str, steps.theorems))))


def check_path(path: str | os.PathLike[str], check: Check = check) -> Claim:
    """``check`` for a named file, which may be a pipe."""
    require("\0" not in os.fspath(path), "the file's name holds a null character")
    try:
        with open(path, "rb") as file:
            if file.seekable():
                return check(file)
            with tempfile.TemporaryFile() as copy:
                shutil.copyfileobj(file, copy)
                return check(copy)
    except OSError as error:
        raise Refusal(f"the file cannot be read: {error.strerror or error}") from None
    except MemoryError:
        raise Refusal("there is not enough memory to check it") from None


def _take_label(subject: Any, steps: Steps) -> str | None:
    """Remove the label from a subject, if it has one, and return it."""
    if type(subject) is not dict or "label" not in subject:
        return None
    steps.require_version(2, "a label")
    label = subject.pop("label")
    fits = type(label) is str and len(label) <= MAX_LABEL
    require(fits, f"a label must be a string of at most {MAX_LABEL} characters")
    return str(label)
