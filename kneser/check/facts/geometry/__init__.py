"""The geometric decomposition. ``docs/format/decomposition.md`` has the rules and the arguments."""
