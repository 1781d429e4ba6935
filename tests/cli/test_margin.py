"""`groundswell margin`. The usual case is in docs/guides/how-close.md, which the tests run."""

import json

import pytest

from command_line import PAPER, groundswell
from groundswell.solvers.margin import challengers
from support import ROOT

TREES = ROOT / "examples" / "trees.abif"
IRV = ("--rule", "irv", "--time-limit", 0)


def ballots(tmp_path, text):
    (path := tmp_path / "ballots.abif").write_text(text)
    return path


def test_the_json_has_the_margin_on_top_and_passes_verify(tmp_path):
    done = groundswell("margin", TREES, *IRV, "--json")
    document = done.json
    top = {key: document[key] for key in ("margin", "lower_bound", "status", "winners")}
    assert top == {"margin": 11, "lower_bound": 11, "status": "optimal", "winners": ["Maple"]}
    assert [document["results"][0][key] for key in ("target", "cost")] == ["Birch", 11]
    assert all(result["lower_bound"] >= 11 for result in document["results"])
    (saved := tmp_path / "margin.json").write_text(done.out)
    assert groundswell("verify", TREES, saved).code == 0
    assert groundswell("diffuse", TREES, "--plan", saved, "--json").json["winners"] == [
        "Birch",
        "Maple",
    ]


@pytest.mark.parametrize("forgery", [{"margin": 10}, {"lower_bound": 12}, {"winners": ["Oak"]}])
def test_verify_refuses_a_forged_margin(tmp_path, forgery):
    document = groundswell("margin", TREES, *IRV, "--json").json | forgery
    (saved := tmp_path / "margin.json").write_text(json.dumps(document))
    assert groundswell("verify", TREES, saved).code == 1


def test_a_cost_that_is_not_in_ballots_is_not_called_so():
    lines = groundswell("margin", TREES, *IRV, "--action", "shift").lines
    assert "The margin is 11 (1.10% of the number of ballots cast). No smaller" in " ".join(lines)


def test_no_margin_is_said_plainly(tmp_path):
    done = groundswell("margin", ballots(tmp_path, "3:a>b\n"), *IRV, "--action", "delete")
    assert done.code == 0
    assert "There is no margin: no campaign can change the winner, at any cost." in done.lines


def test_orders_with_different_winners_are_not_called_a_tie():
    done = groundswell("margin", PAPER, "--rule", "plurality", "--diffusion", "optimistic")
    assert "With no campaign, a and c each win in some order of diffusion." in done.lines


def test_ctrl_c_gives_the_bounds_so_far_and_exits_130(monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(challengers.Challenger, "run", interrupted)
    done = groundswell("margin", TREES, "--rule", "plurality")
    assert done.code == 130
    assert "With no campaign, Oak wins." in done.lines
    assert "Maple needs more than 44" in done.lines
    assert done.lines[-1] == "Interrupted: these are the best plan and bounds so far."


def test_bad_input_gets_one_message():
    assert 'did you mean "irv"' in groundswell("margin", TREES, "--rule", "irvv").refusal


def test_the_explanation_names_the_round_in_which_the_counts_part():
    # Birch trails Maple by 288 to 310 in round 2, so 11 ballots level them at 299.
    lines = groundswell("margin", TREES, *IRV).lines
    assert "The counts part in round 2: Maple goes out, on a tie, in place of Birch." in lines
    assert {"Maple 310 299 -11", "Birch 288 299 +11"} <= set(lines)
    parting = groundswell("margin", TREES, *IRV, "--json").json["parting"]
    assert parting["round"] == 2
    assert [parting[count]["eliminated"] for count in ("real", "changed")] == [["Birch"], ["Maple"]]


def test_the_share_is_of_all_ballots_cast(tmp_path):
    (path := tmp_path / "ward.blt").write_text('2 1\n60 1 0\n20 2 0\n20 0\n0\n"a"\n"b"\n"Ward"\n')
    assert "The margin is 20 ballots (20.00% of the 100 cast)" in groundswell("margin", path).out
    assert groundswell("margin", path, "--json").json["share_of_cast"] == 0.2


def test_a_certificate_is_written_and_checked(tmp_path):
    proof, saved = tmp_path / "proof.json", tmp_path / "margin.json"
    saved.write_text(groundswell("margin", TREES, *IRV, "--json", "--certificate", proof).out)
    lines = groundswell("verify", TREES, saved, "--certificate", proof).lines
    assert lines[0].startswith("Rule irv")
    assert lines[-1].endswith("no campaign that costs less than 11 lets anyone but Maple win.")
    assert "no certificate" in groundswell("margin", TREES, "--certificate", proof).refusal
    assert (
        "a file each" in groundswell("margin", TREES, "-o", proof, "--certificate", proof).refusal
    )
