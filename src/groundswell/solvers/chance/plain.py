"""Draws in plain Python, on the replay's own rules and processes. They serve every scenario."""

from collections import Counter
from collections.abc import Sequence
from itertools import count

import numpy as np
from numpy.typing import NDArray

from groundswell.diffusion.process import Process, may_wake
from groundswell.model.society import Society, moved
from groundswell.problem import Problem
from groundswell.replay import Watch, judge_world
from groundswell.scenario import Scenario

Entropy = tuple[int, ...]
"""Numbers that determine a run of draws. Different ones give independent runs."""


class PlainDraws:
    """Counts the wins of some candidates, in a society on which chance has yet to act."""

    chunk = 8

    def __init__(self, scenario: Scenario, society: Society, candidates: Sequence[int]) -> None:
        self._scenario, self._society = scenario, society
        self._problems = [Problem(scenario, candidate) for candidate in candidates]
        self._turnouts = np.array([float(scenario.turnout_of(own.group)) for own in society])
        self._weights = np.array(list(society.values()))
        if scenario.diffusion.schedule != "none":
            scenario.worlds[0].moves(society, 1)  # the basic process keeps this graph for all draws

    def wins(self, entropy: Entropy, draws: int, watch: Watch) -> NDArray[np.int64]:
        random = np.random.default_rng(entropy)
        wins = np.zeros(len(self._problems), np.int64)
        for process in networks(self._scenario, entropy, draws):
            watch()
            voters = random.binomial(self._weights, self._turnouts).tolist()
            if society := {own: n for own, n in zip(self._society, voters, strict=True) if n}:
                wins += self._won(process, society, random, watch)
        return wins

    def _won(
        self, process: Process, society: Society, random: np.random.Generator, watch: Watch
    ) -> list[bool]:
        if self._scenario.diffusion.schedule in ("optimistic", "pessimistic"):
            return [judge_world(p, process, society, None, watch).wins for p in self._problems]
        if self._scenario.diffusion.schedule != "none":
            society = self._diffused(process, society, random, watch)
        winners = self._scenario.winners(society)
        return [problem.is_won(winners) for problem in self._problems]

    def _diffused(
        self, process: Process, society: Society, random: np.random.Generator, watch: Watch
    ) -> Society:
        diffusion = self._scenario.diffusion
        for step in count(1) if diffusion.rounds is None else range(1, diffusion.rounds + 1):
            watch()
            moves = process.moves(society, step)
            if not moves and (diffusion.one_at_a_time or not may_wake(process)):
                break
            if diffusion.one_at_a_time:
                society = moved(society, dict([list(moves.items())[random.integers(len(moves))]]))
            elif diffusion.adoption == 1:
                society = moved(society, moves)
            else:
                after = Counter(society)
                for mover, destination in moves.items():
                    adopters = int(random.binomial(society[mover], float(diffusion.adoption)))
                    after[mover] -= adopters
                    after[destination] += adopters
                society = +after
        return society


def has_uncertain_influence(scenario: Scenario) -> bool:
    sampling = scenario.sampling
    spreads = scenario.diffusion.schedule != "none"
    return spreads and sampling is not None and not sampling.is_certain


def networks(scenario: Scenario, entropy: Entropy, draws: int) -> list[Process]:
    """The process in each draw."""
    if scenario.sampling is None or not has_uncertain_influence(scenario):
        return [scenario.worlds[0]] * draws
    # The networks that a search sees come from two numbers, so these are others.
    return list(scenario.sampling.draw((2, *entropy, 1), draws))
