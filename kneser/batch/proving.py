"""Certificates in a batch. They travel back as bytes, so workers need no shared disk."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import kneser
from kneser.batch.outcomes import Proved
from kneser.common.errors import InvalidInput

#: The question that ``prove`` has for each function of Kneser's.
QUESTIONS = {
    "is_sphere": "sphere",
    "is_ball": "ball",
    "is_solid_torus": "solid-torus",
    "is_unknot": "unknot",
    "is_zero_efficient": "zero-efficient",
    "is_irreducible": "irreducible",
    "is_haken": "haken",
    "summands": "summands",
    "vertex_surfaces": "vertex-surfaces",
    "strict_angle_structure": "strict-angle-structure",
    "taut_structures": "taut-structures",
}


def prover(function: Callable[[Any], Any], *, plain: bool = False) -> Callable[[Any], Proved]:
    """A function that gives the same answers with their certificates, gzipped unless ``plain``.

    One of Kneser's own, perhaps with keywords bound by ``partial``, is replaced by ``prove``. Any
    other must return a certificate itself.
    """
    bound = partial(function)
    name = getattr(bound.func, "__name__", "")
    if name in QUESTIONS and bound.func is getattr(kneser, name) and not bound.args:
        function = partial(kneser.prove, QUESTIONS[name], **bound.keywords)
    return partial(_prove, function, "answer.json" if plain else "answer.cert")


def _prove(function: Callable[[Any], object], name: str, subject: Any) -> Proved:
    certificate = function(subject)
    if not isinstance(certificate, kneser.Certificate):
        raise InvalidInput(
            f"to keep certificates the function must return one, not {type(certificate).__name__}; "
            "call kneser.prove in it"
        )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        certificate.save(path)
        return Proved(certificate.answer, path.read_bytes())
