"""Numbers in text, and text in messages."""

import re
import string

from kneser.common.arguments import integer
from kneser.common.errors import InvalidInput
from kneser.triangulation.syntax.limits import MAX_INDEX_DIGITS

#: The value of each digit of a signature.
DIGITS = {digit: i for i, digit in enumerate(string.ascii_letters + string.digits + "+-")}

_INTEGER = re.compile(rf"[-+]?[0-9]{{1,{MAX_INDEX_DIGITS}}}")


def signature_generation(value: object) -> int:
    """Return the argument ``generation`` if it is 1 or 2."""
    number = value if type(value) is int else integer(value, "generation")
    if number not in (1, 2):
        raise InvalidInput(f"generation must be 1 or 2; got {number}")
    return number


def excerpt(text: str) -> str:
    """Quote the start of ``text`` for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def small_integer(token: str, meaning: str) -> int:
    """Read an integer that fits a machine word; ``meaning`` says what it stands for."""
    if not _INTEGER.fullmatch(token):
        raise InvalidInput(
            f"{meaning} must be an integer of at most {MAX_INDEX_DIGITS} digits, "
            f"not {excerpt(token)}"
        )
    return int(token)


def small_integers(tokens: list[str], meaning: str) -> list[int]:
    """Read many, as :func:`small_integer` does."""
    if all(map(_INTEGER.fullmatch, tokens)):
        return list(map(int, tokens))
    return [small_integer(token, meaning) for token in tokens]
