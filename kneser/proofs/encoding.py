"""Between Kneser's values and the JSON of ``docs/certificate-format.md``."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from kneser.check.core.reading import FORMAT, MAX_ITEM, VERSION
from kneser.common.errors import LimitExceeded
from kneser.lpcore.searches import Tree
from kneser.questions.catalogue import BY_NAME

_ENCODER = json.JSONEncoder(separators=(",", ":"), check_circular=False)


def document(
    question: str,
    options: Mapping[str, Any],
    subject: Any,
    label: str | None,
    answer: Any,
    steps: Iterable[Any],
) -> Iterator[bytes]:
    """The text of a certificate, in parts. Each record and each listed answer has a line."""
    record = BY_NAME[question]
    head = {"format": FORMAT, "version": VERSION, "question": question, "options": dict(options)}
    members = record.subject.encode(subject) | ({} if label is None else {"label": label})
    yield _item(head)[:-1] + b',\n"subject":' + _item(members) + b',\n"answer":'
    encoded = record.answer.encode(answer)
    yield from _array(map(_item, encoded)) if isinstance(encoded, Iterator) else [_item(encoded)]
    yield b',\n"steps":'
    yield from _array(records(steps))
    yield b"}\n"


def records(steps: Iterable[Any]) -> Iterator[bytes]:
    """The text of each record. A step is a record, its text, or a tree that makes several."""
    for step in steps:
        if isinstance(step, Tree):
            yield from (_fitting(b'["tree",%b]' % chunk) for chunk in step.chunks())
        else:
            yield step if isinstance(step, bytes) else _item(step)


def hashable(value: Any) -> Any:
    """JSON with tuples for its arrays."""
    return tuple(map(hashable, value)) if type(value) is list else value


def _array(items: Iterable[bytes]) -> Iterator[bytes]:
    yield b"["
    for count, item in enumerate(items):
        yield b",\n" if count else b"\n"
        yield item
    yield b"\n]"


def _item(value: Any) -> bytes:
    try:
        return _fitting(_ENCODER.encode(value).encode())
    except ValueError as error:
        raise LimitExceeded(
            "an integer is too long for Python to write; raise PYTHONINTMAXSTRDIGITS"
        ) from error


def _fitting(text: bytes) -> bytes:
    if len(text) >= MAX_ITEM:
        raise LimitExceeded(f"a certificate cannot hold an item of over {MAX_ITEM:,} characters")
    return text
