"""What the page and the figures both draw: the stories, the standings and the graph."""

from collections import Counter
from itertools import combinations
from math import dist
from random import Random

import pytest

import groundswell as gs
from groundswell.model.society import ballots_of
from groundswell.views.key import PALETTE, badges, key_of
from groundswell.views.report.drawing import MOST_NODES, draw
from groundswell.views.report.standings import standings
from groundswell.views.report.story import MOST_STEPS, tell
from report_support import crowded
from support import ACTIONS, PAPER_EXAMPLE, SCHEDULES, random_election, rules_for


def drawn(source, result=None):
    scenario = gs.Scenario.of(source)
    return draw(scenario, tell(scenario, result), key_of(scenario))


def crosses(a, b, c, d):
    def side(p, q, r):
        return (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x)

    return side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0


def test_three_candidates_form_a_regular_hexagon():
    drawing = drawn(PAPER_EXAMPLE)
    points = [(node.x, node.y) for node in drawing.nodes]
    sides = [dist(points[a], points[b]) for a, b in drawing.edges]
    assert sides == pytest.approx([max(dist(p, points[0]) for p in points) / 2] * 6, abs=0.2)


@pytest.mark.parametrize("seed", range(4))
def test_four_candidates_form_a_truncated_octahedron_with_no_crossing(seed):
    drawing = drawn(random_election(Random(seed), 4, 10, 50))
    assert Counter(end for edge in drawing.edges for end in edge) == dict.fromkeys(range(24), 3)
    lines = [(drawing.nodes[a], drawing.nodes[b]) for a, b in drawing.edges]
    assert not any(crosses(*one, *other) for one, other in combinations(lines, 2))
    for face in drawing.faces:
        sides = {tuple(sorted((face[n - 1], face[n]))) for n in range(6)}
        assert sides <= set(drawing.edges)


@pytest.mark.parametrize("size", [1, 2, 3, 4, 5, 8])
@pytest.mark.parametrize("truncated", [False, True])
def test_discs_stay_apart_and_on_the_canvas(size, truncated):
    drawing = drawn(random_election(Random(size), size, 40, 1000, truncated))
    for frame in drawing.panels[0].frames:
        discs = [((n.x, n.y), r) for n, r in zip(drawing.nodes, frame.radii, strict=True)]
        assert all(dist(p, q) > r + s for (p, r), (q, s) in combinations(discs, 2))
        assert all(r < x < drawing.width - r and r < y < drawing.height - r for (x, y), r in discs)
        assert max(frame.radii) > 8


def test_a_large_society_shows_what_matters_and_counts_the_rest():
    found = crowded(7, 2000)
    scenario, result = found.scenario, found[3]
    drawing, cast = drawn(scenario, result), ballots_of(scenario.society)
    shown = {node.ballot for node in drawing.nodes}
    (move,) = result.plan
    ends = {tuple(map(scenario.candidates.index, end)) for end in (move.source, move.destination)}
    assert len(shown) == MOST_NODES
    assert {*ends, cast.most_common(1)[0][0]} <= shown
    assert {ballot[0] for ballot in shown} == set(range(7))
    rest = [voters for ballot, voters in cast.items() if ballot not in shown]
    assert drawing.panels[0].frames[0].left_out == (
        f"Not drawn: {sum(rest):,} of 2,000 voters, who cast {len(rest):,} other ballots."
    )


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("action", ACTIONS)
def test_the_story_of_a_plan_ends_with_its_target_winning(action, schedule):
    stories = []
    for seed in range(4):
        election = random_election(Random(seed), 3, 4, 3, truncated=seed % 2)
        found = gs.solve(election, method="brute", action=action, diffusion=schedule, budget=2)
        stories += [tell(found.scenario, result) for result in found if result.plan]
    assert stories
    assert all(story.target in story.steps[-1].standings.winners for story in stories)


@pytest.mark.parametrize("schedule", SCHEDULES)
@pytest.mark.parametrize("seed", range(8))
def test_the_story_has_the_states_that_diffuse_gives(schedule, seed):
    election = random_election(Random(seed), 4, 28, 10 ** (1 + seed % 3), truncated=seed % 2)
    scenario = gs.Scenario.of(election).with_settings(diffusion=schedule)
    told = [dict(step.society) for step in tell(scenario).steps]
    assert told == list(map(dict, gs.diffuse(scenario).societies))


def test_a_long_diffusion_is_told_in_few_steps_and_ends_where_it_should():
    scenario = gs.read("periodic").with_settings(rounds=101)
    steps = tell(scenario).steps
    assert len(steps) <= MOST_STEPS + 1
    assert steps[1].title == "Diffusion rounds 1 to 4"
    assert dict(steps[-1].society) == dict(gs.diffuse(scenario).societies[-1])


# The textbook vote on Tennessee's capital: Memphis, Nashville, Chattanooga and Knoxville.
TENNESSEE = gs.Election.from_rankings({"m>n>c>k": 42, "n>c>k>m": 26, "c>k>n>m": 15, "k>c>n>m": 17})
COUNTS = {
    "plurality": "m 42; n 26; k 17; c 15",
    "borda": "n 194; c 173; m 126; k 107",
    "copeland": "n 3; c 2; k 1; m 0",
    "maximin": "n 16; m −16; c −36; k −66",
    "condorcet": "n 3; c 2; k 1; m 0",
    "bucklin": "n 68; c 58; m 42; k 32",
    "irv": "k 58; m 42; n 26, out 2nd; c 15, out 1st",
    "kemeny": "n 3; c 2; k 1; m 0",
}


@pytest.mark.parametrize("rule", COUNTS)
def test_the_standings_are_the_rules_own_count(rule):
    scenario = gs.Scenario.of(TENNESSEE).with_settings(rule=rule)
    rows = standings(scenario, scenario.society, None).rows
    assert "; ".join(f"{scenario.candidates[r.candidate]} {r.text}" for r in rows) == COUNTS[rule]


@pytest.mark.parametrize("rule", rules_for(4))
def test_the_standings_put_the_winners_first(rule):
    for seed in range(10):
        election = random_election(Random(seed), 4, 5, 3, truncated=True)
        scenario = gs.Scenario.of(election).with_settings(rule=rule)
        rows, winners = (
            standings(scenario, scenario.society, None).rows,
            scenario.winners(scenario.society),
        )
        assert {row.candidate for row in rows[: len(winners)] if row.wins} == winners
        assert not any(row.wins for row in rows[len(winners) :])


@pytest.mark.parametrize(
    ("names", "letters"),
    [
        (["Kurt Wright", "Bob Kiss", "Dan Smith", "James Simpson", "Write-In"], "W K S Si Wi"),
        (["SMITH Isaac", "Young, Ada", "Al Zane Jr.", "Bo Day (Green)"], "S Y Z D"),
        (["Candidate 1", "Candidate 2", "Candidate 12"], "1 2 12"),
        (["李", "王", "Ann", "?", "!"], "李 王 A X X2"),
        (["a", "A", "1"], "a A 1"),
    ],
)
def test_each_candidate_has_a_symbol_from_their_surname(names, letters):
    assert " ".join(badge.letter for badge in badges(names, range(len(names)))) == letters


def test_the_strongest_get_the_plain_initial_and_the_first_colours():
    election = gs.Election.from_rankings({"Jo Simpson": 1, "Dan Smith": 5, "Bob Kiss": 9})
    key = key_of(gs.Scenario.of(election))
    assert [badge.letter for badge in key] == ["Si", "S", "K"]
    assert [badge.colour for badge in key] == [colour for colour, _ in PALETTE[2::-1]]


def luminance(colour):
    channels = (int(colour[n : n + 2], 16) / 255 for n in (1, 3, 5))
    linear = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels)
    return sum(weight * c for weight, c in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


def test_every_letter_has_the_contrast_that_wcag_asks():
    for pair in PALETTE:
        dark, light = sorted(map(luminance, pair))
        assert (light + 0.05) / (dark + 0.05) >= 4.5, pair
