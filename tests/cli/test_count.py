"""`groundswell count` and `gs.count`, and what any answer says of its rule and its ties."""

from dataclasses import replace
from random import Random

import pytest

import groundswell as gs
from command_line import PAPER, groundswell
from groundswell.counting import count_society
from report_support import words
from support import ROOT, random_election, real_election, rules_for

TREES = ROOT / "examples" / "trees.abif"
# The textbook vote on Tennessee's capital: Memphis, Nashville, Chattanooga and Knoxville.
TENNESSEE = gs.Election.from_rankings({"m>n>c>k": 42, "n>c>k>m": 26, "c>k>n>m": 15, "k>c>n>m": 17})


@pytest.fixture
def tied(tmp_path):
    """Birch and Cedar tie for last, and the survivor beats Alder."""
    (path := tmp_path / "tied.abif").write_text("5:Alder\n3:Birch>Cedar\n3:Cedar>Birch\n")
    return path


def every_winner(ballots, remaining):
    """Under every order of ties, by plain recursion."""
    votes = dict.fromkeys(remaining, 0)
    for ballot, voters in ballots.items():
        for choice in [name for name in ballot if name in remaining][:1]:
            votes[choice] += voters
    losers = [name for name in votes if votes[name] == min(votes.values())]
    if len(remaining) == 1:
        return set(remaining)
    return set().union(*(every_winner(ballots, remaining - {loser}) for loser in losers))


def test_a_runoff_has_its_rounds_and_transfers():
    count = gs.count(TENNESSEE, rule="irv")
    assert count.rounds == (
        gs.Round({"m": 42, "n": 26, "c": 15, "k": 17}, ("c",), 0, {"k": 15}),
        gs.Round({"m": 42, "n": 26, "k": 32}, ("n",), 0, {"k": 26}),
        gs.Round({"m": 42, "k": 58}),
    )
    assert (count.winners, count.condorcet_winner) == (("k",), "n")
    assert count.margins[1] == (16, 0, 36, 36)


def test_bucklin_has_a_round_for_each_depth():
    tallies = [each.tally for each in gs.count(TENNESSEE, rule="bucklin").rounds]
    assert tallies == [{"m": 42, "n": 26, "c": 15, "k": 17}, {"m": 42, "n": 68, "c": 58, "k": 32}]


def test_burlington_has_its_published_last_rounds():
    document = groundswell(
        "count", real_election("preflib/00005-00000002.toi"), "--rule", "irv", "--json"
    ).json
    *_, three, two = document["rounds"]
    assert three["tally"] == {"Bob Kiss": 2981, "Andy Montroll": 2554, "Kurt Wright": 3294}
    assert three["eliminated"] == [document["condorcet_winner"]] == ["Andy Montroll"]
    assert two["tally"] == {"Bob Kiss": 4313, "Kurt Wright": 4060}
    assert two["exhausted"] == document["voters"] - 4313 - 4060


def test_deciding_ties_are_those_that_every_order_of_ties_shows():
    decided = 0
    for seed in range(300):
        election = random_election(Random(seed), 2 + seed % 5, 7, 3, truncated=True)
        count = gs.count(election, rule="irv")
        possible = every_winner(election.rankings, frozenset(election.candidates))
        assert (count.deciding_tie is not None) == (len(possible) > 1)
        assert all(sum(r.tally.values()) + r.exhausted == election.voters for r in count.rounds)
        decided += len(possible) > 1
        scenario = count.scenario.with_settings(tie_break="any")
        for name in possible:
            favoured = count_society(scenario, scenario.society, election.candidates.index(name))
            final = favoured.rounds[-1].tally
            assert final[name] == max(final.values())
    assert decided > 30


@pytest.mark.parametrize("command", ["count", "diffuse", "solve", "margin"])
def test_a_command_says_when_a_tie_break_decided(tied, command):
    arguments = [command, tied, "--rule", "irv", "--tie-break", "index"]
    arguments += ["--diffusion", "none"] * (command != "count")
    said = "A tie-break decided the winner: Birch and Cedar tie for last in round 1"
    table, document = groundswell(*arguments), groundswell(*arguments, "--json")
    assert said in table.out
    assert said in document.err
    assert document.json["rule"] == "irv"
    assert table.lines[0].startswith("Rule irv")


def test_a_tie_that_changes_no_winner_is_not_said_to_decide(tied):
    tied.write_text("9:Alder\n3:Birch>Cedar\n3:Cedar>Birch\n")
    assert "decided" not in groundswell("count", tied, "--rule", "irv").out


@pytest.mark.parametrize("command", ["count", "margin"])
def test_a_default_rule_that_matters_gets_a_warning(tmp_path, command):
    gs.write(TENNESSEE, file := tmp_path / "capital.soc")
    done = groundswell(command, file, "--json")
    assert done.json["winners"] == ["n"]
    assert "--rule irv elects k, and --rule plurality elects m." in done.err
    assert groundswell(command, file, "--rule", "borda", "--json").err == ""
    assert groundswell(command, PAPER, "--json").json["rule"] == "borda"
    assert gs.count(gs.Election.from_rankings({"a>b>c": 2, "b>a>c": 1})).notes == ()


def test_a_source_that_names_its_rule_is_counted_by_it_and_its_warnings_stand_on_top():
    reading = replace(TENNESSEE.reading, rule="irv", warnings=("The contest filled 3 seats.",))
    count = gs.count(replace(TENNESSEE, reading=reading))
    assert (count.winners, count.notes) == (("k",), ())
    assert "k wins under instant runoff (irv). The contest filled 3" in words(gs.page(count).html)


@pytest.mark.parametrize("command", ["count", "margin"])
def test_the_command_on_a_page_makes_the_same_page_and_shows_no_path(tied, monkeypatch, command):
    tied.write_text(TREES.read_text())
    first = tied.with_name("first.html")
    done = groundswell(command, tied, "--rule", "irv", "--overvotes", "skip", "--json", "-o", first)
    assert done.json["winners"] == ["Maple"]
    page = first.read_text(encoding="utf-8")
    assert tied.parent.name not in page
    monkeypatch.chdir(tied.parent)
    again = words(page.partition('<code id="command">')[2].partition("</code>")[0])
    assert groundswell(*again.split()[1:]).code == 0
    assert (
        words((tied.parent / f"{command}.html").read_text(encoding="utf-8"))[:600]
        == words(page)[:600]
    )


def test_a_page_and_json_cannot_share_standard_output():
    assert "give -o a file" in groundswell("count", TREES, "--json", "-o", "-").refusal


@pytest.mark.parametrize("rule", [*rules_for(4), "schulze"])
def test_every_rule_has_a_page_that_leads_with_its_winner(rule):
    count = gs.count(TENNESSEE, rule=rule)
    assert set(count.standing[: len(count.winners)]) == set(count.winners)
    assert count.winners[0] in gs.page(count).title.replace(":", "").split()


def test_a_lone_candidate_is_counted():
    count = gs.count(gs.Election.from_rankings({"a": 3}), rule="irv")
    assert count.rounds == (gs.Round({"a": 3}),)
    assert gs.page(count).title == "a wins under instant runoff (irv)."


def test_a_plan_that_wins_on_a_tie_break_says_so(tied):
    # One more voter levels Birch with Cedar, who is listed first and so goes out.
    tied.write_text("5:Alder\n3:Cedar>Birch\n2:Birch>Cedar\n")
    settings = ("--rule", "irv", "--action", "add", "--diffusion", "none", "--time-limit", 0)
    done = groundswell("solve", tied, "--target", "Birch", *settings)
    assert "Birch wins for a cost of 1." in done.out
    assert "After this plan: A tie-break decided the winner" in done.out
