"""The geometric decomposition: spheres, then tori, then a witness for each piece."""
