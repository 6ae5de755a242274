"""The weights of the Turaev–Viro state sum at one root of unity.

A *colour* is twice a spin: an integer from 0 to r − 2. With [n] = (ζⁿ − ζ⁻ⁿ) / (ζ − ζ⁻¹), every
weight is a rational function of quantum factorials, in the form that needs no square root.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from kneser.common import tuning
from kneser.common.run import Run

#: An element of the field: FLINT's polynomial in ζ, with rational coefficients.
Number = Any

#: The three edges of each face of a tetrahedron, whose edges are 01, 02, 03, 12, 13, 23.
FACE_EDGES = ((3, 4, 5), (1, 2, 5), (0, 2, 4), (0, 1, 3))

#: The colourings of a tetrahedron's six edges that count, each with its weight.
LocalTable = list[tuple[tuple[int, ...], Number]]


class Shape(NamedTuple):
    """How a tetrahedron lies in a triangulation, as far as its weights depend on that."""

    #: For each edge, the first edge of the tetrahedron that is identified with it.
    same_edge: tuple[int, ...]
    #: The edges and the faces whose weights this tetrahedron contributes.
    edges: tuple[int, ...]
    faces: tuple[int, ...]


class Weights:
    """The weights at level ``r``, where ζ is a primitive root of unity of order r or 2r."""

    def __init__(self, r: int, order: int) -> None:
        from flint import fmpq_poly, fmpz_poly

        self.r = r
        self.modulus: Number = fmpq_poly(fmpz_poly.cyclotomic(order))
        self.one: Number = fmpq_poly([1])

        def difference(n: int) -> Number:
            return (self.one.left_shift(n) - self.one.left_shift(order - n)) % self.modulus

        scale = self.inverse(difference(1))
        self._integers = [self._product(difference(n), scale) for n in range(r)]
        self._factorials = list(
            itertools.accumulate(self._integers[1:], self._product, initial=self.one)
        )
        self._reciprocals = [self.inverse(factorial) for factorial in self._factorials]
        self.vertex: Number = -self._product(difference(1), difference(1)) / (2 * r)
        self._triangle = functools.cache(self._triangle_weight)
        self._tables: dict[tuple[Shape, tuple[range, ...]], LocalTable] = {}
        self._remembered = 0
        self._six_j = functools.cache(self._racah_sum)

    def table(self, shape: Shape, allowed: tuple[range, ...], run: Run) -> LocalTable:
        """The admissible colourings in which edge e has one of ``allowed[e]``, with weights."""
        run.tick()
        if (known := self._tables.get((shape, allowed))) is not None:
            return known
        table = []
        for colours in self._colourings(allowed):
            run.tick()
            if all(colours[e] == colours[same] for e, same in enumerate(shape.same_edge)):
                edges = (self._edge(colours[e]) for e in shape.edges)
                faces = (self._triangle(*(colours[e] for e in FACE_EDGES[f])) for f in shape.faces)
                table.append((colours, self._product(self._tetrahedron(colours), *edges, *faces)))
        if self._remembered + len(table) < tuning.REMEMBERED_COLOURINGS:
            self._remembered += len(table) + 1
            self._tables[shape, allowed] = table
        return table

    def _third_colours(self, i: int, j: int) -> range:
        """The colours k for which a triangle may have the colours i, j and k."""
        return range(abs(i - j), min(i + j, 2 * self.r - 4 - i - j) + 1, 2)

    def _colourings(self, allowed: Sequence[range]) -> Iterator[tuple[int, ...]]:
        def closing(e: int, i: int, j: int) -> list[int]:
            return [k for k in self._third_colours(i, j) if k in allowed[e]]

        for a, b, c in itertools.product(*allowed[:3]):
            for d, e in itertools.product(closing(3, a, b), closing(4, a, c)):
                for f in closing(5, b, c):
                    if f in self._third_colours(d, e):
                        yield a, b, c, d, e, f

    def _edge(self, i: int) -> Number:
        """The quantum dimension of a colour, with its sign."""
        return (-1) ** i * self._integers[i + 1]

    def _tetrahedron(self, colours: Sequence[int]) -> Number:
        """The weight of an admissible colouring of the six edges."""
        faces = [(colours[a] + colours[b] + colours[c]) // 2 for a, b, c in FACE_EDGES]
        quads = [(sum(colours) - colours[e] - colours[5 - e]) // 2 for e in range(3)]
        return self._six_j(tuple(sorted(faces)), tuple(sorted(quads)))

    def _triangle_weight(self, i: int, j: int, k: int) -> Number:
        half = (i + j + k) // 2
        factorials = (self._factorials[half - colour] for colour in (i, j, k))
        return (-1) ** half * self._product(self._reciprocals[half + 1], *factorials)

    def _racah_sum(self, faces: tuple[int, ...], quads: tuple[int, ...]) -> Number:
        total = 0 * self.one
        for z in range(max(faces), min(*quads, self.r - 2) + 1):  # later terms hold [r] = 0
            parts = [z - face for face in faces] + [quad - z for quad in quads]
            reciprocals = (self._reciprocals[part] for part in parts)
            total += (-1) ** z * self._product(self._factorials[z + 1], *reciprocals)
        return total

    def _product(self, first: Number, *others: Number) -> Number:
        for other in others:
            first = first * other % self.modulus
        return first

    def inverse(self, number: Number) -> Number:
        return number.xgcd(self.modulus)[1]
