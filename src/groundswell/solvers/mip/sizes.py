"""Refuse a model that will pass a limit before building it, which can take minutes."""

from dataclasses import replace
from itertools import accumulate
from math import comb, inf

from groundswell import limits
from groundswell.actions.add import Add
from groundswell.actions.network import build_network
from groundswell.actions.replace import Replace
from groundswell.actions.swap import Swap
from groundswell.errors import LimitError
from groundswell.model.ballots import count_ballots
from groundswell.problem import Problem
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip.compact import Compact

FEW_ROUNDS = 30
"""A program with no more rounds than this is simply built."""
WIDEST = 48
"""Swaps are counted up to this many, which pass every limit wherever more would."""


def check_counted_size(problem: Problem, radius: float) -> None:
    """Judge by the types that the campaign surely reaches, which are counted and not listed."""
    scenario, diffusion = problem.scenario, problem.scenario.diffusion
    types = arcs = 0
    for group in scenario.groups:
        reached, steps = _least_reach(problem, [*map(len, group.voters)], radius / group.price)
        types, arcs = types + reached, arcs + steps
    limits.TYPES.check(types)
    limits.VARIABLES.check(types + arcs)
    if diffusion.schedule == "sync" and diffusion.process.settles:
        # Away from all voters, whether a type moves is open in every round.
        remote = types - 2 * scenario.size * len(scenario.society)
        limits.VARIABLES.check(remote * longest_run(problem, types))


def check_projected_size(problem: Problem, radius: float) -> None:
    """Judge by the first rounds: once they stop shrinking, later ones are about as large."""
    if problem.scenario.diffusion.schedule != "sync":
        return
    longest = longest_run(problem, len(build_network(problem.campaign, radius).types))
    if longest <= FEW_ROUNDS:
        return
    # Within a budget some moves are certain, and the first round is smaller than the others.
    early = (0, 1, 2) if radius == inf else (1, 2, 3)
    first, second, third = (_variables(problem, radius, rounds) for rounds in early)
    if third - second >= second - first and (third - second) * longest > limits.VARIABLES.most:
        raise LimitError(
            f"past the limit of {limits.VARIABLES.most:,} {limits.VARIABLES.what}: "
            f"each round adds about {third - second:,}"
        )


def longest_run(problem: Problem, types: int) -> int:
    """The most rounds, or single moves, that diffusion among so many types can take."""
    diffusion = problem.scenario.diffusion
    if diffusion.schedule == "none":
        return 0
    bounds = [] if diffusion.rounds is None else [diffusion.rounds]
    return min(bounds + [max(types - 1, 0)] * diffusion.process.settles)


def _variables(problem: Problem, radius: float, rounds: int) -> int:
    shorter = replace(problem, scenario=problem.scenario.with_settings(rounds=rounds))
    formulation = Compact(SearchState(shorter, Options(time_limit=0)), lazy=False)
    return len(formulation.encode(radius).matrix.lower)


def _least_reach(problem: Problem, lengths: list[int], units: float) -> tuple[int, int]:
    """At least so many types and arcs lie within so many units of ballots of these lengths."""
    scenario, size = problem.scenario, problem.scenario.size
    adds = Add() in scenario.actions and not problem.campaign.recruits
    if units >= 1 and (adds or (lengths and Replace() in scenario.actions)):
        every = count_ballots(size, scenario.truncated)
        return every, every
    if not lengths or Swap() not in scenario.actions:
        return 0, 0
    longest = max(lengths)
    # Swaps within the longest ballot, or within the complete ranking that it is first made into.
    ways = (longest, units), (size, units - max(size - 1 - longest, 0))
    return max((_within(n, swaps), _within(n, swaps - 1) * (n - 1)) for n, swaps in ways)


def _within(length: int, swaps: float) -> int:
    """How many orders of so many candidates lie within so many swaps of one (Mahonian numbers)."""
    if swaps < 0:
        return 0
    most = int(min(swaps, comb(length, 2), WIDEST))
    exactly = [1] + [0] * most
    for placed in range(1, length):
        sums = [0, *accumulate(exactly)]
        exactly = [sums[k + 1] - sums[max(k - placed, 0)] for k in range(most + 1)]
    return sum(exactly)
