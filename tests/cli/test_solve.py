import json

import pytest

import groundswell as gs
from command_line import PAPER, groundswell
from groundswell.solvers.baselines import brute

PATIENT = ("--time-limit", 300)


@pytest.fixture
def duel(tmp_path):
    """Four voters for Ash and none for Birch, who needs two of them to tie."""
    gs.write(gs.Election.from_rankings({"Ash > Birch": 4}), tmp_path / "duel.soc")
    return tmp_path / "duel.soc"


def test_the_worked_example_for_people():
    lines = groundswell("solve", PAPER, *PATIENT).lines
    assert "Before diffusion, a and c tie." in lines
    assert "Candidate Cost with diffusion Proved Cost without" in lines
    # Without diffusion b is 96 points behind two rivals, and a shift closes 3 of the 192.
    assert {"a 0 yes 0", "b 30 yes 64", "c 0 yes 0"} <= set(lines)
    assert "b wins for a cost of 30. No cheaper campaign exists." in lines


def test_the_worked_example_as_json():
    document = groundswell("solve", PAPER, "--json", *PATIENT).json
    heading = {"format": 1, "candidates": ["a", "b", "c"], "voters": 146}
    settings = {"rule": "borda", "diffusion": "sync", "action": "shift"}
    assert (heading | settings).items() <= document.items()
    rows = [(r["target"], r["status"], r["cost"], r["lower_bound"]) for r in document["results"]]
    assert rows == [("a", "optimal", 0, 0), ("b", "optimal", 30, 30), ("c", "optimal", 0, 0)]
    result = document["results"][1]
    assert "b" in result["winners"]
    assert result["method"] != "auto"
    assert result["seconds"] >= 0
    moves = result["moves"]
    assert sum(m["voters"] * (m["from"].index("b") - m["to"].index("b")) for m in moves) == 30


@pytest.mark.parametrize("target", ["Birch", "BIRCH", "irc", 2])
def test_a_target_is_a_name_a_part_or_a_number(duel, target):
    (result,) = groundswell("solve", duel, "--target", target, "--json", *PATIENT).json["results"]
    assert (result["target"], result["cost"]) == ("Birch", 2)


@pytest.mark.parametrize(
    ("options", "sentence"),
    [
        ([], "Move Birch up one place on 2 ballots that read Ash > Birch."),
        (["--unique"], "Birch wins for a cost of 3. No cheaper campaign exists."),
        (["--action", "add"], "Add 4 voters with the ballot Birch > Ash."),
        (["--action", "delete"], "No campaign can make Birch win, at any cost."),
        (["--budget", 1], "A budget of 1 is not enough: no campaign within it makes Birch win."),
        (["--budget", 2], "A budget of 2 is enough: Birch wins for a cost of 2."),
    ],
)
def test_every_answer_is_a_sentence_and_exits_0(duel, options, sentence):
    done = groundswell("solve", duel, "--target", "Birch", "--method", "brute", *options, *PATIENT)
    assert done.code == 0
    assert sentence in done.out


def test_added_and_deleted_voters_have_a_null_end(tmp_path):
    gs.write(gs.Election.from_rankings({"a>b": 2, "b>a": 1}), file := tmp_path / "three.soc")
    command = ("solve", file, "--target", "b", "--diffusion", "none", "--json", *PATIENT)
    added, deleted = (
        groundswell(*command, "--action", action).json["results"][0]["moves"]
        for action in ("add", "delete")
    )
    assert added == [{"from": None, "to": ["b", "a"], "voters": 1}]
    assert deleted == [{"from": ["a", "b"], "to": None, "voters": 1}]


def test_when_time_runs_out_it_says_how_to_go_on():
    done = groundswell("solve", PAPER, "--target", "b", "--method", "brute", "--time-limit", 0.05)
    assert done.code == 0
    assert "Not settled within 0.05 s: b." in done.lines
    assert "--time-limit 0.3" in done.out


def test_ctrl_c_shows_what_is_known_of_every_candidate(monkeypatch):
    steps = brute.BruteForce.steps

    def interrupted_at_b(method):
        if method.search.problem.target == 1:
            method.search.prove(7, "brute")
            raise KeyboardInterrupt
        return steps(method)

    monkeypatch.setattr(brute.BruteForce, "steps", interrupted_at_b)
    done = groundswell("solve", PAPER, "--method", "brute", "--diffusion", "none", *PATIENT)
    assert done.code == 130
    assert {"a 0 yes", "b at least 7 no", "c 0 yes"} <= set(done.lines)


def test_the_ballots_are_saved_after_the_plan_and_after_diffusion(duel, tmp_path):
    planned, spread = tmp_path / "planned.soc", tmp_path / "spread.soc"
    saving = ("--save-after-plan", planned, "--save-after-diffusion", spread)
    assert groundswell("solve", duel, "--target", "Birch", "--unique", *saving, *PATIENT).code == 0
    assert gs.read(planned).rankings == {("Birch", "Ash"): 3, ("Ash", "Birch"): 1}
    assert gs.read(spread).rankings == {("Birch", "Ash"): 4}


def test_saving_never_overwrites_the_input(duel):
    before = duel.read_bytes()
    done = groundswell("solve", duel, "--target", "Birch", "--save-after-plan", duel)
    assert "overwrite the input" in done.refusal
    assert duel.read_bytes() == before


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--target", "Brich"], 'no candidate "Brich"; did you mean "Birch"?'),
        (["--target", "h"], 'fits several candidates: "Ash", "Birch"'),
        (["--target", 3], 'no candidate "3"'),
        (["--rule", "bord"], 'did you mean "borda"?'),
        (["--rule", "scores:3,2,1"], "3 places for 2 candidates"),
        (["--rule", "scores:1e999999999,0"], "too large"),
        (["--rule", "approval:0"], "approval needs a whole number"),
        (["--action", "add,remove"], 'no action "remove"'),
        (["--diffusion", "fast"], "choose from sync, optimistic"),
        (["--method", "magic"], 'no method "magic"'),
        (["--solver", "cplex"], 'no solver "cplex"'),
        (["--tie-break", "coin"], 'no tie-break "coin"'),
        (["--budget", -1], "budget must be a whole number from 0"),
        (["--time-limit", "nan"], "time limit must be 0 or more"),
        (["--threads", 0], "threads must be a whole number from 1"),
        (["--save-after-plan", "out.soc"], "needs one --target"),
        (["--target", 2, "--save-after-plan", "out.pdf"], 'cannot be saved as ".pdf"'),
        (["--target", 2, "--save-after-plan", "nowhere/out.soc"], 'no folder "nowhere"'),
    ],
)
def test_a_bad_option_gets_one_helpful_message(duel, options, cause):
    assert cause in groundswell("solve", duel, *options).refusal


def test_a_missing_file_is_named(tmp_path):
    assert "gone.soc" in groundswell("solve", tmp_path / "gone.soc").refusal


@pytest.mark.parametrize("command", ["solve", "diffuse"])
def test_names_stay_text(tmp_path, command):
    names = ["[bold]x[/]", "y\x1b[2J", ":smile:\nz"]
    (file := tmp_path / "names.toml").write_text(
        f"format = 1\ncandidates = {json.dumps(names)}\n"
        f"[groups.all.voters]\n{json.dumps(' > '.join(names))} = 1\n"
    )
    done = groundswell(command, file)
    assert done.code == 0, done.err
    assert "[bold]x[/] > y\\x1b[2J > :smile:\\nz" in done.out
    assert "\x1b" not in done.out + done.err
