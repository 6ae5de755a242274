"""The checker's own topology agrees, to the numbering, with the rest of Kneser."""

import random

import flint
import pytest

import kneser as kn
from kneser.check.core import algebra
from kneser.check.core.reading import Steps
from kneser.check.core.signature import signature
from kneser.check.core.triangulation import Triangulation, components
from kneser.check.core.values import Refusal
from kneser.check.facts import surgery
from kneser.check.facts.equations import COORDINATES, Equations
from kneser.check.facts.homology import diagonal, homology
from kneser.check.facts.knots import arcs_of, octahedra, strand_of
from kneser.check.facts.surfaces import Surface
from kneser.surfaces.equations import matching_cone
from kneser.triangulation.links.exterior import raw_exterior
from tests.check.documents import own_table, piece, public
from tests.support.inputs import random_mixture
from tests.support.oracle import needs

pytestmark = needs("regina")


@pytest.fixture(scope="module")
def mixture():
    return [kn.load(text) for text in random_mixture(100)]


def random_gluings(rng):
    size = rng.randint(1, 3)
    faces = rng.sample(
        [(t, f) for t in range(size) for f in range(4)], 2 * rng.randint(0, 2 * size)
    )
    gluings = []
    for (t, f), (u, g) in zip(faces[::2], faces[1::2], strict=True):
        images = rng.sample([v for v in range(4) if v != g], 3)
        gluings.append((t, f, u, (*images[:f], g, *images[f:])))
    return kn.Triangulation.from_gluings(size, gluings)


def test_validity_components_and_signatures_of_any_gluings():
    rng = random.Random(0)
    for _ in range(1000):
        t = random_gluings(rng)
        assert signature(own_table(t)) == t.isosig()
        assert components(own_table(t)) == [own_table(part) for part in t.components()]
        if t.is_valid:
            assert piece(t).is_connected == t.is_connected
        else:
            with pytest.raises(Refusal):
                piece(t)


def test_skeleton_and_homology(mixture):
    for t in mixture:
        own = piece(t)
        assert (own.is_closed, own.is_orientable) == (t.is_closed, t.is_orientable)
        assert own.orientation == [tet.orientation for tet in t.tetrahedra]
        assert sorted(own.boundary) == sorted(b.euler_characteristic for b in t.boundary_components)
        assert kn.AbelianGroup(*homology(own)) == t.homology()
        assert signature(own.table) == t.isosig()


def test_long_signatures(mixture):
    t = next(t for t in mixture if t.size == 3).subdivide()
    assert signature(own_table(t)) == t.isosig()
    assert kn.load(signature(own_table(t), canonical=False)).is_isomorphic(t)
    assert signature([]) == "a"


def test_coning_and_truncating(mixture):
    for t in mixture:
        assert surgery.cone(piece(t)) == own_table(t.cone_boundary())
        assert surgery.truncate(piece(t)) == own_table(t.truncate())


def test_exteriors():
    rng = random.Random(0)
    words = [
        [rng.choice([-3, -2, -1, 1, 2, 3]) for _ in range(rng.randint(1, 9))] for _ in range(300)
    ]
    for link in [kn.Link.from_pd([]), *map(kn.Link.from_braid, words)]:
        code = [list(crossing) for crossing in link.pd_code()]
        if link.component_count == 1:
            own = Triangulation(octahedra(arcs_of([strand_of(code)])))
            assert public(own.table) == raw_exterior(link._strands)
            assert (own.boundary, homology(own)) == ([0], (1, ()))
        else:
            with pytest.raises(Refusal, match="more than one component"):
                octahedra(arcs_of([strand_of(code)]))


def test_rank_and_diagonal_form():
    rng = random.Random(0)
    for _ in range(300):
        width, entries = rng.randint(1, 7), [0] * rng.randint(0, 20) + [*range(-9, 10)]
        matrix = [rng.choices(entries, k=width) for _ in range(rng.randint(1, 7))]
        rows = [{j: entry for j, entry in enumerate(row) if entry} for row in matrix]
        smith = [abs(int(n)) for n in flint.fmpz_mat(matrix).snf().entries() if n]
        found = diagonal(rows)
        assert algebra.rank(rows) == len(found) == len(smith)
        assert kn.AbelianGroup(0, found) == kn.AbelianGroup(0, smith)


def dense(rows, columns):
    return tuple(tuple(row.get(j, 0) for j in range(columns)) for row in rows)


@pytest.mark.parametrize("coords", COORDINATES)
@pytest.mark.parametrize("closed", [False, True])
def test_matching_equations(mixture, coords, closed):
    for t in mixture:
        cone, own = (
            matching_cone(t, coords, closed=closed),
            Equations(piece(t)).cone(coords, closed=closed),
        )
        assert dense(own.equations, own.columns) == cone.equations
        assert {tuple(group) for group in own.groups} - {()} == set(cone.exclusive)


def test_surfaces_crushing_and_cutting(mixture):
    rng = random.Random(0)
    for t in mixture:
        own = piece(t)
        rays = matching_cone(t, "quad", closed=True).rays(method="tree")
        for ray in rng.sample(rays, min(len(rays), 3)):
            ours, theirs = Surface.parse(own, "quad", list(ray)), kn.NormalSurface(t, ray, "quad")
            assert (ours.vector, ours.euler) == (
                theirs.vector("standard"),
                theirs.euler_characteristic,
            )
            one_sided_or_disc = theirs.has_boundary or not theirs.is_two_sided
            assert ours.spoils_efficiency(Steps(iter(()), 0)) == (
                ours.euler == 2 or (ours.euler == 1 and one_sided_or_disc)
            )
            assert surgery.crush(own, ours.vector) == own_table(theirs.crush())
            assert surgery.cut(own, ours.vector) == own_table(theirs.cut())
