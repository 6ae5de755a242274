"""Knot and link diagrams, their codes, and their exteriors."""
