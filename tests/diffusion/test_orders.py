"""One-at-a-time orders, held against a naive walk through every state."""

from itertools import count, islice
from random import Random

import pytest

from groundswell.diffusion.basic import BasicMajority
from groundswell.diffusion.orders import endings, follow, search
from groundswell.diffusion.orders.blocs import Blocs
from groundswell.errors import PlanError
from groundswell.model.ballots import all_ballots
from groundswell.model.election import Election
from groundswell.model.graph import neighbours
from groundswell.model.society import VoterType
from groundswell.replay import judge
from groundswell.scenario import Scenario
from support import PAPER_EXAMPLE, problem_of, random_election, rules_for


def patient_for(calls):
    """A watch that raises after so many calls."""
    turns = count()

    def watch():
        if next(turns) > calls:
            raise TimeoutError

    return watch


def naive_endings(society, size, rounds=None):
    """The model's definition, word for word."""
    around = {own: [VoterType(0, b) for b in neighbours(own.ballot, size)] for own in society}
    level, final, made = {frozenset(society.items())}, set(), 0
    while level and made != rounds:
        later = set()
        for state in level:
            weights = dict(state)
            options = []
            for own, weight in state:
                heard = weight + sum(weights.get(other, 0) for other in around[own])
                for other in around[own]:
                    if 2 * weights.get(other, 0) > heard:
                        after = {**weights, other: weights[other] + weight}
                        del after[own]
                        options.append(frozenset(after.items()))
            later.update(options)
            if not options:
                final.add(state)
        level, made = later, made + 1
    return final | level


def lively_society(random, size, types):
    """A connected patch of the graph, with weights far enough apart for many types to move."""
    truncated = random.random() < 0.5
    allowed = list(all_ballots(size, truncated))
    patch = [random.choice(allowed)]
    while len(patch) < min(types, len(allowed)):
        ballot = random.choice(neighbours(random.choice(patch), size))
        if ballot in allowed and ballot not in patch:
            patch.append(ballot)
    spread = random.choice([2, 4, 9])
    return {VoterType(0, ballot): round(2 ** random.uniform(0, spread)) for ballot in patch}


@pytest.fixture
def without_luck(monkeypatch):
    """No random order may find what the search itself would miss, and bounds start at once."""
    monkeypatch.setattr(search.OrderSearch, "_dive", lambda self: iter(()))
    monkeypatch.setattr(search, "PATIENCE", 0)
    monkeypatch.setattr(search, "FEW", 0)


def test_the_papers_example_ends_in_both_of_its_states():
    society = Scenario.of(PAPER_EXAMPLE).society
    found = [
        {"".join("abc"[c] for c in t.ballot): voters for t, voters in ending.society.items()}
        for ending in endings(BasicMajority(3), society, None)
    ]
    assert {"abc": 31, "cab": 115} in found
    assert {"cba": 31, "acb": 115} in found


@pytest.mark.usefixtures("without_luck")
@pytest.mark.parametrize(("size", "types"), [(3, 9), (4, 10), (4, 12), (5, 12)])
def test_the_reduction_loses_no_ending(size, types):
    random, process = Random(f"{size} {types}"), BasicMajority(size)
    for _ in range(60):
        society = lively_society(random, size, types)
        rounds = random.choice([None, None, None, random.randint(0, types)])
        found = list(endings(process, society, rounds))
        states = [frozenset(ending.society.items()) for ending in found]
        assert set(states) == naive_endings(society, size, rounds), (society, rounds)
        assert len(states) == len(set(states))
        for ending in found[:5]:
            assert follow(process, society, ending.order, rounds) == ending.society


def test_random_orders_and_a_short_memory_change_no_ending(monkeypatch):
    monkeypatch.setattr(search, "REMEMBERED_CELLS", 200)
    random = Random(1)
    for _ in range(40):
        society = lively_society(random, 4, 10)
        rounds = random.choice([None, 3])
        found = {frozenset(e.society.items()) for e in endings(BasicMajority(4), society, rounds)}
        assert found == naive_endings(society, 4, rounds)


@pytest.mark.usefixtures("without_luck")
@pytest.mark.parametrize("rule", rules_for(4))
def test_the_replay_judges_as_all_endings_do(rule):
    random = Random(rule)
    for _ in range(12):
        society = lively_society(random, 4, 10)
        rounds, unique = random.choice([None, None, 4]), random.random() < 0.3
        election = random_election(random, 4, 1, 1)
        settings = {"rule": rule, "rounds": rounds, "unique": unique}
        scenario = problem_of(election, "a", **settings).scenario
        winners = [scenario.winners(dict(state)) for state in naive_endings(society, 4, rounds)]
        for target in "abcd":
            for schedule, enough in (("optimistic", any), ("pessimistic", all)):
                problem = problem_of(election, target, diffusion=schedule, **settings)
                verdict = judge(problem, society)
                assert verdict.wins == enough(map(problem.is_won, winners)), society
                if verdict.wins == (schedule == "optimistic"):
                    end = follow(BasicMajority(4), society, verdict.order, rounds)
                    assert problem.is_won(scenario.winners(end)) == verdict.wins
                elif verdict.wins:
                    assert verdict.winners == frozenset.intersection(*winners)


def distant_patches(paths, weights):
    """Paths of types on 12 candidates, each two swaps or more from the others."""
    society = {}
    for tail in islice(all_ballots(4, False), paths):
        signature = [c + offset for offset in (4, 8) for c in tail]
        for head, weight in zip([(0, 1, 2), (1, 0, 2), (1, 2, 0)], weights, strict=False):
            society[VoterType(0, (*head, 3, *signature))] = weight
    return society


def test_distant_moves_are_not_interleaved():
    # Naively there are 2²⁴ states, and 24! orders.
    society, watch = distant_patches(24, [1, 2]), patient_for(1_000)
    (ending,) = endings(BasicMajority(12), society, None, watch)
    assert list(ending.society.values()) == [3] * 24


def test_a_hopeless_target_needs_few_of_the_endings():
    # Each path ends in two ways, and none of the 2²⁴ endings elects the fourth candidate.
    election = Election(tuple("abcdefghijkl"), {(0,): 1})
    problem = problem_of(election, "d", rule="borda", diffusion="optimistic")
    assert not judge(problem, distant_patches(24, [1, 10, 100]), None, patient_for(20_000)).wins


def test_a_long_search_can_be_stopped():
    society = distant_patches(24, [1, 10, 100])
    with pytest.raises(TimeoutError):
        list(endings(BasicMajority(12), society, None, patient_for(5_000)))


def test_an_order_must_be_legal_and_complete():
    process, society = BasicMajority(3), Scenario.of(PAPER_EXAMPLE).society
    order = next(endings(process, society, None)).order
    with pytest.raises(PlanError, match="still move"):
        follow(process, society, order[:-1], None)
    with pytest.raises(PlanError, match="move 2 of the order"):
        follow(process, society, (order[0], *order), None)
    with pytest.raises(PlanError, match="move 1 of the order"):
        follow(process, society, (VoterType(0, (0,)),), None)
    with pytest.raises(PlanError, match="horizon is 1"):
        follow(process, society, order, 1)


@pytest.mark.parametrize(("size", "types"), [(3, 7), (4, 10)])
def test_an_immovable_type_ends_with_voters_in_every_order(size, types):
    random, fixed = Random(size), 0
    for _ in range(150):
        society = lively_society(random, size, types)
        for heavy in random.sample(list(society), random.randint(1, 2)):
            society[heavy] *= random.choice([5, 100])
        blocs = Blocs.of(BasicMajority(size), society)
        for own in blocs.immovable():
            fixed += 1
            assert all(blocs.types[own] in dict(end) for end in naive_endings(society, size, None))
    assert fixed > 50
