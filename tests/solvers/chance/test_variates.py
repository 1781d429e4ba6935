from math import exp, lgamma, log, log1p, sqrt
from statistics import NormalDist

import numpy as np
import pytest

from groundswell.solvers.chance.variates import binomials, hashed
from groundswell.solvers.jit.decorators import kernel

DRAWS = 400_000


@kernel
def _fill(out, streams, trials, chance):
    for lane in range(len(streams)):
        streams[lane] = hashed(7, lane)
    binomials(out, 0, len(out), trials, chance, streams)


def drawn(trials, chance):
    out, streams = np.zeros((2, DRAWS), np.int64)
    _fill(out, streams, trials, chance)
    return out


def fits(counts, probabilities):
    """Pearson's test at about one in 30,000, on the cells that expect at least ten."""
    expected = DRAWS * np.array(probabilities)
    full = expected >= 10
    cells = full.sum()
    return ((counts - expected)[full] ** 2 / expected[full]).sum() < cells + 6 * sqrt(2 * cells)


@pytest.mark.parametrize(
    ("n", "p"),
    [
        (1, 0.95),
        (7, 0.3),
        (199, 0.95),
        (20, 0.5),
        (201, 0.05),
        (70, 0.6),
        (5000, 0.95),
        (10**6, 3e-6),
    ],
)
def test_variates_are_binomial(n, p):
    ks = range(min(n, 5000) + 1)
    ways = [lgamma(n + 1) - lgamma(k + 1) - lgamma(n - k + 1) for k in ks]
    probabilities = [exp(ways[k] + k * log(p) + (n - k) * log1p(-p)) for k in ks]
    assert fits(np.bincount(drawn(n, p), minlength=len(ks)), probabilities)


@pytest.mark.parametrize("n", [10**9, 10**12])
def test_variates_of_huge_types_are_normal(n):
    edges = [NormalDist().inv_cdf(part / 200) for part in range(1, 200)]
    standard = (drawn(n, 0.95) - 0.95 * n) / sqrt(n * 0.95 * 0.05)
    assert fits(np.bincount(np.searchsorted(edges, standard)), [1 / 200] * 200)


@pytest.mark.parametrize("n", [30, 3000])
def test_one_more_voter_seldom_changes_who_else_stays_at_home(n):
    more_present = drawn(n + 1, 0.95) - drawn(n, 0.95)
    assert np.isin(more_present, (0, 1)).mean() > 0.99
