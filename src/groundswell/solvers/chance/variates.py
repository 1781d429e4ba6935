"""Random numbers for kernels: a stream for each lane, and exact binomial variates.

A stream is SplitMix64 (Steele, Lea and Flood, 2014), started from a hash of a key and a counter.
So a draw depends on its number alone, and not on the thread or the lane that takes it.
"""

from math import exp, floor, lgamma, log, log1p, pi, sqrt
from typing import Any

import numpy as np

from groundswell.solvers.jit.decorators import Ints, inline, inner

GOLDEN = np.uint64(0x9E3779B97F4A7C15)
MIXERS = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)
LEAST_FOR_REJECTION = 10
"""The mean from which Hörmann's hat function holds."""


@inline
def hashed(key: int, counter: int) -> int:
    bits = np.uint64(key) + np.uint64(counter) * GOLDEN
    bits = (bits ^ (bits >> np.uint64(30))) * MIXERS[0]
    bits = (bits ^ (bits >> np.uint64(27))) * MIXERS[1]
    return np.int64(bits ^ (bits >> np.uint64(31)))  # type: ignore[return-value]


@inline
def uniform(streams: Ints, lane: int) -> float:
    """The next number of a lane's stream, strictly between 0 and 1."""
    streams[lane] = np.int64(np.uint64(streams[lane]) + GOLDEN)
    return ((hashed(streams[lane], 0) & (2**52 - 1)) + 0.5) * 2.0**-52


@inner
def binomials(out: Any, first: int, last: int, trials: int, chance: float, streams: Ints) -> None:
    """For the lanes from `first` to `last`, the successes in so many trials, in bounded mean time.

    With the same streams, a few more trials give almost always nearly the same failures. That is
    what lets a search compare plans on common random numbers.
    """
    rare = min(chance, 1 - chance)
    if not trials or not rare:
        for lane in range(first, last):
            out[lane] = 0
    elif trials * rare < LEAST_FOR_REJECTION:
        _by_inversion(out, first, last, trials, rare, streams)
    else:
        _by_rejection(out, first, last, trials, rare, streams)
    if rare < chance:
        for lane in range(first, last):
            out[lane] = trials - out[lane]


@inline
def _by_inversion(out: Any, first: int, last: int, n: int, p: float, streams: Ints) -> None:
    """Walk up the distribution function, in about n·p steps."""
    none, odds = exp(n * log1p(-p)), p / (1 - p)
    for lane in range(first, last):
        left, mass, k = uniform(streams, lane), none, 0
        while left > mass > 0 and k < n:
            left -= mass
            k += 1
            mass *= odds * (n - k + 1) / k
        out[lane] = k


@inline
def _by_rejection(out: Any, first: int, last: int, n: int, p: float, streams: Ints) -> None:
    """Transformed rejection with decomposition, with the constants of Hörmann's BTRD (1993).

    A point (u, v) is uniform in [-1/2, 1/2] × [0, 1], and u maps to the candidate k. Most points
    lie in the box |u| ≤ 0.43, v ≤ `box`, where all are accepted and one random number gives u.
    """
    deviation = sqrt(n * p * (1 - p))
    b = 1.15 + 2.53 * deviation
    a, c = -0.0873 + 0.0248 * b + 0.01 * p, n * p + 0.5
    height, box = (2.83 + 5.1 / b) * deviation, 0.92 - 4.2 / b
    stretch = 1 / box
    for lane in range(first, last):
        while True:
            v = uniform(streams, lane)
            u = v * stretch - 0.43
            boxed = u <= 0.43
            if v >= box:  # above the box
                u = uniform(streams, lane) - 0.5
            elif not boxed:  # beside it
                u = (0.5 if u > 0.5 else -0.5) - (u - 0.5)
                v = uniform(streams, lane) * box
            edge = 0.5 - abs(u)
            k = (2 * a / edge + b) * u + c
            if boxed or (0 <= k < n + 1 and _fits(int(k), v * height / (a / edge**2 + b), n, p)):
                break
        out[lane] = int(k)


@inline
def _fits(k: int, level: float, n: int, p: float) -> bool:
    """Whether the probability of k, over that of the mode m, is at least `level`."""
    m, variance, wanted = floor((n + 1) * p), n * p * (1 - p), log(level)
    far = float(abs(k - m))
    if far < variance / 2 - 1:  # the normal curve is within `error` of the logarithm
        error = far / variance * (((far / 3 + 0.625) * far + 1 / 6) / variance + 0.5)
        above = wanted + far * far / (2 * variance)
        if abs(above) > error:
            return above < 0
    # Stirling's formula, arranged so that nothing large cancels when n is 10¹².
    odds = p / (1 - p)
    ratio = (m + 0.5) * log((m + 1) / (odds * (n - m + 1)))
    ratio += (n + 1) * log1p((k - m) / (n - k + 1)) + (k + 0.5) * log(odds * (n - k + 1) / (k + 1))
    return wanted <= ratio + _rest(m) + _rest(n - m) - _rest(k) - _rest(n - k)


@inner
def _rest(k: int) -> float:
    """What Stirling's formula leaves out of log k!."""
    x = k + 1.0
    if k < 30:
        return lgamma(x) - (x - 0.5) * log(x) + x - 0.5 * log(2 * pi)
    return (1 / 12 - (1 / 360 - 1 / (1260 * x * x)) / (x * x)) / x
