"""Triangulations from files that list every gluing from both sides."""

from collections.abc import Sequence

from kneser.common.errors import InvalidInput
from kneser.triangulation.core._gluings import from_tables
from kneser.triangulation.triangulation import Triangulation


def from_both_sides(neighbours: Sequence[int], codes: Sequence[int]) -> Triangulation:
    """Build from four neighbours (-1 for none) and permutation codes for each tetrahedron."""
    try:
        return from_tables(Triangulation, neighbours, codes)
    except OverflowError:
        raise InvalidInput("a gluing names a tetrahedron that does not exist") from None
    except ValueError as error:
        raise InvalidInput(f"the gluings are inconsistent: {error}") from None
