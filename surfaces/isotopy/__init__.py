"""Isotopies of surfaces: tightening, the classes that it tells apart, and undoing moves."""
