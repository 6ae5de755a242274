"""Cutting along surfaces."""

import random

import pytest

import kneser as kn
from bench.families import genus_16_vectors
from bench.peers import method
from bench.timing import time_call
from tests.support.inputs import WEBER_SEIFERT


def cut_and_simplify(signature, vector):
    result = kn.NormalSurface(signature, vector, "standard").cut().simplify()
    return [boundary.euler_characteristic for boundary in result.boundary_components], result.size


@method("`cutAlong` and `simplify`")
def regina_cut_and_simplify(signature, vector):
    import regina

    t = regina.Triangulation3.fromIsoSig(signature)
    result = regina.NormalSurface(t, regina.NormalCoords.Standard, list(vector)).cutAlong()
    result.simplify()
    return [boundary.eulerChar() for boundary in result.boundaryComponents()], result.size()


@pytest.mark.work("cut Weber–Seifert along a standard vertex surface of genus 16 and simplify")
@pytest.mark.parametrize("which", [0, -1], ids=["first", "last"])
def test_cut_and_simplify(race, which):
    def agree(ours, theirs):
        print(f"\ntetrahedra left: {ours[1]}, and {theirs[1]} in Regina")
        return ours[0] == theirs[0]

    arguments = WEBER_SEIFERT, genus_16_vectors()[which]
    boundary, _ = race(cut_and_simplify, regina_cut_and_simplify, *arguments, size=23, agree=agree)
    assert boundary == [-30, -30]


def properties(signature, vectors):
    t = kn.load(signature)
    surfaces = (kn.NormalSurface(t, vector, "standard") for vector in vectors)
    return [(s.is_connected, s.is_orientable, s.is_two_sided) for s in surfaces]


def regina_properties(signature, vectors):
    import regina

    t = regina.Triangulation3.fromIsoSig(signature)
    surfaces = (regina.NormalSurface(t, regina.NormalCoords.Standard, list(v)) for v in vectors)
    return [(s.isConnected(), s.isOrientable(), s.isTwoSided()) for s in surfaces]


def heavy_sum(scale):
    """Compatible vertex surfaces of Weber–Seifert, added with random coefficients."""
    rng = random.Random(scale)
    surfaces = list(kn.vertex_surfaces(WEBER_SEIFERT))
    rng.shuffle(surfaces)
    total = 0 * surfaces[0]
    for surface in surfaces:
        if surface.is_compatible(total):
            total += rng.randrange(scale // 2, scale) * surface
    return total


@pytest.mark.work("connectedness, orientability and sides of Weber–Seifert's 698 vertex surfaces")
def test_properties_of_light_surfaces(race):
    vectors = [s.vector("standard") for s in kn.vertex_surfaces(WEBER_SEIFERT)]
    race(properties, regina_properties, WEBER_SEIFERT, vectors, size=23)


@pytest.mark.work("connectedness, orientability and sides, with coordinates near 10^4")
def test_properties_of_a_heavy_surface(race):
    vectors = [heavy_sum(10**4).vector("standard")]
    race(properties, regina_properties, WEBER_SEIFERT, vectors, size=23)


@pytest.mark.work("components of a surface with coordinates near 10^30")
def test_components_of_a_huge_surface(figure):
    surface = heavy_sum(10**30)
    seconds, parts, _ = time_call(surface.components)
    assert sum(copies * part for part, copies in parts) == surface
    figure(f"{1000 * seconds:.0f} ms in Weber–Seifert")
