"""Families of triangulations, built from their parameters."""
