"""Barycentric subdivision and truncation, which cut every tetrahedron in one symmetric pattern.

A piece of a pattern is named by a kind and some vertices of the big tetrahedron. Its own vertices
are labelled so that a face which lies in the big face f is its face f. If that big face is glued
by p, then so is the piece, to the piece of the same kind whose name is moved by p.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.core.cell_complex import CellComplex, T
from kneser.triangulation.core.peripheral import REAL
from kneser.triangulation.core.perm import CODE, EDGE_NUMBER, IDENTITY, PERMS, Perm, swap
from kneser.triangulation.core.preconditions import require
from kneser.triangulation.markings.classes import Shifts, edge_cocycle
from kneser.triangulation.markings.curves import Fragment, carried, corners, with_pairs
from kneser.triangulation.operations._rewriting import substitute

Piece = tuple[str, tuple[int, ...]]

_OUTSIDE = 255
_PAIRS = tuple(itertools.permutations(range(4), 2))


class Pattern(NamedTuple):
    """The tables that `substitute` reads."""

    inner: bytes  # [4 piece + face]: the piece across that face, or _OUTSIDE
    gluing: bytes  # [4 piece + face]: the code of that gluing
    outer: bytes  # [24 piece + code]: the piece whose name is moved by that permutation


def subdivide(t: T) -> T:
    """The barycentric subdivision. It is oriented if ``t`` is.

    Numbering: piece 24 i + c of tetrahedron i belongs to the permutation (v, w, x, y) with code c.
    Its vertex v is the old one, w is the middle of edge vw, x that of face vwx, and y the centre.
    """
    result = substitute(t, *_barycentric_pattern(), bytes(t.size))
    if t._curves is None:
        return result
    edge_perm, triangle_perm = t._edge_perm, t._triangle_perm

    def fragments(tet: int, k: int) -> Iterator[Fragment]:
        # A midpoint must go to the same end from both sides, so the skeleton chooses.
        for code, (v, w, x, y) in enumerate(PERMS):
            if k == v:
                end = next(u for u in PERMS[triangle_perm[4 * tet + y]] if u != v)
                yield 24 * tet + code, k, False, {w: w, x: end, y: corners(k)[0]}
            elif k == REAL + y:
                end = PERMS[edge_perm[6 * tet + EDGE_NUMBER[v, w]]][0]
                yield 24 * tet + code, k, False, {v: v, w: end, x: corners(k)[0]}

    return with_pairs(result, carried(t, fragments))


def truncate(t: T, vertices: Collection[int] | None = None) -> T:
    """Remove a neighbourhood of each ideal vertex, or of the given ones. With none, return ``t``.

    Numbering: let P(v, w) be the point of edge vw near v, F(f) the centre of face f, and C the
    centre. Each tetrahedron in turn gives these pieces, each kind in lexicographic order:

    - 12 *sides* (f, x): vertex f is C, x is F(f), and the other two, a and b, are P(a, b), P(b, a);
    - 12 *corners* (f, v): vertex f is C, v is F(f), and each other w is P(v, w);
    - 4 *caps* (v): vertex v is C, and each other w is P(v, w);
    - 4 *tips* (v): vertex v is the old vertex, and each other w is P(v, w).

    The tips at truncated vertices are left out, and the remaining pieces are numbered from 0.
    """
    require(t, "truncation")
    if vertices is None:
        vertices = {vertex.index for vertex in t.vertices if vertex.is_ideal}
    if not vertices:
        return t
    cut = [vertex in vertices for vertex in t._vertex_of]
    masks = [sum(cut[4 * tet + v] << v for v in range(4)) for tet in range(t.size)]
    result = substitute(t, *_truncation_pattern(), bytes(masks))
    if t._curves is None:
        return result
    first = [0, *itertools.accumulate(32 - mask.bit_count() for mask in masks)]

    def tip(tet: int, v: int) -> int:
        return first[tet] + 28 + cut[4 * tet : 4 * tet + v].count(False)

    def fragments(tet: int, k: int) -> Iterator[Fragment]:
        same = {v: v for v in corners(k)}
        if k < REAL and cut[4 * tet + k]:
            yield first[tet] + 24 + k, REAL + k, True, same
        elif k < REAL:
            yield tip(tet, k), k, False, same
        else:
            for v in same:
                side, centre = first[tet] + _PAIRS.index((k - REAL, v)), corners(k)[0]
                yield side, k, False, same | {v: centre}
                yield side + 12, k, True, dict.fromkeys(same, v) | {v: centre}

    return with_pairs(result, carried(t, fragments))


def cohomology_basis(t: T) -> tuple[tuple[int, ...], ...]:
    """`dual_basis`, as cocycles on the edges of ``truncate(t)``."""
    basis = dual_basis(t)
    compact = truncate(with_pairs(t, ()))
    return tuple(edge_cocycle(compact, truncated_class(t, shifts)) for shifts in basis)


def truncated_class(t: CellComplex, shifts: Shifts) -> Shifts:
    """A class of ``t`` in ``truncate(t)``: each small face in an old face takes its shift."""
    ideal = [vertex.is_ideal for vertex in t.vertices]
    tips = [[v for v in range(4) if not ideal[t._vertex_of[4 * i + v]]] for i in range(t.size)]
    first = [0, *itertools.accumulate(28 + len(kept) for kept in tips)]
    result = {}
    for slot, shift in shifts.items():
        tet, f = divmod(slot, 4)
        pieces = [*range(3 * f, 3 * f + 3), *range(12 + 3 * f, 15 + 3 * f)]
        pieces += [28 + i for i, v in enumerate(tips[tet]) if v != f]
        result.update({4 * (first[tet] + piece) + f: shift for piece in pieces})
    return result if t.is_ideal else shifts


@functools.cache
def _barycentric_pattern() -> Pattern:
    def gluings() -> Iterator[tuple[Piece, int, Piece, Perm]]:
        for flag in PERMS:
            for a, b in itertools.pairwise(flag):
                yield ("flag", flag), a, ("flag", swap(a, b) @ flag), swap(a, b)

    return _pattern([("flag", flag) for flag in PERMS], gluings())


@functools.cache
def _truncation_pattern() -> Pattern:
    def gluings() -> Iterator[tuple[Piece, int, Piece, Perm]]:
        for f, x, a, b in PERMS:
            yield ("tip", (f,)), f, ("cap", (f,)), IDENTITY
            yield ("corner", (f, x)), x, ("cap", (x,)), swap(f, x)
            yield ("side", (f, x)), x, ("side", (x, f)), swap(f, x)
            yield ("side", (f, x)), b, ("corner", (f, a)), swap(x, a) @ swap(a, b)

    pieces: list[Piece] = [(kind, pair) for kind in ("side", "corner") for pair in _PAIRS]
    pieces += [(kind, (v,)) for kind in ("cap", "tip") for v in range(4)]
    return _pattern(pieces, gluings())


def _pattern(pieces: list[Piece], gluings: Iterable[tuple[Piece, int, Piece, Perm]]) -> Pattern:
    number = {piece: i for i, piece in enumerate(pieces)}
    inner, codes = bytearray([_OUTSIDE] * 4 * len(pieces)), bytearray(4 * len(pieces))
    for piece, face, other, p in gluings:
        here, there = 4 * number[piece] + face, 4 * number[other] + p[face]
        inner[here], codes[here] = number[other], CODE[p]
        inner[there], codes[there] = number[piece], CODE[p.inverse()]
    outer = [number[kind, tuple(p[v] for v in name)] for kind, name in pieces for p in PERMS]
    return Pattern(bytes(inner), bytes(codes), bytes(outer))
