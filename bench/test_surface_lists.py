"""Other lists of surfaces."""

from functools import partial

import pytest

import kneser as kn
from bench import families
from bench.peer_methods import ALGORITHMS, IDEAL_QUAD_COUNT, quad_surfaces
from bench.peers import Method, method
from bench.timing import time_call
from tests.surfaces.regina_lists import regina_list

long = pytest.mark.long


def case(family, size, coords, *marks):
    return pytest.param(family, size, coords, marks=marks, id=f"{family}-{size}-{coords}")


def instance(family, size):
    count = [1] * (family == "scrambled_spheres")
    return getattr(families, family)(*count, size)[0]


def vertex_methods(family, coords, tally=len):
    """Regina's ways to list vertex surfaces, each followed by ``tally``."""

    def directly(signature, coords, algorithm):
        return tally(regina_list(signature, coords, algorithm=algorithm))

    @method("double description in quad coordinates, then conversion")
    def converted(signature, _):
        import regina

        quads = quad_surfaces(regina.Triangulation3(signature), "VertexDD")
        return tally(regina.NormalSurfaces(quads, regina.NormalTransform.ConvertReducedToStandard))

    if coords != "standard":
        return [Method(partial(directly, algorithm=a), label) for a, label in ALGORITHMS.items()]
    # Asked for double description in standard coordinates, Regina crashes or runs out of memory.
    default = Method(partial(directly, algorithm="Default"), "its default algorithm")
    return [default] if family == "cusped_hyperbolic" else [converted, default]


def fundamental_method(algorithm):
    @method(f"`{algorithm}`")
    def count(signature, coords):
        return len(regina_list(signature, coords, "Fundamental", algorithm=algorithm))

    return count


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
        vertex_methods(family, coords),
        instance(family, size),
        coords,
        size=size,
        limit=6,
    )


@pytest.mark.work("spun-normal surfaces, 15 to 22 tetrahedra")
@pytest.mark.parametrize(
    "size", [15, 17, 21, pytest.param(19, marks=long), pytest.param(22, marks=long)]
)
def test_spun_surfaces(race, size):
    signature = instance("cusped_hyperbolic", size)
    race(
        lambda signature: len(kn.vertex_surfaces(signature)),
        IDEAL_QUAD_COUNT,
        signature,
        size=size,
        limit=6,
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
        [fundamental_method("HilbertPrimal"), fundamental_method("HilbertDual")],
        instance(family, size),
        coords,
        size=size,
        limit=6,
    )


def tori_among(surfaces):
    return sum(s.isCompact() and s.eulerChar() == 0 and not s.hasRealBoundary() for s in surfaces)


@method("tree traversal with χ = 0")
def tori_alone(signature, _):
    """These are vertices of the whole cone if no surface has χ > 0, as in our ideal exteriors."""
    import regina

    t = regina.Triangulation3(signature)
    search = regina.TreeEnumeration_EulerZero(t, regina.NormalCoords.Standard)
    return sum(iter(search.next, False))


@pytest.mark.work("all vertex tori and Klein bottles")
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
        [tori_alone] * (family == "cusped_hyperbolic") + vertex_methods(family, coords, tori_among),
        instance(family, size),
        coords,
        size=size,
        limit=6,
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
