"""The constructions and facts of topology from which proofs are built."""
