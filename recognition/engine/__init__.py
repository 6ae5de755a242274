"""What the procedures share: pieces that record their steps, races, and the common searches."""
