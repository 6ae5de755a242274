"""Homology and the fundamental group."""
