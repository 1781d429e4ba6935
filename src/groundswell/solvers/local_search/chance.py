"""Random numbers for kernels. Each walker has its own, so a search is the same in any thread."""

from typing import Any

from groundswell.solvers.jit.decorators import inner

Walker = Any
"""A record of `flows.WALKER`."""

RANGE = 2**31


@inner
def draw(walker: Walker) -> int:
    """From 0 up to 2³¹: the high bits of Knuth's linear congruential generator."""
    walker.dice = walker.dice * 6364136223846793005 + 1442695040888963407
    bits: int = (walker.dice >> 33) & (RANGE - 1)
    return bits


@inner
def happens(walker: Walker, chance: float) -> bool:
    return draw(walker) < int(chance * RANGE)


@inner
def below(walker: Walker, count: int) -> int:
    """The count must be under 2³²."""
    return draw(walker) * count >> 31
