"""Face pairings and censuses."""

import pickle
import random

import pytest

import kneser as kn
from kneser.common.run import Run
from kneser.triangulation.census import encodings
from kneser.triangulation.census.search import Part, census_parts
from tests.support.census import regina_census
from tests.support.oracle import ask, needs

CLOSED = {"finite": True, "orientable": True}


def signatures(n, **keywords):
    return [t.isosig() for t in kn.census(n, **keywords)]


@pytest.mark.parametrize(
    ("boundary", "counts"),
    [(False, [1, 2, 4, 10, 28, 97, 359, 1635]), (True, [2, 6, 21, 100, 521])],
)
def test_numbers_of_face_pairings(boundary, counts):
    sizes = range(1, len(counts) + 1)
    assert [len(list(kn.face_pairings(n, boundary=boundary))) for n in sizes] == counts


@needs("regina")
@pytest.mark.parametrize("boundary", [False, True, None, 4])
def test_face_pairings_are_reginas_in_the_same_order(boundary):
    def theirs():
        import regina

        found = []
        allowed = regina.BoolSet(boundary is not False, not boundary)
        faces = boundary if type(boundary) is int else -1
        for n in range(1, 6):
            regina.FacetPairing3.findAllPairings(
                n, allowed, faces, lambda pairing, _: found.append(pairing.textRep())
            )
        return found

    ours = [p.text() for n in range(1, 6) for p in kn.face_pairings(n, boundary=boundary)]
    assert ours == ask(theirs)


def shuffled(pairing, rng):
    order = rng.sample(range(pairing.size), pairing.size)
    faces = [rng.sample(range(4), 4) for _ in order]
    rows = [[None] * 4 for _ in order]
    for t, row in enumerate(pairing.partners):
        for f, p in enumerate(row):
            rows[order[t]][faces[t][f]] = p and (order[p[0]], faces[p[0]][p[1]])
    return kn.FacePairing(rows)


def test_a_pairing_is_a_value_with_a_canonical_form():
    rng = random.Random(0)
    for pairing in kn.face_pairings(5, boundary=None):
        other = shuffled(pairing, rng)
        assert other.canonical() == pairing
        assert kn.FacePairing.from_text(other.text()) == other
        assert {kn.FacePairing.from_text(str(other)), pickle.loads(pickle.dumps(other))} == {other}
    assert "<table>" in other._repr_html_()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "a tetrahedron or more"),
        ("0 1 0 0", "no face pairing"),
        ("0 1 0 0 1 0 1 x", "no face pairing"),
        ("0 0 1 0 1 0 1 0", "itself"),
        ("0 1 0 2 1 0 1 0", "but not"),
        ("0 1 0 0 1 1 1 0", "does not exist"),
        ("0:1 0:0 0:3 0:2 | 1:1 1:0 1:3 1:2", "not connected"),
    ],
)
def test_bad_pairings(text, cause):
    with pytest.raises(kn.InvalidInput, match=cause):
        kn.FacePairing.from_text(text)


@pytest.mark.parametrize(
    ("keywords", "counts"),
    [
        (CLOSED, [4, 16, 76, 532, 4807, 52946]),
        ({"finite": True, "orientable": False}, [0, 1, 5, 45, 377]),
        ({"finite": False, "orientable": True}, [0, 19, 378, 13244]),
        ({"finite": False, "orientable": False}, [1, 25, 1122, 81752]),
        ({"boundary": True, **CLOSED}, [3, 14, 120, 1531]),
        ({"boundary": True, "finite": True, "orientable": False}, [0, 3, 36, 777]),
        ({"boundary": True, "finite": False}, [0, 5, 17]),
    ],
)
def test_known_counts(keywords, counts):
    sizes = range(1, len(counts) + 1)
    assert [sum(1 for _ in kn.census(n, **keywords)) for n in sizes] == counts


@needs("regina")
@pytest.mark.parametrize("boundary", [False, True, None, 2])
@pytest.mark.parametrize("finite", [True, False, None])
@pytest.mark.parametrize("orientable", [True, False, None])
def test_signatures_are_reginas(orientable, finite, boundary):
    flags = {"orientable": orientable, "finite": finite, "boundary": boundary}
    for n in range(1, 5 if finite and orientable else 4 if orientable or finite else 3):
        assert sorted(signatures(n, **flags)) == ask(regina_census, n, orientable, finite, boundary)


@needs("regina")
@pytest.mark.parametrize(
    ("prune", "orientable", "finite", "size", "database", "count"),
    [
        ("minimal", True, True, 3, "Closed census", 21),
        ("prime", True, True, 6, "Closed census", 191),
        ("p2-irreducible", False, True, 6, "Closed census", 24),
        ("hyperbolic", None, None, 4, "Cusped hyperbolic", 162),
    ],
)
def test_pruning_keeps_the_minimal_triangulations(prune, orientable, finite, size, database, count):
    def tabulated():
        import regina

        return [
            signature
            for n in range(1, size + 1)
            for signature in regina_census(n, orientable, finite, False, prune)
            if any(database in hit.db().desc() for hit in regina.Census.lookup(signature))
        ]

    flags = {"prune": prune, "orientable": orientable, "finite": finite}
    ours = [signature for n in range(1, size + 1) for signature in signatures(n, **flags)]
    minimal = ask(tabulated)
    assert len(minimal) == count
    assert set(minimal) <= set(ours)
    assert len(set(ours)) == len(ours)


@pytest.mark.parametrize("prune", ["prime", "p2-irreducible"])
def test_allowing_both_of_a_pair_gives_the_union(prune):
    both = [True, False]
    apart = [
        s for o in both for f in both for s in signatures(3, prune=prune, orientable=o, finite=f)
    ]
    assert sorted(signatures(3, prune=prune)) == sorted(apart)


def test_only_p2_irreducible_pruning_may_drop_rp2_times_circle():
    def kept(prune):
        found = kn.census(3, orientable=False, finite=True, prune=prune)
        return "Z + Z_2" in [str(t.homology()) for t in found]

    assert (kept("minimal"), kept("prime"), kept("p2-irreducible")) == (True, True, False)


@pytest.mark.parametrize("boundary", [False, True])
def test_minimal_pruning_drops_exactly_what_one_move_shrinks(boundary):
    def shrinks(t):
        return any(t.apply(move).size < t.size for move in t.moves())

    for n in 1, 2, 3:
        flags = {"boundary": boundary, "orientable": True}
        expected = [t.isosig() for t in kn.census(n, **flags) if not shrinks(t)]
        assert signatures(n, prune="minimal", **flags) == expected


def test_given_pairings_count_once_however_they_are_numbered():
    rng = random.Random(1)
    pairings = [shuffled(pairing, rng) for pairing in kn.face_pairings(4) for _ in range(2)]
    given = [pairings[0].text(), *pairings]
    assert signatures(4, pairings=given, **CLOSED) == signatures(4, **CLOSED)


def test_threads_change_nothing():
    flags = {"prune": "prime", **CLOSED}
    assert signatures(6, threads=3, **flags) == signatures(6, **flags)


def test_parts_make_up_the_whole_in_order():
    run = Run()
    wholes = list(census_parts(4, None, None, False, None, None, run))
    parts = [part for whole in wholes for part in whole.split(run)]
    assert len(parts) > len(wholes)
    found = (t for part in parts for t in part.triangulations(run))
    assert all(a == b for a, b in zip(found, kn.census(4), strict=True))


@needs("regina")
def test_invalid_vertices_on_request():
    run = Run()
    for finite in None, True, False:
        parts = census_parts(2, None, finite, None, None, None, run)
        loose = (Part(graph, rules._replace(any_link=True)) for graph, rules, _ in parts)
        ours = sorted(t.isosig() for part in loose for t in part.triangulations(run))
        assert ours == ask(regina_census, 2, None, finite, None, None, False)


@needs("regina")
def test_encodings_are_reginas():
    def decode(pairs):
        import regina

        for encoding, line in pairs:
            signature, isomorphism = line.split()
            image = regina.Isomorphism3.tightDecoding(isomorphism)(regina.Triangulation3(signature))
            assert image.tightEncoding() == encoding
        return len(pairs)

    found = list(kn.census(3, boundary=None, finite=True))
    pairs = [(encodings.tight_encoding(t), encodings.signature_with_isomorphism(t)) for t in found]
    assert ask(decode, pairs) == 237


def test_a_census_streams_and_can_be_timed_out():
    assert next(kn.census(9, **CLOSED)).size == 9
    assert list(kn.census(0)) == []
    with pytest.raises(kn.SearchTimeout):
        list(kn.census(12, finite=True, prune="p2-irreducible", timeout=0.05))


@pytest.mark.parametrize(
    ("n", "keywords", "cause"),
    [
        (-1, {}, "at least 0"),
        (2.0, {}, "integer"),
        (10**9, {}, "at most 64"),
        (2, {"boundary": 3}, "in pairs"),
        (2, {"orientable": "yes"}, "True or False"),
        (2, {"prune": "all"}, "one of"),
        (2, {"prune": "hyperbolic", "finite": True}, "ideal"),
        (2, {"pairings": "0 1 0 0 0 3 0 2"}, "list"),
        (2, {"pairings": ["0 1 0 0 0 3 0 2"]}, "not 2"),
        (1, {"pairings": ["0 1 0 0 1 0 1 0"]}, "2 boundary faces"),
    ],
)
def test_wrong_calls(n, keywords, cause):
    with pytest.raises(kn.KneserError, match=cause):
        list(kn.census(n, **keywords))
