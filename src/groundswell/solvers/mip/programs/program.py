"""An integer program in exact whole numbers: bounded variables, linear rows, a cost to minimise."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

from groundswell import limits
from groundswell.limits import Limit

Expression = Mapping[int, int]
"""The coefficient of each variable. The constant is the coefficient of `ONE`."""
ONE = 0
"""The variable that is fixed at 1."""
Values = Sequence[int]
"""A value for each variable."""

COEFFICIENTS = Limit(20_000_000, "coefficients in an integer program")
MAGNITUDE = Limit(2**61, "for a sum in an integer program, which solvers hold in 64 bits")
COST = Limit(2**53, "for a cost in an integer program")

_column = partial(array, "q")


def combine(parts: Iterable[tuple[int, Expression]], constant: int = 0) -> Expression:
    """`constant + Σ factor · expression`."""
    terms = {ONE: constant}
    for factor, expression in parts:
        for variable, coefficient in expression.items():
            terms[variable] = terms.get(variable, 0) + factor * coefficient
    return {variable: coefficient for variable, coefficient in terms.items() if coefficient}


def add_up(expressions: Iterable[Expression]) -> Expression:
    return combine((1, expression) for expression in expressions)


def minus(left: Expression, right: Expression) -> Expression:
    return combine([(1, left), (-1, right)])


def evaluate(expression: Expression, values: Values) -> int:
    return sum(coefficient * values[variable] for variable, coefficient in expression.items())


@dataclass
class Matrix:
    """What a solver reads. Row r is `Σ coefficient · column ≥ floors[r]`, or `=` where `equal[r]`,
    over the entries from `starts[r]` to `starts[r + 1]`."""

    lower: "array[int]" = field(default_factory=partial(_column, [1]))
    upper: "array[int]" = field(default_factory=partial(_column, [1]))
    cost: Expression = field(default_factory=dict)
    decisions: int = 0
    """The variables before this one are the campaign's. Once they and the 0-1 variables are whole,
    the others can be."""
    starts: "array[int]" = field(default_factory=partial(_column, [0]))
    columns: "array[int]" = field(default_factory=_column)
    coefficients: "array[int]" = field(default_factory=_column)
    floors: "array[int]" = field(default_factory=_column)
    equal: bytearray = field(default_factory=bytearray)

    def rows(self) -> Iterator[tuple[Sequence[int], Sequence[int], int, bool]]:
        for row, (start, end) in enumerate(pairwise(self.starts)):
            entries = self.columns[start:end], self.coefficients[start:end]
            yield *entries, self.floors[row], bool(self.equal[row])

    def integral(self) -> Iterator[bool]:
        """Which variables a solver must keep whole: branching on the others is wasted."""
        return (index < self.decisions or high == 1 for index, high in enumerate(self.upper))

    def add_row(self, expression: Expression, equal: bool = False) -> None:
        """The row `expression ≥ 0`, or `= 0`."""
        columns = sorted(expression.keys() - {ONE})
        # Some file readers refuse an empty row, so a constant one keeps its variable.
        self.columns.extend(columns or [ONE])
        self.coefficients.extend([expression[column] for column in columns or [ONE]])
        self.starts.append(len(self.columns))
        self.floors.append(-expression.get(ONE, 0) if columns else 0)
        self.equal.append(equal)

    def suits_floating_point(self) -> bool:
        """Whether tolerances of about a millionth stay below one voter in every row."""
        steepest = max(map(abs, [*self.coefficients, *self.cost.values(), 0]))
        largest = max(map(abs, [*self.lower, *self.upper, *self.floors]))
        return steepest <= 500_000 and largest <= 10**8


class Program:
    """Builds a `Matrix` within the limits, calling `watch` as it goes."""

    def __init__(self, watch: Callable[[], None] = lambda: None) -> None:
        self.matrix = Matrix()
        self.watch = watch
        self._widths = 0

    def variable(self, low: int, high: int) -> int:
        self._widths += abs(low) + abs(high)
        MAGNITUDE.check(self._widths)
        limits.VARIABLES.check(len(self.matrix.lower))
        self.matrix.lower.append(low)
        self.matrix.upper.append(high)
        return len(self.matrix.lower) - 1

    def amount(self, low: int, high: int) -> Expression:
        """A new unknown in this range; a constant if the range leaves no choice."""
        return combine([], low) if low == high else {self.variable(low, high): 1}

    def define(self, expression: Expression, low: int, high: int) -> Expression:
        """One unknown that equals the expression, and so keeps it in this range."""
        amount = self.amount(low, high)
        self.require_zero(minus(expression, amount))
        return amount

    def span(self, expression: Expression) -> tuple[int, int]:
        """The least and the greatest value that the variables' own ranges allow."""
        lower, upper = self.matrix.lower, self.matrix.upper
        return (
            sum(c * (lower[v] if c > 0 else upper[v]) for v, c in expression.items()),
            sum(c * (upper[v] if c > 0 else lower[v]) for v, c in expression.items()),
        )

    def require(self, expression: Expression) -> None:
        """Add the row `expression ≥ 0`."""
        if self.span(expression)[0] < 0:
            self._add_row(expression, equal=False)

    def require_zero(self, expression: Expression) -> None:
        if expression:
            self._add_row(expression, equal=True)

    def minimise(self, cost: Expression, most: float) -> None:
        """Set the objective, which must not pass `most`. The variables so far are the decisions."""
        highest = self.span(cost)[1]
        COST.check(int(min(highest, most)))
        MAGNITUDE.check(highest)
        if most < highest:
            self.require(minus({ONE: int(most)}, cost))
        self.matrix.cost, self.matrix.decisions = cost, len(self.matrix.lower)

    def _add_row(self, expression: Expression, equal: bool) -> None:
        self.watch()
        matrix = self.matrix
        lower, upper = matrix.lower, matrix.upper
        MAGNITUDE.check(sum(abs(c) * max(upper[v], -lower[v], 1) for v, c in expression.items()))
        COEFFICIENTS.check(len(matrix.columns) + len(expression))
        matrix.add_row(expression, equal)
