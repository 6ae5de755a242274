"""Certificates and claims as values and as files."""

import gzip
import json
import pickle

import pytest

import kneser as kn
from kneser.check.core import reading
from kneser.proofs import certificate as certificates
from kneser.proofs import encoding

POINCARE = "fvPQcdecedekrsnrs"


@pytest.mark.parametrize("question", ["sphere", "summands", "vertex-surfaces"])
def test_values(question):
    certificate = kn.prove(question, POINCARE)
    other = kn.prove(question, "bkaajn")
    for value, different in (certificate, other), (kn.verify(certificate), kn.verify(other)):
        copy = pickle.loads(pickle.dumps(value))
        assert copy == value != different
        assert hash(copy) == hash(value)
        assert question in repr(value)
        assert POINCARE in value._repr_html_()
        with pytest.raises(AttributeError):
            value.answer = True
    assert kn.verify(pickle.loads(pickle.dumps(certificate))) == kn.verify(certificate)


def test_a_changed_answer_is_a_copy():
    certificate = kn.prove("rays", kn.lpcore.Cone([[1, -1]]))
    certificate.answer.clear()
    assert len(certificate.answer) == 1


def test_a_claim_in_words():
    claim = kn.verify(kn.prove("sphere", POINCARE, shortcuts=False))
    lines = str(claim).splitlines()
    assert lines[:2] == ["Proved: the manifold is not the 3-sphere.", f"Subject: {POINCARE}"]
    assert any("Thompson" in theorem for theorem in claim.theorems)
    assert len(lines) == 2 + len(claim.theorems)


def test_files(tmp_path):
    certificate = kn.prove("vertex-surfaces", POINCARE, coords="standard")
    certificate.save(tmp_path / "a.json")
    certificate.save(str(tmp_path / "a.cert"))
    text = (tmp_path / "a.json").read_bytes()
    assert gzip.decompress((tmp_path / "a.cert").read_bytes()) == text
    assert json.loads(text)["options"] == {"coords": "standard", "closed": False, "embedded": True}
    assert kn.verify(tmp_path / "a.json") == kn.verify(str(tmp_path / "a.cert"))

    (tmp_path / "a.json").write_bytes(text[:-9])
    for name in "a.json", "absent", ".", "nul\0":
        with pytest.raises(kn.InvalidCertificate):
            kn.verify(tmp_path / name)
    for wrong in 3, None, json.loads(text):
        with pytest.raises(kn.InvalidInput):
            kn.verify(wrong)
        with pytest.raises(kn.InvalidInput):
            certificate.save(wrong)
    with pytest.raises(kn.InvalidInput, match="cannot write"):
        certificate.save(tmp_path / "absent" / "a.cert")


def test_a_file_that_compresses_too_well_is_still_accepted(tmp_path, monkeypatch):
    for module in certificates, reading:
        monkeypatch.setattr(module, "MAX_ITEM", 2000)
        monkeypatch.setattr(module, "MAX_INFLATION", 2)
    steps = [("moves", [])] * 1000 + [("done",)]
    kn.Certificate("sphere", {}, kn.load("bkaagj"), True, steps).save(tmp_path / "a")
    assert kn.verify(tmp_path / "a").answer is True


def test_nothing_is_written_that_the_checker_could_not_read(tmp_path, monkeypatch):
    with pytest.raises(kn.LimitExceeded, match="too long"):
        kn.prove("rays", kn.lpcore.Cone([[10**5000]])).save(tmp_path / "a")
    monkeypatch.setattr(encoding, "MAX_ITEM", 200)
    with pytest.raises(kn.LimitExceeded, match="over 200"):
        kn.prove("sphere", POINCARE).save(tmp_path / "a")
    assert not list(tmp_path.iterdir())
