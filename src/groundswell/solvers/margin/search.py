"""Find a margin: settle who wins now, bound the challengers, and pursue those who are left."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from heapq import nsmallest
from itertools import product
from math import inf
from operator import attrgetter

from groundswell.errors import LimitError
from groundswell.goals import sufficient_condition
from groundswell.model.result import Status
from groundswell.model.society import ballots_of
from groundswell.model.statistics import LinearTally
from groundswell.model.tally import Tally
from groundswell.naming import Names
from groundswell.problem import Problem
from groundswell.replay import Watch
from groundswell.rules.positional import Positional
from groundswell.scenario import Scenario
from groundswell.solvers.core.method import Over
from groundswell.solvers.core.options import Options
from groundswell.solvers.irv import EliminationOrders
from groundswell.solvers.local_search.construction import try_doing_nothing, try_simple_plans
from groundswell.solvers.margin import Margin
from groundswell.solvers.margin.challengers import Challenger, Field, RunoffChallenger
from groundswell.solvers.margin.floor import Floor
from groundswell.solvers.margin.present import Present
from groundswell.solvers.portfolio import find_portfolio
from groundswell.solvers.solve import run_search
from groundswell.solvers.win_rate import with_win_rate

PRESENT_SHARE, BOUNDING_SHARE, FIRST_PLAN_SHARE, LIKELY_SHARE = 0.4, 0.15, 0.25, 0.4
"""Shares of the time left: to find further present winners, to bound or rank the challengers, for
one challenger's first plan, and for one challenger's turn under chance."""
FAVOURITES = 3
"""How many challengers may try for a first plan, and how many are pursued under chance."""
CLOSEST = 15
"""Under a positional rule, how many challengers are bounded against every rival."""
FIRST_PLAN_PATIENCE = 0.3
"""The part of that first turn that may go to trimming its plan."""


def find_margin(scenario: Scenario, options: Options) -> Margin:
    """The time limit is for all challengers together. Ctrl-C marks the margin `interrupted`."""
    options.require_one_run("margin")
    scenario.diffusion.require_horizon()
    find_portfolio(options.method, scenario.by_chance)
    present, field = Present(scenario.certain), Field(Problem(scenario, 0), options)
    interrupted = False
    try:
        run_search(field.clock, lambda _: _find(scenario, present, field))
    except KeyboardInterrupt:
        interrupted = True
    seconds, ranked = field.seconds, field.ranked
    results = [challenger.result for challenger in ranked]
    if results and not interrupted:
        try:
            results[0] = with_win_rate(results[0], ranked[0].search)
        except KeyboardInterrupt:
            interrupted = True
    cost, bound = (0, 0) if present.is_tie else (field.cost, field.bound)
    if not present.is_settled or (not ranked and scenario.size > 1):
        bound = 0
    return Margin(
        scenario=scenario,
        options=options,
        results=tuple(results),
        interrupted=interrupted,
        margin=cost,
        lower_bound=None if bound == inf else int(bound),
        status=_status(cost, bound, options.budget),
        winners=Names(scenario).candidates(present.winners),
        seconds=seconds,
        notes=() if present.is_complete else (_doubt(present),),
    )


def _find(scenario: Scenario, present: Present, field: Field) -> None:
    _spend(field, 1, present.count)
    _spend(field, PRESENT_SHARE if present.winners else 1, present.explore)
    if not present.winners and not present.is_settled:
        return  # any candidate might be the winner, whose plan would say nothing
    auto = field.options.method == "auto"
    runoff = auto and not scenario.by_chance and EliminationOrders.supports(Problem(scenario, 0))
    _enter(scenario, present, field, RunoffChallenger if runoff else Challenger)
    if present.is_tie:
        for each in field.challengers:
            if each.search.problem.target in present.winners:
                each.run(field.remaining, inf, try_doing_nothing)
        return
    if scenario.by_chance:
        _keep_favourites(scenario, field)
    elif auto and not runoff:
        if scenario.diffusion.schedule == "none":
            _spend(field, BOUNDING_SHARE, partial(_bound_by_counting, scenario, present, field))
        # A first cost, however high, spares the others' methods all that lies beyond it.
        for each in sorted(field.open, key=lambda each: each.priority)[:FAVOURITES]:
            if field.cost is None and field.remaining:
                construct = partial(try_simple_plans, patience=FIRST_PLAN_PATIENCE)
                each.run(FIRST_PLAN_SHARE * field.remaining, field.cutoff, construct)
    field.run()


def _enter(scenario: Scenario, present: Present, field: Field, kind: type[Challenger]) -> None:
    """List the challengers, those with the most first preferences first."""
    everyone, entered = range(scenario.size), list[Challenger]()
    votes = Tally(scenario.size, ballots_of(scenario.society)).first_preferences(everyone)
    for target in sorted(everyone, key=votes.__getitem__, reverse=True):
        if present.winners != {target}:
            entered.append(kind(field, Problem(scenario, target), entered[0] if entered else None))
            if target in present.losers and scenario.cheapest_step:
                entered[-1].search.prove(1, "replay", certified=True)
    field.challengers = entered


def _bound_by_counting(scenario: Scenario, present: Present, field: Field, watch: Watch) -> None:
    floor, rule, tally = Floor(scenario), scenario.rule, LinearTally(scenario.size)
    searches = [challenger.search for challenger in field.open]
    if isinstance(rule, Positional):
        # Catching the present winner is one inequality, so all of a large field get a bound.
        for search, winner in product(searches, present.winners):
            caught = rule.beats(tally, search.problem.target, winner, scenario.unique)
            search.prove(floor.cost(caught, watch), "counting", certified=True)
        searches = nsmallest(CLOSEST, searches, key=attrgetter("bound"))
    else:
        for winner in present.winners:
            # Nobody else wins while this holds, as while the winner beats every rival head to head.
            safe = sufficient_condition(Problem(scenario, winner))
            least = floor.cost(~safe, watch)
            for search in searches:
                search.prove(least, "counting", certified=True)
    with suppress(LimitError):  # too many candidates to state the rule
        for search in searches:
            search.prove(floor.cost(search.problem.condition, watch), "counting", certified=True)


def _keep_favourites(scenario: Scenario, field: Field) -> None:
    """Under chance no bound drops a challenger, so pursue those who are closest without chance."""
    time = field.options.time_limit or Options.time_limit
    options = replace(field.lasting(BOUNDING_SHARE * time), method="auto", budget=None)
    certain, ranking = scenario.certain, Field(Problem(scenario.certain, 0), options)
    field.attempt(ranking.clock, lambda _: _find(certain, Present(certain), ranking))
    field.turn_seconds += ranking.turn_seconds
    places = {each.search.problem.target: place for place, each in enumerate(ranking.ranked)}
    field.challengers.sort(key=lambda each: places.get(each.search.problem.target, inf))
    for each in field.challengers[FAVOURITES:]:
        each.gave_up = True
    field.shortest_turn = LIKELY_SHARE * time


def _spend(field: Field, share: float, work: Callable[[Watch], None]) -> None:
    """Do work that is no one challenger's, in this share of the time left."""
    deadline = field.seconds + share * field.remaining

    def watch() -> None:
        field.clock.watch_clock()
        if field.seconds > deadline:
            raise Over

    with suppress(Over):
        work(watch)


def _status(cost: int | None, bound: float, budget: int | None) -> Status:
    if cost is not None:
        return "optimal" if cost == bound else "feasible"
    return "infeasible" if bound == inf or (budget is not None and bound > budget) else "unknown"


def _doubt(present: Present) -> str:
    if not present.winners:
        return "There was no time to find who wins at present."
    effect = "" if present.is_tie else ", which would make the margin 0"
    return f"There was no time to rule out that some order of diffusion elects another{effect}."
