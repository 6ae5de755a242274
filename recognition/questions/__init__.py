"""The decision procedures that need no geometric decomposition, and their shared parts."""
