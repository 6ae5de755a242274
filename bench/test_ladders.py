"""Where calls stop scaling.

Each call is run on growing members of each family that it takes, up to ten times the usual size:
3,000 tetrahedra or crossings for calls that should take linear time, and 300 for questions and
lists. The families are in `bench/ladders.py`. Each rung runs once, in a child process that is
stopped after one processor second. The table names every ladder that ends early, with the size at
which it was stopped. Where several calls wrap one search, some stand for the others. Censuses,
sweeps and the page are left out. `crosscap_bounds` is stopped inside its own fixed budget.
"""

import re
from collections import defaultdict

import pytest

from bench import ladders
from tests.support.oracle import Oracle

GREY, RED = "#8899aa", "#cc3311"


def finished(rungs):
    return rungs[-1]["outcome"] == "done"


def summary(group, climbed):
    """How many ladders were finished, and for each family the calls that did not finish."""
    ended = defaultdict(lambda: defaultdict(list))
    for (call, family), rungs in climbed.items():
        if not finished(rungs):
            last = rungs[-1]
            ended[family][last["size"], last["outcome"]].append(f"`{call}`")
    lines = [f"**{group}: {sum(map(finished, climbed.values()))} of {len(climbed)} finished**"]
    for family, ends in ended.items():
        parts = (f"{how} at {n:,}: {', '.join(calls)}" for (n, how), calls in sorted(ends.items()))
        lines.append(f"{family}, {'; '.join(parts)}")
    return "<br>".join(lines)


def draw(groups, path):
    """Time above and memory below, with one path for all the ladders of a colour."""
    import matplotlib
    from matplotlib.figure import Figure

    figure = Figure(figsize=(3.2 * len(groups), 4.6), layout="constrained")
    panels = figure.subplots(2, len(groups), sharex="col", sharey="row", squeeze=False)
    for column, (group, climbed) in enumerate(groups.items()):
        panels[0, column].set_title(group, fontsize=10)
        panels[1, column].set_xlabel("tetrahedra or crossings")
        for axes, key in zip(panels[:, column], ("seconds", "megabytes"), strict=True):
            axes.set(xscale="log", yscale="log")
            axes.minorticks_off()
            for whole, colour, label in (True, GREY, "finished"), (False, RED, "ended early"):
                chosen = [rungs for rungs in climbed.values() if finished(rungs) is whole]
                points = [point for rungs in chosen for point in _points(rungs, key)]
                if points:
                    axes.plot(*zip(*points, strict=True), color=colour, lw=0.4, label=label)
    panels[0, 0].set_ylabel("seconds")
    panels[1, 0].set_ylabel("MB added")
    panels[0, 0].legend(fontsize=8)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "kneser"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
    path.write_text(re.sub(r"(?<=\d\.\d)\d{3,}", "", path.read_text()))  # to keep the file small


def _points(rungs, key):
    """A ladder's line, and then a gap. A stopped rung is drawn at the cap."""
    for rung in rungs:
        if rung.get(key):
            yield rung["size"], rung[key]
        elif key == "seconds" and rung["outcome"] == "stopped":
            yield rung["size"], ladders.CAP
    yield float("nan"), float("nan")


@pytest.mark.long
@pytest.mark.exhaustive
@pytest.mark.work("the public calls, up each family")
def test_ladders(figure, picture):
    oracle, groups = Oracle(), {}  # a fresh process, which has no threads and so may fork
    try:
        for group in ladders.GROUPS:
            tried = {key: oracle.ask(ladders.climb, group, *key) for key in ladders.ladders(group)}
            groups[group] = climbed = {key: rungs for key, rungs in tried.items() if rungs}
            figure(summary(group, climbed))
    finally:
        oracle.close()
    draw(groups, picture)
    rungs = (rung for climbed in groups.values() for rungs in climbed.values() for rung in rungs)
    assert all(rung["outcome"] != "failed" for rung in rungs)
