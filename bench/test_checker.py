"""Checking large certificates.

The checker was tuned on the proof about Weber–Seifert, and not on the lists.
"""

import time
from functools import partial

import pytest

import kneser as kn
from bench import families
from bench.timing import time_once
from tests.support.inputs import WEBER_SEIFERT


def checked_by_one_and_two(question, subject, path, **options):
    """The size of a proof, and the elapsed time to check it in one process and in two."""
    kn.prove(question, subject, **options).save(path)
    one, two = (
        time_once(partial(kn.verify, path, jobs=jobs), clock=time.perf_counter) for jobs in (1, 2)
    )
    assert one.answer == two.answer
    return (
        f"{path.stat().st_size / 1e6:.1f} MB: {two.seconds:.1f} s in two processes, "
        f"{one.seconds:.1f} s in one"
    )


@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work(
    "checking that Weber–Seifert is not Haken, by its closed list of surfaces, elapsed time"
)
def test_weber_seifert(figure, tmp_path):
    figure(checked_by_one_and_two("haken", WEBER_SEIFERT, tmp_path / "proof", shortcuts=False))


@pytest.mark.parametrize("seed", [1, 2])
@pytest.mark.long
@pytest.mark.two_cores
@pytest.mark.work("checking quad vertex surfaces, closed hyperbolic, 24 tetrahedra, elapsed time")
def test_lists(figure, tmp_path, seed):
    (signature,) = families.closed_hyperbolic(24, seed=seed)
    figure(checked_by_one_and_two("vertex-surfaces", signature, tmp_path / "proof"))
