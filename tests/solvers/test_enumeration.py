"""The enumeration against brute force, and against the reference costs."""

from collections import Counter
from math import inf
from random import Random

import pytest

from groundswell.errors import InputError
from groundswell.model.election import Election
from groundswell.solvers import enumeration
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.enumeration import Enumeration
from support import (
    PAPER_EXAMPLE,
    problem_of,
    random_election,
    reference,
    rules_for,
    run_alone,
    small_case,
    solved,
)


def enumerated(problem, **options):
    search = SearchState(problem, Options(time_limit=0, **options))
    return run_alone(search, Enumeration)


def impartial(random, size, voters):
    ballots = Counter(tuple(random.sample(range(size), size)) for _ in range(voters))
    return Election(tuple("abcdef"[:size]), ballots)


def assert_agrees(problem, method, budget=None):
    """Both methods work upwards in cost, so under a budget too their first plan is a cheapest."""
    search, expected = enumerated(problem, budget=budget), solved(problem, method, budget=budget)
    assert expected.status in ("optimal", "infeasible")
    assert (search.best and search.best.cost) == expected.cost, problem.scenario.society
    assert search.bound == expected.cost if search.best else search.bound > (budget or 10**9)


def test_the_reference_costs_are_proved():
    cases = [c for c in reference("small-cases.jsonl") if c["diffusion"] in ("sync", "none")]
    for case in cases:
        search = enumerated(small_case(case))
        if search.best is None and case["action"] in ("swap", "replace"):  # one block, too large
            assert 0 < search.bound <= case["cost"], case
        else:
            assert (search.best.cost, search.bound) == (case["cost"], case["cost"]), case


@pytest.mark.parametrize("seed", range(5))
def test_it_agrees_with_brute_force_on_skewed_and_balanced_elections(seed):
    random = Random(seed)
    for _ in range(100):
        size = random.choice([3, 3, 4, 4, 4, 4, 5])
        action = random.choice(["shift", "shift", "delete", "shift,delete"])
        if size == 3 and random.random() < 0.5:
            action = random.choice(["swap", "replace", "add,delete"])
        if random.random() < 0.5:
            election = impartial(random, size, random.randint(2, 10 - size))
        else:
            election = random_election(random, size, 3, 7 - size, truncated=random.random() < 0.5)
        problem = problem_of(
            election,
            random.choice(election.candidates),
            rule=random.choice(rules_for(size)[: -1 if size == 5 else None]),
            action=action,
            unique=action == "shift" and random.random() < 0.3,
            rounds=random.choice([None, None, None, 0, 1]),
        )
        assert_agrees(problem, "brute", {"delete": None, "shift": 5}.get(action, 3))


@pytest.mark.parametrize("seed", range(2))
def test_it_agrees_with_the_tree_where_clusters_are_large(seed):
    random = Random(seed)
    for _ in range(25):
        election = impartial(random, 4, random.randint(10, 22))
        assert_agrees(problem_of(election, random.choice(election.candidates)), "tree")


def test_every_candidate_of_a_sparse_election_is_proved():
    election = impartial(Random(3), 5, 30)
    searches = [enumerated(problem_of(election, target)) for target in election.candidates]
    assert all(search.bound == search.best.cost and search.proof.certified for search in searches)
    assert max(search.bound for search in searches) > 5


def test_it_stops_at_the_budget():
    problem = problem_of(Election.from_rankings({"a>b>c": 12}), "c")
    cost = solved(problem, "brute").cost
    search = enumerated(problem, budget=cost - 1)
    assert (search.best, search.bound) == (None, cost)


def test_running_out_of_memory_leaves_a_true_bound(monkeypatch):
    problem = problem_of(impartial(Random(3), 5, 30), "a")
    problem = max(
        (problem_of(problem.scenario, target) for target in "abcde"),
        key=lambda each: enumerated(each).bound,
    )
    cost = enumerated(problem).bound
    monkeypatch.setattr(enumeration, "NODES", 200)
    search = enumerated(problem)
    assert search.best is None
    assert 0 < search.bound < cost


def test_the_estimate_of_work_grows_with_the_cost_and_ends_in_infinity():
    problem = problem_of(impartial(Random(0), 5, 150), "a")
    work = Enumeration(SearchState(problem, Options())).work
    assert 0 < work(1) < work(3) < work(100) == work(inf) == inf


@pytest.mark.parametrize(
    ("source", "settings", "cause"),
    [
        (PAPER_EXAMPLE, {"diffusion": "optimistic"}, "only the basic diffusion"),
        (Election.from_rankings({"a>b": 1000}), {}, "200 voters"),
    ],
)
def test_what_it_does_not_serve_is_refused(source, settings, cause):
    with pytest.raises(InputError, match=cause):
        Enumeration(SearchState(problem_of(source, "b", **settings), Options()))
