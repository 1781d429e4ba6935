"""Each rule against its definition, written here voter by voter and as plainly as it can be."""

from itertools import combinations, pairwise, permutations
from random import Random

import pytest

from groundswell.errors import InputError
from groundswell.model.election import Election
from groundswell.model.tally import Tally
from groundswell.rules import find_rule
from support import random_election


def best(everyone, score):
    return {c for c in everyone if score(c) == max(map(score, everyone))}


def margin(voters, a, b):
    def prefers(ballot, a, b):
        return a in ballot and (b not in ballot or ballot.index(a) < ballot.index(b))

    return sum(prefers(ballot, a, b) - prefers(ballot, b, a) for ballot in voters)


def positional(points):
    def winners(voters, everyone):
        def place(ballot, c):
            return ballot.index(c) if c in ballot else len(everyone) - 1

        return best(everyone, lambda c: sum(points(place(b, c), len(everyone)) for b in voters))

    return winners


def copeland(voters, everyone):
    def points(a, b):
        return 0.5 if margin(voters, a, b) == 0 else margin(voters, a, b) > 0

    return best(everyone, lambda a: sum(points(a, b) for b in everyone - {a}))


def maximin(voters, everyone):
    return best(everyone, lambda a: min(margin(voters, a, b) for b in everyone - {a}))


def dominates(voters, inside, everyone):
    return all(margin(voters, a, b) > 0 for a in inside for b in everyone - inside)


def condorcet(voters, everyone):
    return {c for c in everyone if dominates(voters, {c}, everyone)}


def smith(voters, everyone):
    sets = (set(some) for size in everyone for some in combinations(everyone, size + 1))
    return next(inside for inside in sets if dominates(voters, inside, everyone))


def schulze(voters, everyone):
    margins = {(a, b): margin(voters, a, b) for a, b in permutations(everyone, 2)}

    def strength(a, b):
        stops = (via for n in everyone for via in permutations(everyone - {a, b}, n))
        return max(min(margins[link] for link in pairwise((a, *via, b))) for via in stops)

    return {a for a in everyone if all(strength(a, b) >= strength(b, a) for b in everyone - {a})}


def bucklin(voters, everyone):
    for depth in range(1, len(everyone)):
        counts = {c: sum(c in ballot[:depth] for ballot in voters) for c in everyone}
        if max(counts.values()) > len(voters) / 2:
            break
    return best(everyone, counts.get)


def runoff(eliminated):
    def winners(voters, left):
        if len(left) == 1:
            return left
        firsts = [next((c for c in ballot if c in left), None) for ballot in voters]
        last = sorted(best(left, lambda c: -firsts.count(c)))
        return set().union(*(winners(voters, left - {c}) for c in last[:eliminated]))

    return winners


def kemeny(voters, everyone):
    margins = {(a, b): margin(voters, a, b) for a, b in permutations(everyone, 2)}
    against = {r: sum(margins[b, a] for a, b in combinations(r, 2)) for r in permutations(everyone)}
    return {ranking[0] for ranking in against if against[ranking] == min(against.values())}


DEFINITIONS = {
    ("plurality", "index"): positional(lambda place, size: place == 0),
    ("borda", "index"): positional(lambda place, size: size - 1 - place),
    ("veto", "index"): positional(lambda place, size: place < size - 1),
    ("approval:2", "index"): positional(lambda place, size: place < 2),
    ("copeland", "index"): copeland,
    ("maximin", "index"): maximin,
    ("condorcet", "index"): condorcet,
    ("smith", "index"): smith,
    ("schulze", "index"): schulze,
    ("bucklin", "index"): bucklin,
    ("irv", "index"): runoff(eliminated=1),
    ("stv", "any"): runoff(eliminated=None),
    ("kemeny", "index"): kemeny,
}


@pytest.mark.parametrize(("name", "tie_break"), DEFINITIONS)
def test_winners_follow_the_definition(name, tie_break):
    random, rule = Random(name), find_rule(name, tie_break)
    for _ in range(200):
        size = random.randint(2, 5)
        election = random_election(random, size, random.randint(1, 6), 3, random.random() < 0.5)
        voters = [ballot for ballot, count in election.ballots.items() for _ in range(count)]
        expected = DEFINITIONS[name, tie_break](voters, set(range(size)))
        assert rule.winners(Tally(size, election.ballots)) == expected, election.rankings


@pytest.mark.parametrize("leaders", [(900, 800, 700), (90, 80, 70)])
def test_hundreds_of_tied_write_ins_are_counted_under_every_tie_order(leaders):
    ballots = dict(zip([(0,), (1,), (2, 1)], leaders, strict=True))
    ballots |= {(c,): 1 for c in range(3, 400)}
    assert find_rule("irv", "any").winners(Tally(400, ballots)) == {1}


TENNESSEE = Election.from_rankings(
    {
        "Memphis > Nashville > Chattanooga > Knoxville": 42,
        "Nashville > Chattanooga > Knoxville > Memphis": 26,
        "Chattanooga > Knoxville > Nashville > Memphis": 15,
        "Knoxville > Chattanooga > Nashville > Memphis": 17,
    }
)


@pytest.mark.parametrize(
    ("name", "winner"),
    [
        *[(name, "Nashville") for name in ("borda", "condorcet", "bucklin", "kemeny")],
        ("plurality", "Memphis"),
        ("irv", "Knoxville"),
        ("scores:1,0.1,0,0", "Memphis"),
        ("scores:1,1/2,0,0", "Nashville"),
    ],
)
def test_the_textbook_election_for_the_capital_of_tennessee(name, winner):
    winners = find_rule(name).winners(Tally(4, TENNESSEE.ballots))
    assert winners == {TENNESSEE.candidates.index(winner)}


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("bordda", 'did you mean "borda"'),
        ("approval", "as in approval:2"),
        ("approval:0", "from 1"),
        ("approval:5", "more than the 4 candidates"),
        ("scores:2,1", "2 places for 4 candidates"),
        ("scores:3,x,1,0", '"x" is not a number'),
        (max, "not a rule"),
    ],
)
def test_a_bad_rule_is_refused(name, cause):
    with pytest.raises(InputError, match=cause):
        find_rule(name).winners(Tally(4, TENNESSEE.ballots))
