"""Whether two manifolds are homeomorphic."""
