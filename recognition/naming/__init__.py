"""Naming a manifold: from the structure of a triangulation, or by meeting a census entry."""
