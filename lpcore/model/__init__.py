"""The rows and exclusions of a cone, as the solvers and searches read them."""
