"""Angle structures in Regina's files and in lists of taut signatures."""

import io
from fractions import Fraction

import pytest

import kneser as kn
from tests.support.inputs import OWN_SAMPLES, SAMPLES, needs_samples
from tests.support.oracle import ask, needs

pytestmark = pytest.mark.filterwarnings("ignore:.*skipped the packets")


def structures():
    regular = kn.AngleStructure("cPcbbbiht", [(Fraction(1, 3),) * 3] * 2)
    return [("regular", regular), ("taut", kn.AngleStructure.from_isosig("cPcbbbiht_12"))]


def test_round_trips(tmp_path):
    for name, items in ("out.rga", structures()), ("out.csv", structures()[1:]):
        kn.write(tmp_path / name, items)
        assert list(kn.read_angle_structures(tmp_path / name)) == items


def test_bad_structures_are_reported(tmp_path):
    kn.write(tmp_path / "out.rga", structures())
    damaged = (tmp_path / "out.rga").read_bytes().replace(b"6 3 </struct>", b"6 4 </struct>")
    for data in damaged, b"cPcbbbiht_00\ncPcbbbiht_12\n":
        errors = []
        assert len(list(kn.read_angle_structures(io.BytesIO(data), None, errors.append))) == 1
        assert [type(error) for error in errors] == [kn.InvalidInput]


def test_samples():
    for path in OWN_SAMPLES.glob("mixed-*.rga"):
        labels = [label for label, _ in kn.read_angle_structures(path)]
        assert labels == ["angles"] * 5 + ["taut"] * 3 + ["m003 taut"] * 3


@needs_samples
def test_signatures_of_the_veering_census():
    path = SAMPLES / "taut-signatures.txt"
    assert [s.isosig() for _, s in kn.read_angle_structures(path)] == path.read_text().split()


@needs("regina")
def test_regina_opens_our_lists(tmp_path):
    def reopened():
        import regina

        lists = regina.open(str(tmp_path / "out.rga")).firstChild().children()
        return [(p.label(), p.structure(0).isStrict(), p.structure(0).isTaut()) for p in lists]

    kn.write(tmp_path / "out.rga", structures())
    assert ask(reopened) == [("regular", True, False), ("taut", False, True)]
