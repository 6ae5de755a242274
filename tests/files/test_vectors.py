"""Stored normal surfaces and angle structures, to and from Regina."""

import collections
import io
from fractions import Fraction

import pytest

import kneser as kn
from kneser.files import vectors
from kneser.files.reading import packet_members
from kneser.triangulation.formats.decoding import text_pieces
from kneser.triangulation.formats.rga import read_packets
from tests.support.inputs import OWN_SAMPLES, random_mixture
from tests.support.oracle import ask, needs

pytestmark = pytest.mark.filterwarnings("ignore:.*skipped the packets")

MIXED = [f"mixed-gen{n}-{form}.rga" for n in (2, 3) for form in ("plain", "gzip")]
LINK = kn.NormalSurface("bGaj", [1, 1, 1, 1, 0, 0, 0], "standard")


def written(items, path):
    kn.write(path, items)
    return path


def test_the_samples_hold_the_same_surfaces():
    first, *others = (list(kn.read_surfaces(OWN_SAMPLES / name)) for name in MIXED)
    counts = {"standard": 2, "quad": 1, "almost normal": 4, "quad-oct": 3, "spun": 4}
    assert collections.Counter(label for label, _ in first) == counts
    assert others == [first] * 3
    assert [s.is_compact for _, s in first] == [True] * 10 + [False] * 4
    ((_, hidden),) = kn.read_surfaces(OWN_SAMPLES / "snapshot-gen3-plain.rga")
    assert hidden.triangulation.isosig() == "cMcabbjak"


@pytest.mark.parametrize("name", MIXED)
def test_the_samples_hold_angles(name):
    lists = [p for p in read_packets(text_pieces(OWN_SAMPLES / name)) if p.kind == "angles"]
    found = [[angles for *_, angles in packet_members(p, vectors.stored_angles)] for p in lists]
    assert list(map(len, found)) == [5, 3, 3]
    half = Fraction(1, 2)
    assert found[0][3] == [(0, half, half), (1, 0, 0)]
    assert vectors.angle_vector(found[0][3]) == [0, 1, 1, 2, 0, 0, 2]


def test_lists_go_under_their_triangulation(tmp_path):
    huge = 10**5000 * LINK
    other = kn.NormalSurface("bkaajj", [0, 0, 0])
    items = [("torus", LINK.triangulation), ("links", [LINK, huge]), ("empty", other)]
    path = written(items, tmp_path / "out.rga")
    assert list(kn.read(path)) == [items[0], ("", other.triangulation)]
    assert list(kn.read_surfaces(path)) == [("links", LINK), ("links", huge), ("empty", other)]


def test_a_spun_surface_keeps_its_vertex_links(tmp_path):
    t = kn.load("cPcbbbihtbGaj")
    link = kn.NormalSurface(t, [0] * 14 + [1, 1, 1, 1, 0, 0, 0], "standard")
    spun = kn.NormalSurface(t, [0, 1, 0, 2, 0, 0, 0, 0, 0]) + link
    assert not spun.is_compact
    assert list(kn.read_surfaces(written([spun], tmp_path / "out.rga"))) == [("", spun)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3 1 </", "3 2 </", "matching equation"),
        ("3 1 </", "3 inf </", "infinite"),
        ("3 1 </", "7 1 </", "position below 7"),
        ('len="7"', 'len="7000000000"', "entries, not 7"),
        ('enc="279"', 'enc="1"', "encoding 1"),
        ('coords="0"', 'coords="200"', "system 200"),
        ('tri="t0"', 'tri="x"', "triangulation is missing"),
    ],
)
def test_stored_surfaces_are_not_believed(old, new, message, tmp_path):
    text = written([LINK], tmp_path / "out.rga").read_text()
    with pytest.raises(kn.InvalidInput, match=f"line 6: .*{message}"):
        list(kn.read_surfaces(io.BytesIO(text.replace(old, new).encode())))


@needs("regina")
def test_surfaces_go_to_regina_and_back(tmp_path):
    def compare(signatures):
        import regina

        def entries(surface):
            return surface.str(), surface.isCompact() and str(surface.eulerChar())

        coords, lists = regina.NormalCoords, regina.NormalList
        systems = [coords.Quad, coords.Standard, coords.QuadOct, coords.AlmostNormal]
        root, expected = regina.Container(), []
        for i, signature in enumerate(signatures):
            t = regina.make_packet(regina.Triangulation3(signature))
            immersed = i % 8 == 0
            which = lists.ImmersedSingular if immersed else lists.EmbeddedOnly
            t.append(
                surfaces := regina.make_packet(regina.NormalSurfaces(t, systems[i % 4], which))
            )
            root.append(t)
            expected += map(entries, surfaces)
        for generation in regina.FileFormat.XmlGen2, regina.FileFormat.Current:
            root.save(str(tmp_path / "theirs.rga"), True, generation)
            kn.write(tmp_path / "ours.rga", kn.read_surfaces(tmp_path / "theirs.rga"))
            back = regina.open(str(tmp_path / "ours.rga"))
            found = [p for t in back.children() for p in t.children()]
            assert [entries(p.surface(i)) for p in found for i in range(p.size())] == expected
        return len(expected)

    assert ask(compare, [s for s in random_mixture(200) if s[0] < "e"]) > 300
