"""Local moves, simplification and the Pachner graph."""
