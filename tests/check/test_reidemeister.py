"""The checker replays Reidemeister moves, and takes nothing else for one."""

import random

import pytest

import kneser as kn
from kneser.check.core.reading import Steps
from kneser.check.core.values import Refusal
from kneser.check.facts.links import strands_of
from kneser.check.facts.reidemeister import after_moves
from kneser.triangulation.links.link import simplified
from tests.check.documents import accept, proved, refuse
from tests.support.diagrams import conjugated_unknot, tangled
from tests.triangulation.links.test_simplify import random_links


def replayed(code, moves):
    steps = Steps(iter([["reidemeister", moves]]), 0)
    return after_moves(strands_of([list(crossing) for crossing in code]), steps)


def test_the_checker_reaches_the_diagram_that_the_search_does():
    for given in random_links(300):
        link = kn.Link.from_pd(given.pd_code())
        result = simplified(link)
        expected = [list(strand or (0, 3)) for strand in result._strands]
        assert replayed(link.pd_code(), result.moves) == expected


def test_a_certificate_speaks_of_the_diagram_that_was_given():
    knot = conjugated_unknot(random.Random(0), 8, 500)
    proof = proved("unknot", knot)
    assert proof["steps"][0][0] == "reidemeister"
    assert accept(proof).subject == [list(crossing) for crossing in knot.pd_code()]
    refuse(proof | {"version": 1}, "Reidemeister move needs version 2")


def test_other_questions_start_with_the_same_moves():
    rng = random.Random(0)
    assert accept(proved("genus", tangled(kn.Link.torus(2, 5), rng, 8))).answer == 2
    link = tangled(kn.Link.from_braid([1, 1, 1, 1, 2, -2]), rng, 4)
    assert accept(proved("thurston-norm", link, cls=(1, 0, 5))).answer == 1


@pytest.mark.parametrize("word", [[1, 1], [1, 1, 1], [1, -2, 1, -2], [1, -2] * 3, [1, -2] * 4])
def test_a_reduced_alternating_diagram_admits_no_move(word):
    code = kn.Link.from_braid(word).pd_code()
    for place in range(4 * len(code)):
        with pytest.raises(Refusal, match=r"must not alternate|at most three sides"):
            replayed(code, [place])


def test_a_region_that_meets_a_crossing_twice_is_no_triangle():
    refusals = set()
    for place in range(8):
        try:
            replayed(kn.Link.from_braid([1, -2]).pd_code(), [place])
            replayed(kn.Link.from_braid([1, 2]).pd_code(), [place])
        except Refusal as refusal:
            refusals.add(str(refusal))
    assert "a move's region must meet each crossing once" in refusals


@pytest.mark.parametrize("moves", [[-1], [4], [True], ["0"], [[0]], [1, 1]])
def test_a_move_names_a_place_that_is_still_there(moves):
    with pytest.raises(Refusal, match="must name a place"):
        replayed([(1, 1, 2, 2)], moves)


def test_a_virtual_diagram_is_refused_before_moves_could_hide_it():
    with pytest.raises(Refusal, match="not planar"):
        replayed([(1, 3, 2, 4), (2, 4, 3, 1)], [])


def test_the_moves_of_the_unknot_do_not_untie_another_knot():
    proof = proved("unknot", kn.Link.from_braid([1, -1, 1]))
    proof["subject"] = {"knot": [list(c) for c in kn.Link.from_braid([1, 1, 1]).pd_code()]}
    refuse(proof, "must not alternate|at most three sides")


def test_the_moves_come_once_and_only_for_a_diagram():
    proof = proved("unknot", kn.Link.from_braid([1, -1, 1]))
    proof["steps"].insert(1, ["reidemeister", []])
    refuse(proof, "at step 2")
    proof = proved("solid-torus", "bGaj")
    proof["steps"].insert(0, ["reidemeister", []])
    refuse(proof, "at step 1")
