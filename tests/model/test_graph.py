from random import Random

import pytest

from groundswell.diffusion.basic import BasicMajority
from groundswell.model.ballots import all_ballots, parse_ballot
from groundswell.model.graph import adjacency, neighbours
from groundswell.model.society import VoterType


def adjacent_by_definition(one, other, size):
    shorter, longer = sorted((one, other), key=len)
    if len(shorter) == len(longer):
        differing = [place for place in range(len(one)) if one[place] != other[place]]
        return set(one) == set(other) and len(differing) == 2 and differing[1] == differing[0] + 1
    more = min(len(longer), size - 1) - len(shorter)
    return more == 1 and longer[: len(shorter)] == shorter


def test_the_neighbours_of_a_truncated_ballot():
    expected = {parse_ballot(text, "abcd") for text in ("b>a", "a", "a>b>c>d", "a>b>d>c")}
    assert set(neighbours((0, 1), 4)) == expected


@pytest.mark.parametrize(("size", "edges"), [(2, 1), (3, 6), (4, 36), (5, 240)])
def test_complete_rankings_form_a_permutohedron(size, edges):
    adjacent = adjacency(list(all_ballots(size, False)), size)
    assert sum(map(len, adjacent)) == 2 * edges


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5])
def test_neighbours_follow_the_definition(size):
    ballots = list(all_ballots(size, True))
    for ballot in ballots:
        expected = [other for other in ballots if adjacent_by_definition(ballot, other, size)]
        assert sorted(neighbours(ballot, size)) == sorted(expected)


@pytest.mark.parametrize("size", [3, 4, 5])
def test_adjacency_among_some_ballots_follows_the_definition(size):
    every = list(all_ballots(size, True))
    ballots = Random(size).sample(every, len(every) * 2 // 3)
    for ballot, around in zip(ballots, adjacency(ballots, size), strict=True):
        expected = [i for i, x in enumerate(ballots) if adjacent_by_definition(ballot, x, size)]
        assert sorted(around) == expected


@pytest.mark.parametrize("truncated", [False, True])
def test_moves_follow_the_definition_as_types_come_and_go(truncated):
    """One process meets them all, and so extends the graph that it has kept."""
    random, process, every = Random(0), BasicMajority(5), list(all_ballots(5, truncated))
    weights = {ballot: 3 ** random.randrange(6) for ballot in random.sample(every, 50)}
    for _ in range(40):
        for ballot in random.sample(list(weights), 3):
            del weights[ballot]
        weights |= {ballot: 3 ** random.randrange(6) for ballot in random.sample(every, 4)}
        expected = {}
        for ballot, weight in weights.items():
            near = {x: w for x, w in weights.items() if adjacent_by_definition(ballot, x, 5)}
            if near and 2 * max(near.values()) > weight + sum(near.values()):
                expected[ballot] = max(near, key=near.get)
        moves = process.moves({VoterType(0, ballot): w for ballot, w in weights.items()}, 1)
        assert {mover.ballot: to.ballot for mover, to in moves.items()} == expected != {}
