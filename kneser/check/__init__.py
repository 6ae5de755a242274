"""An independent checker for Kneser's certificates.

It needs the standard library alone: copy this folder anywhere and run ``python check FILE``.
It trusts nothing in the file, searches for nothing, and computes only with Python's integers.
The format, and the reason that each rule is sound, are in ``docs/certificate-format.md``.

Read it from the top down. `checking` hands a file to its question's rule, in `questions`. `facts`
holds the topology that questions share. `core` holds reading, exact algebra, search trees and
gluing tables. Only several files or processes need `summary`, `pool` and `sharing`.
"""
