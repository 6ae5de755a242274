"""Matching equations and linear forms."""

import pytest

from kneser import InvalidInput, LimitExceeded, PreconditionError, Triangulation
from kneser.surfaces.equations import (
    COORDS,
    euler_form,
    matching_cone,
    triangle_forms,
    weight_form,
)
from tests.support.oracle import ask, needs
from tests.surfaces.helpers import REGINA_COORDS, compact_samples, rays, signatures


def dot(form, vector):
    return sum(a * x for a, x in zip(form, vector, strict=True))


def test_figure_eight_rows():
    cone = matching_cone(Triangulation.from_isosig("cPcbbbiht"), "quad")
    assert cone.equations == ((-1, 2, -1, -1, -1, 2), (1, -2, 1, 1, 1, -2))
    assert cone.exclusive == ((0, 1, 2), (3, 4, 5))


def test_octagons_exclude_each_other():
    t = Triangulation.from_isosig("cPcbbbiht")
    assert matching_cone(t, "almost-normal").exclusive == (
        (4, 5, 6, 7, 8, 9),
        (14, 15, 16, 17, 18, 19),
        (7, 8, 9, 17, 18, 19),
    )
    assert matching_cone(t, "quad-oct", embedded=False).exclusive == ()


@needs("regina")
@pytest.mark.parametrize("coords", COORDS)
def test_rows_are_reginas(coords):
    def matrices(signatures, name):
        import regina

        found = []
        for signature in signatures:
            t = regina.Triangulation3.fromIsoSig(signature)
            m = regina.makeMatchingEquations(t, getattr(regina.NormalCoords, name))
            rows, columns = range(m.rows()), range(m.columns())
            found.append(tuple(tuple(m.entry(i, j).longValue() for j in columns) for i in rows))
        return found

    expected = ask(matrices, signatures(), REGINA_COORDS[coords])
    for signature, rows in zip(signatures(), expected, strict=True):
        assert matching_cone(Triangulation.from_isosig(signature), coords).equations == rows


@needs("regina")
def test_closed_cone_is_the_image_of_the_standard_one():
    from flint import fmpz_mat

    for signature in signatures("ideal"):
        t = Triangulation.from_isosig(signature)
        closed = matching_cone(t, "quad", closed=True).equations
        standard = matching_cone(t, "standard").equations
        genera = sum(2 - b.euler_characteristic for b in t.boundary_components if b.is_ideal)
        assert len(closed) == len(matching_cone(t, "quad").equations) + genera
        nullity = 7 * t.size - fmpz_mat(list(standard)).rank()
        assert 3 * t.size - fmpz_mat(list(closed)).rank() == nullity - len(t.vertices)
        assert all(s.is_compact for s in rays(signature, "quad-oct", closed=True))


@needs("regina")
def test_forms_give_the_properties():
    for signature in signatures()[:40]:
        for s in compact_samples(signature):
            t, full, short = s.triangulation, s.vector("almost-normal"), s.vector("quad-oct")
            assert dot(euler_form(t, "almost-normal"), full) == s.euler_characteristic
            assert dot(weight_form(t, "almost-normal"), full) == sum(s.edge_weights)
            rooted = list(full)
            for corner, form in enumerate(triangle_forms(t, "quad-oct")):
                rooted[10 * (corner // 4) + corner % 4] = dot(form, short)
            assert not any(dot(row, rooted) for row in matching_cone(t, "almost-normal").equations)
            for form in euler_form, weight_form:
                assert dot(form(t, "quad-oct"), short) == dot(form(t, "almost-normal"), rooted)


@pytest.mark.parametrize("coords", COORDS)
def test_empty_triangulation(coords):
    assert matching_cone(Triangulation.from_isosig("a"), coords).rays() == []


def test_refusals():
    with pytest.raises(InvalidInput, match="coords must be one of"):
        matching_cone(Triangulation.from_isosig("bkaagb"), "octagons")
    with pytest.raises(PreconditionError, match="valid"):
        matching_cone(Triangulation.from_gluings(1, [(0, 0, 0, (1, 0, 3, 2))]), "quad")
    with pytest.raises(LimitExceeded, match="simplify"):
        matching_cone(Triangulation.from_gluings(10_000, []), "quad")
