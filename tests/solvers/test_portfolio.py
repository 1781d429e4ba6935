"""The default method, and the sharing of threads behind it."""

from collections import Counter
from random import Random

import pytest

import groundswell as gs
from groundswell.solvers.branch_and_bound import layout
from groundswell.solvers.core.method import Stepwise
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.scheduler import Entry, Scheduler
from groundswell.solvers.core.state import SearchState
from support import (
    FOOLED_A_MIP_SOLVER,
    PAPER_EXAMPLE,
    problem_of,
    real_election,
    reference,
    small_case,
    solved,
)


@pytest.mark.parametrize("case", reference("small-cases.jsonl"))
def test_small_cases(case):
    result = solved(small_case(case), "auto")
    assert (result.status, result.cost, result.notes) == ("optimal", case["cost"], ())


@pytest.mark.parametrize("case", reference("shift-costs.jsonl"), ids=lambda case: case["file"])
def test_shift_costs_of_real_elections(case):
    election = gs.read(real_election(case["file"]))
    results = gs.solve(election, rule=case["rule"], diffusion="none", time_limit=120)
    assert {result.status for result in results} == {"optimal"}
    assert [result.cost for result in results] == case["costs"]


def test_a_real_election_with_thousands_of_voters():
    results = gs.solve(real_election("preflib/00004-00000056.soc"), time_limit=120)
    assert [(r.status, r.cost) for r in results] == [("optimal", c) for c in (3166, 3420, 0)]


@pytest.mark.parametrize("seed", range(2))
def test_sparse_elections_are_proved_for_every_candidate(seed):
    random = Random(seed)
    ballots = Counter(tuple(random.sample(range(5), 5)) for _ in range(20))
    results = gs.solve(gs.Election(tuple("abcde"), ballots), time_limit=120)
    assert {result.status for result in results} == {"optimal"}


def test_the_integer_program_takes_over_when_the_tree_meets_a_limit(monkeypatch):
    monkeypatch.setattr(layout, "CELLS", layout.Limit(1, "cells"))
    result = solved(problem_of(FOOLED_A_MIP_SOLVER, "b"), "auto")
    assert (result.status, result.cost, result.method) == ("optimal", 37, "ilp")


class Counting(Stepwise):
    """Takes steps of equal length, and stops the search after a hundred."""

    taken = 0

    def steps(self):
        while self.taken < 100:
            self.taken += 1
            self.search.clock += 1
            yield
        self.search.stop()

    def step(self):
        return next(self._steps, False) is None


class Simulated(SearchState):
    clock = 0
    seconds = property(lambda self: self.clock)


def simulated(threads=1):
    return Simulated(problem_of(PAPER_EXAMPLE, "b"), Options(time_limit=0, threads=threads))


def test_time_is_divided_by_shares():
    search = simulated()
    major, minor = Counting(search), Counting(search)
    entries = [Entry("major", lambda _: major, share=lambda _: 4), Entry("minor", lambda _: minor)]
    Scheduler(search, entries).run()
    assert major.taken == 100
    assert minor.taken in (25, 26)


def test_a_late_method_gets_no_credit_for_the_wait():
    search = simulated()
    early, late = Counting(search), Counting(search)
    entries = [
        Entry("early", lambda _: early),
        Entry("late", lambda _: late, joins=lambda _: early.taken >= 90),
    ]
    Scheduler(search, entries).run()
    assert late.taken in (10, 11)


def test_an_error_on_any_thread_reaches_the_caller():
    search = simulated(threads=3)
    with pytest.raises(ZeroDivisionError):
        Scheduler(search, [Entry("fine", Counting), Entry("faulty", lambda _: 1 / 0)]).run()
    assert search.over
