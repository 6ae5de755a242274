"""The Thurston norm: its bounds, the search for taut surfaces, and the norm ball."""
