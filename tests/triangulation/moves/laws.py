"""What no move may change, and inputs on which every kind of move occurs."""

import functools
import random

from kneser import Triangulation
from kneser.triangulation.markings.curves import check_flow, intersection
from kneser.triangulation.moves.move import KINDS

#: Closed, bounded and ideal, orientable or not; they need no oracle.
SEEDS = (
    "bkaagb",  # S³ with two vertices
    "cMcabbgqw",  # RP³
    "cMcabbjaj",  # S²×S¹
    "cPcbbbajs",  # the twisted sphere bundle
    "fvPQcdecedekrsnrs",  # the Poincaré sphere
    "baa",  # a ball
    "bGaj",  # a solid torus
    "cPcbbbiht",  # the figure-eight knot
    "bkaaid",  # the Gieseking manifold, with a Klein bottle cusp
    "eLPkbdcddhgggb",  # the Whitehead link
)


def invariants(t):
    boundary = sorted((b.is_ideal, b.is_orientable, b.genus) for b in t.boundary_components)
    return t.is_valid, t.is_orientable, t.homology(), t.homology(2), boundary


def check_curves(t):
    for meridian, longitude in t.peripheral_curves or ():
        check_flow(t, meridian)
        check_flow(t, longitude)
        assert intersection(meridian, longitude) == 1


def random_move(t, rng, ceiling=14):
    """A legal move of a random kind, so that rare kinds are well tried."""
    kinds = [kind for kind in KINDS if t.size < ceiling or kind not in ("1-4", "2-3")]
    for kind in rng.sample(kinds, len(kinds)):
        if moves := t.moves(kind):
            return rng.choice(moves)
    return t.moves("1-4")[0]


@functools.cache
def starts():
    """The seeds, with their cusps also made real."""
    found = [Triangulation.from_isosig(signature) for signature in SEEDS]
    found += [t.truncate().simplify() for t in found if t.is_ideal]
    return tuple(found)


def wanderings(count, length, seed=0):
    """Yield (triangulation, legal move) along random walks from triangulations with curves."""
    rng = random.Random(seed)
    for i in range(count):
        t = starts()[i % len(starts())].with_curves()
        for _ in range(length):
            move = random_move(t, rng)
            yield t, move
            t = t.apply(move)
