"""Searches for one surface with given properties."""
