"""An independent checker for Kneser's certificates.

It needs the standard library alone: copy this folder anywhere and run ``python check FILE``.
It trusts nothing in the file, searches for nothing, and computes only with Python's integers.
The format, and the reason that each rule is sound, are in ``docs/certificate-format.md``.

Read it from the top down: `questions` says what proves each answer, and `reductions` replays the
topological steps. Those use `moves`, `surgery` and `knots` to change triangulations, `surfaces` to
test vectors against the `equations`, and `cones` to check search trees. `conversion` adds triangles
to a list of quad rays. The rest is arithmetic, input and output.
"""
