"""Intervals for a chance, and the test that it is at least the one wanted."""

from math import ceil, exp, inf, lgamma, log, log1p, sqrt
from statistics import NormalDist

from groundswell.model.result import WinRate

Z_95 = NormalDist().inv_cdf(0.975)
RISK = 0.025
"""The most that all tests of one search together may risk passing a plan that is not likely
enough. It is the risk at one end of a single 95% interval."""
SPREAD = 10
"""The first so many tests share half of that risk."""


def wilson(wins: int, samples: int) -> WinRate:
    """The rate with Wilson's score interval, which stays honest near 0 and 1."""

    def lowest(hits: int) -> float:
        spread = Z_95 * sqrt(hits * (samples - hits) / samples + Z_95**2 / 4)
        return (hits + Z_95**2 / 2 - spread) / (samples + Z_95**2) if hits else 0.0

    return WinRate(wins / samples, lowest(wins), 1 - lowest(samples - wins), samples)


def risk_of_test(number: int) -> float:
    """The level of the test with this number, from 0. The levels telescope to `RISK` in all."""
    return RISK * SPREAD / ((number + SPREAD) * (number + SPREAD + 1))


def passes(wins: int, draws: int, chance: float, risk: float) -> bool:
    """Whether a plan with at most this chance would win so often with at most this probability."""
    return wilson(wins, draws).low >= chance and upper_tail(wins, draws, chance) <= risk


def upper_tail(wins: int, draws: int, chance: float) -> float:
    """The binomial probability of at least so many wins; 1 for no more than the mean."""
    if wins <= draws * chance:
        return 1.0
    ways = lgamma(draws + 1) - lgamma(wins + 1) - lgamma(draws - wins + 1)
    total = term = exp(ways + wins * log(chance) + (draws - wins) * log1p(-chance))
    for more in range(wins, draws):
        term *= (draws - more) / (more + 1) * chance / (1 - chance)
        total += term
        if term <= total * 1e-12:
            break
    return total


def draws_to_pass(rate: float, chance: float, risk: float) -> float:
    """About how many draws a plan with this true rate needs to pass five times in six."""
    if rate <= chance:
        return inf
    spread = -NormalDist().inv_cdf(risk) * sqrt(chance * (1 - chance)) + sqrt(rate * (1 - rate))
    return max(ceil((spread / (rate - chance)) ** 2), ceil(log(risk) / log(chance)))
