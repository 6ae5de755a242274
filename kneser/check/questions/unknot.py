"""Whether a knot is trivial: that is, whether its exterior is a solid torus."""

from . import solid_torus

QUESTION = solid_torus.QUESTION
