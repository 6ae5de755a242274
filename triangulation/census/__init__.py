"""Censuses: every triangulation of a given size, once up to isomorphism."""
