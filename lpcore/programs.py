"""Integer programs with exclusion, and their searches: what other layers use of them."""

from kneser.lpcore.model.program import Program, Range, Solution
from kneser.lpcore.model.system import SparseRow, sparse
from kneser.lpcore.tree.program_search import Minimisation, Search, Unbounded

__all__ = [
    "Minimisation",
    "Program",
    "Range",
    "Search",
    "Solution",
    "SparseRow",
    "Unbounded",
    "sparse",
]
