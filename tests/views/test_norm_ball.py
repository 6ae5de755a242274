"""Pictures of norm balls."""

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.picture import GREY, ORANGE, SKY
from tests.views.svg import points, shapes, words
from tests.views.test_page import SETTINGS, filled, text_of, triangulations

WHITEHEAD = kn.Link.from_dt([(6, 8), (2, 10, 4)])
BORROMEAN = kn.Link.from_braid([1, -2] * 3)
MIXED = "DT:[(8,12,16),(2,14,4,18,6,10)]"


def faces(picture, colour):
    return [
        points(shape)
        for shape in shapes(picture.svg, "polygon")
        if shape.get("fill") == colour and shape.get("fill-opacity")
    ]


def test_the_cones_on_fibred_faces_are_orange():
    picture = kn.draw_norm_ball(MIXED)
    assert picture.title == "the Thurston norm ball: 4 faces, 2 fibred"
    assert (len(faces(picture, ORANGE)), len(faces(picture, SKY))) == (2, 2)
    assert {"(1/2, 0)", "(1/2, 1/2)", "fibred", "not fibred"} <= set(words(picture.svg))


def test_half_of_an_octahedron_is_in_sight():
    picture = kn.draw_norm_ball(BORROMEAN)
    assert [*map(len, faces(picture, ORANGE))] == [3] * 4
    assert "(1, 0, 0)" in words(picture.svg)
    assert "(-1, 0, 0)" not in words(picture.svg)


@pytest.mark.parametrize(
    ("subject", "phrase"),
    [
        (kn.Link.torus(2, 4), "It has no end along (1, -1)."),
        (kn.Link.torus(3, 3), "It has no end along (1, 0, -1) and (0, 1, -1)."),
        ("T x S1", "fibred"),
        ("S2xS1 # S2xS1", "not fibred"),
    ],
)
def test_balls_without_end(subject, phrase):
    assert phrase in words(kn.draw_norm_ball(subject).svg)


def test_a_face_that_takes_too_long_is_grey(monkeypatch):
    monkeypatch.setattr(tuning, "FACE_WORK", 1)
    ball = kn.norm_ball(WHITEHEAD)
    picture = kn.draw_norm_ball(ball)
    assert picture.title == "the Thurston norm ball: 4 faces, 4 not decided"
    assert len(faces(picture, GREY)) == len(ball.fibred_faces) == 4


def test_only_dimensions_2_and_3_are_drawn():
    assert "<img" in kn.norm_ball(WHITEHEAD)._repr_html_()
    assert "<img" not in kn.norm_ball("cPcbbbiht")._repr_html_()
    with pytest.raises(kn.PreconditionError, match="has dimension 1"):
        kn.draw_norm_ball("cPcbbbiht")


def test_the_page_has_the_ball_or_the_one_class():
    def page(subject):
        return text_of(filled(triangulations.article("e0", subject, SETTINGS)))

    assert "The Thurston norm ball: 4 faces, 4 fibred." in page(WHITEHEAD)
    assert "fibred yes" in page(kn.examples.figure_eight())
