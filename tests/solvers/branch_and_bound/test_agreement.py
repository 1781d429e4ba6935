"""The tree against brute force, and each pruning rule against the tree without it."""

from random import Random

import pytest

from groundswell.model.ballots import all_ballots
from groundswell.model.election import Election
from support import ACTIONS, problem_of, random_election, rules_for, solved

BARE = {"lazy": False, "skips": False}
PRUNINGS = [
    {"lazy": False},
    {"plain": False},
    {"plain": False, "remembers": False},
    {"plain": False, "inherits": False},
    {"plain": False, "narrows": False},
]


def outcome(result):
    return result.status, result.cost


def any_problem(random, election):
    size = len(election.candidates)
    return problem_of(
        election,
        random.choice(election.candidates),
        rule=random.choice(["borda", *rules_for(size)]),
        action=random.sample(ACTIONS, random.choice([1, 1, 1, 2])),
        diffusion=random.choice(["sync", "sync", "sync", "none"]),
        tie_break=random.choice(["index", "any"]),
        unique=random.random() < 0.3,
        rounds=random.choice([None, None, None, 1, 2]),
    )


def crowded_election(random, size, skewed):
    """Every ballot is cast. When skewed, each step from one ranking loses a share of the voters."""

    def voters(ballot):
        steps = sum(a > b for place, a in enumerate(ballot) for b in ballot[place:])
        return random.randint(1, 2 + int(60 * 0.55**steps)) if skewed else random.randint(10, 30)

    ballots = all_ballots(size, truncated=size == 3 and random.random() < 0.5)
    return Election(tuple("abcde"[:size]), {ballot: voters(ballot) for ballot in ballots})


@pytest.mark.parametrize("batch", range(10))
def test_every_pruning_agrees_with_brute_force(by_tree, batch):
    for seed in range(100 * batch, 100 * batch + 100):
        random = Random(seed)
        size = 4 if seed % 4 == 0 else 3
        heaviest = random.choice([2, 4, 9])  # 9 makes skewed elections of so few types
        election = random_election(random, size, random.randint(1, 6), heaviest, seed % 3 == 0)
        problem = any_problem(random, election)
        few_choices = problem.scenario.action in ("shift", "delete")
        budget = (4 if few_choices else 2) if size == 3 else (3 if few_choices else 1)
        expected = solved(problem, "brute", budget=budget).cost
        for pruning in PRUNINGS if problem.scenario.diffusion.schedule == "sync" else [BARE]:
            found = by_tree(problem, pruning, budget=budget if expected is None else None)
            status = "infeasible" if expected is None else "optimal"
            assert outcome(found) == (status, expected), (seed, pruning)


@pytest.mark.parametrize("batch", range(10))
def test_every_pruning_agrees_with_the_bare_tree(by_tree, batch):
    for seed in range(100 * batch, 100 * batch + 100):
        random = Random(seed)
        size = 4 if seed % 3 == 0 else 3
        election = crowded_election(random, size, skewed=seed % 2)
        problem = problem_of(election, random.choice(election.candidates))
        if size == 3 and random.random() < 0.5:
            problem = any_problem(random, election)
            problem = problem_of(problem.scenario, problem.target + 1, diffusion="sync")
        limit = {}
        reach = 5 if size == 4 else 40
        if by_tree(problem, BARE, budget=reach).status == "infeasible":
            limit = {"budget": reach}
        expected = outcome(by_tree(problem, BARE, **limit))
        for pruning in PRUNINGS:
            assert outcome(by_tree(problem, pruning, **limit)) == expected, (seed, pruning)


@pytest.mark.parametrize("seed", range(6))
def test_sets_wider_than_a_word(by_tree, seed):
    random = Random(seed)
    ballots = {ballot: random.randint(1000, 9000) for ballot in all_ballots(5, False)}
    election = Election(tuple("abcde"), ballots)
    for target in "abcde":
        problem = problem_of(election, target)
        plain, lazy = (by_tree(problem, {walk: False}, budget=150) for walk in ("lazy", "plain"))
        assert (plain.cost is None) == (lazy.cost is None)
        if plain.cost is not None:
            assert by_tree(problem, {"plain": False}).cost == by_tree(problem, BARE).cost


@pytest.mark.parametrize("seed", range(40))
def test_impossible_targets_are_proved_so(by_tree, seed):
    random = Random(seed)
    election = random_election(random, 3, 3, 3, seed % 2)
    problem = problem_of(election, "c", rule="veto", action="delete", unique=True)
    expected = outcome(solved(problem, "brute"))
    for pruning in PRUNINGS[:2]:
        assert outcome(by_tree(problem, pruning)) == expected
