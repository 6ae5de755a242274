"""Random descriptions of graph manifolds, and ways to disguise their triangulations."""

import math

from kneser.common.run import Run
from kneser.recognition.naming.assembly import structures
from kneser.recognition.naming.exploration import explore, handedness
from kneser.recognition.naming.normal_forms import classify
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.manifolds.graphs import Graph, Joint
from kneser.triangulation.manifolds.matrices import EXCHANGE, UNIT, signs, twist
from kneser.triangulation.manifolds.seifert import Base, Seifert
from kneser.triangulation.triangulation import Triangulation

ORIENTABLE_BASES = [Base()] * 6 + [Base(2), Base(1, "n2"), Base(1, "n2"), Base(2, "n2")]
OTHER_BASES = [
    Base(1, "n1"),
    Base(2, "n1"),
    Base(2, "o2"),
    Base(2, "n3"),
    Base(3, "n3"),
    Base(3, "n4"),
    Base(4, "n4"),
    Base(reflectors=1),
    Base(reflectors=2),
    Base(1, "n2", reflectors=1),
    Base(0, "o2", twisted=2),
    Base(1, "n3", twisted=2),
]


def random_fibre(rng, largest):
    while True:
        a, b = rng.randint(2, largest), rng.randint(-largest, largest)
        if math.gcd(a, b) == 1:
            return a, b


def random_piece(rng, bases, largest=5, fibres=(0, 1, 2, 2, 3)):
    chosen = [random_fibre(rng, largest) for _ in range(rng.choice(fibres))]
    return Seifert(rng.choice(bases), b=rng.randint(-1, 1)).plus(*chosen)


def random_matrix(rng, det=None):
    matrix = UNIT
    for _ in range(rng.randint(0, 3)):
        matrix = twist(rng.randint(-2, 2)) @ EXCHANGE @ matrix
    flip = rng.choice((1, -1))
    return signs(flip, flip * matrix.det * (det or rng.choice((1, -1)))) @ matrix


def random_graph(rng, *, orientable, most=3):
    """A tree of pieces, now and then with one more joint or an unglued torus."""
    bases = ORIENTABLE_BASES + ([] if orientable else OTHER_BASES)
    pieces = [random_piece(rng, bases, rng.choice((2, 5))) for _ in range(rng.randint(1, most))]
    ends = [(rng.randrange(i), i) for i in range(1, len(pieces))]
    if rng.random() < 0.3:
        ends.append((rng.randrange(len(pieces)), rng.randrange(len(pieces))))
    if rng.random() < 0.15:
        pieces[-1] = pieces[-1]._replace(boundaries=1)
    det = -1 if orientable else None
    return Graph(tuple(pieces), tuple(Joint(i, j, random_matrix(rng, det)) for i, j in ends))


def relabelled(t, rng):
    """Shuffled, by even permutations, so an oriented triangulation keeps its orientation."""
    place = rng.sample(range(t.size), t.size)
    names = rng.choices([p for p in PERMS if p.sign > 0], k=t.size)
    gluings = [
        (place[a], names[a][face], place[b], names[b] @ p @ names[a].inverse())
        for a, face, b, p in t.gluings()
    ]
    return Triangulation.from_gluings(t.size, gluings)


def readings(t):
    """The oriented names from every structure that a triangulation has."""
    return {classify(structure.graph) for structure in structures(t, Run())} - {None}


def relative_sign(a, b):
    """Whether moves take one oriented triangulation to another or to its mirror image."""
    run, seen = Run(), ({}, {})
    for visits in zip(explore(a, run), explore(b, run), strict=True):
        for side, visit in enumerate(visits):
            if visit is not None:
                seen[side][visit.t.isosig()] = visit
                if (other := seen[1 - side].get(visit.t.isosig())) is not None:
                    return handedness(visit.oriented(run), other.oriented(run))
    raise AssertionError("the walks have no end")
