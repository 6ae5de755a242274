"""The growth rates and plots of rows whose cases have growing sizes."""

from bench.fits import better


def points(cases, key):
    """The (size, value) pairs of the cases that were measured to the end."""
    stopped = "peer_stopped" if key == "peer_seconds" else "stopped"
    return [(case["size"], case[key]) for case in cases if case.get(key) and not case[stopped]]


def growth(cases):
    """The growth rates of those series that have five points and a good fit."""
    series = {"time": "seconds", "nodes": "nodes", "peer's time": "peer_seconds"}
    found = {name: points(cases, key) for name, key in series.items()}
    fits = {name: better(pairs) for name, pairs in found.items() if len(pairs) >= 5}
    return ", ".join(f"{name} ~ {fit.formula}" for name, fit in fits.items() if fit.is_good)


def draw(rows, path):
    import matplotlib
    from matplotlib.figure import Figure

    across = min(3, len(rows))
    down = -(-len(rows) // across)
    figure = Figure(figsize=(3.4 * across, 2.7 * down), layout="constrained")
    for index, row in enumerate(rows, 1):
        axes = figure.add_subplot(down, across, index, yscale="log")
        axes.set(xlabel=row.get("axis", "tetrahedra"), ylabel="seconds")
        axes.set_title(row["plot"], fontsize=10)
        axes.minorticks_off()
        for label, key, style in ("Kneser", "seconds", "o-"), ("peer", "peer_seconds", "s--"):
            if pairs := sorted(points(row["cases"], key)):
                axes.plot(*zip(*pairs, strict=True), style, label=label, markersize=3)
        axes.legend(fontsize=8)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "kneser"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
