"""The ``kneser`` command."""
