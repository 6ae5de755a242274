"""Certificates in a batch. They travel back as bytes, so workers need no shared disk."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from kneser.batch.outcomes import Proved
from kneser.common.errors import InvalidInput
from kneser.proofs.certificate import Certificate
from kneser.proofs.proving import prove
from kneser.questions.catalogue import BY_FUNCTION


def prover(function: Callable[[Any], Any], *, plain: bool = False) -> Callable[[Any], Proved]:
    """A function that gives the same answers with their certificates, gzipped unless ``plain``.

    One of Kneser's own, perhaps with keywords bound by ``partial``, is replaced by ``prove``. Any
    other must return a certificate itself.
    """
    bound = partial(function)
    record = BY_FUNCTION.get(getattr(bound.func, "__name__", ""))
    if record and record.prover and bound.func is record.public_function() and not bound.args:
        function = partial(prove, record.name, **bound.keywords)
    return partial(_prove, function, "answer.json" if plain else "answer.cert")


def _prove(function: Callable[[Any], object], name: str, subject: Any) -> Proved:
    certificate = function(subject)
    if not isinstance(certificate, Certificate):
        raise InvalidInput(
            f"to keep certificates the function must return one, not {type(certificate).__name__}; "
            "call kneser.prove in it"
        )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        certificate.save(path)
        return Proved(certificate.answer, path.read_bytes())
