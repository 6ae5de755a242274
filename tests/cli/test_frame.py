"""What every command shares: help, inputs, output, statuses and resuming."""

import csv
import gzip
import json
import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import kneser as kn
from kneser.cli.main import _summaries
from tests.batch.jobs import lines, wait_for

COMMAND = [sys.executable, "-m", "kneser"]
LIST = "name,isosig\nknot,cPcbbbiht\ntypo,cPcbbbih\ntorus,bGaj\n"


@pytest.mark.parametrize("name", _summaries())
def test_every_command_has_help(kneser, name):
    assert f"\n  {name} " in kneser("--help").out
    status, text, _ = kneser(f"{name} --help")
    assert status == 0
    assert text.startswith(f"usage: kneser {name} ")
    assert kneser(f"help {name}").out == text


def test_help_loads_nothing_heavy():
    program = "import sys; from kneser.cli.main import main; main(['--help']); print(*sys.modules)"
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, check=True)
    loaded = printed.stdout.decode().splitlines()[-1].split()
    assert "kneser.cli.main" in loaded
    assert not {"numpy", "tqdm", "kneser.triangulation", "kneser.batch"}.intersection(loaded)


def test_version_and_no_arguments(kneser):
    assert kneser("--version") == (0, f"kneser {kn.__version__}\n", "")
    assert kneser("") == (2, "", kneser("--help").out)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("infoo bGaj", "not a command"),
        ("sphere bGaj", '"kneser is sphere"'),
        ("is_solid_torus bGaj", '"kneser is solid-torus"'),
        ("info", "required: INPUT"),
        ("info bGaj --js", "unrecognized"),
        ("info bGaj --format klingon", "invalid choice"),
        ("info bGaj --jobs 0", "from 1 up"),
        ("info bGaj --timeout nan", "seconds"),
        ("info bGaj --resume", "needs --output"),
        ("info bGaj --output .", "directory"),
        ("info bGaj --output nowhere/out.txt", "no directory"),
        ("info bGaj --jobs 2 --scheduler tcp://127.0.0.1:1", "not both"),
        ("is round bGaj", "invalid choice"),
        ("is sphere bGaj bkaagb --certificate c", "--certificates"),
        ("info bkaajj --output out.rga", "cannot go in a .rga file"),
        ("summands bkaajj --output out.tri", "cannot go in a .tri file"),
        ("simplify bkaajj --output out.pd", "cannot go in a .pd file"),
    ],
)
def test_wrong_calls(kneser, line, cause):
    assert kneser(line).complains(2, cause)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("info cPcbbbih", "signature"),
        ("info absent.txt", "absent.txt"),
        ("info list.cvs", "nor is there a file"),
        ("info ./", "./"),
    ],
)
def test_bad_inputs_get_one_line(kneser, line, cause):
    outcome = kneser(line)
    assert outcome.complains(1, cause)
    assert outcome.out == ""


def test_a_signature_may_start_with_a_hyphen(kneser):
    signature = kn.examples.lens(70, 1).isosig()
    assert signature.startswith("-")
    for line in f"info {signature} --json", f"info --json -- {signature}":
        assert kneser(line).answer["homology"] == "Z_70"


def test_a_bad_row_keeps_its_place_and_the_rest_are_answered(kneser):
    Path("list.csv").write_text(LIST)
    outcome = kneser("convert list.csv --json absent.txt cMcabbjak --jobs 1")
    assert (outcome.status, outcome.err) == (1, "")
    knot, typo, torus, absent, lens = outcome.objects
    assert knot == {"input": "cPcbbbiht", "label": "knot", "answer": "cPcbbbiht"}
    assert (typo["input"], typo["error"]["type"]) == ("cPcbbbih", "InvalidInput")
    assert "line 3" in typo["error"]["message"]
    assert "answer" not in typo
    assert (torus["answer"], absent["input"], lens["label"]) == ("bGaj", "absent.txt", "")
    outcome = kneser("convert - --jobs 1", LIST.encode())
    assert outcome.complains(1, "line 3")
    assert outcome.out == "cPcbbbiht\tknot\nbGaj\ttorus\n"


def test_input_is_its_own_text(kneser):
    (printed,) = kneser("convert cPcbbblxu --json").objects
    assert (printed["input"], printed["answer"]) == ("cPcbbblxu", "cPcbbbiht")


def test_labels_cannot_steer_the_terminal(kneser):
    kn.write("list.rga", [("two\nlines\x9b2J", kn.load("bGaj"))])
    assert kneser("convert list.rga").out == "bGaj\ttwo lines 2J\n"


def test_json_output_is_a_results_file(kneser):
    Path("list.csv").write_text(LIST)
    line = "simplify list.csv --jobs 1 --output out.jsonl"
    assert kneser(line).complains(1, "typo")
    whole = Path("out.jsonl").read_bytes()
    assert [json.loads(text)["label"] for text in lines("out.jsonl")] == ["knot", "typo", "torus"]
    Path("out.jsonl").write_bytes(whole[:-20])
    assert kneser(f"{line} --resume").complains(1, "typo")
    assert kneser(f"{line} --resume --seed 1").complains(2, "seed was 0")
    assert kneser("info list.csv --output out.jsonl --resume").complains(2, "other options")
    assert kneser("simplify bGaj --output out.jsonl --resume").complains(2, "other inputs")
    assert Path("out.jsonl").read_bytes() == whole


def test_text_output_is_what_would_be_printed(kneser):
    line = "info bGaj cPcbbbiht --jobs 1"
    assert kneser(f"{line} --output out.txt") == (0, "", "")
    assert Path("out.txt").read_text() == kneser(line).out
    assert kneser(f"{line} --output out.txt --resume").status == 0
    refused = kneser("info bGaj --output out.txt --resume")
    assert refused.status == 2
    assert "other inputs" in refused.err
    assert [path.name for path in Path().iterdir()] == ["out.txt"]
    assert "cPcbbbiht" in Path("out.txt").read_text()


@pytest.mark.parametrize(("name", "separator"), [("out.csv", ","), ("out.tsv", "\t")])
def test_answers_make_a_table(kneser, name, separator):
    Path("list.txt").write_text("bkaagj\t=1+1\nbkaajj\tL(4,1)\n")
    assert kneser(f"is sphere list.txt =oops --jobs 1 --output {name}").complains(1, "oops")
    header, sphere, lens, bad = csv.reader(lines(name), delimiter=separator)
    assert header == ["label", "input", "answer", "error"]
    assert (sphere, lens) == (["'=1+1", "bkaagj", "yes", ""], ["L(4,1)", "bkaajj", "no", ""])
    assert bad[:3] == ["", "'=oops", ""]
    assert "not an isomorphism signature" in bad[3]


@pytest.mark.parametrize(
    ("line", "name", "start"),
    [
        ("is sphere bkaagj bkaajj", "out.txt.gz", b"bkaagj\tyes\n"),
        ("is sphere bkaagj bkaajj", "out.jsonl.gz", b'{"input": "bkaagj", "label": "", "answer"'),
        ("is sphere bkaagj", "out.jsonl.gz", b'{"input": "bkaagj", "label": "", "answer"'),
        ("surfaces bkaagj", "out.jsonl.gz", b'{"input": "bkaagj", "label": "", "answer"'),
        ("surfaces bkaagj", "out.csv.gz", b"euler"),
        ("census -t 1 -o -f -s", "out.txt.gz", b"bkaa"),
    ],
)
def test_a_gz_output_is_compressed(kneser, line, name, start):
    assert kneser(f"{line} --jobs 1 --output {name}").status == 0
    assert gzip.decompress(Path(name).read_bytes()).startswith(start)
    assert [path.name for path in Path().iterdir()] == [name]


def test_files_are_not_lost_to_a_mistake(kneser):
    Path("list.txt").write_text("bGaj\n")
    assert kneser("simplify list.txt --output list.txt").complains(2, "also an input")
    assert kneser("simplify absent.txt --output list.txt").status == 1
    assert Path("list.txt").read_text() == "bGaj\n"


def test_a_time_limit_is_an_error(kneser):
    outcome = kneser("info cPcbbbiht --timeout 0 --json")
    assert outcome.status == 1
    assert outcome.objects[0]["error"]["type"] == "SearchTimeout"


def test_a_closed_pipe_ends_the_command_quietly():
    command = [*COMMAND, "census", "-t7", "-ifo", "--jobs=1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert kn.load(process.stdout.readline().decode()).size == 7
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


def test_ctrl_c_gets_one_line_and_keeps_the_results(tmp_path):
    command = [*COMMAND, "census", "-t9", "-ifoMs", "--jobs=1", tmp_path / "out"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            wait_for(lambda: lines(tmp_path / "out.progress"))
        finally:
            process.send_signal(signal.SIGINT)
        (message,) = process.stderr.readlines()
    assert (process.returncode, b"--resume" in message) == (130, True)
    assert [path.name for path in tmp_path.iterdir()] == ["out.progress"]


@pytest.mark.parametrize(
    "line",
    [
        "census -t4 -ifos --jobs 1 out.txt",  # its results file
        "surfaces gvLQQedfedffrwawrhh --coords standard --output out.txt",
        "surfaces gvLQQedfedffrwawrhh --certificate out.json",
        "convert bkaagb bkaajj bkaagj bGaj bGab cPcbbbiht --jobs 1 --output out.jsonl",
        "view bkaagb --detailed 0 --output out.html",
        "census -t4 -ip",  # standard output
    ],
)
def test_a_write_that_fails_midway_gives_status_2(line, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))

    with (tmp_path / "printed").open("w") as printed:
        done = subprocess.run(
            [*COMMAND, *line.split()],
            cwd=tmp_path,
            stdout=printed,
            stderr=subprocess.PIPE,
            preexec_fn=limit,
            env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},  # it would be cut short, and stay
            check=False,
        )
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"File too large" in done.stderr
    assert {path.suffix for path in tmp_path.iterdir()} <= {"", ".progress", ".jsonl"}


@pytest.mark.parametrize("suffix", [".csv", ".tsv"])
def test_every_cell_of_a_table_stays_text_and_reads_back(kneser, suffix):
    large = kn.examples.layered_loop(70)
    kn.write("in.rga", [("=1+1", large), ("-x", kn.load("bkaagb"))])
    assert kneser(f"identify in.rga --jobs 1 --output out{suffix}").status == 0
    assert kneser(f"is unknot --format braid '-1 -1 -1' --output knot{suffix}").status == 0
    for name in "out", "knot":
        with open(name + suffix, newline="") as file:
            rows = list(csv.reader(file, delimiter="," if suffix == ".csv" else "\t"))
        assert [cell for row in rows for cell in row if cell[:1] in tuple("=+-@")] == []
    read = [(label, t.isosig()) for label, t in kn.read(f"out{suffix}")]
    assert read == [("=1+1", large.isosig()), ("-x", "bkaagb")]
    assert kneser(f"is unknot --format braid knot{suffix} --json").answer is False
