"""Decision procedures for 3-manifolds."""
