"""The searches of a cone, their scheduler and their proofs: what other layers use of them."""

from kneser.lpcore.model.matrices import integer_rows, listed
from kneser.lpcore.model.system import System, null_basis, sparse
from kneser.lpcore.solvers._solver import primitive
from kneser.lpcore.tree.ahead import on_threads, walk
from kneser.lpcore.tree.choices import stream_choices
from kneser.lpcore.tree.cone_problem import ConeProblem
from kneser.lpcore.tree.positive import positive_point
from kneser.lpcore.tree.proof import SPOOL_SIZE, Tree
from kneser.lpcore.tree.scheduler import Scheduler
from kneser.lpcore.tree.search import PointSearch, ray_search, stream_rays
from kneser.lpcore.tree.subtrees import Order, Outcome, Problem, Subtree, Walk

__all__ = [
    "SPOOL_SIZE",
    "ConeProblem",
    "Order",
    "Outcome",
    "PointSearch",
    "Problem",
    "Scheduler",
    "Subtree",
    "System",
    "Tree",
    "Walk",
    "integer_rows",
    "listed",
    "null_basis",
    "on_threads",
    "positive_point",
    "primitive",
    "ray_search",
    "sparse",
    "stream_choices",
    "stream_rays",
    "walk",
]
