"""Reasons why two manifolds are homeomorphic, or are not."""
