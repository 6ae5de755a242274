"""The published figures are the saved results, and say no more than was measured."""

import re

from bench import report, results


def test_the_manual_and_the_readme_show_the_saved_results():
    for path, text in report.pages(results.load()).items():
        is_current = path.read_text("utf-8") == text
        assert is_current, f"{path.name} is out of date; run python -m bench.report"


def test_every_saved_row_and_headline_has_its_benchmark():
    assert {*results.load(), *report.HEADLINES} <= set(results.benchmarks())


def test_the_saved_results_name_no_folder():
    assert not re.search(r'[\s"\'(]/\w+/', results.PATH.read_text("utf-8"))


def case(ours, theirs, stopped=False, peer_stopped=False):
    peer = {"peer": "regina", "peer_seconds": theirs, "peer_stopped": peer_stopped}
    return {"seconds": ours, "stopped": stopped, **peer}


def line(*cases):
    found = report.race_line({"work": "", "cases": cases})
    return [found[column] for column in ("cases", "Kneser", "peer", "result")]


def test_a_stopped_peer_gives_no_ratio():
    stopped = case(3, 60, peer_stopped=True)
    remark = "peer unfinished after 60 s{}, where Kneser took 3 s"
    assert line(stopped) == ["1", "3 s", "", remark.format("")]
    assert line(case(1, 2), case(1, 8), stopped) == [
        *("2 of 3", "1 s", "4 s"),
        f"4× (least 2×); {remark.format(' in 1 of 3 cases')}",
    ]


def test_knesers_own_stops_are_shown():
    *_, result = line(case(1, 2), case(60, 5, stopped=True))
    assert result == "2×; Kneser unfinished after 60 s in 1 of 2 cases"


def test_an_unproven_answer_has_its_own_ratio():
    *_, result = line(case(2, 20) | {"unproven": {"peer_method": "a guess", "peer_seconds": 1}})
    assert result == "10×; 0.5× against the unproven answer of a guess"
