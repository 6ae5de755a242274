"""Normal surfaces: from a triangulation to a cone, and from its points to topology."""
