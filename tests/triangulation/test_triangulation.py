"""`Triangulation` as a value: building it, signatures, its parts, and maps."""

import copy
import csv
import pickle
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from kneser import (
    InvalidInput,
    LimitExceeded,
    Perm,
    PreconditionError,
    Triangulation,
    examples,
)
from kneser.triangulation.core._isosig import canonical_labelling
from kneser.triangulation.core.perm import PERMS
from kneser.triangulation.core.preconditions import require
from tests.support.inputs import OWN_SAMPLES, WEBER_SEIFERT
from tests.support.oracle import ask, needs
from tests.triangulation.gluing_tables import in_regina, random_tables, shuffled, table_of

from_isosig, from_gluings = Triangulation.from_isosig, Triangulation.from_gluings
RANDOM = [from_gluings(*table) for table in random_tables(150, seed=2)]


def test_perm_laws():
    for p in PERMS:
        assert p @ p.inverse() == Perm() == (0, 1, 2, 3)
        assert (
            Perm(*p) is Perm(list(p)) is Perm("".join(map(str, p))) is pickle.loads(pickle.dumps(p))
        )
        for q in PERMS:
            assert p @ tuple(q) == tuple(p) @ q == tuple(p[v] for v in q)
            assert (p @ q).sign == p.sign * q.sign


@pytest.mark.parametrize(
    "images", [(0, 1, 2), (0, 1, 2, 2), (0.0, 1, 2, 3), "01234", "abcd", 7, None]
)
def test_bad_perm(images):
    with pytest.raises(InvalidInput, match="not a permutation"):
        Perm(images)


def test_figure_eight_numbering():
    t = from_isosig("cPcbbbiht")
    first, second = t.tetrahedra
    assert first.gluings == tuple((1, Perm(p)) for p in ("0123", "1203", "1032", "3021"))
    assert (first.edges, second.edges) == ((0, 0, 1, 1, 1, 0), (0, 1, 0, 1, 1, 0))
    assert (first.edge(0, 1), first.edge(1, 0)) == ((0, 1), (0, -1))
    assert repr(t) == "<Triangulation cPcbbbiht: 2 tetrahedra, ideal, orientable>"


def test_round_trips():
    for t in RANDOM:
        both_ways = t.gluings() + [(b, p[f], a, p.inverse()) for a, f, b, p in t.gluings()]
        assert {from_gluings(t.size, both_ways), pickle.loads(pickle.dumps(t)), copy.copy(t)} == {t}
        assert from_isosig(t.isosig()).isosig() == shuffled(t, 1).isosig() == t.isosig()


def test_canonical_labelling_gives_the_decoded_signature():
    for t in RANDOM:
        if t.size and t.is_connected:
            signature, image, codes = canonical_labelling(t)
            names = [PERMS[code] for code in codes]
            gluings = [
                (image[a], names[a][f], image[b], names[b] @ p @ names[a].inverse())
                for a, f, b, p in t.gluings()
            ]
            assert from_gluings(t.size, gluings) == from_isosig(signature)


def test_equality_sees_numbering_and_curves():
    plain = from_isosig("cPcbbbiht")
    assert len({plain, from_isosig("cPcbbblxu"), examples.figure_eight(), "cPcbbbiht"}) == 4
    assert pickle.loads(pickle.dumps(examples.figure_eight())) == examples.figure_eight()
    with pytest.raises(AttributeError):
        plain.size = 3
    with pytest.raises(InvalidInput, match="from_isosig"):
        Triangulation("cPcbbbiht")


@needs("regina")
def test_large_and_symmetric_signatures():
    cases = [examples.layered_loop(n, twisted=n % 2 == 1) for n in (24, 62, 63, 64, 65)]
    cases += [t.subdivide() for t in RANDOM[:25]]
    tables = [table_of(shuffled(t, 0)) for t in cases]
    expected = ask(lambda: [in_regina(table).isoSig() for table in tables])
    assert [from_gluings(*table).isosig() for table in tables] == expected


def test_sizes_of_three_digits():
    t = examples.layered_loop(4097)
    assert t.isosig().startswith("-dbab")
    assert next(from_isosig(t.isosig()).isomorphisms(t)).target == t


def test_special_signatures():
    lines = (OWN_SAMPLES / "isosig-special.tsv").read_text().splitlines()
    for row in csv.DictReader(lines, delimiter="\t"):
        t = from_isosig(f" {row['input']}\n")
        assert (t.size, len(t.components())) == (int(row["n"]), int(row["components"]))
        assert (t.isosig(), str(t.homology())) == (row["canonical_without_locks"], row["H1"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        (b"baa", "must be a str"),
        ("cPcbbbih", "ends too early"),
        ("-", "ends too early"),
        ("cPcb bbiht", "character ' '"),
        ("baa\0", "character"),
        ("bGäj", "ASCII"),
        (".baa", "character '.'"),
        ("bma", "unknown action"),
        ("bda", "as many tetrahedra"),  # a first action 3 announces the second generation
        ("bae", "more faces"),
        ("bGay", "unknown permutation"),
        ("bGbj", "not yet in use"),
        ("bGaa", "already taken"),
        ("bb", "more tetrahedra"),
        ("caaa", "never reached"),
        ("bGaj.", "locks"),
        ("bGaj.-", "locks"),
    ],
)
def test_malformed_signature(text, cause):
    with pytest.raises(InvalidInput, match=cause):
        from_isosig(text)


def test_a_claim_of_billions_allocates_nothing():
    for text in "-f-----abc", "-g------", "--" + "-" * 70:
        with pytest.raises(InvalidInput, match="not an isomorphism signature"):
            from_isosig(text)
    with pytest.raises(LimitExceeded, match="too many"):
        from_gluings(10**12, [])


def test_damaged_signatures_raise_or_give_sound_gluings():
    rng = random.Random(0)
    accepted = 0
    for t in RANDOM * 30:
        text = list(t.isosig())
        text[rng.randrange(len(text))] = rng.choice([*"abcdefghijkGLPQv-+.", "", "aa"])
        try:
            damaged = from_isosig("".join(text))
        except InvalidInput:
            continue
        accepted += 1
        assert from_gluings(damaged.size, damaged.gluings()) == damaged
    assert accepted > 100


@pytest.mark.parametrize(
    ("size", "gluings", "cause"),
    [
        (-1, [], "at least 0"),
        (1.0, [], "integer"),
        (1, None, "list"),
        (1, [(0, 0, 0)], "a gluing must be"),
        (1, [(0, 0, 1, (0, 1, 2, 3))], "no tetrahedron 1"),
        (1, [(-1, 0, 0, (1, 0, 2, 3))], "no tetrahedron -1"),
        (1, [(0, 4, 0, (0, 1, 2, 3))], "no face 4"),
        (1, [(0, 0, 0, (0, 1, 3, 2))], "to itself"),
        (2, [(0, 0, 1, (0, 1, 2, 3)), (0, 1, 1, (1, 0, 2, 3))], "face 0 of tetrahedron 1 .* twice"),
    ],
)
def test_impossible_gluings(size, gluings, cause):
    with pytest.raises(InvalidInput, match=cause):
        from_gluings(size, gluings)


@pytest.mark.parametrize(
    ("signature", "need", "cause"),
    [
        ("a", "connected", "empty"),
        ("baabaa", "connected", "2 components"),
        ("baa", "closed", "boundary faces"),
        ("cPcbbbiht", "closed", "vertex 0 is ideal; fill"),
        ("cPcbbbiht", "compact", "truncate"),
        ("bkaaid", "orientable", "non-orientable"),
    ],
)
def test_preconditions_name_the_cause(signature, need, cause):
    require(from_isosig(signature), "the test")
    with pytest.raises(PreconditionError, match=f"the test needs .*{cause}"):
        require(from_isosig(signature), "the test", **{need: True})


def test_every_invalid_triangulation_has_a_reason():
    for t in RANDOM:
        assert t.is_valid == all(face.is_valid for face in (*t.vertices, *t.edges))
        if not t.is_valid:
            with pytest.raises(PreconditionError, match=r"in reverse|not a disc"):
                require(t, "the test")


def euler_from_gluings(surface):
    classes = {(i, v): {(i, v)} for i in range(surface.size) for v in range(3)}
    for i, side, j, images in surface.gluings():
        for v in {0, 1, 2} - {side}:
            merged = classes[i, v] | classes[j, images[v]]
            classes.update(dict.fromkeys(merged, merged))
    return len(set(map(frozenset, classes.values()))) - 2 * surface.size + len(surface.gluings())


def test_surfaces_are_triangulated():
    for t in RANDOM:
        for surface in [v.link for v in t.vertices] + [b.surface for b in t.boundary_components]:
            assert euler_from_gluings(surface) == surface.euler_characteristic
            assert surface.is_closed == (2 * len(surface.gluings()) == 3 * surface.size)
    link = examples.gieseking().vertices[0].link
    assert (str(link), link.genus, str(link.homology())) == ("Klein bottle", 2, "Z + Z_2")


def test_parts_are_values():
    t = examples.solid_torus().connected_sum(examples.figure_eight())
    lists = [t.tetrahedra, t.vertices, t.edges, t.triangles, t.boundary_components]
    others = [t, t.vertices[0].link, t.boundary_components[1].surface, t.orient_map(), t.homology()]
    for value in [*lists, *(parts[-1] for parts in lists), *others, Perm()]:
        assert {pickle.loads(pickle.dumps(value))} == {value}
        assert 0 < len(repr(value)) < 300
        assert value._repr_html_()
    assert t.edges[1:3] == (t.edges[1], t.edges[2])
    assert t.edges[0] != t.triangles[0]
    with pytest.raises(IndexError, match="no Tetrahedron 9"):
        t.tetrahedra[9]


def test_maps_compose():
    t = from_isosig(WEBER_SEIFERT)
    u, v = shuffled(t, 0), shuffled(t, 1)
    first, second = next(t.isomorphisms(u)), next(u.isomorphisms(v))
    assert second @ first in t.isomorphisms(v)
    for tet in t.tetrahedra:
        j, p = first.tetrahedron(tet.index)
        edge, way = tet.edge(0, 1)
        image, sign = first.edge(edge)
        assert u.tetrahedra[j].edge(p[0], p[1]) == (image, way * sign)
    with pytest.raises(PreconditionError, match="target of n"):
        first @ second
    with pytest.raises(InvalidInput, match="no edge -1"):
        first.edge(-1)


def test_threads_share_a_triangulation():
    t = from_isosig(WEBER_SEIFERT).subdivide()
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda _: (t.isosig(), t.homology(), t.edges[5].embeddings), range(8))
        assert len(set(answers)) == 1
