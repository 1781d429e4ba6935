"""Replacing, adding, deleting and shifting, over stocks of voters who are alike in each round.

The program's size follows the rounds, and not the number of types or of possible ballots.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from groundswell.actions.action import Hub
from groundswell.actions.add import Add
from groundswell.actions.delete import Delete
from groundswell.actions.replace import Replace
from groundswell.actions.shift import Shift
from groundswell.actions.swap import Swap
from groundswell.model.ballots import Ballot, canonical
from groundswell.model.plan import Change, Plan, plan_of
from groundswell.model.statistics import Values
from groundswell.problem import Problem
from groundswell.solvers.irv.fresh import FreshBallots
from groundswell.solvers.irv.ledger import Ledger, Reader
from groundswell.solvers.irv.piles import Piles
from groundswell.solvers.irv.program import PLENTY

Item = TypeVar("Item")


def can_merge(problem: Problem) -> bool:
    scenario = problem.scenario
    needs_swaps = Swap() in scenario.actions and Replace() not in scenario.actions
    return not (needs_swaps or scenario.listed or problem.campaign.recruits)


class Stocks(NamedTuple):
    label: Values
    """The stock of each type."""
    voters: Values
    prices: Values
    tops: Values
    """`[round, stock]`: for whom its ballots count."""
    rises: Values
    """`[round, stock]`: how many shifts make them count for the target."""


class Use(NamedTuple):
    """One thing that can be done to voters: a column for each of some stocks."""

    columns: Values
    stocks: Values
    fate: Hub | int
    """Where the voters go, or the round in which a shift gives their votes to the target."""


class Merged:
    def __init__(self, problem: Problem, piles: Piles) -> None:
        """`piles` holds the ballots of the scenario's society, in its order."""
        self._scenario, self._target, self._piles = problem.scenario, problem.target, piles
        self._types = list(self._scenario.society)
        self._actions = set(self._scenario.actions)
        if Replace() in self._actions:  # it does whatever a shift can, at no greater cost
            self._actions.discard(Shift())
        prices = [group.price for group in self._scenario.groups]
        self._cheapest_group = prices.index(min(prices))
        self._prices = np.array([prices[group] for group, _ in self._types], dtype=np.int64)
        self._price_ranks = np.unique(self._prices, return_inverse=True)[1]
        places = piles.places(frozenset([self._target]))
        self._target_places = places + (places == piles.lengths)

    def write(self, ledger: Ledger) -> Reader:
        stocks = self._stocks(ledger)
        uses = [*self._removals(ledger, stocks), *self._shifts(ledger, stocks)]
        _limit_to_supply(ledger, stocks, uses)
        price = self._scenario.groups[self._cheapest_group].price
        added = ledger.variables(price, PLENTY if Add() in self._actions else 0)
        fresh = FreshBallots(ledger, self._target) if self._actions & {Add(), Replace()} else None
        ledger.terms(ledger.voters_row, added, 1)
        ledger.terms(ledger.voters_row, _columns(uses, Hub.OUTSIDE), -1)
        if fresh:
            ledger.terms(fresh.supply, np.append(_columns(uses, Hub.POOL), added), 1)

        def read(point: Values) -> Plan:
            changes = self._changes(stocks, uses, point, list(fresh.read(point)) if fresh else [])
            return plan_of(changes)

        return read

    def _stocks(self, ledger: Ledger) -> Stocks:
        piles = self._piles
        tops = np.array([piles.tops(remaining) for remaining in ledger.rounds])
        rises = tops[:0]
        if Shift() in self._actions:
            places = np.array([piles.places(remaining) for remaining in ledger.rounds])
            rises = np.where(tops == self._target, 0, self._target_places - places)
        in_piles = np.take_along_axis(ledger.index + 1, tops, axis=1)
        first, label = _alike([self._price_ranks, *in_piles, *rises])
        voters = np.bincount(label, piles.weights).astype(np.int64)
        return Stocks(label, voters, self._prices[first], tops[:, first], rises[:, first])

    def _removals(self, ledger: Ledger, stocks: Stocks) -> Iterator[Use]:
        for action, fate in ((Replace(), Hub.POOL), (Delete(), Hub.OUTSIDE)):
            if action in self._actions:
                columns = ledger.variables(stocks.prices, stocks.voters)
                ledger.move(columns, stocks.tops, ledger.nobody)
                yield Use(columns, np.arange(len(columns)), fate)

    def _shifts(self, ledger: Ledger, stocks: Stocks) -> Iterator[Use]:
        for turn, rise in enumerate(stocks.rises):
            new = np.flatnonzero((rise > 0) & (stocks.rises[:turn] != rise).all(axis=0))
            columns = ledger.variables(stocks.prices[new] * rise[new], stocks.voters[new])
            tops, gained = stocks.tops[:, new], stocks.rises[:, new] <= rise[new]
            ledger.move(columns, tops, np.where(gained, self._target, tops))
            yield Use(columns, new, turn)

    def _changes(
        self, stocks: Stocks, uses: list[Use], point: Values, fresh: list[tuple[Ballot, int]]
    ) -> Iterator[tuple[Change, int]]:
        """Draw each stock's voters from its heaviest types, so that the plan has few lines."""
        members: dict[int, list[tuple[int, int]]] = {}
        for use in uses:
            for index in np.flatnonzero(point[use.columns]):
                stock = int(use.stocks[index])
                if stock not in members:
                    members[stock] = self._members(stocks, stock)
                for member, voters in _draw(members[stock], int(point[use.columns[index]])):
                    group, ballot = self._types[member]
                    if use.fate is Hub.POOL:
                        for start, share in _draw(fresh, voters):
                            yield Change(group, ballot, self._finished(start, ballot)), share
                    elif use.fate is Hub.OUTSIDE:
                        yield Change(group, ballot, None), voters
                    else:
                        place = self._target_places[member] - stocks.rises[use.fate, stock]
                        yield Change(group, ballot, self._shifted(ballot, int(place))), voters
        for start, voters in fresh:
            yield Change(self._cheapest_group, None, self._finished(start, ())), voters

    def _members(self, stocks: Stocks, stock: int) -> list[tuple[int, int]]:
        members = np.flatnonzero(stocks.label == stock)[::-1]
        pairs = zip(members.tolist(), self._piles.weights[members].tolist(), strict=True)
        return sorted(pairs, key=lambda pair: pair[1])

    def _finished(self, start: Ballot, original: Ballot) -> Ballot:
        """A legal ballot that begins so; where it must rank everyone, it follows the original."""
        size = self._scenario.size
        rest = () if self._scenario.truncated else (*original, *range(size))
        return canonical(dict.fromkeys((*start, *rest)), size)

    def _shifted(self, ballot: Ballot, place: int) -> Ballot:
        ranked = dict.fromkeys((*ballot[:place], self._target, *ballot[place:]))
        return canonical(ranked, self._scenario.size)


def _alike(features: Iterable[Values]) -> tuple[Values, Values]:
    """Class the types by their features: one member of each class, and each type's class."""
    code = np.zeros(1, dtype=np.int64)
    for feature in features:
        if code.max() >= 2**32:
            code = np.unique(code, return_inverse=True)[1]
        code = code * (feature.max() + 1) + feature
    _, first, label = np.unique(code, return_index=True, return_inverse=True)
    return first, label


def _limit_to_supply(ledger: Ledger, stocks: Stocks, uses: list[Use]) -> None:
    """A stock with one use is held to its voters by that column's bound; the others need a row."""
    ways = np.zeros_like(stocks.voters)
    for use in uses:
        ways[use.stocks] += 1
    rows = np.zeros_like(ways)
    rows[ways > 1] = ledger.rows(-stocks.voters[ways > 1])
    for use in uses:
        shared = ways[use.stocks] > 1
        ledger.terms(rows[use.stocks[shared]], use.columns[shared], -1)


def _columns(uses: list[Use], fate: Hub) -> Values:
    return next((use.columns for use in uses if use.fate is fate), np.arange(0))


def _draw(heaps: list[tuple[Item, int]], wanted: int) -> Iterator[tuple[Item, int]]:
    """Take this many from the end of a list of things and their numbers."""
    while wanted:
        item, there = heaps.pop()
        taken = min(there, wanted)
        if taken < there:
            heaps.append((item, there - taken))
        wanted -= taken
        yield item, taken
