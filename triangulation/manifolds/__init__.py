"""Named manifolds: their parameters, their names, and a triangulation of each."""
