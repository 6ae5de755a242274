"""Exact cones with "at most one of these" constraints, solved by tree traversal over LPs."""

from kneser.lpcore.cone import Cone

__all__ = ["Cone"]
