"""Triangulations written for other programs."""
