"""The Alexander polynomial, in as many variables as the first Betti number."""

from __future__ import annotations

from math import prod
from typing import Unpack

from kneser.common.run import Options, Run
from kneser.recognition.engine.marked import MarkedPiece
from kneser.recognition.engine.subjects import load_manifold
from kneser.triangulation.algebra.cohomology import dual_basis
from kneser.triangulation.algebra.fox import alexander
from kneser.triangulation.algebra.homology import homology
from kneser.triangulation.algebra.laurent import LaurentPolynomial


def alexander_polynomial(t: object, **options: Unpack[Options]) -> LaurentPolynomial:
    """The order of H₁ of the largest free abelian cover, as a mapping from exponents to integers.

    The manifold is orientable, and closed or bounded by tori. Exponent i of a loop is the value on
    it of class i of `cohomology_basis`, so the variables of a link are its meridians. The least
    exponents are 0, and the last coefficient is positive. Where b₁ = 0 it is the order of H₁.

    >>> dict(alexander_polynomial("cPcbbbiht"))
    {(0,): 1, (1,): -3, (2,): 1}
    >>> print(alexander_polynomial("DT:[(6,8),(2,10,4)]"))
    t0*t1 - t0 - t1 + 1
    """
    with Run(**options) as run:
        manifold = load_manifold(t, "the Alexander polynomial")
        piece = MarkedPiece(manifold, False, dual_basis(manifold), curves=False)
        if not piece.classes:
            return LaurentPolynomial({(): prod(homology(manifold, run=run).torsion)})
        piece.simplify(run, grow=True)
        return alexander(piece.t, piece.classes, run)
