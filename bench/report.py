"""Print the saved results into the manual and the README: ``python -m bench.report``."""

import ast
import re
from collections import Counter
from statistics import geometric_mean

from bench import results
from bench.curves import draw, growth
from bench.phrases import duration, rounded
from kneser.common.run import SOLVERS

PAGE = results.ROOT / "docs" / "benchmarks.md"
README = results.ROOT / "README.md"

#: In both files, this program writes what stands between these two lines.
BEGIN, END = "<!-- Written by `python -m bench.report`. -->", "<!-- End of the figures. -->"

#: The order of the sections, by topic. Those that are not here come last.
ORDER = [
    *("untuned", "quad_surfaces", "surface_lists", "recognition", "knots_and_haken", "growth"),
    *("isotopy_classes", "knots", "norms", "fibring", "crosscap", "certificates", "solvers"),
    *("angles", "triangulations", "simplification", "cutting", "decomposition", "homeomorphism"),
    *("identify", "invariants", "input", "sweeps", "paper", "claims"),
]

#: The README's rows.
HEADLINES = [
    "untuned::test_closed_surfaces",
    "untuned::test_spun_surfaces",
    "untuned::test_zero_efficiency",
    "untuned::test_haken",
    "crosscap::test_thirteen_crossings",
    "decomposition::test_glued_manifolds",
]


def memory(cases):
    """The most that any case raised resident memory: ours, then the peer's."""
    sides = [[case.get(key) for case in cases] for key in ("megabytes", "peer_megabytes")]
    known = [[value for value in side if value is not None] for side in sides]
    return " / ".join(f"{max(side):,.0f}" for side in known if side)


def effort(cases):
    searched = [case for case in cases if case.get("nodes")]
    means = (geometric_mean(case[key] or 1 for case in searched) for key in ("nodes", "pivots"))
    return ", ".join(rounded(round(mean)) for mean in means) if searched else ""


def texts(row):
    return [case["text"] for case in row["cases"] if "text" in case]


def timed_cases(row):
    return [case for case in row["cases"] if "stopped" in case]


def mean_time(cases, key):
    return duration(geometric_mean(case[key] for case in cases)) if cases else ""


def ratio(cases):
    """The peer's time over Kneser's, in cases that both finished."""
    ratios = [case["peer_seconds"] / case["seconds"] for case in cases]
    least = f" (least {rounded(min(ratios))}×)" * (len(ratios) > 1)
    return f"{rounded(geometric_mean(ratios))}×{least}"


def unfinished(side, cases, key, total):
    seconds = duration(min(case[key] for case in cases))
    return f"{side} unfinished after {seconds}" + f" in {len(cases)} of {total} cases" * (total > 1)


def methods(cases):
    """The labels of the methods that were the fastest, the most frequent first."""
    labels = Counter(x for case in cases for x in case.get("peer_method", "").split(", or "))
    return ", or ".join(label for label, _ in labels.most_common() if label)


def remarks(timed):
    """What the means leave out: calls that were stopped or not made, and unproven answers."""
    raced = [case for case in timed if "peer" in case]
    if stopped := [case for case in raced if case["peer_stopped"]]:
        ours = [case["seconds"] for case in stopped if not case["stopped"]]
        where = f", where Kneser took {'at most ' * (len(ours) > 1)}" if ours else ""
        most = duration(max(ours)) if ours else ""
        yield unfinished("peer", stopped, "peer_seconds", len(raced)) + where + most
    if 0 < len(raced) < len(timed):
        yield f"peer not run in the other {len(timed) - len(raced)}"
    if stopped := [case for case in timed if case["stopped"]]:
        yield unfinished("Kneser", stopped, "seconds", len(timed))
    if guessed := [c | c["unproven"] for c in timed if "unproven" in c and not c["stopped"]]:
        yield (
            f"{ratio(guessed)} against the unproven answer of {methods(guessed)}"
            + f", in the {len(guessed)} where it has one" * (len(guessed) < len(timed))
        )


def race_line(row):
    timed = timed_cases(row)
    done = [case for case in timed if not case["stopped"]]
    both = [case for case in done if "peer" in case and not case["peer_stopped"]]
    averaged = both or done
    parts = [both and ratio(both), *remarks(timed), *texts(row), "plot" in row and growth(timed)]
    return {
        "work": row["work"],
        "cases": f"{len(averaged)} of " * (len(averaged) < len(timed)) + str(len(timed)),
        "Kneser": mean_time(averaged, "seconds"),
        "peer": mean_time(both, "peer_seconds"),
        "result": "; ".join(filter(None, parts)),
        "peer's fastest method": methods(both or timed),
        "the paper": row.get("paper", ""),
        "MB": memory(averaged),
        "nodes, pivots": effort(averaged),
        "commit": row.get("commit", ""),
    }


def figure_line(row):
    return {
        "work": row["work"],
        "result": "<br>".join(texts(row)),
        "the paper": row.get("paper", ""),
        "commit": row.get("commit", ""),
    }


def contest_line(row, case):
    solvers = case["solvers"]
    done = [name for name in solvers if name != "auto" and not solvers[name]["stopped"]]
    winner = min(done, key=lambda name: solvers[name]["seconds"], default=None)

    def cell(name):
        text = "unfinished after " * solvers[name]["stopped"] + duration(solvers[name]["seconds"])
        return f"**{text}**" if name == winner else text

    total = sum(case["shares"].values())
    shares = (f"{name} {rounded(100 * n / total)}%" for name, n in case["shares"].items() if n)
    return {
        "work": row["work"],
        "size": case["size"],
        **{f"`{name}`": cell(name) for name in SOLVERS},
        "nodes under `auto`": f"{total:,}: {', '.join(shares)}",
        "commit": row.get("commit", ""),
    }


def table(lines):
    """Markdown for dictionaries with the same keys, without the columns that are empty."""
    if not lines:
        return ""
    columns = [column for column in lines[0] if any(line[column] for line in lines)]
    header, *body = columns, *([str(line[column]) for column in columns] for line in lines)
    header, *body = (f"| {' | '.join(cells)} |\n" for cells in (header, *body))
    return f"{header}{'|---' * len(columns)}|\n{''.join(body)}\n"


def tables(rows):
    """Up to three: races against a peer, contests of the solvers, and other figures."""
    races, contests, figures = [], [], []
    for row in rows:
        contests += [contest_line(row, case) for case in row["cases"] if "solvers" in case]
        if timed_cases(row):
            races.append(race_line(row))
        elif texts(row):
            figures.append(figure_line(row))
    return table(races) + table(contests) + table(figures)


def losses(rows):
    """Every case in which the peer proved its answer sooner."""
    lines = [
        f"- {row['work']} ({case['name'] or case['size']}): {'unfinished after ' * case['stopped']}"
        f"{duration(case['seconds'])} against {duration(case['peer_seconds'])}\n"
        for row in rows
        for case in row["cases"]
        if "peer" in case and not case["peer_stopped"] and case["peer_seconds"] < case["seconds"]
    ]
    return f"Slower than the peer:\n\n{''.join(lines)}\n" if lines else ""


def section(topic, rows):
    """One file's section. Its docstring gives the title, and then the introduction."""
    title, _, introduction = ast.get_docstring(results.source(topic)).partition("\n\n")
    machines = " and on ".join(sorted({row["hardware"] for row in rows}))
    has_picture = PAGE.with_name(f"{topic}.svg").exists()
    return (
        f"## {title.removesuffix('.')}\n\n"
        + f"{introduction}\n\n".lstrip()
        + f"`./run python -m bench {topic}` on {machines}.\n\n{tables(rows)}{losses(rows)}"
        + f"![Time against size]({topic}.svg)\n\n" * has_picture
    )


def by_topic(rows):
    """The rows of each section, in the page's order."""
    topics = {topic: [] for topic in ORDER}
    for name in filter(rows.__contains__, results.benchmarks()):
        topics.setdefault(results.topic_of(name), []).append(rows[name])
    return {topic: rows for topic, rows in topics.items() if rows}


def headline(row):
    if not timed_cases(row):
        return {"work": row["work"], "result": figure_line(row)["result"]}
    line = race_line(row)
    against = f" against {line['peer']}" * bool(line["peer"])
    return {"work": row["work"], "result": f"{line['Kneser']}{against}: {line['result']}"}


def pages(rows):
    """The text that each of the two files should have."""
    figures = {
        PAGE: "".join(section(*pair) for pair in by_topic(rows).items()),
        README: table([headline(rows[name]) for name in HEADLINES if name in rows]),
    }
    wanted = {}
    for path, text in figures.items():
        before, _, after = re.split(f"{re.escape(BEGIN)}|{re.escape(END)}", path.read_text("utf-8"))
        wanted[path] = f"{before}{BEGIN}\n\n{text}{END}{after}"
    return wanted


def main():
    rows = results.load()
    for topic, own in by_topic(rows).items():
        if plotted := [row for row in own if "plot" in row and timed_cases(row)]:
            draw(plotted, PAGE.with_name(f"{topic}.svg"))
    for path, text in pages(rows).items():
        path.write_text(text, "utf-8")


if __name__ == "__main__":
    main()
