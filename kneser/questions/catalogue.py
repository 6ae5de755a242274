"""The records of all the questions."""

import importlib
import pkgutil
from collections.abc import Iterator
from pathlib import Path

from kneser.questions.record import Question


def _records() -> Iterator[Question]:
    for _, name, _ in pkgutil.iter_modules([str(Path(__file__).parent)]):
        if not name.startswith("_") and name not in ("catalogue", "record", "subjects"):
            yield from importlib.import_module(f"kneser.questions.{name}").QUESTIONS


def _by(attribute: str) -> dict[str, Question]:
    records = [record for record in _RECORDS if getattr(record, attribute)]
    indexed = {getattr(record, attribute): record for record in records}
    if len(indexed) < len(records):
        raise ValueError(f"two questions have the same {attribute}")
    return indexed


_RECORDS = tuple(_records())
BY_NAME, BY_FUNCTION, BY_COMMAND = _by("name"), _by("function"), _by("command")

#: The names of the questions that have certificates.
PROVABLE = tuple(name for name, record in BY_NAME.items() if record.prover)
