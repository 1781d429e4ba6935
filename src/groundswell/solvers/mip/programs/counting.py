"""A rule's condition, which is over statistics, as rows on the weights of types."""

from collections.abc import Callable, Collection, Iterable
from functools import cache

from groundswell.model.circuit import Circuit
from groundswell.model.conditions import Inequality
from groundswell.model.society import VoterType
from groundswell.model.statistics import BallotTable, Statistic
from groundswell.problem import Problem
from groundswell.solvers.mip.programs.logic import TRUE, Bounded, Literal, Logic, Translator
from groundswell.solvers.mip.programs.program import combine

Summing = Callable[[Iterable[tuple[VoterType, int]], int], Bounded]
"""Gives `constant + Σ coefficient · weight[type]`, from the terms and the constant."""

WRITTEN_OUT = 50_000
"""Up to this many inequalities times types, each inequality is written on the weights. Past it,
each statistic gets a variable, which keeps the rows short."""


def require_win(
    problem: Problem,
    logic: Logic,
    types: Collection[VoterType],
    sum_of: Summing,
    when: Literal = TRUE,
) -> None:
    """Require that the target wins among these types whenever the literal holds."""
    table = BallotTable(problem.scenario.size, [ballot for _, ballot in types])

    def written_out(inequality: Inequality) -> Bounded:
        return sum_of(zip(types, _worths(inequality, table), strict=True), inequality.constant)

    @cache
    def counted(statistic: Statistic) -> Bounded:
        terms = zip(types, statistic.values(table).tolist(), strict=True)
        expression, low, high = sum_of(terms, 0)
        return Bounded(logic.program.define(expression, low, high), low, high)

    def on_statistics(inequality: Inequality) -> Bounded:
        parts = ((factor, counted(statistic).expression) for statistic, factor in inequality.terms)
        expression = combine(parts, inequality.constant)
        return Bounded(expression, *logic.program.span(expression))

    meaning = written_out if _is_small(problem, types) else on_statistics
    Translator(logic, meaning).require(problem.condition, when)


def is_hopeless(problem: Problem, logic: Logic, types: Collection[VoterType], voters: int) -> bool:
    """Whether the target plainly loses however up to so many voters are spread over these types."""
    table = BallotTable(problem.scenario.size, [ballot for _, ballot in types])

    def anywhere(inequality: Inequality) -> Bounded:
        ends = [inequality.constant + voters * worth for worth in (0, *_worths(inequality, table))]
        return Bounded({}, min(ends), max(ends))

    judge = Translator(logic, anywhere)
    return _is_small(problem, types) and judge.verdict(problem.condition) is False


def _is_small(problem: Problem, types: Collection[VoterType]) -> bool:
    return len(Circuit.of(problem.condition).atoms) * len(types) <= WRITTEN_OUT


def _worths(inequality: Inequality, table: BallotTable) -> list[int]:
    """What one voter with each ballot adds to the inequality."""
    worths = [0] * len(table.ballots)
    for statistic, factor in inequality.terms:
        each = statistic.values(table).tolist()
        worths = [worth + factor * value for worth, value in zip(worths, each, strict=True)]
    return worths
