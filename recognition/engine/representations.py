"""Permutation representations of the fundamental group: short proofs that it is not too small.

A representation puts a permutation of some sheets on each face gluing, and the identity on a
spanning tree of the dual graph, with trivial product round each internal edge. One that is not
trivial excludes the 3-sphere, and one that is not abelian excludes the solid torus. These searches
are shortcuts: finding nothing proves nothing.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from kneser.common import tuning
from kneser.common.run import Run
from kneser.recognition.engine._covers import CosetSearch, Words, shifts
from kneser.recognition.engine.turns import Task, slowed
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.algebra.spine import Spine
from kneser.triangulation.triangulation import Triangulation

Permutation = list[int]

#: Entry 4t + f permutes the sheets on leaving tetrahedron t by face f; None at an unglued face.
Representation = list[Permutation | None]


def coset_search(spine: Spine, degree: int) -> CosetSearch:
    """The search for the transitive actions on at most so many sheets.

    The library ``low_index`` cannot take its place. It lists every action before it returns, so it
    cannot stop at the first good one, take turns, keep to a budget, or answer Ctrl-C. Nor is it
    quicker: for all actions on 5 sheets of eight knots and eight homology spheres (14 to 30
    tetrahedra; version 1.3, one thread), it took a median of twice as long.
    """
    rotations = Words(sorted(w[k:] + w[:k] for w in spine.relators for k in range(len(w))))
    return CosetSearch(rotations, spine.generators, spine.rank, degree)


def on_faces(spine: Spine, images: list[Permutation]) -> Representation:
    """The representation with these images of the generators."""
    identity = sorted(images[0])
    by_letter = [q for p in images for q in (p, sorted(identity, key=p.__getitem__))]
    return [
        None if other < 0 else by_letter[spine.letter[slot]] if slot in spine.letter else identity
        for slot, other in enumerate(spine.back)
    ]


def non_abelian_representation(t: Triangulation, run: Run) -> Task[Representation | None]:
    """Look for a representation of a connected triangulation in which two faces do not commute.

    If H₁ = 0, every non-trivial representation is one.
    """
    spine = Spine(t, run)
    if spine.rank < 2:
        return None
    images = (yield from _affine(spine, run)) if homology(t, run=run).rank else None
    images = images or (yield from slowed(_of_low_degree(spine, run), tuning.LOW_DEGREE_HANDICAP))
    return on_faces(spine, images) if images else None


def _affine(spine: Spine, run: Run) -> Task[list[Permutation] | None]:
    """Look for an action on Z/p by the maps a → r^φ(g) a + b(g), where φ maps π₁ onto Z/q.

    Here r has order q. The conditions on b are linear. For a knot they have a solution that fixes
    no common point exactly when r is a root of the Alexander polynomial; q = 2 is Fox colouring.
    """
    words = Words(spine.definitions + spine.constraints)
    characters: dict[int, list[int]] = {}
    for trial, (p, q, root) in enumerate(_roots_of_unity(), 1):
        run.tick()
        if q not in characters:
            characters[q] = shifts(words, spine.rank, [1] * spine.generators, q)[0]
        m = [pow(root, exponent, p) for exponent in characters[q]]
        h = next(g for g, multiplier in enumerate(m) if multiplier != 1)
        for b in shifts(words, spine.rank, m, p):
            if any((b[g] * (1 - m[h]) - b[h] * (1 - m[g])) % p for g in range(spine.rank)):
                return [[(x * a + y) % p for a in range(p)] for x, y in zip(m, b, strict=True)]
        if trial % tuning.ROOTS_PER_TURN == 0:
            yield tuning.ROOTS_PER_TURN * (5 + spine.generators * (0.4 + 0.05 * spine.rank))
    return None


def _roots_of_unity() -> Iterator[tuple[int, int, int]]:
    """Each (p, q, r) with r of prime order q modulo the prime p, but only one of r and 1/r."""
    primes: list[int] = []
    for p in range(2, tuning.LARGEST_FIELD):
        if all(p % q for q in primes):
            for q in (q for q in primes if p % q == 1):
                root = next(r for a in range(2, p) if (r := pow(a, (p - 1) // q, p)) != 1)
                yield from ((p, q, pow(root, k, p)) for k in range(1, q // 2 + 1))
            primes.append(p)


def _of_low_degree(spine: Spine, run: Run) -> Task[list[Permutation] | None]:
    """Look through all transitive actions on 5 sheets or fewer, then 6, and so on."""
    for degree in range(5, tuning.LARGEST_DEGREE + 1):
        search = coset_search(spine, degree)
        while not search.exhausted:
            run.tick()
            before = search.steps
            images = search.advance(tuning.LETTERS_PER_TURN)
            if images and not _commute(images[: spine.rank]):
                return images
            yield 10 + (search.steps - before) / tuning.LETTERS_PER_MICROSECOND
    return None


def _commute(permutations: list[Permutation]) -> bool:
    return all([p[a] for a in q] == [q[a] for a in p] for p, q in combinations(permutations, 2))
