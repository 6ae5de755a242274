"""`AngleStructure` as a value, and its signatures, colours and directions."""

import pickle
import random
from fractions import Fraction

import pytest

import kneser as kn
from kneser.triangulation.core.perm import EDGE_ENDS, EDGE_NUMBER, PERMS
from tests.angles.inputs import FIGURE_EIGHT, cusped_census, small_mixture
from tests.support.inputs import SAMPLES, needs_samples
from tests.support.oracle import ask, needs

THIRD = Fraction(1, 3)


def digits(structure):
    return [triple.index(1) for triple in structure.angles]


def shuffled(structure, rng):
    """The same structure, with tetrahedra and vertices numbered at random."""
    t = structure.triangulation
    places, names = rng.sample(range(t.size), t.size), rng.choices(PERMS, k=t.size)
    gluings = [
        (places[a], names[a][face], places[b], names[b] @ p @ names[a].inverse())
        for a, face, b, p in t.gluings()
    ]
    angles = [[0, 0, 0] for _ in places]
    for place, name, digit in zip(places, names, digits(structure), strict=True):
        edge = EDGE_NUMBER[tuple(name[v] for v in EDGE_ENDS[digit])]
        angles[place][min(edge, 5 - edge)] = 1
    return kn.AngleStructure(kn.Triangulation.from_gluings(t.size, gluings), angles)


def veering_package_answers(cases):
    import regina
    from veering import taut, transverse_taut, veering_tri

    answers = []
    for size, gluings, angle in cases:
        glued = [(a, face, b, regina.Perm4(*p)) for a, face, b, p in gluings]
        t = regina.Triangulation3.fromGluings(size, glued)
        signs = transverse_taut.is_transverse_taut(t, angle, "tet_vert_coorientations")
        colours = veering_tri.is_veering(t, angle, "veering_colours")
        answers.append((taut.isosig_from_tri_angle(t, angle), colours or None, signs or None))
    return answers


def veering_census():
    from veering.file_io import parse_data_file

    others = parse_data_file("veering_non_transverse_taut_examples.txt")
    return [line.split()[0] for line in parse_data_file("veering_census.txt")[::600] + others[:20]]


@needs("regina", "snappy", "veering")
def test_signatures_colours_and_directions_are_those_of_the_veering_package():
    subjects = [*cusped_census(500)[:400:4], *ask(veering_census)[:25]]
    structures = [s for t in subjects for s in kn.taut_structures(kn.load(t).orient())[:8]]
    structures += [s for t in subjects for s in kn.veering_structures(kn.load(t).orient())]
    cases = [
        (t.size, [(*where, tuple(p)) for *where, p in t.gluings()], digits(s))
        for s in structures
        for t in [s.triangulation]
    ]
    answers = ask(veering_package_answers, cases)
    for s, (signature, colours, signs) in zip(structures, answers, strict=True):
        assert s.isosig() == signature
        assert s.edge_colours() == (colours and tuple(colours))
        assert s.coorientations() == (signs and tuple(map(tuple, signs)))
    assert {s.is_veering for s in structures} == {True, False}
    assert {s.is_transverse_taut for s in structures} == {True, False}


@needs("regina", "veering")
def test_the_veering_census_is_found_again():
    for signature in ask(veering_census):
        structure = kn.AngleStructure.from_isosig(signature)
        assert structure in kn.veering_structures(signature)


@needs_samples
def test_sample_signatures_round_trip():
    for line in (SAMPLES / "taut-signatures.txt").read_text().split():
        assert kn.AngleStructure.from_isosig(line).isosig() == "_".join(line.split("_")[:2])


@needs("regina")
def test_invariants_ignore_the_numbering():
    rng = random.Random(0)
    subjects = [*small_mixture(), "a", "cPcbbbihtcPcbbbiht", "cPcbbbihtbkaaid"]
    for s in (s for t in subjects for s in kn.taut_structures(t)[:9]):
        other = shuffled(s, rng)
        assert other.isosig() == s.isosig() == kn.AngleStructure.from_isosig(s.isosig()).isosig()
        assert (other.is_veering, other.is_transverse_taut) == (s.is_veering, s.is_transverse_taut)
        if signs := other.coorientations():
            for a, face, b, p in other.triangulation.gluings():
                assert signs[a][face] == -signs[b][p[face]]


def test_a_value():
    regular = kn.AngleStructure(FIGURE_EIGHT, [[THIRD] * 3] * 2)
    assert regular.angles == ((THIRD,) * 3,) * 2
    assert regular.triangulation == kn.load(FIGURE_EIGHT)
    assert regular.is_strict
    assert not (regular.is_taut)
    assert not (regular.is_veering)
    assert not (regular.is_transverse_taut)
    assert repr(regular) == "<AngleStructure, strict: 1/3 1/3 1/3; 1/3 1/3 1/3>"
    assert "π/3" in regular._repr_html_()
    assert pickle.loads(pickle.dumps(regular)) == regular != regular.angles
    assert regular != kn.AngleStructure("cPcbbbdxm", regular.angles)
    with pytest.raises(AttributeError):
        regular.angles = ()
    [found] = kn.veering_structures(FIGURE_EIGHT)
    assert len({found, kn.AngleStructure.from_isosig(" cPcbbbiht_12_dl\n")}) == 1
    assert found < regular


@pytest.mark.parametrize("method", ["isosig", "edge_colours", "coorientations"])
def test_some_questions_need_a_taut_structure(method):
    with pytest.raises(kn.PreconditionError, match="taut"):
        getattr(kn.strict_angle_structure(FIGURE_EIGHT), method)()


@pytest.mark.parametrize(
    ("angles", "cause"),
    [
        (None, "a triple for each"),
        ("12", "a triple for each"),
        ([(0, 1, 0)], "expected 2, but got 1"),
        (iter(lambda: (0, 1, 0), None), "got more"),
        ([1, 2], "three angles"),
        ([(0, 1), (0, 0, 1)], "three angles"),
        ([(0, 1.0, 0), (0, 0, 1)], "int or a Fraction"),
        ([(-1, 1, 1), (0, 0, 1)], "between 0 and 1"),
        ([(0, 1, 0), (0, 1, 1)], "tetrahedron 1"),
        ([(0, 1, 0), (0, 1, 0)], "round edge"),
    ],
)
def test_bad_angles(angles, cause):
    with pytest.raises(kn.InvalidInput, match=cause):
        kn.AngleStructure(FIGURE_EIGHT, angles)


@pytest.mark.parametrize(
    "suffix", ["", "_", "_1", "_120", "_13", "_1x2", "_BaCB", "_11", "_12(1,0)", "__12"]
)
def test_bad_signatures(suffix):
    with pytest.raises(kn.InvalidInput):
        kn.AngleStructure.from_isosig(FIGURE_EIGHT + suffix)
