from random import Random

import pytest

import groundswell as gs
from groundswell.errors import InputError
from groundswell.model.election import Election
from groundswell.solvers.branch_and_bound.polish import Polish
from groundswell.solvers.branch_and_bound.prover import Tree
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from support import (
    FOOLED_A_MIP_SOLVER,
    PAPER_EXAMPLE,
    REFERENCE,
    problem_of,
    random_election,
    real_election,
    reference,
    solved,
)

PROVED_RANDOM = [
    case
    for case in reference("optima.jsonl")
    if "random" in case["file"] and case["cost"] == case["lower_bound"]
]


def random_problem(case):
    return problem_of(gs.read(REFERENCE.parent / case["file"]), case["target"])


def real_problem(name, number):
    election = gs.read(real_election(f"preflib/{name}.soc"))
    return problem_of(election, election.candidates[number - 1])


def test_the_papers_example(by_tree):
    assert [by_tree(problem_of(PAPER_EXAMPLE, target)).cost for target in "abc"] == [0, 30, 0]


def test_the_election_that_fooled_a_mip_solver(by_tree):
    result = by_tree(problem_of(FOOLED_A_MIP_SOLVER, "b"))
    assert (result.status, result.cost) == ("optimal", 37)


@pytest.mark.parametrize("case", PROVED_RANDOM, ids=lambda case: case["file"].split("/")[-1])
def test_random_elections_are_certified(by_tree, case):
    result = by_tree(random_problem(case), certify=True)
    assert (result.status, result.cost, result.certified) == ("optimal", case["cost"], True)


@pytest.mark.parametrize("threads", [1, 2, 5])
@pytest.mark.parametrize("walk", ["plain", "lazy"])
@pytest.mark.parametrize(("number", "cost"), [(2, 62), (3, 71)])
def test_any_number_of_threads_proves_the_same(by_tree, threads, walk, number, cost):
    problem = real_problem("00024-00000001", number)
    result = by_tree(problem, {walk: False}, threads=threads, certify=threads == 2)
    assert (result.status, result.cost, result.certified) == ("optimal", cost, threads == 2)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("scale", [10**7, 10**10])
def test_huge_electorates(by_tree, seed, scale):
    """Under plurality with no diffusion, deleting each rival's lead is the only way."""
    election = random_election(Random(seed), 3, 6, 15 * scale)
    firsts = [sum(n for b, n in election.ballots.items() if b[0] == c) for c in range(3)]
    problem = problem_of(election, "a", rule="plurality", action="delete", diffusion="none")
    assert by_tree(problem).cost == sum(max(0, rival - firsts[0]) for rival in firsts)
    spreading = problem_of(election, "a")
    plain, lazy = (by_tree(spreading, {walk: False}) for walk in ("lazy", "plain"))
    assert (plain.status, plain.cost) == ("optimal", lazy.cost)


def test_polishing_trims_a_wasteful_plan():
    problem = problem_of(FOOLED_A_MIP_SOLVER, "b")
    search = SearchState(problem, Options(time_limit=0))
    tree = Tree(search)
    while tree.step():
        pass
    wasteful = search.best.plan + type(search.best.plan)({next(iter(search.best.plan)): 3})
    search = SearchState(problem, Options(time_limit=0))
    assert search.offer(wasteful, "test")
    Polish(search).step()
    assert (search.best.cost, search.bound) == (37, 0)


def test_a_schedule_that_the_tree_cannot_serve_is_refused():
    election = Election.from_rankings({"a>b": 2, "b>a": 1})
    with pytest.raises(InputError, match="ilp"):
        solved(problem_of(election, "b", diffusion="optimistic"), "tree")
