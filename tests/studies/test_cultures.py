"""Each culture against its definition, by chi-squared tests on seeded draws."""

from collections import Counter
from itertools import combinations, permutations, product
from math import factorial, sqrt

import numpy as np
import pytest

from groundswell.errors import InputError, LimitError
from groundswell.studies.cultures import CULTURES, find_culture, generate
from groundswell.studies.cultures.euclidean import electorate


def assert_follows(observed, odds):
    """Pearson's statistic is within about five standard deviations of its mean."""
    assert set(observed) <= set(odds)
    scale = sum(observed.values()) / sum(odds.values())
    statistic = sum((observed.get(k, 0) - scale * o) ** 2 / (scale * o) for k, o in odds.items())
    assert statistic < len(odds) + 5 * sqrt(2 * len(odds))


def inversions(ballot):
    return sum(first > second for first, second in combinations(ballot, 2))


def single_peaked(ballot):
    tops = (ballot[:depth] for depth in range(1, len(ballot) + 1))
    return all(max(top) - min(top) == len(top) - 1 for top in tops)


DEFINITIONS = {
    "ic": lambda ballot: 1,
    "urn:0": lambda ballot: 1,
    "mallows:0.6": lambda ballot: 0.6 ** inversions(ballot),
    "single-peaked": single_peaked,
}


@pytest.mark.parametrize("culture", DEFINITIONS)
@pytest.mark.parametrize(("elections", "voters"), [(1, 10**9), (600, 4)])
def test_independent_voters_follow_the_definition(culture, elections, voters):
    observed = Counter()
    for seed in range(elections):
        observed.update(generate(culture, candidates=4, voters=voters, seed=seed).ballots)
    odds = {ballot: DEFINITIONS[culture](ballot) for ballot in permutations(range(4))}
    assert_follows(observed, +Counter(odds))


def test_mallows_with_no_dispersion_is_unanimous():
    assert generate("mallows:0", candidates=4, voters=9).rankings == {tuple("abcd"): 9}


def test_the_urn_gives_each_election_the_chance_of_drawing_it_ball_by_ball():
    rankings, copies = list(permutations(range(3))), 0.5 * factorial(3)
    odds = Counter()
    for draws in product(rankings, repeat=3):
        balls = [1 + copies * draws[:turn].count(draws[turn]) for turn in range(3)]
        odds[frozenset(Counter(draws).items())] += np.prod(balls)
    random, urn = np.random.default_rng(0), find_culture("urn:0.5")
    assert_follows(Counter(frozenset(urn.draw(random, 3, 3).items()) for _ in range(3000)), odds)


def test_an_urn_of_many_candidates_has_as_many_blocs_as_its_definition_gives():
    expected = sum(1 / (1 + 0.5 * earlier) for earlier in range(30))
    elections = [generate("urn:0.5", candidates=150, voters=30, seed=seed) for seed in range(20)]
    assert np.mean([len(e.ballots) for e in elections]) == pytest.approx(expected, abs=1.5)


def test_voters_on_a_line_divide_at_the_midpoints():
    observed = electorate(np.random.default_rng(0), np.array([[0.1], [0.3], [0.9]]), 10**12)
    assert_follows(observed, {(0, 1, 2): 0.2, (1, 0, 2): 0.3, (1, 2, 0): 0.1, (2, 1, 0): 0.4})


@pytest.mark.parametrize(("dimensions", "voters"), [(2, 10**7), (3, 10**5), (9, 10**4)])
def test_euclidean_voters_match_voters_placed_one_by_one(dimensions, voters):
    random = np.random.default_rng(dimensions)
    candidates = random.random((4, dimensions))
    points = random.random((40_000, 1, dimensions))
    placed = Counter(map(tuple, np.linalg.norm(points - candidates, axis=2).argsort().tolist()))
    drawn = electorate(random, candidates, voters)
    for ballot in permutations(range(4)):
        share = placed[ballot] / len(points)
        error = sqrt((share + 1e-4) * (1 / len(points) + 1 / voters))
        assert drawn[ballot] / voters == pytest.approx(share, abs=5 * error)


@pytest.mark.parametrize("culture", CULTURES)
@pytest.mark.parametrize(("candidates", "voters"), [(1, 5), (2, 1), (3, 10**9), (300, 20)])
def test_every_culture_gives_the_size_asked_for(culture, candidates, voters):
    candidates = min(candidates, 7) if culture == "uneven" else candidates  # it lists all rankings
    election = generate(culture, candidates=candidates, voters=voters)
    assert (len(election.candidates), election.voters) == (candidates, voters)
    assert {len(ballot) for ballot in election.ballots} == {candidates}


@pytest.mark.parametrize("culture", CULTURES)
def test_the_seed_decides_the_election(culture):
    first, again, other = (generate(culture, candidates=5, voters=99, seed=s) for s in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"culture": "malows"}, 'did you mean "mallows"'),
        ({"culture": "mallows:2"}, "from 0 to 1"),
        ({"culture": "mallows:nan"}, "from 0 to 1"),
        ({"culture": "urn:-1"}, "0 or more"),
        ({"culture": "urn:lots"}, "as in urn:0.1"),
        ({"culture": "euclidean:1.5"}, "whole dimensions"),
        ({"culture": "ic:3"}, "takes no parameter"),
        ({"candidates": 0}, "candidates must be a whole number from 1"),
        ({"voters": 2.5}, "voters must be a whole number from 1"),
        ({"seed": -1}, "seed must be a whole number from 0"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(InputError, match=message):
        generate(**{"candidates": 3, "voters": 10, **arguments})


@pytest.mark.parametrize(
    ("culture", "candidates", "voters"),
    [("ic", 1001, 1), ("ic", 3, 10**13), ("ic", 200, 10**9), ("euclidean:20", 5, 10**9)],
)
def test_an_election_too_large_to_hold_is_refused(culture, candidates, voters):
    with pytest.raises(LimitError, match="past the limit"):
        generate(culture, candidates=candidates, voters=voters)


def test_uneven_shares_are_uniform_and_add_up_exactly():
    election = generate("uneven", candidates=6, voters=10**12 - 1, seed=3)
    weights = sorted(election.ballots.values())
    assert (len(weights), sum(weights)) == (720, 10**12 - 1)
    # Kolmogorov and Smirnov: 720 uniform numbers stray less than this, 99 times in 100.
    assert (
        max(abs(weight / weights[-1] - rank / 720) for rank, weight in enumerate(weights)) < 0.061
    )
    assert generate("uneven", candidates=4, voters=5).voters == 5
    with pytest.raises(LimitError):
        generate("uneven", candidates=12, voters=5)
