"""The stored instances, and the command that prints them."""

import json

import pytest

import kneser as kn
from bench import families, instances, store
from tests.support.oracle import needs


@pytest.fixture
def no_peers(monkeypatch):
    monkeypatch.setattr(families, "find_spec", lambda name: None)


@pytest.fixture
def copy(monkeypatch, tmp_path):
    path = tmp_path / "instances.jsonl"
    path.write_text(store.PATH.read_text())
    monkeypatch.setattr(store, "PATH", path)
    store.stored.cache_clear()
    yield path
    store.stored.cache_clear()


@pytest.mark.usefixtures("no_peers")
def test_stored_instances_need_no_peers(capsys):
    instances.main(["closed_hyperbolic", "20", "40", "--seed", "1"])
    assert [kn.load(line).size for line in capsys.readouterr().out.split()] == [20, 40]
    instances.main(["knots", "12"])
    assert len(json.loads(capsys.readouterr().out)) == 12


@pytest.mark.usefixtures("no_peers")
@pytest.mark.parametrize(
    ("words", "reason"),
    [("knots 12 --seed 77", "is not stored"), ("closed_census 1", "missing"), ("", "required")],
)
def test_what_cannot_be_printed_is_explained(capsys, words, reason):
    with pytest.raises(SystemExit):
        instances.main(words.split())
    assert reason in capsys.readouterr().err


def test_the_file_is_in_its_canonical_form(copy):
    before = copy.read_text()
    store.add({})
    assert copy.read_text() == before
    assert {name for name, _, _ in store.stored()} <= set(families.FAMILIES)


def test_another_format_is_refused(copy):
    copy.write_text('{"format": 2}\n')
    with pytest.raises(ValueError, match="format 2"):
        store.stored()


@needs("regina", "snappy")
@pytest.mark.usefixtures("copy")
def test_making_and_storing():
    key = "seifert_spaces", (12,), 1
    assert families.generated(*key) == store.stored()[key]
    instances.main(["lens_spaces", "9", "--seed", "77", "--store"])
    assert kn.load(*store.stored()["lens_spaces", (9,), 77]).size == 9
