"""Listing all that a campaign can do to each voter, where that list is short."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

import numpy as np

from groundswell import limits
from groundswell.actions.action import Hub, Place
from groundswell.actions.add import Add
from groundswell.actions.campaign import Campaign
from groundswell.actions.delete import Delete
from groundswell.actions.replace import Replace
from groundswell.actions.shift import Shift
from groundswell.limits import Limit
from groundswell.model.ballots import Ballot, canonical
from groundswell.model.statistics import BallotTable, Values
from groundswell.problem import Problem
from groundswell.solvers.mip.direct.ideal import enough_new_voters, ideal_ballot
from groundswell.solvers.mip.programs.program import COST

COUNTS = Limit(40_000_000, "ballots times counts in an integer program")


class Stock(NamedTuple):
    """Voters who are alike."""

    group: int
    ballot: Ballot | None
    """None for those who can be added."""
    voters: int


class Listing(NamedTuple):
    """Options are in order of their stock, and a stock's first is to be left alone."""

    stocks: list[Stock]
    owners: Values
    costs: Values
    table: BallotTable
    """The ballots of the options that leave the voter with one."""
    ballots: Values
    """Each option's index in the table, or -1."""


def list_options(problem: Problem, watch: Callable[[], None]) -> Listing | None:
    """None when voters can go so many ways that flows are the smaller program."""
    campaign = problem.campaign
    actions = set(campaign.actions)
    if campaign.listed or campaign.recruits or not actions <= {Shift(), Delete(), Add(), Replace()}:
        return None
    COST.check(problem.scenario.size * max(group.price for group in campaign.groups))
    if actions == {Shift()}:
        return _list_shifts(problem)
    if actions & {Add(), Replace()}:
        if (ideal := ideal_ballot(problem)) is None:
            return None
        campaign = replace(campaign, scope=replace(campaign.scope, shortlist=[ideal]))
    stocks = list(_stocks(problem))
    owners, ballots, costs = [], [], []
    cast: dict[Ballot, int] = {}
    for owner, (group, source, _) in enumerate(stocks):
        watch()
        for place, cost in _reach(campaign, group, source or Hub.OUTSIDE).items():
            owners.append(owner)
            ballots.append(-1 if isinstance(place, Hub) else cast.setdefault(place, len(cast)))
            costs.append(cost)
        _check_size(len(costs), problem.scenario.size)
    table = BallotTable(problem.scenario.size, list(cast))
    return Listing(stocks, np.array(owners), np.array(costs), table, np.array(ballots))


def _check_size(options: int, size: int) -> None:
    limits.VARIABLES.check(options)
    COUNTS.check(options * size)


def _stocks(problem: Problem) -> Iterator[Stock]:
    scenario = problem.scenario
    yield from (Stock(*voter_type, voters) for voter_type, voters in scenario.society.items())
    if Add() in scenario.actions:
        cheapest = min(range(len(scenario.groups)), key=lambda group: scenario.groups[group].price)
        COST.check(enough := enough_new_voters(problem))
        yield Stock(cheapest, None, enough)


def _reach(campaign: Campaign, group: int, source: Place) -> dict[Place, int]:
    """The cost of each place that a voter can reach. One who is deleted does not come back."""
    costs = {source: 0}
    waiting = [source]
    for place in waiting:
        for head, cost, _ in campaign.steps(group, place):
            if costs[place] + cost < costs.get(head, inf):
                costs[head] = costs[place] + cost
                if head is not Hub.OUTSIDE:
                    waiting.append(head)
    costs.pop(Hub.POOL, None)
    return costs


def _list_shifts(problem: Problem) -> Listing:
    """A faster path for shifts alone, which builds no ballot until it is asked for."""
    scenario, target = problem.scenario, problem.target
    stocks = list(_stocks(problem))
    sources = BallotTable(scenario.size, [ballot for _, ballot in scenario.society])
    # An unranked target is two shifts from passing the last ranked candidate.
    depths = np.array([b.index(target) if target in b else len(b) + 1 for b in sources.ballots])
    _check_size(int(depths.sum()) + len(depths), scenario.size)
    owners = np.repeat(np.arange(len(stocks)), depths + 1)
    shifts = np.arange(len(owners)) - np.searchsorted(owners, owners)
    prices = np.array([scenario.groups[stock.group].price for stock in stocks])
    lifted = _Lifted(sources, target, owners, np.where(shifts, depths[owners] - shifts, -1))
    table = _LiftedTable(scenario.size, lifted)
    return Listing(stocks, owners, shifts * prices[owners], table, np.arange(len(owners)))


@dataclass(frozen=True)
class _Lifted(Sequence[Ballot]):
    """Ballots with the target lifted to a new place, or left alone where that is -1."""

    sources: BallotTable
    target: int
    owners: Values
    places: Values

    def __len__(self) -> int:
        return len(self.owners)

    def __getitem__(self, option: Any) -> Any:
        source, place = self.sources.ballots[self.owners[option]], self.places[option]
        if place < 0:
            return source
        rest = [candidate for candidate in source if candidate != self.target]
        return canonical((*rest[:place], self.target, *rest[place:]), self.sources.size)


@dataclass(frozen=True)
class _LiftedTable(BallotTable):
    ballots: _Lifted

    @cached_property
    def places(self) -> Values:
        lifted = self.ballots
        places = lifted.sources.places[:, lifted.owners]
        new = np.where(lifted.places < 0, places[lifted.target], lifted.places)
        places += (new <= places) & (places < places[lifted.target])
        places[lifted.target] = new
        return np.ascontiguousarray(places)
