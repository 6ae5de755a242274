"""Other lists of surfaces."""

import pytest

import kneser as kn
from bench import families
from bench.timing import time_call
from tests.surfaces.regina_lists import regina_list

long = pytest.mark.long


def case(family, size, coords, *marks):
    return pytest.param(family, size, coords, marks=marks, id=f"{family}-{size}-{coords}")


def instance(family, size):
    count = [1] * (family == "scrambled_spheres")
    return getattr(families, family)(*count, size)[0]


def regina_counts(*algorithms, flags=()):
    def count(algorithm):
        return lambda signature, coords: len(
            regina_list(signature, coords, *flags, algorithm=algorithm)
        )

    return [count(algorithm) for algorithm in algorithms]


@pytest.mark.work("standard and quad-oct vertex surfaces")
@pytest.mark.parametrize(
    ("family", "size", "coords"),
    [
        case("closed_hyperbolic", 23, "standard", long),
        case("cusped_hyperbolic", 18, "standard"),
        case("seifert_spaces", 27, "standard", long),
        case("lens_spaces", 23, "standard", long),
        case("scrambled_spheres", 22, "standard", long),
        case("closed_hyperbolic", 17, "quad-oct"),
        case("cusped_hyperbolic", 18, "quad-oct", long),
    ],
)
def test_vertex_surfaces(race, family, size, coords):
    race(
        lambda signature, coords: len(kn.vertex_surfaces(signature, coords)),
        # Regina's double description method runs out of memory on these in standard coordinates.
        regina_counts("Default", *["VertexDD"] * (coords != "standard")),
        instance(family, size),
        coords,
        size=size,
        limit=8,
    )


def fxrays_count(signature):
    """FXrays alone, without the surface objects that SnapPy builds from its vectors."""
    import snappy

    return len(snappy.Manifold(signature)._normal_surface_equations().vertex_solutions("FXrays"))


@pytest.mark.work("spun-normal surfaces, against SnapPy's FXrays")
@pytest.mark.parametrize(
    "size", [15, 17, 21, pytest.param(19, marks=long), pytest.param(22, marks=long)]
)
def test_spun_surfaces(race, size):
    signature = instance("cusped_hyperbolic", size)
    race(
        lambda signature: len(kn.vertex_surfaces(signature)),
        fxrays_count,
        signature,
        size=size,
        limit=8,
        peer="snappy",
    )


@pytest.mark.work("fundamental surfaces")
@pytest.mark.parametrize(
    ("family", "size", "coords"),
    [
        case("closed_hyperbolic", 17, "quad", long),
        case("cusped_hyperbolic", 19, "quad", long),
        case("closed_hyperbolic", 15, "standard", long),
        case("seifert_spaces", 14, "standard"),
        case("lens_spaces", 14, "standard", long),
        case("cusped_hyperbolic", 13, "quad-oct", long),
    ],
)
def test_fundamental_surfaces(race, family, size, coords):
    race(
        lambda signature, coords: len(kn.fundamental_surfaces(signature, coords)),
        regina_counts("HilbertPrimal", "HilbertDual", flags=["Fundamental"]),
        instance(family, size),
        coords,
        size=size,
        limit=8,
    )


def regina_tori(signature, coords):
    surfaces = regina_list(signature, coords)
    return sum(s.isCompact() and s.eulerChar() == 0 and not s.hasRealBoundary() for s in surfaces)


@pytest.mark.work("all vertex tori and Klein bottles, against listing and filtering")
@pytest.mark.parametrize(
    ("family", "size", "coords"),
    [
        case("closed_hyperbolic", 21, "quad"),
        case("closed_hyperbolic", 23, "standard", long),
        case("closed_hyperbolic", 27, "quad", long),
        case("cusped_hyperbolic", 18, "standard"),
        case("seifert_spaces", 27, "standard", long),
    ],
)
def test_vertex_tori(race, family, size, coords):
    race(
        lambda signature, coords: len(kn.vertex_surfaces(signature, coords, euler=0)),
        regina_tori,
        instance(family, size),
        coords,
        size=size,
        limit=8,
    )


@pytest.mark.work(
    "the speed of double description against the tree, on quad cones of knot exteriors"
)
def test_choice_of_method(figure):
    ratios = []
    for size in 6, 10, 12, 15, 20:
        cone = kn.surface_cone(instance("cusped_hyperbolic", size))
        tree, description = (
            time_call(lambda cone, method: cone.rays(method=method), cone, method)
            for method in ("tree", "double-description")
        )
        assert tree.answer == description.answer
        ratios.append(f"{tree.seconds / description.seconds:.1f}× at {size}")
    figure(f"{', '.join(ratios)} tetrahedra")
