"""Exteriors are the right manifolds, with the right meridians and longitudes."""

import pytest

import kneser as kn
from kneser import Link
from kneser.triangulation.links.exterior import raw_exterior
from kneser.triangulation.markings import curves
from tests.support.oracle import ask, needs
from tests.triangulation.links.test_codes import random_braids

AWKWARD = [
    Link.from_pd([]),
    Link.from_pd([(1, 1, 2, 2)]),
    Link.from_pd([(1, 2, 2, 1)]),
    Link.from_braid([1, -1]),  # one component lies wholly above the other
    Link.from_braid([1, 1, 1, 3, 3, 3]),
    Link.from_braid([4]),
    Link.from_signature("aaa"),
]


def linking_matrix(link):
    owner = {(c, over): i for i, steps in enumerate(link._passes()) for c, over, _ in steps}
    matrix = [[0] * link.component_count for _ in range(link.component_count)]
    for i, steps in enumerate(link._passes()):
        for c, over, sign in steps:
            if over and owner[c, False] != i:
                matrix[i][owner[c, False]] += sign
    return matrix


def test_the_raw_construction():
    for link in [*AWKWARD, *map(Link.from_braid, random_braids(60))]:
        t = raw_exterior(link._strands, curves=True)
        assert (t.is_valid, t.is_oriented, t.is_connected) == (True, True, True)
        assert len(t.vertices) == link.component_count + 2
        assert [cusp.genus for cusp in t.boundary_components] == [1] * link.component_count
        assert t.homology() == kn.AbelianGroup(link.component_count, ())
        for meridian, longitude in t.peripheral_curves:
            curves.check_flow(t, meridian)
            curves.check_flow(t, longitude)
            assert curves.intersection(meridian, longitude) == 1


@pytest.mark.parametrize("ideal", [True, False])
def test_surgery_has_the_homology_that_linking_numbers_give(ideal):
    from flint import fmpz_mat

    for link in [*AWKWARD, *map(Link.from_braid, random_braids(12, seed=1))]:
        t = link.exterior(ideal=ideal)
        assert (t.is_ideal, t.has_boundary) == (ideal, not ideal)
        assert len(t.vertices) == link.component_count
        slopes = [(3 + 2 * i, 1 + i) for i in range(link.component_count)]
        matrix = [
            [p if i == j else q * linking for j, linking in enumerate(row)]
            for i, ((p, q), row) in enumerate(zip(slopes, linking_matrix(link), strict=True))
        ]
        smith = fmpz_mat(matrix).snf()
        diagonal = [int(smith[i, i]) for i in range(len(matrix))]
        expected = kn.AbelianGroup(diagonal.count(0), [d for d in diagonal if d > 1])
        assert t.fill(slopes).homology() == expected


def test_load_gives_the_exterior():
    link = Link.from_braid([1, -2, 1, -2])
    assert kn.load(link) == link.exterior() == kn.load([1, -2, 1, -2], "braid")
    assert link.exterior().isosig() == "cPcbbbiht"
    assert kn.load("_", "knot-signature").is_closed


@needs("regina")
@pytest.mark.parametrize("ideal", [True, False])
def test_surgeries_on_the_trefoil(ideal):
    def name(signature):
        import regina

        t = regina.Triangulation3(signature)
        t.simplify()
        while t.simplifyExhaustive(2):
            pass
        return regina.StandardTriangulation.recognise(t).manifold().name()

    right = Link.from_braid([1, 1, 1]).exterior(ideal=ideal)
    left = Link.from_braid([-1, -1, -1]).exterior(ideal=ideal)
    filled = [
        right.fill([(1, 0)]),
        right.fill([(1, 1)]),
        right.fill([(5, 1)]),
        left.fill([(-7, 1)]),
    ]
    assert [ask(name, t.isosig()) for t in filled] == ["S3", "S3/P120", "L(5,1)", "L(7,2)"]


def matches_snappy(name):
    """Whether an isometry keeps the order of the cusps, and each meridian and longitude."""
    import snappy

    diagram = snappy.Link(name)
    ours, theirs = Link.from_pd(diagram.PD_code()).exterior().to_snappy(), diagram.exterior()
    for _ in range(20):  # SnapPy's numerical test may fail on one triangulation of a manifold
        try:
            isometries = ours.is_isometric_to(theirs, return_isometries=True)
        except RuntimeError:
            isometries = []
        for isometry in isometries:
            maps = {tuple(matrix.list()) for matrix in isometry.cusp_maps()}
            in_order = isometry.cusp_images() == list(range(theirs.num_cusps()))
            if in_order and maps in ({(1, 0, 0, 1)}, {(-1, 0, 0, -1)}):
                return True
        ours.randomize()
    return False


def hyperbolic_links(count):
    import snappy

    spread = (snappy.HTLinkExteriors[i] for i in range(7, 180_000, 160_000 // count))
    return [m.name() for m in spread if m.solution_type().startswith("all tet")][:count]


@needs("snappy")
def test_snappy_finds_the_same_manifolds_and_curves():
    def failures():
        names = ["4_1", "5_2", "L5a1", "L6a4", *hyperbolic_links(30)]
        return len(names), [name for name in names if not matches_snappy(name)]

    count, failed = ask(failures)
    assert (count > 25, failed) == (True, [])
