"""An answer in a results file: as people read it, and exactly."""

import re
from contextlib import suppress
from typing import Any

from kneser.batch import tagged
from kneser.batch.results_file import Record
from kneser.batch.tagged import is_plain
from kneser.common.errors import InvalidInput, SearchTimeout


def readable(value: Any) -> Any:
    """JSON for people and other programs: signatures for triangulations, text for the unusual."""
    if is_plain(value):
        return value
    if isinstance(value, dict):
        return {str(key): readable(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [readable(entry) for entry in value]
    if isinstance(value, type):
        return str(value)
    if hasattr(value, "is_taut") and not value.is_taut:  # only taut angles have a signature
        return readable(value.angles)
    if hasattr(value, "isosig"):
        return value.isosig()
    if hasattr(value, "tolist"):
        return readable(value.tolist())
    try:
        return hex(value) if type(value) is int else re.sub(" at 0x[0-9a-f]+", "", str(value))
    except ValueError:  # it holds an integer with more digits than Python will print
        return f"<{type(value).__name__}>"


def answer_fields(answer: Any) -> Record:
    """The fields that show an answer and let it be rebuilt."""
    try:
        if is_plain(answer):
            return {"answer": answer}
        return {"answer": readable(answer), "value": tagged.encode(answer)}
    except Exception as error:
        raise InvalidInput(
            f"the answer cannot be kept in a results file ({error}); return plain data, "
            "Kneser's values, or named tuples or data classes of them"
        ) from None


def partial_fields(error: BaseException) -> Record:
    """The field that keeps what was known at a timeout, if anything was and it can be stored."""
    with suppress(ValueError):
        if isinstance(error, SearchTimeout) and error.partial is not None:
            return {"value": tagged.encode(error.partial)}
    return {}
