"""Exact cones with "at most one of these" constraints, solved by tree traversal over LPs."""
