"""The heuristics against a plain reading of the paper, and against brute force."""

from collections import Counter
from random import Random

import numpy as np
import pytest
from numba import njit

from groundswell.diffusion.schedules import synchronous
from groundswell.errors import InputError
from groundswell.formats.scenarios import build_scenario
from groundswell.model.ballots import swapped
from groundswell.model.election import Election
from groundswell.model.society import VoterType, ballots_of
from groundswell.model.tally import Tally
from groundswell.solvers.baselines import annealing, greedy
from groundswell.solvers.baselines.budgets import GOING, search_budgets
from groundswell.solvers.baselines.shifts import build_workspace
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from support import PAPER_EXAMPLE, problem_of, random_election, solved

both = pytest.mark.parametrize("method", ["greedy", "annealing"])


def margin_of_victory(problem, society):
    scenario = problem.scenario
    society = dict(+society)
    final = [society, *synchronous(scenario.diffusion.process, society, None)][-1]
    tally, scores = Tally(scenario.size, ballots_of(final)), scenario.rule.scores(scenario.size)
    best_rival = max(tally.points(rival, scores) for rival in tally.others(problem.target))
    return tally.points(problem.target, scores) - best_rival


def greedy_by_the_book(problem):
    society, cost = Counter(problem.scenario.society), 0
    while margin_of_victory(problem, society) < 0:
        options = [
            society - Counter([own]) + Counter([VoterType(0, swapped(own.ballot, place - 1))])
            for own in sorted(society)
            if (place := own.ballot.index(problem.target))
        ]
        society = max(options, key=lambda option: margin_of_victory(problem, option))
        cost += 1
    return cost


@pytest.mark.parametrize("seed", range(12))
def test_greedy_costs_what_the_papers_text_gives(seed):
    election = random_election(Random(seed), 3 + seed % 2, 12, 9)
    for target in election.candidates:
        problem = problem_of(election, target)
        assert solved(problem, "greedy").cost == greedy_by_the_book(problem)


@both
@pytest.mark.parametrize("seed", range(16))
def test_a_plan_is_never_below_the_optimum_and_never_called_optimal(method, seed):
    random = Random(seed)
    election = random_election(random, 3, 4, 4, truncated=seed % 2)
    rule, schedule = random.choice(["borda", "plurality"]), random.choice(["sync", "none"])
    for target in election.candidates:
        problem = problem_of(election, target, rule=rule, diffusion=schedule, unique=seed % 3 == 0)
        result, optimum = solved(problem, method), solved(problem, "brute").cost
        assert result.cost >= optimum
        assert (result.status, result.lower_bound) == ("feasible" if optimum else "optimal", 0)


def test_annealing_needs_its_iterations_to_find_the_shifts_that_count_double():
    # a leads c by 90 points. Passing a gains 2, and passing b gains 1.
    election = Election.from_rankings({"a>c>b": 50, "a>b>c": 60, "c>a>b": 80})
    problem = problem_of(election, "c", diffusion="none")
    assert solved(problem, "annealing").cost == 45
    assert solved(problem, "annealing", iterations=1).cost > 45


def test_annealing_repeats_with_its_seed():
    problem = problem_of(PAPER_EXAMPLE, "b")
    plans = [solved(problem, "annealing", seed=seed, iterations=200).plan for seed in (1, 1, 2)]
    assert plans[0] == plans[1] != plans[2]


@pytest.mark.parametrize("budget", [1, 7, 60, 150])
def test_annealing_moves_among_legal_solutions_that_cost_the_budget(budget):
    election = Election.from_rankings({"a>b>c>d": 500, "b>a>c>d": 9, "c>a>d>b": 4, "a>b": 3})
    workspace = build_workspace(SearchState(problem_of(election, "d"), Options()), (3, 2, 1, 0))
    walker = annealing.Annealing(workspace, iterations=1000, seed=budget)
    walker.begin(budget)
    matrix, seen = walker.matrix, set()
    for _ in range(100):
        assert walker.advance(5) == GOING
        assert matrix.voters.min() >= 0
        assert np.bincount(matrix.rows, matrix.voters).tolist() == [500, 9, 4, 3]
        assert matrix.voters @ matrix.rises == workspace.shifts.flows.sum() == budget
        seen.add(tuple(matrix.voters))
    assert len(seen) > 1


def test_annealing_accepts_with_the_papers_chances():
    accepts = annealing._accepts

    @njit
    def share(gain):
        np.random.seed(0)
        accepted = 0
        for _ in range(20_000):
            accepted += accepts(gain, 0.2)
        return accepted / 20_000

    assert [share(1), share(0), share(-1)] == pytest.approx([0.8, 1, 0.2], abs=0.02)


@pytest.mark.parametrize(
    ("least", "most", "expected"),
    [
        (1, 99, [1]),
        (11, 99, [1, 2, 4, 8, 16, 12, 10, 11]),
        (10, 11, [1, 2, 4, 8, 11, 9, 10]),
        (99, 5, [1, 2, 4, 5]),
        (1, 0, []),
    ],
)
def test_budgets_double_and_then_bisect(least, most, expected):
    tried = []

    def succeeds(budget):
        yield tried.append(budget)
        return budget >= least

    list(search_budgets(succeeds, most))
    assert tried == expected


@both
def test_a_budget_is_met_or_left_undecided(method):
    problem = problem_of(PAPER_EXAMPLE, "b")
    assert solved(problem, method, budget=150).cost <= 150
    short = solved(problem, method, budget=29)
    assert (short.status, short.cost) == ("unknown", None)
    assert "does not prove" in short.notes[0]


@both
@pytest.mark.parametrize("voters", [{"a>b": 3}, {"a>b": 3, "b>a": 1}])
def test_a_target_that_no_shift_can_help_is_not_called_impossible(method, voters):
    problem = problem_of(Election.from_rankings(voters), "a", rule="scores:0,1")
    assert solved(problem, method).status == "unknown"


@both
def test_groups_and_other_processes_are_served(method):
    groups = {"x": {"voters": {"a>b>c": 3, "b>a>c": 2}}, "y": {"voters": {"c>b>a": 2}}}
    diffusion = {"process": "borda", "rounds": 2}
    scenario = build_scenario(groups=groups, candidates=list("abc"), diffusion=diffusion)
    problem = problem_of(scenario, "c")
    assert solved(problem, method).cost >= solved(problem, "brute").cost > 0


@both
@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"rule": "irv"}, "positional rule"),
        ({"action": "swap"}, "action shift, not swap"),
        ({"diffusion": "optimistic"}, "sync or none"),
    ],
)
def test_what_the_paper_does_not_define_is_refused(method, settings, message):
    with pytest.raises(InputError, match=f'{message}.*use the method "search"'):
        solved(problem_of(PAPER_EXAMPLE, "b", **settings), method)


@pytest.mark.parametrize("method", [greedy.PaperGreedy, annealing.PaperAnnealing])
def test_a_run_that_would_take_days_goes_in_short_steps(method):
    election = Election.from_rankings({"a>b>c": 4 * 10**11, "b>a>c": 10**11})
    search = SearchState(problem_of(election, "c"), Options(time_limit=0, iterations=10**12))
    heuristic = method(search)
    assert all(heuristic.step() for _ in range(5))
