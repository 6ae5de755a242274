"""``kneser census``."""

from itertools import islice
from pathlib import Path

import pytest

import kneser as kn
from kneser.cli.commands.census import Narrator
from tests.batch.jobs import lines


def signatures(n, **keywords):
    return [t.isosig() for t in kn.census(n, **keywords)]


def test_the_example_in_burtons_paper(kneser):
    outcome = kneser("census --tetrahedra=4 --internal --orientable --finite --sigs output.txt")
    said = outcome.out.splitlines()
    assert said[1:-2] == [str(pairing) for pairing in kn.face_pairings(4)]
    assert (len(said), said[-1]) == (13, "Total triangulations: 532")
    assert len(set(lines("output.txt"))) == 532
    assert [path.name for path in Path().iterdir()] == ["output.txt"]
    spheres, efficient = (
        {printed["input"] for printed in outcome.objects if printed["answer"]}
        for outcome in (
            kneser(f"is {what} output.txt --json") for what in ("sphere", "zero-efficient")
        )
    )
    assert [s for s in spheres & efficient if len(kn.load(s).vertices) == 2] == ["eLAkaccddjgjqc"]


@pytest.mark.parametrize(
    ("flags", "keywords"),
    [
        ("", {"boundary": None}),
        ("-bfn", {"boundary": True, "finite": True, "orientable": False}),
        ("-B 4 -o -m", {"boundary": 4, "orientable": True, "prune": "minimal"}),
        ("-i -N -m", {"prune": "p2-irreducible"}),
        ("-h", {"prune": "hyperbolic"}),
    ],
)
def test_flags_mean_the_librarys_keywords(kneser, flags, keywords):
    outcome = kneser(f"census -t 3 {flags} --jobs 1")
    assert outcome.out.split() == signatures(3, **keywords)
    assert outcome.err == f"Total triangulations: {len(outcome.out.split())}\n"


def test_face_pairings_out_and_in(kneser):
    pairings = kneser("census -t3 -ip").out
    assert pairings.splitlines() == [pairing.text() for pairing in kn.face_pairings(3)]
    outcome = kneser("census -P -fo --json --jobs 1", f"# three\n\n{pairings}".encode())
    assert [printed["answer"] for printed in outcome.objects] == signatures(
        3, finite=True, orientable=True
    )
    assert kneser("census -P", b"0 1 0 0 0 3 0 2\n0 0\n").complains(2, "line 2")
    assert kneser("census -P -t2", b"0 1 0 0 0 3 0 2\n").complains(2, "not 2")


@pytest.mark.parametrize("flag", ["", "-c"])
def test_the_default_output_is_a_regina_file(kneser, flag):
    assert kneser(f"census -t2 -ifo {flag} out.rga --jobs 1").status == 0
    assert [t.isosig() for _, t in kn.read("out.rga")] == signatures(
        2, finite=True, orientable=True
    )
    folders = {str(printed.get("folders")) for printed in kneser("info out.rga --json").objects}
    assert len(folders) == (2 if flag else 1)


def test_an_interrupted_census_resumes(kneser, monkeypatch):
    line = "census -t7 -ifoMs out.txt --jobs 1"
    with monkeypatch.context() as patch:

        def interrupt(self, results):
            yield from islice(results, 300)
            raise KeyboardInterrupt

        patch.setattr(Narrator, "follow", interrupt)
        assert kneser(line).status == 130
    assert len(lines("out.txt.progress")) >= 300
    assert not Path("out.txt").exists()
    assert kneser(f"{line} -N --resume").complains(2, 'prune was "prime"')
    assert kneser(f"{line} --resume").out.endswith("Total triangulations: 564\n")
    assert lines("out.txt") == signatures(7, finite=True, orientable=True, prune="prime")


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("-ifo", "give the size"),
        ("-t2 -o -n", "not allowed"),
        ("-t2 -B3", "in pairs"),
        ("-t2 -i -B2", "contradicts"),
        ("-t2 -hf", "ideal"),
        ("-t2 -2", "3-dimensional"),
        ("-t2 -m --allowinvalid", "pruning"),
        ("-t2 --resume", "needs --output"),
        ("-t2 a --output b", "not both"),
    ],
)
def test_wrong_calls(kneser, flags, cause):
    assert kneser(f"census {flags}").complains(2, cause)
