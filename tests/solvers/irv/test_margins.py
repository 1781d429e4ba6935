"""Margins of instant runoff: each way of pruning against brute force, and large fields."""

from collections import Counter
from itertools import combinations_with_replacement, permutations
from math import comb
from random import Random

import pytest

import groundswell as gs
from groundswell.rules import irv
from groundswell.solvers.irv import recount
from groundswell.solvers.irv.counting import CountingBound
from groundswell.solvers.irv.tree import OrderTree
from support import random_election, real_election

AUDIT = {"rule": "irv", "action": "replace", "diffusion": "none", "tie_break": "any"}
MOST_PLANS = 3_000
NO_PROBING = [(CountingBound, "probe", lambda *_: None)]
SWITCHED_OFF = {
    "probing": NO_PROBING,
    "counting": [*NO_PROBING, (CountingBound, "cost", lambda *_: 0)],
    "batches": [
        (module, name, lambda *_: set())
        for module, name in ((recount, "hopeless"), (irv, "hopeless"), (irv, "_hopeless_each"))
    ],
    "dives": [(OrderTree, "dive", lambda *_: None)],
}


def winners(ballots, standing, tie_break):
    """The count by its definition, sharing no code with the package."""
    if len(standing) == 1:
        return standing
    votes = dict.fromkeys(sorted(standing), 0)
    for ballot, voters in ballots.items():
        if (top := next((c for c in ballot if c in standing), None)) is not None:
            votes[top] += voters
    tied = [c for c in votes if votes[c] == min(votes.values())]
    losers = tied if tie_break == "any" else tied[:1]
    return set().union(*(winners(ballots, standing - {c}, tie_break) for c in losers))


def new_ballots(election):
    size = len(election.candidates)
    truncated = any(len(ballot) < size for ballot in election.ballots)
    lengths = [*range(1, size - 1), size] if truncated else [size]
    return [ballot for length in lengths for ballot in permutations(range(size), length)]


def plans(election, action, cost):
    """The ballots after each plan that replaces, adds or deletes so many."""
    out, new = cost * (action != "add"), cost * (action != "delete")
    for gone in map(Counter, combinations_with_replacement(election.ballots, out)):
        if gone <= Counter(election.ballots):
            for added in combinations_with_replacement(new_ballots(election) if new else [], new):
                if ballots := Counter(election.ballots) - gone + Counter(added):
                    yield ballots


def can_unseat(election, action, tie_break, cost):
    everyone = set(range(len(election.candidates)))
    present = winners(election.ballots, everyone, tie_break)
    return any(winners(b, everyone, tie_break) - present for b in plans(election, action, cost))


def small_runoff(seed):
    """An election, its settings and a margin from 2, with few enough cheaper plans to try all."""
    random = Random(seed)
    action = random.choice(["replace", "replace", "add", "delete"])
    size = random.randint(3, 6 if action == "delete" else 5)
    while True:
        election = random_election(random, size, random.randint(4, 8), 8, random.random() < 0.6)
        settings = {"rule": "irv", "action": action, "tie_break": random.choice(["any", "index"])}
        found = gs.margin(election, time_limit=0, **settings)
        kinds = [len(election.ballots)] * (action != "add")
        kinds += [len(new_ballots(election))] * (action != "delete")
        count = 1
        for kind in kinds:
            count *= comb(kind + (found.margin or 1) - 2, (found.margin or 1) - 1)
        if (found.margin or 0) >= 2 and count <= MOST_PLANS:
            return election, settings, found


def after_plan(election, found):
    def ballot(ranking):
        return tuple(map(election.candidates.index, ranking or ()))

    ballots = Counter(election.ballots)
    for move in found[0].plan:
        ballots[ballot(move.source)] -= move.voters
        ballots[ballot(move.destination)] += move.voters
    return ballots


@pytest.mark.parametrize(
    "seeds", [range(20), pytest.param(range(20, 1000), marks=pytest.mark.slow)], ids=len
)
def test_margins_equal_those_of_brute_force_with_each_pruning_on_and_off(seeds, monkeypatch):
    for seed in seeds:
        election, settings, found = small_runoff(seed)
        action, tie_break = settings["action"], settings["tie_break"]
        everyone = set(range(len(election.candidates)))
        elected = winners(after_plan(election, found), everyone, tie_break)
        assert elected - winners(election.ballots, everyone, tie_break), seed
        assert (found.status, sum(m.voters for m in found[0].plan)) == ("optimal", found.margin)
        assert not any(can_unseat(election, action, tie_break, c) for c in range(found.margin))
        for pruning, patches in SWITCHED_OFF.items():
            with monkeypatch.context() as patched:
                for patch in patches:
                    patched.setattr(*patch)
                plain = gs.margin(election, time_limit=0, **settings)
            assert (plain.status, plain.margin) == ("optimal", found.margin), (seed, pruning)


@pytest.mark.parametrize(("unique", "margin"), [(False, 50), (True, 51)])
def test_a_tail_of_write_ins_changes_nothing(unique, margin):
    # c's voters elect b. Once 50 of b's go to c, b may go first, and then a wins.
    voters = {"a": 1000, "b": 800, "c > b": 700} | {f"write-in {i}": 1 for i in range(120)}
    found = gs.margin(gs.Election.from_rankings(voters), rule="irv", unique=unique, time_limit=0)
    assert (found.status, found.margin, found[0].target) == ("optimal", margin, "a")


def test_a_write_in_that_everyone_ranks_second_is_no_tail():
    # With 50 of c's voters, x may outlast c. The rest of them then carry it past b, and so on.
    voters = {"a > x": 400, "b > x": 102, "c > x": 101, "x": 1, "d > x": 200}
    voters |= {f"write-in {i}": 1 for i in range(30)}
    result = gs.solve(gs.Election.from_rankings(voters), "x", time_limit=0, **AUDIT)
    assert (result.status, result.cost) == ("optimal", 50)


def test_new_ballots_rank_no_more_than_they_must():
    found = gs.margin(real_election("preflib/00021-00000006.toi"), rule="irv", time_limit=0)
    assert found.status == "optimal"
    assert max(len(move.destination) for move in found[0].plan) <= 3
