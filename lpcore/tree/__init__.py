"""The search tree: its traversal, its proofs and its scheduling."""
