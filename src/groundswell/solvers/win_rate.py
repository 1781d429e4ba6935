"""How often a plan wins on sampled networks that the solver never saw."""

from contextlib import suppress
from dataclasses import replace
from math import inf
from time import thread_time

from groundswell.diffusion.process import Process
from groundswell.model.plan import Plan
from groundswell.model.result import Result, WinRate
from groundswell.problem import Problem
from groundswell.replay import apply, judge_world
from groundswell.solvers.chance.statistics import wilson
from groundswell.solvers.core.method import Over
from groundswell.solvers.core.state import SearchState

TIME_SHARE, LEAST_SECONDS = 0.25, 2
"""Testing a plan may take this share of the time limit on top, and at least so many seconds."""


def with_win_rate(result: Result, search: SearchState) -> Result:
    """The search's result, with its plan's win rate if influence is sampled."""
    scenario, sampling = search.problem.scenario, search.problem.scenario.sampling
    if search.best is None or sampling is None or scenario.diffusion.schedule == "none":
        return result
    if scenario.by_chance:  # its test had fresh networks
        return result
    seconds = max(LEAST_SECONDS, TIME_SHARE * (search.options.time_limit or inf))
    rate = win_rate(search.problem, search.best.plan, seconds)
    wanted, tested = sampling.fresh_samples, rate.samples if rate else 0
    cut = f"There was time to test the plan on {tested:,} of {wanted:,} fresh networks."
    return replace(result, win_rate=rate, notes=(*result.notes, *[cut] * (tested < wanted)))


def win_rate(problem: Problem, plan: Plan, seconds: float = inf) -> WinRate | None:
    """The rate over the fresh networks that can be replayed in this time; None without any."""
    scenario = problem.scenario
    if scenario.sampling is None or scenario.diffusion.schedule == "none":
        return None
    # Processor time, so that a busy machine tests as many networks as a quiet one.
    society, deadline = apply(scenario, plan), thread_time() + seconds

    def watch() -> None:
        if thread_time() > deadline:
            raise Over

    wins: list[bool] = []
    previous: Process | None = None
    with suppress(Over):
        for world in scenario.sampling.fresh():
            watch()
            same = world is previous
            wins.append(
                wins[-1] if same else judge_world(problem, world, society, None, watch).wins
            )
            previous = world
    return wilson(sum(wins), len(wins)) if wins else None
