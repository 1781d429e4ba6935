"""AND/OR of linear inequalities as rows of a program, with the least big-M that is known."""

from collections.abc import Callable, Iterable
from math import gcd
from typing import NamedTuple

from groundswell.model.conditions import Condition, Inequality
from groundswell.solvers.mip.programs.program import ONE, Expression, Program, add_up, combine

Literal = int
"""A 0-1 variable, or `~variable` for its negation."""
TRUE, FALSE = ONE, ~ONE


def indicator(literal: Literal) -> Expression:
    """1 when the literal holds, and 0 when it does not."""
    return {literal: 1} if literal >= 0 else combine([(-1, {~literal: 1})], 1)


class Bounded(NamedTuple):
    """An expression, and a range in which it lies in every solution."""

    expression: Expression
    low: int
    high: int

    def negated(self) -> "Bounded":
        """What is at least 0 exactly when this is not."""
        return Bounded(combine([(-1, self.expression)], -1), -self.high - 1, -self.low - 1)

    def reduced(self) -> "Bounded":
        """The same test of `≥ 0` in lowest terms, which rounds its constant in our favour."""
        divisor = gcd(*(c for variable, c in self.expression.items() if variable != ONE))
        if divisor <= 1:
            return self
        terms = {variable: c // divisor for variable, c in self.expression.items()}
        return Bounded(terms, self.low // divisor, self.high // divisor)


class Logic:
    """Makes literals. One that is `exact` holds if and only if its statement does; any other
    holds only if its statement does, which takes half the rows."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self._tests: dict[frozenset[tuple[int, int]], Literal] = {}
        self._enforced: set[Literal] = set()

    def choice(self) -> Literal:
        return self.program.variable(0, 1)

    def some_of(self, needed: int, count: int) -> list[Literal]:
        """So many new literals, of which at least `needed` hold."""
        literals = [TRUE if needed == count else self.choice() for _ in range(count)]
        self.demand(needed, literals)
        return literals

    def enforce(self, test: Bounded, when: Literal = TRUE) -> None:
        """Require `test ≥ 0` whenever the literal holds."""
        if test.low < 0:
            expression, low, _ = test.reduced()
            self.program.require(combine([(1, expression), (-low, indicator(~when))]))

    def test(self, test: Bounded, exact: bool = False) -> Literal:
        """A literal for `test ≥ 0`. A test and its opposite share one variable."""
        if test.low >= 0 or test.high < 0:
            return TRUE if test.low >= 0 else FALSE
        test = test.reduced()
        opposite = test.negated()
        if (literal := self._tests.get(key := _key(test))) is None:
            literal = self._tests[key] = self.choice()
            self._tests[_key(opposite)] = ~literal
        for side, when in [(test, literal), (opposite, ~literal)][: 1 + exact]:
            if when not in self._enforced:
                self._enforced.add(when)
                self.enforce(side, when)
        return literal

    def demand(self, needed: int, literals: Iterable[Literal], when: Literal = TRUE) -> None:
        """Require that at least so many of the literals hold whenever `when` does."""
        needed, inputs = _undecided(needed, literals)
        if needed == len(inputs) > 1:
            for literal in inputs:
                self.demand(1, [literal], when)
        elif needed > 0:
            holding = add_up(map(indicator, inputs))
            self.program.require(combine([(1, holding), (-needed, indicator(when))]))

    def at_least(self, needed: int, literals: Iterable[Literal], exact: bool = False) -> Literal:
        needed, inputs = _undecided(needed, literals)
        if needed <= 0 or needed > len(inputs):
            return TRUE if needed <= 0 else FALSE
        if len(inputs) == 1:
            return inputs[0]
        gate = self.choice()
        self.demand(needed, inputs, gate)
        if exact:
            self.demand(len(inputs) - needed + 1, [~literal for literal in inputs], ~gate)
        return gate

    def all_of(self, literals: list[Literal], exact: bool = False) -> Literal:
        return self.at_least(len(literals), literals, exact)

    def any_of(self, literals: Iterable[Literal], exact: bool = False) -> Literal:
        return self.at_least(1, literals, exact)


class Translator:
    """Turns conditions into literals, given what each inequality means in the program."""

    def __init__(self, logic: Logic, meaning: Callable[[Inequality], Bounded]) -> None:
        self.logic = logic
        self._meaning = meaning
        self._tests: dict[Inequality, Bounded] = {}
        self._verdicts: dict[Condition, bool | None] = {}
        self._literals: dict[tuple[Condition, bool], Literal] = {}

    def verdict(self, condition: Condition) -> bool | None:
        """Whether the condition holds, if the ranges alone decide that."""
        if condition not in self._verdicts:
            self._verdicts[condition] = self._decide(condition)
        return self._verdicts[condition]

    def literal(self, condition: Condition, exact: bool = False) -> Literal:
        if (verdict := self.verdict(condition)) is not None:
            return TRUE if verdict else FALSE
        if (condition, exact) not in self._literals:
            if isinstance(condition, Inequality):
                literal = self.logic.test(self._tests[condition], exact)
            else:
                inputs = [self.literal(part, exact) for part in condition.parts]
                literal = self.logic.at_least(condition.needed, inputs, exact)
            self._literals[condition, exact] = literal
        return self._literals[condition, exact]

    def require(self, condition: Condition, when: Literal = TRUE) -> None:
        """Require the condition whenever the literal holds."""
        if when == FALSE or self.verdict(condition):
            return
        if self.verdict(condition) is False:
            self.logic.demand(1, [], when)
        elif isinstance(condition, Inequality):
            self.logic.enforce(self._tests[condition], when)
        elif condition.needed == len(condition.parts):
            for part in condition.parts:
                self.require(part, when)
        else:
            self.logic.demand(condition.needed, map(self.literal, condition.parts), when)

    def _decide(self, condition: Condition) -> bool | None:
        if isinstance(condition, Inequality):
            self.logic.program.watch()
            test = self._meaning(condition)
            if test.low < 0 <= test.high:
                self._tests[condition] = test
                return None
            return test.low >= 0
        missing, spare = condition.needed, len(condition.parts) - condition.needed
        for part in condition.parts:
            if missing <= 0 or spare < 0:
                break
            verdict = self.verdict(part)
            missing -= verdict is True
            spare -= verdict is False
        return missing <= 0 if missing <= 0 or spare < 0 else None


def _undecided(needed: int, literals: Iterable[Literal]) -> tuple[int, list[Literal]]:
    inputs = list(literals)
    return needed - inputs.count(TRUE), [each for each in inputs if each not in (TRUE, FALSE)]


def _key(test: Bounded) -> frozenset[tuple[int, int]]:
    return frozenset(term for term in test.expression.items() if term[1])
