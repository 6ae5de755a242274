"""Rays, faces and Hilbert bases of cones."""
