"""The boundary slopes of a manifold that is bounded by one torus."""
