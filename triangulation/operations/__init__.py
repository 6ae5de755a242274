"""Operations that make new triangulations from old ones."""
