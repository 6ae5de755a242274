"""Cusped triangulations of every size, and Regina's answers about them."""

import functools
import random

import flint

import kneser as kn
from tests.support.inputs import random_mixture, random_signatures
from tests.support.oracle import ask

FIGURE_EIGHT = "cPcbbbiht"


@functools.cache
def cusped_census(count):
    """Signatures from SnapPy's cusped censuses, a fifth of them non-orientable."""

    def sample():
        import snappy

        orientable, other = snappy.OrientableCuspedCensus, snappy.NonorientableCuspedCensus
        starts = [(orientable, i) for i in (0, 50, 100, 200, 300, 700, 1200, 1300)]
        return [
            manifold.triangulation_isosig(decorated=False)
            for census, start in [*starts, (other, 0), (other, 100)]
            for manifold in census[start : start + count // 10]
        ]

    return ask(sample)


@functools.cache
def small_mixture():
    """Closed, bounded and ideal triangulations, with lists that Regina makes quickly."""
    signatures = [*random_mixture(100), *random_signatures("bounded", 60, seed=1)]
    return [*(s for s in signatures if kn.load(s).size < 7), *census_signatures()]


def census_signatures():
    """Every triangulation of two tetrahedra with an ideal vertex or an unglued face."""
    found = [*kn.census(2, finite=False), *kn.census(2, boundary=True)]
    return [t.isosig() for t in found]


def retriangulated(t, rng, most):
    """After a few random 2-3 and 3-2 moves, with at most ``most`` tetrahedra if it had."""
    t = kn.load(t)
    for _ in range(rng.randint(1, 5)):
        if moves := t.moves("2-3" if t.size < most else "3-2"):
            t = t.apply(rng.choice(moves))
    return t


def cyclic_cover(t, degree, rng):
    """The cover of prime degree that a random cocycle gives. It has an angle structure of a kind
    if ``t`` has, and a strict one only then."""
    t = kn.load(t)
    gluings = t.gluings()
    crossing = {}
    for i, (tet, face, other, p) in enumerate(gluings):
        crossing[tet, face], crossing[other, p[face]] = (i, 1), (i, -1)
    relations = flint.nmod_mat(len(t.edges), len(gluings), degree)
    for edge in range(len(t.edges)):
        for tet, p in t._embeddings(1, edge):
            i, sign = crossing[tet, p[2]]
            relations[edge, i] += sign
    cocycles, _ = relations.nullspace()
    shifts = cocycles * flint.nmod_mat([[rng.randrange(degree)] for _ in gluings], degree)
    lifts = [
        (degree * tet + sheet, face, degree * other + (sheet + int(shifts[i, 0])) % degree, p)
        for i, (tet, face, other, p) in enumerate(gluings)
        for sheet in range(degree)
    ]
    return kn.Triangulation.from_gluings(degree * t.size, lifts)


def braid_exterior(crossings, seed):
    """The exterior of a closed alternating braid, with about two tetrahedra a crossing."""
    rng = random.Random(seed)
    letters = [1, -2, 3, -4] * 2 + rng.choices([1, -2, 3, -4], k=crossings - 8)
    return kn.load(letters, format="braid").simplify()


def regina_answers(signatures):
    """For each: the vertex, taut and veering vectors, and whether there is a strict structure."""
    import regina

    def vectors(structures):
        return sorted(tuple(map(int, str(s.vector()).strip("()").split())) for s in structures)

    answers = []
    for signature in signatures:
        t = regina.Triangulation3(signature)
        taut = regina.AngleStructures(t, True)
        vertices = regina.AngleStructures(t)
        veering = [s for s in taut if s.isVeering()]
        strict = t.hasStrictAngleStructure()
        answers.append((vectors(vertices), vectors(taut), vectors(veering), strict))
    return answers


def vectors(structures):
    return sorted(tuple(s._vector) for s in structures)
