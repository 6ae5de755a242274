"""Seeded families of instances for benchmarks and tests, as signatures or PD codes.

Regina and SnapPy make them, so that no instance is tuned to Kneser's own simplification. Those that
the benchmarks use are stored, and need neither. ``python -m bench.instances`` prints a family.
"""

import functools
import inspect
import math
import random
import reprlib
from importlib.util import find_spec

import kneser as kn
from bench.store import frozen, stored
from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import ask

FAMILIES = {}


class PeersMissing(Exception):
    """Instances are not stored, and what would make them is not installed."""


class Family:
    """Turns ``generate(rng, ...)`` into a function of ``(..., seed=0)`` that returns a tuple.

    With ``each``, ``generate`` takes one argument and returns one instance, and the family maps it
    over any number of arguments. Otherwise it yields the instances. ``stream`` names another
    family, whose random numbers it is to share.
    """

    def __init__(self, generate, each=False, stream=None):
        self.generate, self.each, self.stream = generate, each, stream or generate.__name__
        FAMILIES[generate.__name__] = self

    def __call__(self, *arguments, seed=0):
        return tuple(x for _, instances in self.entries(arguments, seed) for x in instances)

    def entries(self, arguments, seed):
        """Pairs of a key of the store and its instances, which are made if they are not stored."""
        calls = [(argument,) for argument in arguments] if self.each else [arguments]
        keys = [(self.generate.__name__, frozen(call), seed) for call in calls]
        return [(key, stored().get(key) or generated(*key)) for key in keys]


_family_of_each = functools.partial(Family, each=True)


@functools.cache
def generated(name, arguments, seed):
    """Make the instances in the oracle's process, whether or not they are stored."""
    inspect.signature(FAMILIES[name].generate).bind(None, *arguments)
    if not (find_spec("regina") and find_spec("snappy")):
        raise PeersMissing(
            f"{name}{reprlib.repr(arguments)} with seed {seed} is not stored, "
            "and making it needs Regina and SnapPy"
        )
    return frozen(ask(_generate, name, arguments, seed, timeout=900))


def _generate(name, arguments, seed):
    import regina
    import snappy

    regina.RandomEngine.reseedWithDefault()
    snappy.SnapPy.set_rand_seed(seed)
    random.seed(seed)  # spherogram draws from the global generator
    family = FAMILIES[name]
    made = family.generate(random.Random(f"{family.stream} {seed}"), *arguments)
    return [made] if family.each else list(made)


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


@Family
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


@Family
def knot_fillings(rng, count, low, high):
    """Fillings of prime knots of 12 to 14 crossings, with ``low`` to ``high`` tetrahedra.

    The slope p/q has 0 < |p| ≤ 12. Every other one is integral, and the rest have q from 2 to 4.
    """
    while count:
        knot = _table_knot(rng, rng.randint(12, 14))
        q = 1 if count % 2 else rng.randint(2, 4)
        knot.dehn_fill((rng.choice([p for p in range(-12, 13) if p and math.gcd(p, q) == 1]), q))
        if low <= (t := _simplified(knot)).size() <= high:
            count -= 1
            yield t.isoSig()


@Family
def closed_census_start(rng, count):
    """The first ``count`` manifolds of the Hodgson–Weeks census, which is in order of volume.

    Each is the smallest of several simplifications, since one alone may be far from minimal.
    """
    import snappy

    for manifold in snappy.OrientableClosedCensus[:count]:
        yield min((_simplified(manifold) for _ in range(20)), key=lambda t: t.size()).isoSig()


@_family_of_each
def cusped_census(rng, size):
    """For each size (2 to 9), the second orientable manifold of that size in the cusped census."""
    import snappy

    return snappy.OrientableCuspedCensus(tets=size)[1].triangulation_isosig(decorated=False)


@_family_of_each
def table_links(rng, size):
    """For each size, the first exterior in Rolfsen's table with that many tetrahedra."""
    import snappy

    exterior = next(m for m in snappy.LinkExteriors if m.num_tetrahedra() == size)
    return exterior.triangulation_isosig(decorated=False)


@_family_of_each
def closed_census_by_name(rng, name):
    """Manifolds of the Hodgson–Weeks census, by names such as ``"m003(-3,1)"``."""
    import snappy

    return _simplified(snappy.Manifold(name)).isoSig()


@_family_of_each
def closed_hyperbolic(rng, size):
    """For each size (11 to 40), a one-vertex triangulation of a filled census manifold or knot."""
    import snappy

    def make():
        census = snappy.OrientableClosedCensus
        if size <= 21:
            return _simplified(census[rng.randrange(len(census) if size > 14 else 600)])
        manifold = _knot_for_size(rng, size - 10)
        manifold.dehn_fill((rng.choice([5, 7, 9]), 2))
        return _simplified(manifold if manifold.volume() > 1 else census[0])

    return _of_size(size, make)


@_family_of_each
def cusped_hyperbolic(rng, size):
    """For each size (4 to 30), an ideal triangulation of a hyperbolic knot's exterior."""
    import regina

    def make():
        manifold = _knot_for_size(rng, size)
        hyperbolic = manifold.volume() > 1
        return regina.Triangulation3(manifold._to_string() if hyperbolic else "a")

    return _of_size(size, make)


def _hyperbolic_link(rng, size, slopes):
    """The signature of a link of two components from SnapPy's table, filled by ``slopes()``."""
    import regina
    import snappy

    def make():
        crossings = min(14, max(8, size // 2 + rng.randint(-2, 2)))
        names = _link_names(crossings)
        manifold = snappy.Manifold(rng.choice(names))
        manifold.dehn_fill(slopes())
        is_hyperbolic = manifold.solution_type(enum=True) in (1, 2) and manifold.volume() > 1
        return _simplified(manifold) if is_hyperbolic else regina.Triangulation3()

    return _of_size(size, make)


@functools.cache
def _link_names(crossings):
    import snappy

    return [link.name() for link in snappy.HTLinkExteriors(crossings=crossings, num_cusps=2)]


@_family_of_each
def link_exteriors(rng, size):
    """For each size (14 to 30), an ideal exterior of a hyperbolic link of two components."""
    return _hyperbolic_link(rng, size, lambda: [(0, 0)] * 2)


@_family_of_each
def link_surgeries(rng, size):
    """For each size (13 to 30), a closed hyperbolic surgery on a link of two components."""
    slopes = [(p, q) for p in range(-5, 6) for q in (1, 2) if p and math.gcd(p, q) == 1]
    return _hyperbolic_link(rng, size, lambda: rng.choices(slopes, k=2))


@_family_of_each
def lens_spaces(rng, size):
    """For each size, a layered lens space."""
    p, q = 3, 1
    for _ in range(size):
        p, q = p + q, rng.choice([p, q])
    return kn.examples.lens(p, q).isosig()


@_family_of_each
def seifert_spaces(rng, size):
    """For each size (6 at least), a Seifert space over the sphere with 3 to 5 singular fibres."""
    import regina

    def make():
        space = regina.SFSpace()
        for _ in range(rng.randint(3, min(5, max(3, size // 6)))):
            space.insertFibre(*_coprime_pair(rng, size))
        space.insertFibre(1, -1)
        return _simplified(space.construct())

    return _of_size(size, make)


@_family_of_each
def homology_spheres(rng, size):
    """For about each size (12 to 80), 1/n surgery on a knot. None is the 3-sphere."""

    def make():
        manifold = _knot_for_size(rng, size - 7)
        manifold.dehn_fill((1, rng.choice([-3, -2, -1, 1, 2, 3])))
        return _simplified(manifold)

    return _of_size(size, make, slack=size // 20)


@Family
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


@Family
def scrambled_spheres(rng, count, size):
    """Triangulations of the 3-sphere with about ``size`` tetrahedra."""
    return scrambled.generate(rng, ["cMcabbgqs"] * count, size)


@Family
def small_closed(rng, count, size):
    """Closed orientable triangulations of 3 tetrahedra, scrambled to about ``size``."""
    smallest = sorted(t.isosig() for t in kn.census(3, orientable=True, finite=True))
    return scrambled.generate(rng, rng.choices(smallest, k=count), size)


@_family_of_each
def connected_sums(rng, signatures):
    """For each tuple of signatures, their connected sum."""
    import regina

    first, *others = signatures
    t = regina.Triangulation3(first)
    for signature in others:
        t.connectedSumWith(regina.Triangulation3(signature))
    return t.isoSig()


@Family
def prime_knots(rng, low, high):
    """The PD code of every prime knot with ``low`` to ``high`` crossings (14 at most)."""
    import snappy

    for crossings in range(low, high + 1):
        for manifold in snappy.HTLinkExteriors(crossings=crossings, num_cusps=1):
            yield _code(manifold.link())


@_family_of_each
def knots(rng, crossings):
    """For each number, the PD code of a knot with about that many crossings, prime if under 15."""
    return _code(
        _table_knot(rng, crossings).link() if crossings < 15 else _random_knot(rng, crossings)
    )


@_family_of_each
def whitehead_doubles(rng, crossings):
    """For each number, the untwisted Whitehead double of a prime knot with that many crossings.

    It has at least four times as many, and its Alexander polynomial is 1.
    """
    import regina

    companion = regina.Link.fromPD(list(_code(_table_knot(rng, crossings).link())))
    return tuple(map(tuple, companion.whiteheadDouble().pdData()))


@_family_of_each
def cables(rng, crossings):
    """For each number, a cable with two strands of a prime knot with that many crossings."""
    import spherogram

    word = []
    for letter in _table_knot(rng, crossings).link().braid_word():
        sign, i = (1 if letter > 0 else -1), 2 * abs(letter)
        word += [sign * i, sign * (i + 1), sign * (i - 1), sign * i]
    return _code(spherogram.ClosedBraid([*word, 1]))


@_family_of_each
def doubles_of_random_knots(rng, crossings):
    """For each number, an untwisted Whitehead double with that many crossings, or up to 10 more."""
    import regina

    while True:
        companion = regina.Link.fromPD(list(_code(_random_knot(rng, crossings // 4 - 1))))
        double = companion.whiteheadDouble()
        if 0 <= double.size() - crossings <= 10:
            return tuple(map(tuple, double.pdData()))


@_family_of_each
def homogeneous_braids(rng, crossings):
    """For each even number, a knot that closes a braid of that length, on 5, 7 or 9 strands.

    Each generator appears with only one sign.
    """
    import spherogram

    letters = [rng.choice([i, -i]) for i in range(1, rng.choice([5, 7, 9]))]
    while True:
        knot = spherogram.ClosedBraid(rng.choices(letters, k=crossings))
        if len(knot.link_components) == 1 and not knot.unlinked_unknot_components:
            return _code(knot)


@Family
def table_link_diagrams(rng, count, components):
    """The PD codes of prime links of up to 14 crossings, drawn evenly from SnapPy's table."""
    import snappy

    table, found = snappy.HTLinkExteriors, 0
    while found < count:
        manifold = table[rng.randrange(len(table))]
        if manifold.num_cusps() == components and len(manifold.link().crossings) <= 14:
            found += 1
            yield _code(manifold.link())


@_family_of_each
def example_knots(rng, name):
    """The PD codes of Regina's example links, such as ``"gordian"`` and ``"monster"``."""
    import regina

    return tuple(map(tuple, getattr(regina.ExampleLink, name)().pdData()))


@Family
def exteriors(rng, codes, ideal):
    """The exterior of each knot, simplified by Regina: ideal, or with real boundary."""
    import regina

    for code in codes:
        t = regina.Link.fromPD(list(code)).complement()
        if not ideal:
            t.truncateIdeal()
        yield _simplified(t).isoSig()


@functools.partial(Family, each=True, stream="knots")
def knot_exteriors(rng, crossings):
    """For each number, the exterior with real boundary of that member of ``knots``.

    Kneser builds these, since Regina takes minutes at the larger sizes.
    """
    return kn.Link.from_pd(knots.generate(rng, crossings)).exterior(ideal=False).isosig()


@functools.cache
def genus_16_vectors():
    """The standard vertex surfaces of genus 16 in Weber–Seifert."""
    surfaces = kn.vertex_surfaces(WEBER_SEIFERT, "standard")
    chosen = (s for s in surfaces if s.euler_characteristic == -30 and s.is_orientable)
    return [s.vector("standard") for s in chosen]


@_family_of_each
def weber_seifert_cuts(rng, size):
    """For each size, the nearest to it of Regina's cuts of Weber–Seifert along genus 16."""
    import regina

    t, coords = regina.Triangulation3(WEBER_SEIFERT), regina.NormalCoords.Standard
    cuts = (regina.NormalSurface(t, coords, list(v)).cutAlong() for v in genus_16_vectors())
    return min(cuts, key=lambda cut: abs(cut.size() - size)).isoSig()
