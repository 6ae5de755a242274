"""The dialects of isomorphism signatures: plain, taut, and decorated by SnapPy."""

from __future__ import annotations

import re
from pathlib import Path

from kneser.common.errors import InvalidInput
from kneser.common.library_process import LibraryProcess
from kneser.common.run import Run
from kneser.triangulation.exports.peers import require_peer
from kneser.triangulation.exports.snappea import obstacle
from kneser.triangulation.formats import snappea
from kneser.triangulation.formats.fillings import apply_fillings, read_slopes, split_fillings
from kneser.triangulation.syntax.tokens import DIGITS, excerpt
from kneser.triangulation.triangulation import Triangulation

_TAUT = re.compile(r"([012]+)(?:_\S*)?")
_DIGIT = "[A-Za-z0-9+-]"

#: One integer of a decoration: a letter, or a letter that announces the number of its digits.
_INTEGER = re.compile(
    "|".join(
        ["[a-pB-P]", *(f"[{x}{x.upper()}]{_DIGIT}{{{n}}}" for n, x in enumerate("rstuvwxyz", 1))]
    )
)

_SNAPPY = LibraryProcess(
    "SnapPy", Path(__file__).with_name("snappy_server.py"), "check that 'import snappy' works"
)


def read(text: str) -> Triangulation:
    """Decode a signature in any dialect, and carry out its fillings."""
    signature, fillings = split_fillings(text.strip())
    t = unfilled(signature)
    if not fillings:
        return t
    slopes = read_slopes(fillings)
    return apply_fillings(_with_snappy_curves(signature, t), slopes)


def unfilled(signature: str) -> Triangulation:
    """Decode a signature without fillings. What follows ``_`` is checked, and then ignored."""
    plain, _, suffix = signature.partition("_")
    t = Triangulation.from_isosig(plain)
    if taut := _TAUT.fullmatch(suffix):
        if len(taut[1]) != t.size:
            raise InvalidInput(
                f"the taut signature {excerpt(signature)} has {len(taut[1])} digits "
                f"for {t.size} tetrahedra"
            )
    elif suffix and _INTEGER.sub("", suffix):
        raise InvalidInput(
            f"{excerpt(suffix)} after the signature is neither taut angles nor SnapPy's decoration"
        )
    return t


def _with_snappy_curves(signature: str, t: Triangulation) -> Triangulation:
    """Have SnapPy interpret a decoration, which refers to curves that its own algorithm picks.

    SnapPy may end its process on a triangulation or decoration that it does not expect, so both
    are checked first.
    """
    if (reason := obstacle(t)) is not None:
        raise InvalidInput(f"a filling cannot be read on this signature: {reason}")
    _check_decoration(signature, len(t.boundary_components))
    require_peer("snappy", "a filling in SnapPy's peripheral curves")
    if (text := _SNAPPY.ask(("snappea_file", signature), Run())) is None:
        raise InvalidInput(f"SnapPy cannot read {excerpt(signature)}")
    return snappea.read(text).triangulation


def _check_decoration(signature: str, cusps: int) -> None:
    """A decoration is an order of the cusps, a matrix for each cusp, or both."""
    suffix = signature.partition("_")[2]
    numbers = [] if _TAUT.fullmatch(suffix) else list(map(_integer, _INTEGER.findall(suffix)))
    if not cusps or len(numbers) not in (cusps, 4 * cusps, 5 * cusps):
        raise InvalidInput(
            f"a filling needs a meridian and longitude for each cusp, and {excerpt(signature)} "
            "does not give them; use the result of SnapPy's triangulation_isosig()"
        )
    start = 0 if len(numbers) == 4 * cusps else cusps
    order, entries = numbers[:start], numbers[start:]
    matrices = (entries[i : i + 4] for i in range(0, len(entries), 4))
    if (
        sorted(order) != list(range(len(order)))
        or any(abs(a * d - b * c) != 1 for a, b, c, d in matrices)
        or max(map(abs, numbers)) >= 1 << 20
    ):
        raise InvalidInput(f"the decoration of {excerpt(signature)} is no change of basis")


def _integer(token: str) -> int:
    digits = [DIGITS[x] for x in token[1:] or token.lower()]
    size = sum(digit << 6 * i for i, digit in enumerate(digits))
    return -size if token[0].isupper() else size
