"""Gluings, and the skeleton that they determine."""
