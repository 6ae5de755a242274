"""The signs of homeomorphisms that the covers of one degree exclude."""

from collections import Counter
from collections.abc import Sequence
from math import isqrt
from typing import Any

from ...core.reading import Steps
from ...core.theorems import IN_THE_FORMAT, Theorem
from ...core.triangulation import Table, Triangulation
from ...core.values import array, index, require
from ..covers import Covers, Work
from ..homology import homology
from ..markings import Marked
from ..records import take
from .groups import linking_type, outline
from .meetings import rewritten

LINKING_FORM = Theorem(
    "The linking form",
    "for a compact oriented manifold with its boundary components coned to points, and an odd "
    "prime p, the format's formula gives a symmetric form on H^1 with coefficients modulo p; a "
    "homeomorphism multiplies it by 1 if it keeps the orientation, and by -1 if not",
    "Seifert, Verschlingungsinvarianten, 1933; " + IN_THE_FORMAT,
)

MAX_DEGREE, MAX_PRIME, MAX_WORK = 30, 1 << 16, 300_000_000

#: A tetrahedron of a cover costs as much as this many steps.
TETRAHEDRON = 500


def excluded_by_covers(roots: Sequence[Marked], steps: Steps, degree: Any, p: Any) -> set[int]:
    """Take a reduction and a list of faces for each manifold, and compare their covers."""
    degree, p = index(degree, "the degree", MAX_DEGREE + 1), index(p, "the prime", MAX_PRIME)
    require(degree, "the degree must be positive")
    is_prime = p % 4 == 3 and all(p % q for q in range(2, isqrt(p) + 1))
    require(is_prime or not p, "the prime must be 0, or a prime that is 3 modulo 4")
    work = Work(MAX_WORK, "listing the covers")
    spectra = []
    for root in roots:
        piece, _ = rewritten(root, steps)
        require(not piece.unglued, "covers are listed only of a table without unglued faces")
        (listed,) = take(steps, "faces", 1)
        faces = [index(face, "a face", 4 * piece.size) for face in array(listed, "the faces")]
        spectra.append([_invariants(t, p, work) for t in Covers(piece, faces, degree, work)])
    ours, theirs = spectra
    excluded = {
        sign
        for sign in (1, -1)
        if Counter(ours) != Counter((x, rank, symbol * sign**rank) for x, rank, symbol in theirs)
    }
    with steps.step() as step:
        steps.uses(*[LINKING_FORM] * bool(p))
        step.text = (
            f"List the connected covers of degree {degree}: there are {len(ours)} and "
            f"{len(theirs)}. Compare their boundaries and homology"
        ) + (f", and their linking forms modulo {p}." if p else ".")
    return excluded


def _invariants(table: Table, p: int, work: Work) -> tuple[object, int, int]:
    work.spend(TETRAHEDRON * len(table))
    t = Triangulation(table)
    has_torsion = p and any(order % p == 0 for order in homology(t).torsion)
    return outline(t), *(linking_type(t, p, work) if has_torsion else (0, 1))
