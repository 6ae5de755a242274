"""The geometric decomposition (spheres, tori, then a geometry for each piece), and its uses."""
