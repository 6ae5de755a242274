"""Seeded families of instances for benchmarks and tests, as signatures or PD codes.

Regina and SnapPy make them, so that no instance is tuned to Kneser's own simplification.
"""

import functools
import math
import random

from tests.support.oracle import ask


def _family(generate):
    """Turn ``generate(rng, ...)`` into a cached function of ``(..., seed=0)``.

    It runs in the oracle's process, with the peers' own generators reseeded, and what it yields
    comes back as a tuple.
    """

    def in_oracle(arguments, seed):
        import regina
        import snappy

        regina.RandomEngine.reseedWithDefault()
        snappy.SnapPy.set_rand_seed(seed)
        random.seed(seed)  # spherogram draws from the global generator
        return tuple(generate(random.Random(f"{generate.__name__} {seed}"), *arguments))

    @functools.cache
    def family(*arguments, seed=0):
        return ask(in_oracle, arguments, seed, timeout=900)

    family.__doc__ = generate.__doc__
    return family


def _simplified(t):
    """A Regina triangulation of a SnapPy manifold (filled), or of a Regina one, simplified."""
    import regina

    if not isinstance(t, regina.Triangulation3):
        t = regina.Triangulation3(t.filled_triangulation()._to_string())
    t.simplify()
    return t


def _of_size(size, make, slack=0):
    """The signature of the first ``make()`` with about ``size`` tetrahedra."""
    for _ in range(5000):
        t = make()
        if abs(t.size() - size) <= slack:
            return t.isoSig()
    raise ValueError(f"found no instance with {size} tetrahedra")


def _table_knot(rng, crossings):
    """A prime knot from SnapPy's tables (3 to 14 crossings), as a SnapPy manifold."""
    import snappy

    table, size = _knot_table(crossings)
    return snappy.HTLinkExteriors[table + rng.randrange(size)]


@functools.cache
def _knot_table(crossings):
    """Where the knots start in SnapPy's table, and how many: filtered look-ups are slow."""
    import snappy

    table = snappy.HTLinkExteriors(crossings=crossings, num_cusps=1)
    return table._min_id - snappy.HTLinkExteriors._min_id, len(table)


def _random_knot(rng, crossings):
    """A spherogram diagram that keeps about this many crossings when Regina reduces it.

    It is a random alternating prime diagram with some crossings changed. Spherogram's own
    simplification is avoided, because it differs from one process to the next.
    """
    import regina
    import spherogram
    from spherogram.links import random_links

    while True:
        shadow = random_links.random_map(crossings + crossings // 8, 4, 1, max_tries=10**6)
        knot = regina.Link.fromPD(list(_code(random_links.map_to_link(shadow))))
        knot.makeAlternating()
        for index in rng.sample(range(knot.size()), crossings // 10):
            knot.change(knot.crossing(index))
        knot.simplify()
        if abs(knot.size() - crossings) <= crossings // 20:
            return spherogram.Link(knot.pdData())


def _knot_for_size(rng, size):
    """A knot exterior that has, very roughly, ``size`` ideal tetrahedra."""
    crossings = max(4, size // 2 + rng.randint(-2, 3))
    return (
        _table_knot(rng, crossings) if crossings < 15 else _random_knot(rng, crossings).exterior()
    )


def _code(knot):
    """The PD code, with labels from 1, of a spherogram link."""
    return tuple(map(tuple, knot.PD_code(min_strand_index=1)))


def _coprime_pair(rng, most):
    while True:
        p = rng.randint(2, most)
        q = rng.randrange(1, p)
        if math.gcd(p, q) == 1:
            return p, q


@_family
def closed_census(rng, count, low, high):
    """Manifolds of the Hodgson–Weeks census, with ``low`` to ``high`` tetrahedra (9 at least)."""
    import snappy

    census, found = snappy.OrientableClosedCensus, {}
    for index in rng.sample(range(len(census)), len(census)):
        t = _simplified(census[index])
        if low <= t.size() <= high:
            found[t.isoSig()] = None
            if len(found) == count:
                break
    yield from found


@_family
def closed_census_by_name(rng, *names):
    """Manifolds of the Hodgson–Weeks census, by names such as ``"m003(-3,1)"``."""
    import snappy

    for name in names:
        yield _simplified(snappy.Manifold(name)).isoSig()


@_family
def closed_hyperbolic(rng, *sizes):
    """For each size (11 to 30), a one-vertex triangulation of a filled census manifold or knot."""
    import snappy

    def make(size):
        census = snappy.OrientableClosedCensus
        if size <= 21:
            return _simplified(census[rng.randrange(len(census) if size > 14 else 600)])
        manifold = _knot_for_size(rng, size - 10)
        manifold.dehn_fill((rng.choice([5, 7, 9]), 2))
        return _simplified(manifold if manifold.volume() > 1 else census[0])

    for size in sizes:
        yield _of_size(size, functools.partial(make, size))


@_family
def cusped_hyperbolic(rng, *sizes):
    """For each size (4 to 30), an ideal triangulation of a hyperbolic knot's exterior."""
    import regina

    def make(size):
        manifold = _knot_for_size(rng, size)
        hyperbolic = manifold.volume() > 1
        return regina.Triangulation3(manifold._to_string() if hyperbolic else "a")

    for size in sizes:
        yield _of_size(size, functools.partial(make, size))


@_family
def lens_spaces(rng, *sizes):
    """For each size, a layered lens space."""
    import regina

    for size in sizes:
        p, q = 3, 1
        for _ in range(size):
            p, q = p + q, rng.choice([p, q])
        yield regina.Example3.lens(p, q).isoSig()


@_family
def seifert_spaces(rng, *sizes):
    """For each size (6 at least), a Seifert space over the sphere with 3 to 5 singular fibres."""
    import regina

    def make(size):
        space = regina.SFSpace()
        for _ in range(rng.randint(3, min(5, max(3, size // 6)))):
            space.insertFibre(*_coprime_pair(rng, size))
        space.insertFibre(1, -1)
        return _simplified(space.construct())

    for size in sizes:
        yield _of_size(size, functools.partial(make, size))


@_family
def homology_spheres(rng, *sizes):
    """For about each size (12 to 80), 1/n surgery on a knot. None is the 3-sphere."""

    def make(size):
        manifold = _knot_for_size(rng, size - 7)
        manifold.dehn_fill((1, rng.choice([-3, -2, -1, 1, 2, 3])))
        return _simplified(manifold)

    for size in sizes:
        yield _of_size(size, functools.partial(make, size), slack=size // 20)


@_family
def scrambled(rng, signatures, size):
    """Each triangulation, grown to ``size`` tetrahedra and stirred by random Pachner moves."""
    import regina

    for signature in signatures:
        t = regina.Triangulation3(signature)
        for _ in range(40 * size):
            if t.size() < size:
                if t.size() < 2 or (t.size() + 3 <= size and rng.random() < 0.01):
                    t.pachner(t.tetrahedron(rng.randrange(t.size())))
                else:
                    t.pachner(t.triangle(rng.randrange(t.countTriangles())))
            else:
                t.pachner(t.edge(rng.randrange(t.countEdges())))
        yield t.isoSig()


def scrambled_spheres(count, size, *, seed=0):
    """Triangulations of the 3-sphere with about ``size`` tetrahedra."""
    return scrambled(("cMcabbgqs",) * count, size, seed=seed)


@_family
def connected_sums(rng, *lists):
    """For each tuple of signatures, their connected sum."""
    import regina

    for first, *others in lists:
        t = regina.Triangulation3(first)
        for signature in others:
            t.connectedSumWith(regina.Triangulation3(signature))
        yield t.isoSig()


@_family
def prime_knots(rng, low, high):
    """The PD code of every prime knot with ``low`` to ``high`` crossings (14 at most)."""
    import snappy

    for crossings in range(low, high + 1):
        for manifold in snappy.HTLinkExteriors(crossings=crossings, num_cusps=1):
            yield _code(manifold.link())


@_family
def knots(rng, *crossings):
    """For each number, the PD code of a knot with about that many crossings, prime if under 15."""
    for number in crossings:
        yield _code(_table_knot(rng, number).link() if number < 15 else _random_knot(rng, number))


@_family
def whitehead_doubles(rng, *crossings):
    """For each number, the untwisted Whitehead double of a prime knot with that many crossings.

    It has at least four times as many, and its Alexander polynomial is 1.
    """
    import regina

    for number in crossings:
        companion = regina.Link.fromPD(list(_code(_table_knot(rng, number).link())))
        yield tuple(map(tuple, companion.whiteheadDouble().pdData()))


@_family
def cables(rng, *crossings):
    """For each number, a cable with two strands of a prime knot with that many crossings."""
    import spherogram

    for number in crossings:
        word = []
        for letter in _table_knot(rng, number).link().braid_word():
            sign, i = (1 if letter > 0 else -1), 2 * abs(letter)
            word += [sign * i, sign * (i + 1), sign * (i - 1), sign * i]
        yield _code(spherogram.ClosedBraid([*word, 1]))


@_family
def example_knots(rng, *names):
    """The PD codes of Regina's example links, such as ``"gordian"`` and ``"monster"``."""
    import regina

    for name in names:
        yield tuple(map(tuple, getattr(regina.ExampleLink, name)().pdData()))


@_family
def exteriors(rng, codes, ideal):
    """The exterior of each knot, simplified by Regina: ideal, or with real boundary."""
    import regina

    for code in codes:
        t = regina.Link.fromPD(list(code)).complement()
        if not ideal:
            t.truncateIdeal()
        yield _simplified(t).isoSig()
