"""Rewrite the tables of ``docs/benchmarks.md`` from saved results: ``python -m bench.report``."""

import ast
import json
import os
import platform
import re
from pathlib import Path
from statistics import geometric_mean

from bench.curves import draw, growth
from kneser.common.run import SOLVERS

ROOT = Path(__file__).resolve().parents[1]
RESULTS = Path(os.environ.get("KNESER_BENCH_RESULTS", ROOT / "build" / "bench"))
PAGE = ROOT / "docs" / "benchmarks.md"

#: The title of each file's section, in the page's order. Files that are not here come last.
TITLES = {
    "paper": "The paper's timings",
    "claims": "The paper's growth rates",
    "growth": "Growth with size",
    "quad_surfaces": "Quad vertex surfaces",
    "surface_lists": "Other lists of surfaces",
    "recognition": "Spheres and summands",
    "knots_and_haken": "Knots and Haken manifolds",
    "isotopy_classes": "Essential surfaces up to isotopy",
    "knots": "Diagrams and knot factors",
    "norms": "Genus and the Thurston norm",
    "fibring": "Fibring",
    "crosscap": "Crosscap numbers",
    "certificates": "Certificates",
    "solvers": "The three solvers",
    "angles": "Angle structures",
    "triangulations": "Signatures and homology",
    "simplification": "Simplification",
    "cutting": "Cutting along surfaces",
    "decomposition": "The geometric decomposition",
    "homeomorphism": "Homeomorphism and knot equivalence",
    "identify": "Naming manifolds",
    "invariants": "Turaev–Viro invariants",
    "input": "Reading input",
    "sweeps": "Censuses and sweeps",
}


def hardware():
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}"


def rounded(number):
    return f"{float(f'{number:.3g}'):,g}" if number < 1e6 else f"{number:,.0f}"


def duration(seconds):
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{rounded(seconds * scale)} {unit}"


def memory(cases):
    """The most that any case raised resident memory: ours, then the peer's."""
    sides = [[case.get(key) for case in cases] for key in ("megabytes", "peer_megabytes")]
    known = [[value for value in side if value is not None] for side in sides]
    return " / ".join(f"{max(side):,.0f}" for side in known if side)


def effort(cases):
    solved = [case for case in cases if case.get("lps")]
    means = (geometric_mean(case[key] or 1 for case in solved) for key in ("lps", "pivots"))
    return ", ".join(rounded(round(mean)) for mean in means) if solved else ""


def texts(row):
    return [case["text"] for case in row["cases"] if "text" in case]


def race_line(row):
    timed = [case for case in row["cases"] if "seconds" in case]
    done = [case for case in timed if not case["stopped"]]
    raced = [case for case in done if "peer" in case]
    results, ours, theirs = texts(row), "", ""
    if done:
        ours = duration(geometric_mean(case["seconds"] for case in raced or done))
    else:
        ours = f"≥ {duration(min(case['seconds'] for case in timed))}"
    if raced:
        bound = "≥ " * any(case["peer_stopped"] for case in raced)
        ratios = [case["peer_seconds"] / case["seconds"] for case in raced]
        theirs = bound + duration(geometric_mean(case["peer_seconds"] for case in raced))
        closest = raced[ratios.index(min(ratios))]
        least = f" (least {'≥ ' * closest['peer_stopped']}{rounded(min(ratios))}×)"
        least *= len(raced) > 1
        results.insert(0, f"{bound}{rounded(geometric_mean(ratios))}×{least}")
    if row["plot"]:
        results.append(growth(timed))
    return {
        "work": row["work"],
        "cases": f"{len(raced)} of {len(done)}"
        if 0 < len(raced) < len(done)
        else len(done or timed),
        "Kneser": ours,
        "peer": theirs,
        "result": "; ".join(filter(None, results)),
        "target": row["target"],
        "MB": memory(timed),
        "LPs, pivots": effort(done),
    }


def contest_line(row, case):
    solvers = case["solvers"]
    done = [name for name in solvers if name != "auto" and not solvers[name]["stopped"]]
    winner = min(done, key=lambda name: solvers[name]["seconds"], default=None)

    def cell(name):
        text = "≥ " * solvers[name]["stopped"] + duration(solvers[name]["seconds"])
        return f"**{text}**" if name == winner else text

    total = sum(case["shares"].values())
    shares = (f"{name} {rounded(100 * n / total)}%" for name, n in case["shares"].items() if n)
    return {
        "work": row["work"],
        "size": case["size"],
        **{f"`{name}`": cell(name) for name in SOLVERS},
        "nodes under `auto`": f"{total:,}: {', '.join(shares)}",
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
        if any("seconds" in case for case in row["cases"]):
            races.append(race_line(row))
        elif texts(row):
            result = "<br>".join(texts(row))
            figures.append({"work": row["work"], "result": result, "target": row["target"]})
    return table(races) + table(contests) + table(figures)


def saved_rows(topic):
    rows = (json.loads(path.read_text()) for path in topic.glob("*.json"))
    return sorted(rows, key=lambda row: row["line"])


def losses(rows):
    """Every case in which the peer was faster."""
    lines = [
        f"- {row['work']} ({case['name'] or case['size']}): {'≥ ' * case['stopped']}"
        f"{duration(case['seconds'])} against {duration(case['peer_seconds'])}\n"
        for row in rows
        for case in row["cases"]
        if "peer" in case and not case["peer_stopped"] and case["peer_seconds"] < case["seconds"]
    ]
    return f"Slower than the peer:\n\n{''.join(lines)}\n" if lines else ""


def section(topic):
    """One file's section. The file's docstring, after its first paragraph, introduces it."""
    rows, source = saved_rows(topic), f"bench/test_{topic.name}.py"
    introduction = ast.get_docstring(ast.parse((ROOT / source).read_text())).partition("\n\n")[2]
    plotted = [row for row in rows if row["plot"]]
    if plotted:
        draw(plotted, PAGE.with_name(f"{topic.name}.svg"))
    command = f"./run pytest {source}{' --full' * all(row['full'] for row in rows)}"
    return (
        f"## {TITLES.get(topic.name, topic.name)}\n\n"
        + f"{introduction}\n\n".lstrip()
        + f"`{command}` on {rows[0]['hardware']}.\n\n{tables(rows)}{losses(rows)}"
        + f"![Time against size]({topic.name}.svg)\n\n" * bool(plotted)
    )


def main():
    """Replace the sections that have results, and put them all after the hand-written ones."""
    written, sections = [], dict.fromkeys(TITLES, "")
    for text in re.split(r"^(?=## )", PAGE.read_text().rstrip() + "\n\n", flags=re.M):
        if command := re.search(r"^`\./run pytest bench/test_(\w+)\.py.*` on ", text, re.M):
            sections[command[1]] = text
        else:
            written.append(text)
    sections |= {topic.name: section(topic) for topic in sorted(RESULTS.iterdir())}
    PAGE.write_text("".join([*written, *sections.values()]).rstrip() + "\n")


if __name__ == "__main__":
    main()
