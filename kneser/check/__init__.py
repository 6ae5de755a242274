"""An independent checker for Kneser's certificates.

It needs the standard library alone: copy this folder anywhere and run ``python check FILE``.
It trusts nothing in the file, searches for nothing, and computes only with Python's integers.
The format, and the reason that each rule is sound, are in ``docs/certificate-format.md``.

Read it from the top down. `checking` reads a file and hands it to its question's rule. `questions`
has a file for each question, which says what proves each answer. `facts` holds the topology that
questions share: reductions, moves, crushing and the matching equations. `core` holds what every
certificate needs: reading, exact algebra, search trees and gluing tables. Checking a certificate
runs only these top files, the core, and what its question's file imports.
"""
