"""Generalised triangulations of 3-manifolds."""
