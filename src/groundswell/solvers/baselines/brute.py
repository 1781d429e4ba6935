"""Brute force: replay every plan, cheapest first. It is the tests' independent judge, so it uses
neither the network nor any linear condition."""

from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import count
from math import inf
from typing import NamedTuple

from groundswell import limits
from groundswell.errors import InputError, PlanError
from groundswell.model.ballots import Ballot, all_ballots, count_ballots
from groundswell.model.plan import Change, Plan
from groundswell.problem import Problem
from groundswell.replay import apply
from groundswell.solvers.core.method import Stepwise
from groundswell.solvers.core.state import SearchState


class Choice(NamedTuple):
    change: Change
    cost: int
    stock: Hashable
    """The voters on whom the change draws."""


class BruteForce(Stepwise):
    def steps(self) -> Iterator[None]:
        search = self.search
        stocks, choices = _choices(search)
        if not all(choice.cost for choice in choices):
            raise InputError(
                "brute force needs every change to cost at least 1; use another method"
            )
        dearest: dict[Hashable, int] = {choice.stock: choice.cost for choice in choices}
        highest = sum(stocks[stock] * cost for stock, cost in dearest.items())
        seen = set()
        for cost in count():
            for plan in _plans(choices, stocks, cost, 0):
                yield
                try:
                    society = frozenset(apply(search.problem.scenario, plan).items())
                except PlanError:
                    continue
                if society not in seen:
                    seen.add(society)
                    search.offer(plan, "brute")
            yield
            search.prove(cost + 1 if cost < highest else inf, "brute", certified=True)


def _choices(search: SearchState) -> tuple[dict[Hashable, float], list[Choice]]:
    """How many voters each stock has, and every legal change, cheapest first."""
    problem = search.problem
    destinations = _destinations(problem)
    stocks: dict[Hashable, float] = {}
    choices = []
    for index, group in enumerate(problem.scenario.groups):
        origins: list[tuple[Ballot | None, Ballot | None, float]] = [(None, None, inf)]
        origins += [(ballot, None, voters) for ballot, voters in group.voters.items()]
        origins += [(None, ballot, voters) for ballot, voters in group.latent.items()]
        for source, latent, voters in origins:
            stocks[stock := (index, source, latent)] = voters
            for destination in destinations:
                search.watch()
                change = Change(index, source, destination, latent)
                if source != destination and (cost := problem.campaign.cost(change)) is not None:
                    choices.append(Choice(change, cost, stock))
    return stocks, sorted(choices, key=lambda choice: choice.cost)


def _destinations(problem: Problem) -> list[Ballot | None]:
    scenario = problem.scenario
    truncated = scenario.truncated or bool(scenario.listed)
    limits.TYPES.check(count_ballots(scenario.size, truncated))
    return [None, *all_ballots(scenario.size, truncated)]


def _plans(
    choices: list[Choice], stocks: dict[Hashable, float], cost: int, first: int
) -> Iterator[Plan]:
    """The plans of exactly this cost that use only the choices from `first` on."""
    if cost == 0:
        yield Counter()
    for index in range(first, len(choices)):
        change, each, stock = choices[index]
        if each > cost:
            return
        for voters in range(1, int(min(cost // each, stocks[stock])) + 1):
            rest = stocks | {stock: stocks[stock] - voters}
            for plan in _plans(choices, rest, cost - voters * each, index + 1):
                plan[change] = voters
                yield plan
