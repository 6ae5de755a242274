"""Isotopy of closed surfaces in an ideal triangulation, decided by tightening."""
