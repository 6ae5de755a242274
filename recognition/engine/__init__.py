"""What every procedure is built from: pieces that record their steps, and races."""
