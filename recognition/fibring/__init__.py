"""Whether a class is fibred: the searches for yes and for no, and the race between them."""
