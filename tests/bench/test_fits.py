"""Growth rates, and the verdicts drawn from them."""

import pytest

from bench import fits

SIZES = range(10, 30)


def test_rates_are_recovered():
    assert fits.better([(n, 3 * 1.6**n) for n in SIZES]).formula == "1.60ⁿ"
    assert fits.better([(n, 3 * n**2) for n in SIZES]).formula == "n^2.0"


@pytest.mark.parametrize(
    ("base", "noise", "verdict"),
    [(1.6, 1, "as claimed"), (1.2, 1, "slower"), (2, 1, "faster"), (1.6, 1000, "no verdict")],
)
def test_verdicts_follow_the_data(base, noise, verdict):
    pairs = [(n, base**n * noise ** (n % 2)) for n in SIZES]
    assert fits.exponential(pairs).against(1.5, 1.7).startswith(verdict)


def test_a_wide_interval_is_only_compatible():
    pairs = [(n, 1.7**n * 2 ** (n % 2)) for n in SIZES]
    assert fits.exponential(pairs).against(1.5, 1.7).startswith("compatible")
