"""Reading input."""

import subprocess
import sys

import pytest

from tests.support.inputs import WEBER_SEIFERT
from tests.support.oracle import ask, needs
from tests.triangulation.links.test_exterior import hyperbolic_links, matches_snappy

COUNT_ENTRIES = """
import resource, sys, time
from kneser import read
start = time.process_time()
count = sum(1 for _ in read(sys.argv[1]))
print(count, time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


@needs("snappy")
@pytest.mark.work(
    "exteriors of census knots and links that SnapPy finds isometric to its own, "
    "with the same cusp order, meridians and longitudes",
)
def test_exteriors_match_snappy(figure):
    verdicts = ask(lambda: [matches_snappy(name) for name in hyperbolic_links(200)])
    assert verdicts == [True] * 200
    figure(f"{sum(verdicts)} of {len(verdicts)}")


@pytest.mark.work("reading a list of a million signatures")
def test_long_lists_stream(figure, tmp_path):
    def measure(count):
        path = tmp_path / "list.txt"
        with path.open("w") as file:
            file.writelines(f"{WEBER_SEIFERT}\n" for _ in range(count))
        # A child's peak counts that of the process that starts it, so a shell stands between.
        command = ["sh", "-c", '"$@"; exit', "sh", sys.executable, "-c", COUNT_ENTRIES, path]
        found, seconds, peak = subprocess.check_output(command, text=True).split()
        assert int(found) == count
        return float(seconds), int(peak) >> (20 if sys.platform == "darwin" else 10)

    (_, small), (seconds, large) = measure(10_000), measure(1_000_000)
    figure(f"{seconds:.1f} s; peak memory {large} MB, and {small} MB for 10,000")
