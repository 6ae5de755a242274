"""The errors that Kneser raises. Each message names the cause and, where there is one, a remedy."""

from typing import Any


class KneserError(Exception):
    """The base of every error that Kneser raises on purpose."""


class InvalidInput(KneserError, ValueError):
    """Text, a file or an argument is malformed."""


class PreconditionError(KneserError, ValueError):
    """The input is well formed, but the question or operation does not apply to it."""


class SearchTimeout(KneserError, TimeoutError):
    """The time limit passed before there was an answer. This never means "no".

    ``partial`` is what was known by then, such as the surfaces listed so far or the bounds
    reached. It is None where there is nothing to keep.
    """

    partial: Any = None


class Undecided(KneserError):
    """Every witness was tried within ``effort``, and none was found. This never means "no"."""


class LimitExceeded(KneserError):
    """The work would pass a stated limit on size or memory."""


class InvalidCertificate(KneserError):
    """A certificate is malformed, or does not prove its claim."""


def timed_out(seconds: float, partial: object = None) -> SearchTimeout:
    """The error for a time limit, whether the search noticed it or its process was stopped."""
    error = SearchTimeout(f"no answer within the timeout of {seconds:g} s; allow more time")
    error.partial = partial
    return error
