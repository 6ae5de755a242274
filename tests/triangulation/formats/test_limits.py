"""Oversized and damaged input is refused with `InvalidInput`, and nothing else."""

import bz2
import gzip
import io
import lzma
import random
import re
import tracemalloc

import pytest

import kneser as kn
from kneser.triangulation.exports.snappea import write as write_snappea
from kneser.triangulation.formats import decoding, rga
from tests.triangulation.formats.test_plink import HOPF as PLINK

ROUNDS = 300
TRI = write_snappea(kn.Link.from_braid([1, 1]).exterior(), "Hopf link")
TABLE = "Tet | (012) (013) (023) (123)\n0 | 1 (203) 1 (013) boundary 1 (123)\n"
TABLE += "1 | boundary 0 (013) 0 (102) 0 (123)\n"
RGA = f"""<?xml version="1.0"?><regina engine="7.4"><container label="a &amp; b">
<anon><tri dim="3" size="1" perm="index" id="h"><simplex>0 9 0 19 -1 -1 -1 -1</simplex></tri></anon>
<surfaces tri="h" coords="0"><surface enc="279" len="7">0 1 1 1 2 1 3 1</surface></surfaces>
<anonref id="h"/><textdata>note</textdata>
<packet typeid="3"><tetrahedra ntet="2"><tet>1 141 1 114 1 108 1 198</tet>
<tet>0 141 0 114 0 108 0 198</tet></tetrahedra>
<packet typeid="6"><params flavourid="1"/><surface len="6">1 2 3 1</surface>
<surface enc="535" len="14">0 inf 1 inf 2 inf 3 inf 5 2 7 inf 8 inf 9 inf 10 inf 11 1</surface>
</packet><packet typeid="9"><struct len="7">0 1 3 1 6 1</struct></packet></packet>
<link><crossings size="2">+ +</crossings><connections>_1 ^1 _0 ^0</connections>
<components size="3">(null) ^0 _0</components></link>
<snappeadata>{TRI}</snappeadata></container></regina>"""
TEXTS = [
    (None, "cPcbbbiht_12"),
    (None, "eLPkbdcddhgggb_BaCbBaCb.r"),
    (None, "bGajcMcabbjqs"),
    (None, "cV6cqb.aicN6Obb"),
    (None, "SFS [D: (2,1) (2,1)] U/m SFS [A_: (3,2)], m = [ 1,1 | 0,1 ] # -L(7,2)"),
    (None, "Graph [SFS [A: (2,1)]; Or, g=1 + 2 punctures x S1] / [0-1 [ 0,1 | 1,0 ]]"),
    (None, "T(3,7)"),
    (None, "X4251 X8615 X6374 X2738"),
    (None, "BR[3, {1, -2, 1, -2}]"),
    (None, "+<1 ->2 +<3 ->1 +<2 ->3"),
    ("braid", "[[1,1,1],[1,2,1,2]]"),
    ("knot-signature", "gVc1JwUJdh9Ka"),
    ("plink", PLINK),
    ("dehydration", "ealbdcddqwwwr"),
    ("gluings", TABLE),
    ("tri", TRI),
    ("pd", "PD[X[1,5,2,4],X[3,1,4,6],X[5,3,6,2]]"),
    ("dt", "DT:[(6,8),(10,12),(2,4)], [0,1,0,1,1,0]"),
    ("dt", "DT:fcbbbcdefab.010110"),
    ("gauss", "1 -2 3 -1 2 -3"),
    ("gauss", "O1+U2+O3+U1+O2+U3+"),
    ("braid", "[1, -2, 1, -2]"),
    ("knot-signature", "gabcdgaecfgbfdeLwtoa"),
]
LISTS = [
    'A title\n\nname;isosig\n"a ""b""";cPcbbbiht # c\nL(4,1);bkaajj\n',
    "name,DT,PD\n3_1,4 6 2,[[1,5,2,4],\n[3,1,4,6],[5,3,6,2]]\n",
]
WORDS = ["", " ", "\n", "\t", "-1", "0", "1", "2", "3", "63", "9" * 10, "9" * 5000, "inf", "1e999"]
WORDS += [*"\"'#,;|()[]<>&_.-+^aAzZ\0é²٣", "\ud800"]


def mutated(text, rng):
    parts = re.findall(r"\w+|\W", text) if rng.random() < 0.5 else list(text)
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        i = rng.randrange(len(parts) + 1)
        new = rng.choice([[], [rng.choice(WORDS)], rng.sample(parts, min(len(parts), 1))])
        parts[i : i + rng.choice([0, 1, 1, 1, 3, 10**6])] = new
    return "".join(parts)


def outcomes(call, inputs):
    """How many inputs were accepted and how many refused. Any other error fails the test."""
    accepted = refused = 0
    for given in inputs:
        try:
            call(given)
            accepted += 1
        except kn.InvalidInput:
            refused += 1
    return accepted, refused


@pytest.mark.parametrize(("format", "text"), TEXTS, ids=range(len(TEXTS)))
def test_fuzzed_text(format, text):
    rng = random.Random(text)
    inputs = (mutated(text, rng) for _ in range(ROUNDS))
    assert min(outcomes(lambda given: repr(kn.load(given, format)), inputs)) > 0


@pytest.mark.filterwarnings("ignore:.*skipped the packets")
@pytest.mark.parametrize("reader", ["read", "read_links", "read_surfaces"])
@pytest.mark.parametrize("text", [RGA, *LISTS], ids=range(3))
def test_fuzzed_files(reader, text):
    def damaged():
        data = mutated(text, rng).encode(rng.choice(["utf-8"] * 5 + ["utf-16"]), "surrogatepass")
        if rng.random() < 0.1:
            data = mutated(gzip.compress(data, mtime=0).decode("latin-1"), rng)
            data = data.encode("latin-1", "ignore")
        return io.BytesIO(data)

    rng, errors = random.Random(text), []
    inputs = (damaged() for _ in range(ROUNDS // 2))
    _, refused = outcomes(lambda file: list(getattr(kn, reader)(file, None, errors.append)), inputs)
    assert refused + len(errors) > 0
    assert all(isinstance(error, kn.InvalidInput) for error in errors)


@pytest.mark.parametrize(
    ("format", "text"),
    [
        (None, "-g------"),
        (None, "-e---c"),
        (None, "-e---cd"),
        (None, "L(4000000001,1)"),
        (None, "SFS [Or, g=400000000: (2,1)]"),
        (None, "T x I / [ 1,4000000000 | 0,1 ]"),
        (None, "T(400000,400001)"),
        (None, "BR[4000000000, {1}]"),
        ("plink", "% Link Projection\n4000000000\n"),
        ("knot-signature", "-g------abc"),
        ("braid", "4000000000"),
        ("braid", "900000"),
        ("dt", "4000000000"),
        ("gluings", "400000000 boundary boundary boundary boundary"),
        ("tri", TRI.split("\n\n")[0] + "\n0 0\n4000000000\n"),
        ("tri", TRI.split("\n\n")[0] + "\n4000000000 0\n"),
        (None, "cPcbbbiht_BaCB(4000000001,2)"),
    ],
)
def test_huge_claims_allocate_nothing(format, text):
    outcomes(lambda given: kn.load(given, format), ["?"])  # imports come first
    tracemalloc.start()
    with pytest.raises(kn.InvalidInput):
        kn.load(text, format)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200_000


def read(data):
    return list(kn.read(io.BytesIO(data)))


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE regina [<!ENTITY a "aaaa"><!ENTITY x "&a;&a;&a;">]>',
        '<!DOCTYPE regina [<!ENTITY x SYSTEM "note.txt">]>',
    ],
)
def test_entities_are_never_expanded(doctype):
    with pytest.raises(kn.InvalidInput, match="DOCTYPE"):
        read(f'{doctype}<regina><container label="x">&x;</container></regina>'.encode())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"<regina>" + b"<container>" * 600, "nested more than 500"),
        (b'<regina><container label="' + b"x" * (2 << 20), "tag or comment"),
        (gzip.compress(b"\n" * (1 << 20)) * 100, "expands more than 250"),
        (bz2.compress(b"\n" * (1 << 20)) * 100, "expands more than 250"),
    ],
    ids=range(4),
)
def test_limits_on_files(data, message):
    with pytest.raises(kn.LimitExceeded, match=message) as caught:
        read(data)
    assert isinstance(caught.value, kn.InvalidInput)


def test_limits_on_length(monkeypatch):
    monkeypatch.setattr(decoding, "MAX_TEXT", 1000)
    monkeypatch.setattr(decoding, "MAX_DOCUMENT", 1000)
    monkeypatch.setattr(rga, "MAX_TEXT", 1000)
    for start in b"baa\n", b"<regina><textdata>", TRI.encode():
        with pytest.raises(kn.LimitExceeded, match="1,000 characters"):
            read(start + b"x" * 2000)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (gzip.compress(b"bkaajj\n" * 9)[:-9], "cut short"),
        (gzip.compress(b"bkaajj\n")[:-8] + bytes(8), "compressed data is damaged"),
        ("bkaajj".encode("utf-16")[:-1], "UTF-16"),
        (b"PK\x03\x04...", "save the list as"),
        (b"\x7fELF\0\0\0", "not a text file"),
        (b"<html></html>", "not Regina's"),
        (lzma.compress(b"bkaajj\n" * 9)[:-9], "cut short"),
        (bz2.compress(b"bkaajj\n")[:12] + bytes(40), "compressed data is damaged"),
    ],
    ids=range(8),
)
def test_other_files_are_named_for_what_they_are(data, message):
    with pytest.raises(kn.InvalidInput, match=message):
        read(data)
