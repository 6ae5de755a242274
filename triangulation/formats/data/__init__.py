"""The ready-made censuses, which ``scripts/closed_censuses.py`` generates."""
