"""Angle structures: the angle equations as a cone."""
