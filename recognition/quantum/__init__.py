"""Quantum invariants, computed exactly as state sums."""
