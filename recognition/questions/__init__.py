"""The decision procedures, with a file for each question."""
