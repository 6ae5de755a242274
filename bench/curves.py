"""Fitting and plotting time against the number of tetrahedra."""

import math
from statistics import correlation, linear_regression


def points(cases, key):
    """The (size, value) pairs of the cases that were measured to the end."""
    return [
        (case["size"], case[key])
        for case in cases
        if case.get(key) and (key != "peer_seconds" or case["finished"])
    ]


def fitted(pairs):
    """An exponential or a power of n, whichever fits the logarithms better."""
    sizes, logs = [n for n, _ in pairs], [math.log(value) for _, value in pairs]
    log_sizes = [math.log(n) for n in sizes]
    if correlation(sizes, logs) > correlation(log_sizes, logs):
        return f"{math.exp(linear_regression(sizes, logs).slope):.2f}ⁿ"
    return f"n^{linear_regression(log_sizes, logs).slope:.1f}"


def growth(cases):
    series = {"time": "seconds", "LPs": "lps", "peer's time": "peer_seconds"}
    found = {name: points(cases, key) for name, key in series.items()}
    return ", ".join(f"{name} ~ {fitted(pairs)}" for name, pairs in found.items() if len(pairs) > 2)


def draw(rows, path):
    import matplotlib
    from matplotlib.figure import Figure

    across = min(3, len(rows))
    down = -(-len(rows) // across)
    figure = Figure(figsize=(3.4 * across, 2.7 * down), layout="constrained")
    for index, row in enumerate(rows, 1):
        axes = figure.add_subplot(down, across, index, yscale="log")
        axes.set(xlabel="tetrahedra", ylabel="seconds")
        axes.set_title(row["plot"], fontsize=10)
        axes.minorticks_off()
        for label, key, style in ("Kneser", "seconds", "o-"), ("Regina", "peer_seconds", "s--"):
            if pairs := sorted(points(row["cases"], key)):
                axes.plot(*zip(*pairs, strict=True), style, label=label, markersize=3)
        axes.legend(fontsize=8)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "kneser"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
