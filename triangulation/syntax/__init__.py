"""What the readers of triangulations and of knot codes share: tokens, and limits on input."""
