"""The closed normal and octagonal surfaces of a given χ, as sums of fundamental ones.

A surface is held as its edge weights. Its *support* is the set of types of quad and octagon that it
has, as the bits of an integer: bit j is column j of the quad-oct coordinates.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from kneser.common.run import Run
from kneser.lpcore.polyhedra.faces import members
from kneser.surfaces.coordinates import WIDTH, Vector
from kneser.surfaces.isotopy._tightening import Tightener
from kneser.surfaces.surface import NormalSurface

BLOCK = WIDTH["quad-oct"]


class Summand(NamedTuple):
    """A closed surface without vertex links. Its ``degree`` is −χ."""

    degree: int
    support: int
    weights: Vector

    @staticmethod
    def of(surface: NormalSurface) -> Summand:
        support = sum(1 << j for j, count in enumerate(surface.vector("quad-oct")) if count)
        return Summand(-surface.euler_characteristic, support, surface.edge_weights)


def clashes(support: int) -> int:
    """The types of disc that must cross one of the support: the others in the same tetrahedra."""
    return sum((2**BLOCK - 1) << (j - j % BLOCK) for j in members(support)) ^ support


def sums(
    bases: Iterable[Summand],
    summands: Iterable[Summand],
    degree: int,
    is_wanted: Callable[[int], bool],
    tightener: Tightener,
    run: Run,
) -> Iterator[Summand]:
    """The embedded sums of this degree, of one base and any number of the summands, each once.

    The summands are normal and have positive degree. Only supports that are wanted are formed, and
    every subset of a wanted support must be wanted too.
    """
    is_wanted = cache(is_wanted)
    found: dict[int, dict[int, set[Vector]]] = defaultdict(lambda: defaultdict(set))
    for base in bases:
        if base.degree <= degree and is_wanted(base.support):
            found[base.degree][base.support].add(base.weights)
    lowest = min(found, default=degree)
    for summand in summands:
        if not is_wanted(summand.support):
            continue
        crossing = clashes(summand.support)
        for level in range(lowest, degree - summand.degree + 1):
            for support, surfaces in found.get(level, {}).items():
                run.tick()
                if support & crossing or not is_wanted(support | summand.support):
                    continue
                totals = found[level + summand.degree][support | summand.support]
                for weights in surfaces:
                    run.tick()
                    totals.add(tightener.add(weights, summand.weights))
    for support, surfaces in found[degree].items():
        for weights in surfaces:
            run.tick()
            yield Summand(degree, support, weights)
