"""Our winners and costs against pref_voting's, on seeded random profiles."""

import random

import pytest
from pref_voting import voting_methods as theirs
from pref_voting.other_methods import _dodgson_score
from pref_voting.profiles import Profile
from pref_voting.profiles_with_ties import ProfileWithTies

import groundswell as gs


def condorcet(profile):
    winner = profile.condorcet_winner()
    return [] if winner is None else [winner]


def two_approval(profile):
    return theirs.scoring_rule(profile, score=lambda _, rank: int(rank <= 2))


def squares(profile):
    return theirs.scoring_rule(profile, score=lambda size, rank: (size - rank) ** 2)


def irv_by_index(profile):
    return theirs.instant_runoff_tb(profile, tie_breaker=list(profile.candidates))


PAIRWISE = {
    "copeland": theirs.copeland,
    "maximin": theirs.minimax,
    "condorcet": condorcet,
    "smith": theirs.top_cycle,
    "schulze": theirs.beat_path,
}
RULES = PAIRWISE | {
    "plurality": theirs.plurality,
    "borda": theirs.borda,
    "veto": theirs.anti_plurality,
    "approval:2": two_approval,
    "bucklin": theirs.bucklin,
    "kemeny": theirs.kemeny_young,
    "irv": irv_by_index,
}


def profiles(count, sizes=(3, 4, 5), heaviest=4):
    """Few voters, so that ties are common."""
    chance = random.Random(count)
    for _ in range(count):
        size = chance.choice(sizes)
        rankings = [chance.sample(range(size), size) for _ in range(chance.randint(2, 8))]
        yield Profile(rankings, [chance.randint(1, heaviest) for _ in rankings])


def ours(profile, rule, **settings):
    return [
        int(name) for name in gs.diffuse(profile, rule=rule, diffusion="none", **settings).winners
    ]


@pytest.mark.parametrize("rule", RULES)
def test_winners(rule):
    for profile in profiles(300):
        assert ours(profile, rule) == sorted(RULES[rule](profile)), profile.rankings_counts


def test_winners_by_any_scores():
    for profile in profiles(300, sizes=[4]):
        assert ours(profile, "scores:9,4,1,0") == sorted(squares(profile))


def test_irv_winners_under_every_tie_order():
    for profile in profiles(300):
        assert ours(profile, "irv", tie_break="any") == sorted(theirs.instant_runoff_put(profile))


@pytest.mark.parametrize("rule", PAIRWISE)
def test_winners_on_truncated_ballots(rule):
    chance = random.Random(rule)
    for full in profiles(200):
        rankings, counts = full.rankings_counts
        cut = [ranking.tolist()[: chance.randint(1, len(ranking))] for ranking in rankings]
        places = [{who: place for place, who in enumerate(ranking, 1)} for ranking in cut]
        profile = ProfileWithTies(places, counts.tolist(), candidates=list(full.candidates))
        profile.use_extended_strict_preference()
        assert ours(profile, rule) == sorted(PAIRWISE[rule](profile))


@pytest.mark.parametrize("method", ["auto", "ilp"])
def test_condorcet_shift_costs_are_dodgson_scores(method):
    for profile in profiles(40, sizes=(3, 4, 5, 6), heaviest=30):
        results = gs.solve(
            profile, rule="condorcet", diffusion="none", method=method, time_limit=120
        )
        scores = [("optimal", _dodgson_score(profile, who)) for who in profile.candidates]
        assert [(result.status, result.cost) for result in results] == scores
