"""T² × I glued to itself: the torus bundles over the circle."""

from fractions import Fraction
from math import isqrt

from ..seams import Seam
from .seifert import Frame, Seifert
from .slopes import Matrix, inverse, times

#: By the trace of a rotation of the torus, the orders of the cone points of its quotient.
CONE_POINTS = {-1: (3, 3, 3), 0: (2, 4, 4), 1: (2, 3, 6)}


def monodromy(collar: Seifert, seam: Seam) -> Matrix:
    """The map of the seam's second torus that goes along the collar, and back through the seam."""
    start, end = collar.frames[seam.second], collar.frames[seam.first]
    return times(inverse(start), ((1, 0), (int(collar.euler), -1)), end, seam.matrix)


def trace(matrix: Matrix) -> int:
    return matrix[0][0] + matrix[1][1]


def periodic_bundle(matrix: Matrix) -> Seifert:
    """The bundle of a rotation of order 3, 4 or 6, fibred by the lines along the collar."""
    sense = 1 if matrix[0][1] > 0 else -1
    return Seifert.planar([(n, sense) for n in CONE_POINTS[trace(matrix)]], Fraction(), {})


def fibred_to_match(collar: Seifert, seam: Seam) -> Seifert:
    """The collar, fibred along a slope that its monodromy keeps. That must have trace ±2."""
    matrix = monodromy(collar, seam)
    (a, b), (c, d) = matrix
    sign = trace(matrix) // 2
    p, q = max((a - sign, b), (c, d - sign), key=any)
    fibre = (Fraction(p, q).as_integer_ratio()) if q else (1, 0)
    start = Frame.along(fibre)
    f, o = times(start, matrix, inverse(seam.matrix))
    frames = {seam.second: start, seam.first: Frame(f, (-o[0], -o[1]))}
    return Seifert.planar([], Fraction(), frames)


def anosov_form(matrix: Matrix) -> Matrix:
    """A monodromy with |trace| > 2 in a normal form, which depends only on the oriented bundle.

    Conjugating by a matrix of determinant -1 reverses the orientation, and so does inverting. Each
    step of the continued fraction of an eigenvector is such a conjugation, and in the end they
    repeat. The form is the least matrix in those periods that has the given orientation.
    """
    sign = 1 if trace(matrix) > 0 else -1
    root, forms = isqrt(trace(matrix) ** 2 - 4), []
    for state in (matrix, True), (inverse(matrix), False):
        seen: dict[tuple[Matrix, bool], int] = {}
        while state not in seen:
            seen[state] = len(seen)
            (a, _), (c, d) = state[0]
            quotient = (sign * (a - d) + root + (sign * c < 0)) // (2 * sign * c)
            step = (quotient, 1), (1, 0)
            state = times(inverse(step), state[0], step), not state[1]
        forms += [form for form, is_oriented in list(seen)[seen[state] :] if is_oriented]
    return min(forms)
