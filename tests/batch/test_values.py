"""Values in tagged JSON, and their digests.

``python -m tests.batch.test_values`` adds the samples of classes that are not there yet to the
fixture of format 2. Run it before a release; never change the lines that a release has held.
"""

import base64
import json
import os
import pickle
from pathlib import Path

import pytest

import kneser as kn
from kneser.batch import value_classes
from kneser.batch.fingerprints import fingerprint
from kneser.batch.resuming import stored_answer
from kneser.batch.values import answer_fields
from tests.batch.samples import Note, Pair, facts, newer_values, released_values

FIXTURE = Path(__file__).parent / "fixtures" / "format2" / "values.jsonl"

#: A certificate is a file of its own, in a format of its own: see ``sweep(certificates=...)``.
#: Workers are no value at all.
NOT_STORED = {"Certificate", "Claim", "Workers"}


def there_and_back(value):
    return stored_answer(json.loads(json.dumps(answer_fields(value), allow_nan=False)))


@pytest.fixture(scope="module")
def samples():
    return [*released_values(), *newer_values()]


def tags_in(data):
    if isinstance(data, dict):
        return {name[1:] for name in data if name[0] == "$"} | tags_in(list(data.values()))
    return set().union(*map(tags_in, data)) if isinstance(data, list) else set()


def test_every_public_value_class_has_a_codec_and_a_sample(samples):
    """If this fails, see ``kneser/batch/value_classes.py``, and add to ``newer_values``."""
    public = {name: getattr(module, name) for module in (kn, kn.lpcore) for name in module.__all__}
    classes = {
        name: kind
        for name, kind in public.items()
        if isinstance(kind, type) and not issubclass(kind, BaseException) and name not in NOT_STORED
    }
    assert [name for name, kind in classes.items() if value_classes.tag_of(kind) != name] == []
    sampled = tags_in([answer_fields(value).get("value") for value in samples])
    assert {*classes, *value_classes.PRIVATE} - sampled == set()


def test_values_come_back_as_they_were(samples):
    for value in samples:
        back = there_and_back(value)
        assert (type(back), facts(back)) == (type(value), facts(value))
        assert back == value or facts(value) == "nan"
        assert fingerprint(back) == fingerprint(value)


def test_unequal_values_have_unequal_digests(samples):
    ours = [value for value in samples if value_classes.is_ours(type(value))]
    assert len(set(map(fingerprint, ours))) == len(set(ours))


def test_format_2_reads_and_digests_as_it_did():
    for record in map(json.loads, FIXTURE.read_text().splitlines()):
        value = stored_answer(record)
        assert facts(value) == record["facts"]
        assert record["digest"] is None or fingerprint(value) == record["digest"]


def test_a_digest_ignores_how_a_value_was_made():
    surface = kn.vertex_surfaces("bGaj", "standard")[1]
    assert fingerprint(surface) == fingerprint(1 * surface)
    assert fingerprint(kn.identify("bkaagb")) == fingerprint(kn.identify("eLAkaccddjgjqc"))


def test_the_readable_form_stands_beside_the_exact_one():
    t = kn.load("cPcbbbiht")
    fields = answer_fields([t, t.homology()])
    assert fields["answer"] == ["cPcbbbiht", "Z"]
    assert fields["value"][1] == {"$AbelianGroup": {"rank": 1, "torsion": {"$tuple": []}}}
    assert answer_fields([1, {"a": None}]) == {"answer": [1, {"a": None}]}


def test_what_is_shared_is_written_once_even_in_a_cycle():
    surfaces = list(kn.vertex_surfaces("cPcbbbiht"))
    assert json.dumps(answer_fields(surfaces)).count("$Triangulation") == 1
    note = Note("itself")
    note.about = [note]
    back = there_and_back(note)
    assert back.about[0] is back


def test_integers_too_long_to_print_are_kept_inside_values():
    value = Pair(kn.AbelianGroup(0, [7**9000]), Note("", 7**9000))
    assert there_and_back(value) == value


def test_numpy_answers_come_back_as_python_numbers():
    import numpy as np

    assert there_and_back((np.int64(3), np.eye(1))) == (3, [[1.0]])


def test_a_results_file_calls_no_function(tmp_path):
    class Call:
        def __init__(self, function, *arguments):
            self.parts = function, arguments

        def __reduce__(self):
            return self.parts

    precious = tmp_path / "precious"
    precious.touch()
    surfaces = kn.vertex_surfaces("cPcbbbiht")
    calls = [Call(os.remove, str(precious)), Call(kn.SurfaceList.to_csv, surfaces, str(precious))]
    records = [{"pickle": base64.b64encode(pickle.dumps(c))} for c in [*calls, Call(kn.load, "a")]]
    for name in "os:remove", "io:FileIO", "tests.batch.samples:kn.write", "Picture":
        records.append({"value": {"$record": {"class": name, "call": [str(precious), "w"]}}})
    records.append({"value": {"$load": {"x": "a"}}})
    for record in records:
        with pytest.raises(kn.InvalidInput, match="cannot be read"):
            stored_answer({"answer": 0, **record})
    assert precious.read_text() == ""


def test_a_damaged_value_is_refused():
    for value in kn.vertex_surfaces("bGaj"), kn.vertex_surfaces("bGaj")[0]:
        text = json.dumps(answer_fields(value))
        for damaged in text.replace("0, 0, 1]", "0, 1]"), text.replace("-1, -1", "-1, 7"):
            assert damaged != text
            with pytest.raises(kn.InvalidInput, match="cannot be read"):
                stored_answer(json.loads(damaged))


if __name__ == "__main__":
    known = tags_in([json.loads(line).get("value") for line in FIXTURE.read_text().splitlines()])
    with FIXTURE.open("a") as file:
        for sample in [*released_values(), *newer_values()]:
            stored = answer_fields(sample)
            if (tags := tags_in(stored.get("value"))) - known:
                digest = None if "record" in tags else fingerprint(sample)  # it varies with Python
                print(json.dumps(stored | {"facts": facts(sample), "digest": digest}), file=file)
