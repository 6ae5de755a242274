"""Arbitrary gluing tables, invalid and disconnected ones among them, and their Regina twins."""

import random

from kneser import Triangulation
from kneser.triangulation.core.perm import PERMS


def random_tables(count, *, seed=0, max_size=6):
    """Pairs (size, gluings) of plain data, as `Triangulation.from_gluings` takes them."""
    rng = random.Random(seed)
    tables = []
    for _ in range(count):
        size = rng.randint(0, max_size)
        perms = [p for p in PERMS if p.sign < 0] if rng.random() < 0.5 else PERMS
        slots = rng.sample(range(4 * size), 4 * size)[2 * rng.choice([0, 0, 1, 2, size]) :]
        gluings = [
            (a // 4, a % 4, b // 4, tuple(rng.choice([p for p in perms if p[a % 4] == b % 4])))
            for a, b in zip(slots[::2], slots[1::2], strict=True)
        ]
        tables.append(table_of(shuffled(Triangulation.from_gluings(size, gluings), rng.random())))
    return tables


def table_of(t):
    return t.size, [(tet, face, other, tuple(p)) for tet, face, other, p in t.gluings()]


def shuffled(t, seed):
    """An isomorphic copy with random numbering."""
    rng = random.Random(seed)
    image = rng.sample(range(t.size), t.size)
    names = rng.choices(PERMS, k=t.size)
    return Triangulation.from_gluings(
        t.size,
        [
            (image[a], names[a][face], image[b], names[b] @ p @ names[a].inverse())
            for a, face, b, p in t.gluings()
        ],
    )


def in_regina(table):
    """For use inside the oracle's process."""
    import regina

    size, gluings = table
    return regina.Triangulation3.fromGluings(
        size, [(tet, face, other, regina.Perm4(*p)) for tet, face, other, p in gluings]
    )
