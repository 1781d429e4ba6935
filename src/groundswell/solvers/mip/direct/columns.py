"""The columns of the direct program: each thing that the campaign can do to one voter.

Voters who are alike form a *stock*, and share their columns, or *options*.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from groundswell.actions.delete import Delete
from groundswell.model.circuit import Circuit
from groundswell.model.conditions import Condition, Inequality
from groundswell.model.plan import Change
from groundswell.model.statistics import LinearTally, Statistic, Values
from groundswell.problem import Problem
from groundswell.solvers.mip.direct.listing import COUNTS, Listing
from groundswell.solvers.mip.programs.logic import Bounded, Logic, Translator
from groundswell.solvers.mip.programs.program import MAGNITUDE, Expression, combine

Mask = NDArray[np.bool_]


@dataclass(frozen=True, eq=False)
class Columns:
    """Options are in order of their stock, and a stock's first is to be left alone.

    A plan changes statistic s by `steps[s]` times the sum of its voters' `effects[rows[s]]`,
    which is called the row's total. A statistic that no option changes has no row.
    """

    condition: Condition
    listing: Listing
    kept: Values
    """The index of each option in the listing."""
    voters: Values
    effects: Values
    before: dict[Statistic, int]
    steps: dict[Statistic, int]
    rows: dict[Statistic, int]

    @cached_property
    def owners(self) -> Values:
        return self.listing.owners[self.kept]

    @cached_property
    def costs(self) -> Values:
        return self.listing.costs[self.kept]

    @cached_property
    def starts(self) -> Values:
        """The first option of each stock."""
        return np.searchsorted(self.owners, np.arange(len(self.voters)))

    @cached_property
    def dearest(self) -> int:
        return dot(np.maximum.reduceat(self.costs, self.starts), self.voters)

    @cached_property
    def ranges(self) -> list[tuple[int, int]]:
        """The least and the greatest total of each row."""
        lows = np.minimum.reduceat(self.effects, self.starts, axis=1)
        highs = np.maximum.reduceat(self.effects, self.starts, axis=1)
        pairs = zip(lows, highs, strict=True)
        return [(dot(low, self.voters), dot(high, self.voters)) for low, high in pairs]

    def change(self, option: int) -> Change:
        listing = self.listing
        group, source, _ = listing.stocks[self.owners[option]]
        index = listing.ballots[self.kept[option]]
        return Change(group, source, None if index < 0 else listing.table.ballots[index])

    def on_rows(self, atom: Inequality) -> tuple[dict[int, int], int]:
        """The inequality's coefficient for each row's total, and its constant."""
        terms = {self.rows[s]: c * self.steps[s] for s, c in atom.terms if s in self.rows}
        return terms, atom.constant + sum(c * self.before[s] for s, c in atom.terms)

    def translator(self, logic: Logic, totals: list[Expression]) -> Translator:
        """Reads conditions in a program that has these totals."""

        def meaning(atom: Inequality) -> Bounded:
            terms, constant = self.on_rows(atom)
            expression = combine(((c, totals[row]) for row, c in terms.items()), constant)
            return Bounded(expression, *logic.program.span(expression))

        return Translator(logic, meaning)


def dot(left: Values, right: Values) -> int:
    """In whole numbers of any size."""
    if np.abs(left * right.astype(float)).sum() < 2**62:
        return int(left @ right)
    return int(left.astype(object) @ right.astype(object))


def columns_of(problem: Problem, listing: Listing, watch: Callable[[], None]) -> Columns:
    condition = problem.condition
    if Delete() in problem.scenario.actions:
        condition &= LinearTally(problem.scenario.size).voters >= 1
    terms = (term for atom in Circuit.of(condition).atoms for term in atom.terms)
    # Terms come in no fixed order, and the same seed must give the same plan.
    statistics = sorted(dict.fromkeys(statistic for statistic, _ in terms), key=repr)
    COUNTS.check(len(statistics) * len(listing.costs))
    voters = np.array([stock.voters for stock in listing.stocks])
    starts = np.searchsorted(listing.owners, np.arange(len(voters)))
    before, steps, effects = {}, {}, []
    for statistic in statistics:
        watch()
        values = np.append(statistic.values(listing.table), 0)[listing.ballots]
        MAGNITUDE.check(max(int(values.max()), -int(values.min())))
        before[statistic] = dot(values[starts], voters)
        if (effect := values - values[starts][listing.owners]).any():
            steps[statistic] = int(np.gcd.reduce(np.abs(effect[effect != 0])))
            effects.append(effect // steps[statistic])
    table = np.array(effects, np.int64).reshape(len(effects), len(listing.costs))
    kept = _worth_keeping(listing, table)
    rows = {statistic: row for row, statistic in enumerate(steps)}
    return Columns(condition, listing, kept, voters, table[:, kept], before, steps, rows)


def _worth_keeping(listing: Listing, effects: Values) -> Values:
    """The options, but for those that do what the one before does, for no less."""
    repeats = (effects[:, 1:] == effects[:, :-1]).all(axis=0) & (np.diff(listing.costs) >= 0)
    return np.flatnonzero(np.append(True, ~repeats | (np.diff(listing.owners) > 0)))
