"""The search state under chance: a plan is kept only when it passes a test on draws of its own.

A plan is first *screened* on other draws, which turn most plans down early and set the size of the
test for the rest. Each test takes its own part of one risk. So however many plans are tested, and
whichever is reported, the probability that any unlikely plan passes is at most `statistics.RISK`.
"""

from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from itertools import count
from math import inf, sqrt
from threading import Lock

from groundswell.errors import InputError, PlanError
from groundswell.model.plan import Order, Plan
from groundswell.model.result import WinRate
from groundswell.model.society import Society
from groundswell.problem import Problem
from groundswell.replay import Replayed, Verdict, apply, price
from groundswell.solvers.chance.draws import (
    Draws,
    Purpose,
    build_draws,
    check_drawable,
    count_wins,
)
from groundswell.solvers.chance.plain import PlainDraws
from groundswell.solvers.chance.statistics import (
    draws_to_pass,
    passes,
    risk_of_test,
    upper_tail,
    wilson,
)
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState

FIRST_DRAWS, USUAL_DRAWS, MOST_DRAWS = 32, 4_000, 400_000
TEST_SHARE, FREE_TEST_SHARE = 0.025, 0.2
"""The share of the time limit for one test, and for that of a plan that costs nothing."""
RETEST_DRAWS, PLAIN_RETEST_DRAWS = 10_000, 1_000
REFUTED = 1e-4
"""How seldom a new measurement may contradict a true claim."""


@dataclass(frozen=True)
class Likely(Replayed):
    win_rate: WinRate


@dataclass
class Ledger:
    """Numbers the runs of draws and the tests, for all searches of which one plan is reported."""

    runs: "count[int]" = field(default_factory=count)
    tests: int = 0
    lock: Lock = field(default_factory=Lock)

    def next_risk(self) -> float:
        with self.lock:
            self.tests += 1
            return risk_of_test(self.tests - 1)


class LikelySearch(SearchState):
    def __init__(
        self, problem: Problem, options: Options, ceiling: float = inf, ledger: Ledger | None = None
    ) -> None:
        check_drawable(problem.scenario)
        self.chance = float(problem.scenario.chance)
        if self.chance == 1:
            raise InputError("no number of draws can show a chance of 1; ask for less, as in 0.99")
        super().__init__(problem, options, ceiling)
        self.ledger = ledger or Ledger()
        self.closest: tuple[WinRate, int] | None = None
        """The best rate of a plan that was turned down, and its cost."""
        self._failed: set[frozenset[object]] = set()

    def prove(self, bound: float, method: str, certified: bool = False) -> None:
        """Nothing that a method proves holds for the true chance."""

    def offer(self, plan: Plan, method: str, order: Order | None = None) -> bool:
        try:
            cost = price(self.problem, plan)
            if cost > self.cutoff:
                return False
            society = apply(self.problem.scenario, plan)
        except PlanError:
            return False
        if (rate := self._examine(society, cost)) is None:
            return False
        with self._lock:
            if cost > self.cutoff:
                return False
            verdict = Verdict(True, frozenset({self.problem.target}))
            self.best, self.finder = Likely(plan, cost, verdict, rate), method
            self.improved_at = self.seconds
        return True

    @property
    def shortcoming(self) -> str:
        """Why there is no plan."""
        missed = f"No plan was shown in time to win with a chance of {self.chance:g}"
        if self.closest is None:
            return f"{missed}."
        rate, cost = self.closest
        seen = f"The best rate seen was {rate.rate:.3f} in {rate.samples:,} draws"
        return f"{missed}. {seen}, at a cost of {cost:,}."

    def _examine(self, society: Society, cost: int) -> WinRate | None:
        """The rate in the test, if the plan passes."""
        if (identity := frozenset(society.items())) in self._failed:
            return None
        draws = build_draws(self.problem.scenario, society, [self.problem.target], self._loading)
        if not (size := self._screen(draws, cost)):
            return None
        risk = self.ledger.next_risk()
        wins = self._wins(draws, Purpose.TEST, size)
        if passes(wins, size, self.chance, risk):
            return wilson(wins, size)
        if wins < self.chance * size:
            self._failed.add(identity)
        self._saw(wilson(wins, size), cost)
        return None

    def _screen(self, draws: Draws, cost: int) -> int:
        """The number of draws for the test, or 0 if it would probably fail on all that fit."""
        risk, started = risk_of_test(self.ledger.tests), self.seconds
        limit = self.options.time_limit or 3 * Options.time_limit
        seconds = limit * (TEST_SHARE if cost else FREE_TEST_SHARE)
        fewest = draws_to_pass(1, self.chance, risk)
        wins = taken = 0
        while True:
            more = taken or FIRST_DRAWS
            wins, taken = wins + self._wins(draws, Purpose.SCREENING, more), taken + more
            self._saw(seen := wilson(wins, taken), cost)
            fitting = taken * min(seconds, self.remaining / 2) / max(self.seconds - started, 1e-9)
            most = max(min(fitting, MOST_DRAWS), 2 * fewest)
            if draws_to_pass(seen.high, self.chance, risk) > most:
                return 0
            wary = seen.rate - sqrt((seen.rate * (1 - seen.rate) + 1 / taken) / taken)
            wanted = max(draws_to_pass(wary, self.chance, risk), min(USUAL_DRAWS, most / 4))
            if wanted <= min(most, max(8 * taken, USUAL_DRAWS)):
                return int(wanted)
            if 4 * taken > most:
                hopeful = draws_to_pass(seen.rate, self.chance, risk) <= 1.5 * most
                return int(min(wanted, most)) * hopeful

    def _wins(self, draws: Draws, purpose: Purpose, count: int) -> int:
        entropy = purpose, next(self.ledger.runs), self.problem.target, int(self.options.seed)
        return count_wins(draws, entropy, count, self.watch_clock)

    def _saw(self, rate: WinRate, cost: int) -> None:
        if self.closest is None or rate.low >= self.closest[0].low:
            self.closest = rate, cost

    def _loading(self) -> AbstractContextManager[object]:
        with self.starting_up():
            from groundswell.solvers.jit.decorators import loading  # Numba is slow to load
        return loading(self)


def retest(problem: Problem, plan: Plan, seed: int = 0) -> WinRate:
    """A plan's rate on draws that no search has seen."""
    draws = build_draws(problem.scenario, apply(problem.scenario, plan), [problem.target])
    size = PLAIN_RETEST_DRAWS if isinstance(draws, PlainDraws) else RETEST_DRAWS
    return wilson(count_wins(draws, (Purpose.RETEST, seed), size), size)


def refutes(rate: WinRate, chance: float) -> bool:
    """Whether this rate is too low to have come from a plan with that chance."""
    losses = round((1 - rate.rate) * rate.samples)
    if float(chance) == 1:
        return losses > 0
    return upper_tail(losses, rate.samples, 1 - float(chance)) < REFUTED
