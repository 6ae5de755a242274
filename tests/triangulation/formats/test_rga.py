"""Regina's data files: the tree of packets, and damage that Regina would pass over."""

import io

import pytest

import kneser as kn
from kneser.triangulation.formats.loading import load_subject
from kneser.triangulation.formats.reading import rows
from kneser.triangulation.formats.rga import read_packets
from tests.support.inputs import random_mixture
from tests.support.oracle import ask, needs

SIMPLEX = "<simplex>0 9 0 19 -1 -1 -1 -1</simplex>"


def tri(attributes="", children=""):
    return f'<tri dim="3" size="1" perm="index" {attributes}>{SIMPLEX}{children}</tri>'


def document(body):
    return f'<?xml version="1.0"?>\n<regina engine="7.4"><container>\n{body}</container></regina>'


def labels(body, on_error=None):
    return [label for label, _ in kn.read(io.BytesIO(document(body).encode()), None, on_error)]


def test_the_tree_is_kept():
    old = (
        '<packet typeid="3" label="old"><tetrahedra ntet="1">'
        "<tet>0 57 0 147 -1 -1 -1 -1</tet></tetrahedra></packet>"
    )
    note = '<textdata label="note">a &lt; b<tag name="x"/></textdata>'
    inner = tri('label="new"', f"<H1>cached</H1>{note}")
    text = document(f'<container label="folder">{inner}</container>{old}')
    packets = list(read_packets(text))
    assert [(p.kind, p.label, p.folders) for p in packets] == [
        ("container", "", ()),
        ("container", "folder", ("",)),
        ("triangulation", "new", ("", "folder")),
        ("text", "note", ("", "folder", "new")),
        ("triangulation", "old", ("",)),
    ]
    assert packets[2].content == packets[4].content
    assert packets[3].content == "a < b"
    found = [(row.text, row.folders) for row in rows(io.BytesIO(text.encode()))]
    assert found == [("bGaj", ("folder",)), ("bGaj", ())]


def test_hidden_packets_appear_only_where_they_are_placed():
    hidden = "<anon>" + tri('id="a"') + tri('id="b" label="placed"') + "</anon>"
    placed = '<anonref id="b">' + tri('label="child"') + "</anonref>"
    assert labels(hidden + tri('label="first"') + placed) == ["first", "placed", "child"]


def test_unsupported_packets_are_named_and_their_children_read():
    body = '<script label="run me"><code>1/0</code>' + tri('label="x"') + "</script>"
    body += '<tri dim="4" label="big"/><packet typeid="8" type="Filter" label="f"/>'
    body += '<novelty label="from the future">' + tri('label="y"') + "</novelty>"
    with pytest.warns(UserWarning, match="'run me' .script.*dimension 4.*Filter.*novelty"):
        assert labels(body) == ["x", "y"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0 19", "0 18", "not glued back"),
        ("0 19", "0 24", "out of range"),
        ("0 19", "99999999999 19", "does not exist"),
        ("0 19", "", "for each face"),
        ('size="1"', 'size="4000000000"', "claims 4,000,000,000 tetrahedra"),
        ('dim="3"', "", "lacks the attribute dim"),
        ('perm="index"', "", "perm must be"),
    ],
)
def test_a_damaged_packet_costs_only_itself(old, new, message):
    body = tri().replace(old, new) + tri('label="good"')
    with pytest.raises(kn.InvalidInput, match=f"line 3: .*{message}"):
        labels(body)
    errors = []
    assert (labels(body, errors.append), len(errors)) == (["good"], 1)


def test_a_cut_file_gives_what_it_has_and_then_raises():
    found = kn.read(io.BytesIO(document(tri() * 2).encode()[:-40]))
    assert next(found)[1].size == 1
    with pytest.raises(kn.InvalidInput, match="XML is damaged"):
        next(found)


def test_old_files_are_in_latin_1():
    data = document(tri('label="Poincaré"')).replace("7.4", "4.3").encode("latin-1")
    assert next(kn.read(io.BytesIO(data)))[0] == "Poincaré"


@needs("regina")
def test_files_that_regina_writes(tmp_path):
    def compare(signatures):
        import regina

        root = regina.Container()
        for signature in signatures:
            root.append(regina.make_packet(regina.Triangulation3(signature), signature))
        links = [regina.Link.fromSig(s) for s in ("a", "acabcabjp", "eabcdbadcvbZa")]
        for link in links:
            root.append(regina.make_packet(regina.Link(link)))
        for generation in regina.FileFormat.XmlGen2, regina.FileFormat.Current:
            for compressed in False, True:
                root.save(str(tmp_path / "x.rga"), compressed, generation)
                with pytest.warns(UserWarning, match="read_links"):
                    assert list(kn.read(tmp_path / "x.rga")) == [
                        (s, kn.load(s)) for s in signatures
                    ]
                found = [link for _, link in kn.read_links(tmp_path / "x.rga")]
                assert found == list(map(load_subject, links))
        return True

    assert ask(compare, [*random_mixture(200), "a"])
