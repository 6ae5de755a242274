"""Solvers, which decide the linear program at one node of a search tree."""
