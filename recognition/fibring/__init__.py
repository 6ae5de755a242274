"""Whether a class is fibred: a search for yes, three for no, and the race between them."""
