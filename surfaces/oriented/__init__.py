"""Transversely oriented normal surfaces in a given class of H¹."""
