"""Torus bundles over the circle: conjugacy of monodromies, and those that are Seifert fibred."""

from __future__ import annotations

import math
from collections.abc import Iterator

from kneser.triangulation.manifolds.graphs import Graph, Joint
from kneser.triangulation.manifolds.matrices import EXCHANGE, Matrix, signs, twist
from kneser.triangulation.manifolds.seifert import Base, Seifert

#: By their traces, the bundles of order 3, 4 and 6.
_PERIODIC = {
    -1: ((3, 1), (3, 1), (3, -2)),
    0: ((2, 1), (4, 1), (4, -3)),
    1: ((2, 1), (3, 1), (6, -5)),
}


def bundle_graph(monodromy: Matrix) -> Graph:
    """T × I glued to itself. The curves o at its two ends point in opposite directions."""
    return Graph((Seifert(),), (Joint(0, 0, signs(1, -1) @ monodromy),))


def monodromy_of(graph: Graph) -> Matrix | None:
    """The inverse of `bundle_graph`, and None for any other graph."""
    if len(graph.joints) != 1 or [piece._replace(b=0) for piece in graph.pieces] != [Seifert()]:
        return None
    return signs(1, -1) @ twist(-graph.pieces[0].b) @ graph.joints[0].matrix


def fibration(monodromy: Matrix) -> Seifert | None:
    """A Seifert fibration of the oriented bundle, which exists unless the monodromy is Anosov."""
    a, b, c, d = monodromy
    if monodromy.det == -1:  # a reflection is diagonal over Z exactly if it is trivial modulo 2
        return None if a + d else Seifert(Base(2, "n1"), (), (b | c) % 2)
    if abs(a + d) > 2:
        return None
    turn = 1 if c > b else -1  # the sign of the form v ∧ Av, which conjugation keeps
    if abs(a + d) == 2:
        shear = turn * math.gcd(b, c)
        return (
            Seifert(Base(2, "o1"), (), shear) if a + d > 0 else Seifert(Base(2, "n2"), (), -shear)
        )
    space = Seifert().plus(*_PERIODIC[a + d])
    return space if turn > 0 else space.mirror()


def anosov_forms(monodromy: Matrix) -> Iterator[tuple[Matrix, int]]:
    """A finite set of monodromies that depends only on the manifold, with their orientations.

    Bundles are homeomorphic exactly if the monodromies are conjugate in GL(2, Z), up to inversion.
    The continued fraction of an eigenvector's slope is periodic in the end, and each step of it
    conjugates the matrix. In the period, the entries have one sign; the set is those matrices.
    """
    for matrix, orientation in (monodromy, 1), (monodromy.inverse(), -1):
        negative = matrix.trace < 0
        state = (-matrix if negative else matrix), orientation
        root = math.isqrt(matrix.trace**2 - 4 * matrix.det)
        order: dict[tuple[Matrix, int], int] = {}
        while state not in order:
            order[state] = len(order)
            m, sign = state
            step = Matrix((m.a - m.d + root + (m.c < 0)) // (2 * m.c), 1, 1, 0)
            state = step.inverse() @ m @ step, -sign
        for m, sign in list(order)[order[state] :]:
            for form, flip in (m, 1), (EXCHANGE @ m @ EXCHANGE, -1):
                yield (-form if negative else form), sign * flip
