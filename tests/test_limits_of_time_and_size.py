"""A timeout is heeded and keeps what was found; integers of any length print."""

import pickle
import random
from fractions import Fraction
from functools import partial

import pytest

import kneser as kn
from kneser.common import tuning
from kneser.common.errors import timed_out
from kneser.common.run import Run
from kneser.surfaces import equations
from kneser.triangulation.algebra import smith
from kneser.triangulation.manifolds import forms
from kneser.triangulation.manifolds.matrices import Matrix
from kneser.triangulation.manifolds.seifert import Seifert

HUGE, HUGE_DIGITS = 10**5000 + 1, "1" + "0" * 4999 + "1"
CLOSED = kn.examples.weeks()
CUSPED = kn.Link.from_braid([1, -2] * 4).exterior()


def partials(monkeypatch, search):
    """What the search keeps if time runs out at its 1st, 2nd, 4th, ... look at the clock."""
    allowed = 1
    while True:
        looks = iter(range(allowed - 1))

        def tick(run, looks=looks):
            if (run._timeout < 1e6 or run._parent) and next(looks, None) is None:
                raise timed_out(1)

        monkeypatch.setattr(Run, "tick", tick)
        try:
            search(timeout=1000)
        except kn.SearchTimeout as error:
            yield pickle.loads(pickle.dumps(error)).partial
        else:
            return
        allowed *= 2


LISTS = {
    "quad": lambda **o: kn.vertex_surfaces(CLOSED, **o),
    "standard": lambda **o: kn.vertex_surfaces(CLOSED, "standard", **o),
    "selected": lambda **o: kn.vertex_surfaces(CLOSED, euler=(None, 0), **o),
    "fundamental": lambda **o: kn.fundamental_surfaces(CLOSED, **o),
    "fundamental tori": lambda **o: kn.fundamental_surfaces(CLOSED, euler=0, **o),
    "rays": lambda **o: kn.surface_cone(CLOSED).rays(**o),
    "Hilbert basis": lambda **o: kn.surface_cone(CLOSED).hilbert_basis(**o),
    "angles": lambda **o: kn.vertex_angle_structures("gLLPQccdefffhggaacv", **o),
    "taut": lambda **o: kn.taut_structures(CUSPED, **o),
}


@pytest.mark.parametrize("name", LISTS)
def test_a_timeout_keeps_the_list_so_far(monkeypatch, name):
    whole = LISTS[name]()
    slowly = partial(LISTS[name], solver="highs")  # the kernel would finish between two looks
    kept = list(partials(monkeypatch, slowly))
    assert any(kept)
    for part in kept:
        assert type(part) is type(whole)
        assert len(set(part)) == len(part)
        assert set(part) <= set(whole)


def test_a_timeout_keeps_the_bounds_on_a_crosscap_number(monkeypatch):
    knot = kn.Link.from_braid([1, -2] * 2)
    kept = partials(monkeypatch, lambda **o: kn.crosscap_bounds(knot, shortcuts=False, **o))
    bounds = list(filter(None, kept))
    assert bounds
    assert all(low <= 2 <= high for low, high in bounds)


def test_identify_looks_at_the_clock_while_it_checks_the_homology(monkeypatch):
    checked = []

    def late(rows, run):
        checked.append(run._timeout)
        raise timed_out(run._timeout)

    t = kn.examples.seifert([(3, 1), (5, 1), (7, 1), (9, 1)])
    monkeypatch.setattr(smith, "_SparseMatrix", late)
    with pytest.raises(kn.SearchTimeout):
        kn.identify(t, timeout=1000)
    assert checked == [1000]


def dense_rows(size, bits):
    rng = random.Random(size)
    return [{j: 2 + rng.getrandbits(bits) for j in range(size)} for _ in range(size)]


def test_a_dense_smith_form_is_interrupted():
    with pytest.raises(kn.SearchTimeout):
        smith.cokernel(300, (), dense_rows(300, 300), Run(timeout=1))


def test_a_dense_smith_form_is_the_same_in_the_child(monkeypatch):
    here = smith.cokernel(12, (), dense_rows(12, 2000))
    monkeypatch.setattr(tuning, "QUICK_SMITH_BLOCK", 10**30)
    assert smith._flint()._idle
    assert smith.cokernel(12, (), dense_rows(12, 2000)) == here


@pytest.mark.parametrize("coords", ["quad", "standard", "quad-oct", "almost-normal"])
def test_sparse_matching_equations_are_the_dense_ones(monkeypatch, coords):
    inputs = [CLOSED, CUSPED, CUSPED.truncate(), kn.examples.gieseking()]
    cones = []
    for threshold in 10**6, 0:
        monkeypatch.setattr(tuning, "DENSE_MATCHING_SIZE", threshold)
        cones.append([equations.matching_cone(t, coords, closed=True) for t in inputs])
    assert cones[0] == cones[1]


def test_integers_past_pythons_limit_print_in_full():
    corner, bit = kn.taut_structures("cPcbbbiht")[0].angles, Fraction(1, HUGE)
    mixed = [[bit * angle + (1 - bit) / 3 for angle in triple] for triple in corner]
    angles = kn.AngleStructure("cPcbbbiht", mixed)
    for text in (
        str(kn.AbelianGroup(1, [HUGE])),
        str(kn.GroupPresentation(("a",), (((0, HUGE),),))),
        forms.Lens(HUGE, 2).name,
        forms.Fibred(Seifert().plus((2, 1), (3, 1), (HUGE, 1))).name,
        forms.TorusBundle(Matrix(HUGE, 1, -1, 0)).name,
    ):
        assert HUGE_DIGITS in text
    assert len(repr(angles)) > 10_000
    assert "strict" in angles._repr_html_()


@pytest.mark.parametrize(
    "call",
    [
        lambda: kn.examples.lens(2 * HUGE, 2),
        lambda: CUSPED.pinch(HUGE),
        lambda: CUSPED.simplify(height=-HUGE),
        lambda: CUSPED.edges[HUGE],
    ],
)
def test_a_message_gives_the_size_of_a_huge_argument(call):
    with pytest.raises((kn.InvalidInput, IndexError), match=r"about -?10\^5000"):
        call()
