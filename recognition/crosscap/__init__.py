"""The crosscap number of a knot: the search for spanning surfaces, and those of a diagram."""
