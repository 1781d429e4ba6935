"""The challengers, as methods on the scheduler. Each looks only for a plan cheaper than the best.

The search over elimination orders can pause, so its next step goes to the lowest bound of all.
Other methods start afresh at each turn, so turns grow longer from round to round: a hopeless
challenger cannot use up the time before a close one has lowered the cutoff.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from math import inf
from time import perf_counter

from groundswell.model.result import Result
from groundswell.problem import Problem
from groundswell.solvers.core.method import Method, Over
from groundswell.solvers.core.options import Options, Progress
from groundswell.solvers.core.scheduler import Entry, Scheduler
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.irv import EliminationOrders
from groundswell.solvers.irv.piles import Piles
from groundswell.solvers.solve import new_search, result_of, run_search

Work = Callable[[SearchState], None]

PROVERS = ("auto", "tree", "ilp", "paper")

SHORTEST_TURN, FIRST_TURN, LONG_TURN = 0.1, 1.0, 3.0
"""Seconds. A turn that proves nothing is repeated at once, unless it was a long one."""
FIRST_ROUND_SHARE = 0.15
GROWTH = 4
"""A turn must outweigh all those before it, whose work it repeats."""


class Challenger(Method):
    """A step is one turn of the chosen `--method`."""

    def __init__(self, field: "Field", problem: Problem, beside: "Challenger | None") -> None:
        self.field, self.seconds, self.turns, self.gave_up = field, 0.0, 0, False
        self.search: SearchState = new_search(
            problem, field.lasting(inf), beside=beside.search if beside else None
        )
        """The latest attempt, which holds all that the earlier ones found."""

    @property
    def cost(self) -> float:
        return inf if self.search.best is None else self.search.best.cost

    @property
    def result(self) -> Result:
        return replace(result_of(self.search), seconds=self.seconds)

    @property
    def priority(self) -> tuple[float, ...]:
        """The open challenger for whom this is least takes the next step."""
        return self.turns, self.cost, self.search.bound

    @property
    def ready(self) -> bool:
        return self.field.next is self

    def step(self) -> bool:
        self.advance()
        self.field.choose_next()
        return True

    def advance(self) -> None:
        field, known = self.field, max(self.search.bound, 1)
        seconds = field.turn_length(self.turns)
        spent, search = self.run(seconds, field.cutoff), self.search
        self.gave_up = not search.settled and spent < seconds / 2
        proves = field.options.method in PROVERS and not search.problem.scenario.by_chance
        stalled = proves and not search.settled and not self.gave_up and search.bound <= known
        if stalled:  # setting up will take the others as long, so fewer get a turn
            field.shortest_turn = max(GROWTH * seconds, LONG_TURN)
        self.turns += not stalled or seconds >= LONG_TURN

    def run(self, seconds: float, ceiling: float, method: Work | None = None) -> float:
        """Make another attempt, from the best plan and the bound so far, and give its seconds."""
        field, last = self.field, self.search
        search = new_search(last.problem, field.lasting(seconds), ceiling, beside=last)
        search.best, search.finder = last.best, last.finder
        search.notes, search.excuses = last.notes, last.excuses
        if last.bound:
            search.prove(last.bound, last.proof.method, last.proof.certified)
        self.search = search
        spent = field.attempt(search, method)
        self.seconds += spent
        return spent


class RunoffChallenger(Challenger):
    """A step is one node of its search over elimination orders."""

    @property
    def priority(self) -> tuple[float, ...]:
        return (self.search.bound,)

    def advance(self) -> None:
        search, started = self.search, perf_counter()
        search.ceiling = self.field.cutoff
        with self.field.clock.interruptible(search.stop), suppress(Over):
            self.field.clock.watch_clock()
            self.gave_up = not self._orders.step()
        self.seconds += perf_counter() - started

    @cached_property
    def _orders(self) -> EliminationOrders:
        piles = self.field.piles
        with self.field.clock.starting_up():
            return EliminationOrders(self.search, piles)


class Field:
    """What the challengers share: the clock, the best cost and the order of their steps."""

    def __init__(self, problem: Problem, options: Options) -> None:
        """The clock is a search state for `problem`, on which nothing is offered or proved."""
        self.options = options
        report = options.progress and self._report
        self.clock = SearchState(problem, replace(options, budget=None, threads=1, progress=report))
        self.challengers: list[Challenger] = []
        self.next: Challenger | None = None
        self.turn: SearchState | None = None
        self.turn_seconds, self.shortest_turn = 0.0, SHORTEST_TURN

    @cached_property
    def piles(self) -> Piles:
        return Piles.of(self.clock.problem.scenario)

    @property
    def ranked(self) -> list[Challenger]:
        return sorted(self.challengers, key=lambda each: (each.cost, each.search.bound))

    @property
    def cost(self) -> int | None:
        """That of the best plan so far."""
        plans = (challenger.search.best for challenger in self.challengers)
        return min((plan.cost for plan in plans if plan is not None), default=None)

    @property
    def bound(self) -> float:
        return min((challenger.search.bound for challenger in self.challengers), default=inf)

    @property
    def cutoff(self) -> float:
        """The highest cost at which a plan would still be news."""
        budget, cost = self.options.budget, self.cost
        if budget is not None:
            return budget if cost is None else -1
        return inf if cost is None else cost - 1

    @property
    def open(self) -> list[Challenger]:
        """Those who might yet lower the best cost."""
        beyond = self.cutoff + 1
        return [c for c in self.challengers if not c.gave_up and c.search.bound < beyond]

    @property
    def seconds(self) -> float:
        turn = self.turn
        return self.clock.seconds + self.turn_seconds + (turn.seconds if turn else 0)

    @property
    def remaining(self) -> float:
        return max(0.0, (self.options.time_limit or inf) - self.seconds)

    def lasting(self, seconds: float) -> Options:
        limit = 0 if seconds == inf else max(seconds, 1e-6)  # since 0 means no limit
        return replace(self.options, time_limit=limit, progress=None)

    def run(self) -> None:
        """Step the challengers until none is open, or time is up."""
        self.choose_next()
        Scheduler(self.clock, map(self._entry, self.open)).run()

    def attempt(self, search: SearchState, method: Work | None) -> float:
        """Run a search on its own clock, which leaves out compiling, and give its seconds."""
        with self.clock.starting_up(), self.clock.interruptible(search.stop):
            self.clock.watch_clock()
            self.turn = search
            run_search(search, method)
            self.turn, spent = None, search.seconds
            self.turn_seconds += spent
        return spent

    def choose_next(self) -> None:
        waiting = self.open if self.remaining else []
        self.next = min(waiting, key=lambda each: each.priority, default=None)

    def turn_length(self, turns: int) -> float:
        """Seconds for one who has had so many turns. The last round shares what is left."""
        hopeful, remaining = self.open, self.remaining
        waiting = sum(each.turns <= turns for each in hopeful)
        first = min(FIRST_ROUND_SHARE * (self.options.time_limit or inf) / len(hopeful), FIRST_TURN)
        length = max(first, SHORTEST_TURN) * GROWTH**turns
        if len(hopeful) == 1 or 2 * waiting * length >= remaining:
            length = remaining / waiting
        return min(max(length, self.shortest_turn), remaining)

    def _entry(self, challenger: Challenger) -> Entry:
        return Entry("challenger", lambda _: challenger, joins=lambda _: self.next is challenger)

    def _report(self, _: Progress) -> None:
        """Tell of the margin as a whole."""
        names, turn = self.clock.problem.scenario.candidates, self.turn
        leaders = [names[each.search.problem.target] for each in self.ranked[:1]]
        bound = self.bound if leaders else 0
        if self.options.progress is not None:
            self.options.progress(
                Progress(
                    target="".join(leaders),
                    cost=self.cost,
                    lower_bound=None if bound == inf else int(bound),
                    seconds=self.seconds,
                    compiling=turn is not None and turn.compiling,
                )
            )
