"""Solving one scenario for several targets, and the results together with their settings."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from time import perf_counter
from typing import Any

from groundswell.display import Plottable
from groundswell.errors import InputError, LimitError, unknown
from groundswell.model.result import Result
from groundswell.problem import Problem
from groundswell.scenario import Scenario
from groundswell.solvers.core.method import Over
from groundswell.solvers.core.options import Options, Progress
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.portfolio import find_portfolio
from groundswell.solvers.solve import Interrupted, result_of, solve_problem

PARTING_SECONDS = 0.2
COMPARISON_SHARE = 0.2
"""The most of a target's time that may go to its cost without diffusion."""


@dataclass(frozen=True, kw_only=True)
class Results(Plottable):
    """A result for each target. Iterate over it, or index it by a name or a position.

    Examples
    --------
    >>> import groundswell as gs
    >>> results = gs.solve("examples/paper.soc")
    >>> [result.cost for result in results], results["b"].status
    ([0, 30, 0], 'optimal')
    """

    scenario: Scenario = field(repr=False)
    options: Options = field(repr=False)
    results: tuple[Result, ...]
    without_diffusion: Mapping[str, Result] = field(default_factory=dict, repr=False)
    """Each target's result when opinions do not spread, if the comparison was asked for."""
    reader: Mapping[str, Any] = field(default_factory=dict, repr=False)
    """The options with which the ballots were read."""
    interrupted: bool = field(default=False, repr=False)
    """Whether Ctrl-C ended the work; the targets that it never reached are `unknown`."""

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __len__(self) -> int:
        return len(self.results)

    def __getitem__(self, target: str | int) -> Result:
        if isinstance(target, int):
            return self.results[target]
        by_name = {result.target: result for result in self}
        if target not in by_name:
            raise InputError(unknown("result for", target, by_name))
        return by_name[target]


def solve_targets(
    scenario: Scenario, options: Options, targets: Iterable[int], compare: bool = False
) -> Results:
    """Solve for each target in turn. Ctrl-C ends the work, and marks the results `interrupted`.

    With `compare`, the cost without diffusion is found too, out of the same time limit.
    """
    scenario.diffusion.require_horizon()
    find_portfolio(options.method)
    compare = compare and scenario.diffusion.schedule != "none" and not scenario.by_chance
    still = scenario.with_settings(diffusion="none", adoption=1)
    results = {target: _untried(scenario, target, options) for target in targets}
    classic = dict(results) if compare else {}
    overrun, interrupted = 0.0, False
    try:
        for target in results:
            if compare:
                _solve_into(classic, Problem(still, target), _for_comparison(options))
                overrun += classic[target].seconds
            _solve_into(results, Problem(scenario, target), _less_time(options, overrun))
            overrun = max(0.0, overrun + results[target].seconds - options.time_limit)
    except KeyboardInterrupt:
        interrupted = True
        _add_present_winners(results, scenario, options)
        _add_present_winners(classic, still, options)
    return Results(
        scenario=scenario,
        options=options,
        results=tuple(results.values()),
        without_diffusion={result.target: result for result in classic.values()},
        interrupted=interrupted,
    )


def _untried(scenario: Scenario, target: int, options: Options) -> Result:
    name, method = scenario.candidates[target], options.method
    return Result(target=name, status="unknown", cost=None, lower_bound=0, method=method, seconds=0)


def _add_present_winners(results: dict[int, Result], scenario: Scenario, options: Options) -> None:
    """After Ctrl-C, use a moment to find the targets who win with no campaign."""
    deadline = perf_counter() + PARTING_SECONDS
    with suppress(Over, LimitError, KeyboardInterrupt):
        for target, result in results.items():
            if (
                result.cost is None
                and not scenario.by_chance
                and (left := deadline - perf_counter()) > 0
            ):
                search = SearchState(Problem(scenario, target), replace(options, time_limit=left))
                if search.offer(Counter(), "replay"):
                    results[target] = result_of(search)


def _solve_into(results: dict[int, Result], problem: Problem, options: Options) -> None:
    try:
        results[problem.target] = solve_problem(problem, options)
    except Interrupted as interruption:
        (results[problem.target],) = interruption.results
        raise


def _for_comparison(options: Options) -> Options:
    """The comparison always has a limit, so that it cannot hold up the question that was asked."""
    listen = options.progress

    def labelled(progress: Progress) -> None:
        if listen is not None:
            listen(replace(progress, target=f"{progress.target}, without diffusion"))

    time_limit = options.time_limit * COMPARISON_SHARE or Options.time_limit
    return replace(
        options,
        method="auto",
        solver=None,
        certify=False,
        checkpoint=None,
        scheduler=None,
        time_limit=time_limit,
        progress=labelled,
    )


def _less_time(options: Options, spent: float) -> Options:
    """The limit holds for the table as a whole: what ran over is taken from the next target."""
    # Never more than half is taken, since a limit of 0 would mean no limit.
    return replace(options, time_limit=max(options.time_limit - spent, options.time_limit / 2))
