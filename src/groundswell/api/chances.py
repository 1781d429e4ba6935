from collections.abc import Sequence
from dataclasses import replace
from numbers import Integral
from typing import Unpack

from groundswell.api.inputs import (
    ScenarioKeywords,
    SolveKeywords,
    Target,
    load_scenario,
    split_options,
)
from groundswell.api.saved import GivenPlan, planned
from groundswell.errors import InputError
from groundswell.keywords import spelled_out
from groundswell.model.election import find_candidate
from groundswell.model.society import Society
from groundswell.problem import Problem
from groundswell.scenario import Scenario
from groundswell.solvers import curve
from groundswell.solvers.chance.draws import Census, Purpose, check_drawable
from groundswell.solvers.chance.plain import PlainDraws, has_uncertain_influence
from groundswell.solvers.chance.results import Chance, Chances, CostCurve
from groundswell.solvers.chance.statistics import wilson
from groundswell.solvers.core.options import Options
from groundswell.solvers.solve import Interrupted, solve_problem

DRAWS = 10_000


class ChancesInterrupted(Interrupted):
    """Ctrl-C during `chances`, whose figures so far are kept."""

    def __init__(self, chances: Chances) -> None:
        super().__init__(())
        self.chances = chances


@spelled_out()
def chances(
    election: object,
    *,
    plan: GivenPlan = None,
    target: Target | None = None,
    draws: int = DRAWS,
    seed: int = 0,
    threads: int | None = None,
    **settings: Unpack[ScenarioKeywords],
) -> Chances:
    """Each candidate's chance under turnout, adoption, a random order and uncertain influence.

    Parameters
    ----------
    election
        An `Election`, a `Scenario`, a path, or another library's ballots.
    plan
        Carried out first: moves, a `Result`, or saved results. Saved results bring their settings,
        unless keywords replace them; a lone `Result` brings none.
    target
        Whose plan, if there are several.
    draws
        How often chance is played out. Four times as many halve the intervals.
    seed, threads
        A seed gives the same figures on any number of threads. By default all cores are used.
    **settings
        The settings and reader options of `solve`, such as `turnout`, `adoption`, `rule` and
        `diffusion="random"`.

    Returns
    -------
    Chances
        A rate and its 95% interval for each candidate, in candidate order.

    Raises
    ------
    InputError
        For a probability out of range, or sources of chance that do not combine.
    Interrupted
        On Ctrl-C. Its `chances` are those of the draws so far.

    Examples
    --------
    >>> import groundswell as gs
    >>> found = gs.chances("examples/paper.soc", turnout=0.95)
    >>> found["b"].rate, 0.5 < found["c"].low < found["c"].high < 0.6
    (0.0, True)
    """
    options = Options(seed=seed, threads=threads)
    if isinstance(draws, bool) or not isinstance(draws, Integral) or draws < 1:
        raise InputError(f"draws must be a whole number from 1, not {draws!r}")
    scenario, society, moves, result = planned(election, plan, target, **settings)
    check_drawable(scenario)
    wins, taken = _count(scenario, society, int(draws), options)
    rates = (wilson(each, taken) for each in wins)
    found = Chances(
        scenario=scenario,
        draws=taken,
        chances=tuple(
            Chance(name, rate.rate, rate.low, rate.high)
            for name, rate in zip(scenario.candidates, rates, strict=True)
        ),
        plan_for=None if result is None else result.target,
        plan=moves,
        seed=int(seed),
        interrupted=taken < draws,
    )
    if found.interrupted:
        raise ChancesInterrupted(found)
    return found


@spelled_out(Options)
def cost_curve(election: object, target: Target, **keywords: Unpack[SolveKeywords]) -> CostCurve:
    """What a better chance costs one candidate.

    Parameters
    ----------
    election, target, **keywords
        As for `solve`. With no source of chance, the rates are for a turnout of 0.95. All plans
        share `time_limit`.

    Returns
    -------
    CostCurve
        No campaign, the plan that `solve` gives, and plans that win about 50, 90 and 99 times in
        100, each with its rate on draws of its own.

    Raises
    ------
    InputError
        As `solve` does.

    Examples
    --------
    >>> import groundswell as gs
    >>> curve = gs.cost_curve("examples/paper.soc", "b", time_limit=1)
    >>> curve.points[0].cost, curve.points[0].win_rate.rate
    (0, 0.0)
    """
    options, rest = split_options(keywords)
    scenario = load_scenario(election, **rest)
    problem, limit = (
        Problem(scenario, find_candidate(target, scenario.candidates)),
        options.time_limit,
    )
    result = solve_problem(problem, replace(options, time_limit=limit / 4))
    left = limit and max(limit - result.seconds, limit / 2)
    return curve.cost_curve(scenario, result, replace(options, time_limit=left))


def _count(
    scenario: Scenario, society: Society, draws: int, options: Options
) -> tuple[Sequence[int], int]:
    """Each candidate's wins, and in how many draws: fewer than asked for after Ctrl-C."""
    if not scenario.by_chance and not has_uncertain_influence(scenario):
        once = PlainDraws(scenario, society, range(scenario.size)).wins((0,), 1, lambda: None)
        return [draws * won for won in once.tolist()], draws
    census = Census(scenario, society)
    try:
        census.take((Purpose.CHANCES, int(options.seed)), draws, options.workers)
    except KeyboardInterrupt:
        if not census.draws:
            raise
    return census.wins.tolist(), census.draws
