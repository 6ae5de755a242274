"""Numbers and times in words, as the tables show them."""

import statistics


def rounded(number):
    return f"{float(f'{number:.3g}'):,g}" if number < 1e6 else f"{number:,.0f}"


def duration(seconds):
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{rounded(seconds * scale)} {unit}"


def spread(times):
    return f"median {duration(statistics.median(times))}, most {duration(max(times))}"
