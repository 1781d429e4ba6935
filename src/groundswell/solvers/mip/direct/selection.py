"""The program over some of the columns. Stocks whose options are alike share variables."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from math import inf

import numpy as np

from groundswell.model.conditions import Condition
from groundswell.model.plan import Change, Plan, plan_of
from groundswell.model.statistics import Values as Numbers
from groundswell.solvers.mip.direct.columns import Columns, Mask, dot
from groundswell.solvers.mip.formulation import Encoding
from groundswell.solvers.mip.programs.logic import Logic
from groundswell.solvers.mip.programs.program import ONE, Program, Values, combine, minus


class Selection:
    """A stock's voters take its first allowed option, but for those that a variable sends to
    another."""

    def __init__(self, columns: Columns, allowed: Mask | None = None) -> None:
        """Each stock must be allowed an option."""
        self._columns = columns
        options = np.arange(len(columns.costs)) if allowed is None else np.flatnonzero(allowed)
        edges = np.searchsorted(columns.owners[options], np.arange(len(columns.voters) + 1))
        self._defaults = options[edges[:-1]]
        table = np.vstack([columns.costs[options], columns.effects[:, options]]).T
        self._at_default = table[edges[:-1]]
        gains = np.ascontiguousarray(table - self._at_default[columns.owners[options]])
        alike: dict[bytes, list[Numbers]] = defaultdict(list)
        for stock in np.flatnonzero(np.diff(edges) > 1).tolist():
            own = slice(edges[stock], edges[stock + 1])
            alike[gains[own].tobytes()].append(options[own])
        self._kinds = [
            (np.frombuffer(key, np.int64).reshape(-1, table.shape[1])[1:], stocks)
            for key, stocks in alike.items()
        ]

    def encode(self, condition: Condition, radius: float, watch: Callable[[], None]) -> Encoding:
        columns, program = self._columns, Program(watch)
        sums = [{ONE: dot(column, columns.voters)} for column in self._at_default.T]
        variables = []
        for gains, stocks in self._kinds:
            watch()
            voters = sum(int(columns.voters[columns.owners[options[0]]]) for options in stocks)
            variables.append(own := [program.variable(0, voters) for _ in gains])
            program.require(minus({ONE: voters}, dict.fromkeys(own, 1)))
            for variable, gain in zip(own, gains.tolist(), strict=True):
                for terms, coefficient in zip(sums, gain, strict=True):
                    if coefficient:
                        terms[variable] = coefficient
        cost, *changes = (combine([(1, terms)]) for terms in sums)
        totals = []
        for change, (least, most) in zip(changes, columns.ranges, strict=True):
            low, high = program.span(change)
            totals.append(program.define(change, max(low, least), min(high, most)))
        columns.translator(Logic(program), totals).require(condition)
        program.minimise(cost, min(radius, columns.dearest))

        def plan(values: Values) -> Plan:
            return plan_of(self._deal([[values[each] for each in own] for own in variables]))

        return Encoding(program.matrix, inf if radius >= columns.dearest else radius, plan)

    def _deal(self, sent: list[list[int]]) -> Iterator[tuple[Change, int]]:
        """Share out each variable's voters among the stocks of its kind."""
        columns = self._columns
        left = columns.voters.tolist()
        for wanted, (_, stocks) in zip(sent, self._kinds, strict=True):
            for options in stocks if any(wanted) else ():
                stock = columns.owners[options[0]]
                for place, option in enumerate(options[1:]):
                    if voters := min(wanted[place], left[stock]):
                        wanted[place] -= voters
                        left[stock] -= voters
                        yield columns.change(option), voters
        for stock in np.flatnonzero(self._defaults != columns.starts):
            yield columns.change(self._defaults[stock]), left[stock]
