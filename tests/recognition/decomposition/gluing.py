"""Manifolds glued from known pieces by random matrices, and invariants to compare them by."""

import math
from fractions import Fraction

import kneser as kn
from kneser.common.run import Run
from kneser.recognition.decomposition.merging import geometry_of
from kneser.recognition.decomposition.names import glued
from kneser.recognition.decomposition.pieces import NO_VOLUME
from kneser.triangulation.manifolds.matrices import UNIT, Matrix, signs, twist
from kneser.triangulation.manifolds.seifert import Base, Seifert
from kneser.triangulation.moves.simplify import scramble

#: Signatures and volumes from SnapPy's census, by the number of cusps.
CUSPED = {
    1: [
        ("cPcbbbdxm", "2.0298832128"),
        ("cPcbbbiht", "2.0298832128"),
        ("dLQbcccdero", "2.8281220883"),
        ("eLPkbcddddcwjb", "3.1639632289"),
        ("eLPkbcdddlwnnv", "3.6638623767"),
        ("gLLPQcdcefffhsnemwb", "3.8904995764"),
        ("hLLLQkbefgfgfghhqhqdoo", "5.8605393017"),
    ],
    2: [
        ("eLPkbcdddlfffg", "3.6638623767"),
        ("eLPkbdcddhgggb", "3.6638623767"),
        ("eLMkbbdddemdxi", "4.0597664256"),
        ("fLLQcbededehhgaba", "4.4153324775"),
        ("gLLAQccedfffhghghgb", "4.7517019655"),
        ("gLLPQccdfeffhggaagb", "5.3334895669"),
    ],
    3: [
        ("gvLQQcdeffeffffaafa", "5.3334895669"),
        ("hLLLQkbeffgggfxxuttdvw", "6.3545865572"),
        ("iLLzQPcceegfghhhiiamaimia", "7.3277247534"),
    ],
}

BASES = [Base()] * 6 + [Base(1, "n2"), Base(2, "o1")]


def seifert_piece(rng, tori):
    """A piece with only one fibration."""
    while True:
        pairs = [(rng.randint(2, 7), rng.randint(1, 6)) for _ in range(rng.randint(0, 3))]
        fibres = sorted((a, b) for a, b in pairs if b < a and math.gcd(a, b) == 1)
        space = Seifert(rng.choice(BASES), tuple(fibres), 0, tori)
        if space.orbifold_characteristic < 0:
            return kn.GeometricPiece(geometry_of(space), NO_VOLUME, space)


def hyperbolic_piece(rng, tori):
    signature, volume = rng.choice(CUSPED[tori])
    return kn.GeometricPiece(
        "H3", (Fraction(volume),) * 2, kn.load(signature).orient().with_curves()
    )


def random_matrix(rng, determinant, steps=3):
    matrix = UNIT
    for _ in range(rng.randint(1, steps)):
        matrix = Matrix(0, -1, 1, 0) @ twist(rng.randint(-2, 2)) @ matrix
    return signs(1, determinant) @ matrix


def random_decomposition(rng, count, hyperbolic=0.5):
    """Pieces and tori: a tree, and perhaps a further torus or some boundary."""
    degrees, ends = [0] * count, []

    def free_side(among):
        piece = rng.choice([k for k in among if degrees[k] < 3])
        degrees[piece] += 1
        return piece, degrees[piece] - 1

    for k in range(1, count):
        ends.append((free_side(range(k)), free_side([k])))
    if rng.random() < 0.25 or count == 1:
        ends.append((free_side(range(count)), free_side(range(count))))
    if rng.random() < 0.4:
        free_side(range(count))
    makers = [hyperbolic_piece if rng.random() < hyperbolic else seifert_piece for _ in degrees]
    pieces = [make(rng, degree) for make, degree in zip(makers, degrees, strict=True)]
    tori = []
    for sides in ends:
        kinds = {pieces[piece].kind for piece, _ in sides}
        matrices = iter(lambda: random_matrix(rng, -1 if len(kinds) == 1 else 1), None)  # noqa: B023
        tori.append(
            kn.JSJTorus(sides, next(m for m in matrices if m.b or kinds != {"seifert"}).rows)
        )
    return pieces, tori


def disguised(pieces, tori, seed):
    """A small triangulation of the oriented manifold, in which the pieces cannot be seen."""
    t = glued(pieces, tori, Run()).cone_boundary().orient()  # moves keep only that orientation
    return scramble(t, 5 * t.size, seed).simplify(seed=seed)


def invariants(pieces, tori):
    """Oriented invariants: each Seifert piece with the Euler number that its neighbours give it,
    each hyperbolic piece's volume, and how often the fibres of two Seifert pieces meet."""
    charges = [sum(Fraction(b, a) for a, b in piece.fibres or ()) for piece in pieces]
    framed = [0] * len(pieces)
    for torus in tori:
        forwards = Matrix.of(torus.matrix)
        if all(pieces[k].kind == "seifert" for k, _ in torus.sides):
            for (k, _), m in zip(torus.sides, (forwards, forwards.inverse()), strict=True):
                charges[k] += Fraction(m.a, m.b)
                framed[k] += 1

    def label(k):
        piece = pieces[k]
        if piece.kind == "hyperbolic":
            return f"{float(piece.volume[0]):.6f}"
        is_framed = framed[k] == piece._manifold.boundaries
        return f"{piece.base} {piece.fibres} {charges[k] if is_framed else ''}"

    joints = [
        (
            sorted(label(k) for k, _ in torus.sides),
            abs(torus.matrix[0][1]) * all(pieces[k].kind == "seifert" for k, _ in torus.sides),
        )
        for torus in tori
    ]
    return sorted(map(label, range(len(pieces)))), sorted(joints)
