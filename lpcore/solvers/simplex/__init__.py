"""The kernel: an exact dual simplex method on dense tableaux."""
