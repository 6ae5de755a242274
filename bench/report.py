"""Rewrite the tables of ``docs/benchmarks.md`` from saved results: ``python -m bench.report``."""

import json
import os
import platform
import re
from pathlib import Path
from statistics import geometric_mean

from bench.curves import draw, growth

ROOT = Path(__file__).resolve().parents[1]
RESULTS = Path(os.environ.get("KNESER_BENCH_RESULTS", ROOT / "build" / "bench"))
PAGE = ROOT / "docs" / "benchmarks.md"
COLUMNS = ["work", "cases", "Kneser", "peer", "result", "target", "MB", "LPs, pivots"]
HEADER = f"| {' | '.join(COLUMNS)} |\n{'|---' * len(COLUMNS)}|\n"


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


def table_row(row):
    timed = [case for case in row["cases"] if "seconds" in case]
    raced = [case for case in timed if "peer" in case]
    results = [case["text"] for case in row["cases"] if "text" in case]
    ours = duration(geometric_mean(case["seconds"] for case in timed)) if timed else ""
    theirs = ""
    if raced:
        bound = "" if all(case["finished"] for case in raced) else "≥ "
        ratios = [case["peer_seconds"] / case["seconds"] for case in raced]
        theirs = bound + duration(geometric_mean(case["peer_seconds"] for case in raced))
        least = f" (least {rounded(min(ratios))}×)" if len(ratios) > 1 else ""
        results.insert(0, f"{bound}{rounded(geometric_mean(ratios))}×{least}")
    if row.get("plot"):
        results.append(growth(timed))
    cells = [row["work"], len(timed) or "", ours, theirs, "; ".join(results), row["target"]]
    cells += [memory(timed), effort(timed)]
    return "| " + " | ".join(map(str, cells)) + " |\n"


def saved_rows(topic):
    rows = (json.loads(path.read_text()) for path in topic.glob("*.json"))
    return sorted(rows, key=lambda row: row["line"])


def losses(rows):
    """Every case in which the peer was faster."""
    lines = [
        f"- {row['work']}, {case.get('name', '')}: {duration(case['seconds'])} against "
        f"{duration(case['peer_seconds'])}\n"
        for row in rows
        for case in row["cases"]
        if case.get("finished") and case["peer_seconds"] < case["seconds"]
    ]
    return f"Slower than the peer:\n\n{''.join(lines)}\n" if lines else ""


def section(topic):
    rows = saved_rows(topic)
    plotted = [row for row in rows if row.get("plot")]
    picture = f"![Time against tetrahedra]({topic.name}.svg)\n\n" if plotted else ""
    if plotted:
        draw(plotted, PAGE.with_name(f"{topic.name}.svg"))
    return (
        f"## {topic.name.replace('_', ' ').capitalize()}\n\n"
        f"`./run pytest bench/test_{topic.name}.py --full` on {rows[0]['hardware']}.\n\n"
        f"{HEADER}{''.join(map(table_row, rows))}\n{losses(rows)}{picture}"
    )


def main():
    page = PAGE.read_text()
    for topic in sorted(RESULTS.iterdir()):
        new = section(topic)
        old = re.search(rf"^{re.escape(new.splitlines()[0])}\n.*?(?=^## |\Z)", page, re.M | re.S)
        page = page.replace(old[0], new) if old else f"{page.rstrip()}\n\n{new}"
    PAGE.write_text(page.rstrip() + "\n")


if __name__ == "__main__":
    main()
