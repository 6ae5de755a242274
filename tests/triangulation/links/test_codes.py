"""Every code of a diagram, against Regina, SnapPy and exhaustive search."""

import itertools
import pickle
import random

import numpy
import pytest

import kneser as kn
from kneser import Link
from kneser.triangulation.formats.loading import load_subject
from kneser.triangulation.links.diagram import Pass
from tests.support.oracle import ask, needs

TREFOIL = [(1, 5, 2, 4), (3, 1, 4, 6), (5, 3, 6, 2)]


def random_braids(count, most=12, seed=0):
    rng = random.Random(seed)
    for _ in range(count):
        letters = [sign * i for i in range(1, rng.randint(2, 5)) for sign in (1, -1)]
        yield rng.choices(letters, k=rng.randint(1, most))


@pytest.mark.parametrize(
    "code",
    [
        TREFOIL,
        numpy.array(TREFOIL),
        iter(TREFOIL),
        str(TREFOIL),
        "PD[X[1,5,2,4], X[3,1,4,6],\nX[5,3,6,2]]",
        "PD[Xp[1,5,2,4],Xp[3,1,4,6],Xp[5,3,6,2]]",
        "X[1,5,2,4] X[3,1,4,6] X[5,3,6,2]",
        "{{1,5,2,4},{3,1,4,6},{5,3,6,2}}",
        "[[1;5;2;4];[3;1;4;6];[5;3;6;2]]",
        "1 5 2 4 3 1 4 6 5 3 6 2",
    ],
)
def test_forms_of_a_pd_code(code):
    link = Link.from_pd(code)
    assert (link.pd_code(), link.writhe, link.component_count) == (TREFOIL, 3, 1)


def test_labels_are_kept_and_need_no_order():
    code = [tuple(-(7**arc % 11) for arc in crossing) for crossing in TREFOIL]
    assert (Link.from_pd(code).pd_code(), Link.from_pd(code).writhe) == (code, 3)


def test_conventions_of_chirality():
    right = ["DT:[(4,6,2)]", "DT:cacbca", "DT:cacbca.001", "DT:[(4,6,2)], [0,0,1]", [(4, 6, 2)]]
    left = ["4 6 2", "bca", "(4, 6, 2)", [4, 6, 2], "DT:cacbca.110", "DT:[(−4,−6,−2)]"]
    assert [Link.from_dt(code).writhe for code in right + left] == [3] * 5 + [-3] * 6
    assert Link.from_gauss("O1+U2+O3+U1+O2+U3+").writhe == Link.from_braid("1,1,1").writhe == 3
    assert Link.from_signature("dabcabcva").writhe == Link.from_pd(TREFOIL).mirror().writhe == -3


def test_components_without_crossings():
    unknots = [Link.from_pd([]), Link.from_pd("PD[]"), Link.from_dt([]), Link.from_gauss("[]")]
    assert {*unknots, Link.from_braid([]), Link.from_signature("a")} == {unknots[0]}
    assert (unknots[0].component_count, unknots[0].pd_code()) == (1, [])
    split = Link.from_braid([3, 3, 3])
    assert split.component_count == Link.from_pd(split.pd_code()).component_count == 3
    assert Link.from_signature("_").component_count == 0


def test_a_link_is_a_value():
    link = Link.from_pd(TREFOIL)
    assert pickle.loads(pickle.dumps(link)) == link != link.mirror()
    assert len({link, Link.from_pd(TREFOIL)}) == 1
    assert "(1, 5, 2, 4)" in link._repr_html_()
    with pytest.raises(AttributeError):
        link._code = ()


@pytest.mark.parametrize(
    ("reader", "code", "message"),
    [
        (Link, TREFOIL, "from_pd"),
        (Link.from_pd, [(1, 2, 1, 2)], "not planar"),
        (Link.from_pd, [(1, 2, 3, 4)], "1 occurs once"),
        (Link.from_pd, [(1, 1, 2)], "4 arcs, not 3"),
        (Link.from_pd, [(1.0, 1, 2, 2)], "must be an integer"),
        (Link.from_pd, [(2, 4, 1, 5), *TREFOIL[1:]], "runs both ways"),
        (Link.from_pd, "[[1,1,2,2]", "brackets"),
        (Link.from_pd, "", "blank"),
        (Link.from_pd, None, "must be a list"),
        (Link.from_dt, "4 6 8 10 2", "not planar"),
        (Link.from_dt, "4 6 3", "each even number"),
        (Link.from_dt, "DT:bca", "header"),
        (Link.from_dt, "DT:cacbca.000", "not planar"),
        (Link.from_gauss, "1 -2 -1 2", "not planar"),
        (Link.from_gauss, "1 1", "over once and under once"),
        (Link.from_gauss, "O1+U1-", "one sign"),
        (Link.from_braid, [1, 0], "non-zero"),
        (Link.from_braid, [10**9], "at most"),
        (Link.from_signature, "dabcabc", "cut short"),
        (Link.from_signature, "cababdp", "not planar"),
    ],
)
def test_refusals(reader, code, message):
    with pytest.raises(kn.InvalidInput, match=message):
        reader(code)


def is_accepted(reader, code):
    try:
        reader(code)
    except kn.InvalidInput:
        return False
    return True


def test_an_embedding_is_found_whenever_some_signs_are_planar():
    rng = random.Random(0)
    verdicts = []
    for _ in range(300):
        count = rng.randint(1, 5)
        steps = rng.sample([sign * c for c in range(1, count + 1) for sign in (1, -1)], 2 * count)
        cuts = sorted(rng.sample(range(1, 2 * count), min(rng.randint(0, 2), 2 * count - 1)))
        word = [steps[a:b] for a, b in itertools.pairwise([0, *cuts, 2 * count])]
        choices = (
            [[Pass(abs(x) - 1, x > 0, signs[abs(x) - 1]) for x in part] for part in word]
            for signs in itertools.product((1, -1), repeat=count)
        )
        verdicts.append(any(is_accepted(Link._from_passes, passes) for passes in choices))
        assert is_accepted(Link.from_gauss, word) == verdicts[-1]
    assert 50 < sum(verdicts) < 250


def test_the_gauss_word_of_any_diagram_is_embedded():
    for braid in random_braids(200, most=40):
        link = Link.from_braid(braid)
        word = [[(c + 1) * (1 if over else -1) for c, over, _ in steps] for steps in link._passes()]
        assert Link.from_gauss(word).component_count == link.component_count


@needs("regina")
def test_codes_that_regina_writes():
    def compare(braids):
        import regina

        def levels(link):
            (steps,) = link._passes()
            order = [step.crossing for step in steps]
            return [(order.index(step.crossing), step.is_over) for step in steps]

        def in_regina(link):
            return regina.Link.fromPD(link.pd_code())

        for braid in braids:
            theirs = in_regina(Link.from_braid(braid))
            signature = theirs.sig(False)
            assert in_regina(load_subject(theirs)).sig(False) == signature
            assert in_regina(Link.from_pd(theirs.pd())).sig(False) == signature
            assert Link.from_signature(signature) == load_subject(regina.Link.fromSig(signature))
            if theirs.countComponents() == 1:
                assert theirs.writhe() == sum(1 if x > 0 else -1 for x in braid)
                assert Link.from_gauss(theirs.signedGauss()) == load_subject(theirs)
                from_dt = load_subject(regina.Link.fromDT(theirs.dt()))
                assert levels(Link.from_dt(theirs.dt())) == levels(from_dt)
        return len(braids)

    assert ask(compare, [*random_braids(200), [1, -2] * 40]) == 201


@needs("snappy")
def test_codes_that_snappy_writes():
    def compare():
        import snappy

        for i in range(1, 180_000, 3_000):
            manifold = snappy.HTLinkExteriors[i]
            text = "DT:" + manifold.DT_code(alpha=True, flips=True)
            theirs, ours = snappy.Link(text), Link.from_dt(text)
            assert ours.writhe == theirs.writhe()
            assert load_subject(theirs).writhe == theirs.writhe()
            assert load_subject(theirs).pd_code() == theirs.PD_code()
            assert Link.from_dt(manifold.DT_code()) in (ours, turned_over(ours))
        return True

    def turned_over(link):
        return Link._from_passes([[p._replace(sign=-p.sign) for p in s] for s in link._passes()])

    assert ask(compare)
