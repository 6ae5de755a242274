"""Lists of vertex and fundamental surfaces."""
