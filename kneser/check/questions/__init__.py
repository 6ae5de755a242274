"""What proves each answer to each question."""
