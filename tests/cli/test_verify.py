import json

import pytest

import groundswell as gs
from command_line import PAPER, STORED, groundswell
from support import REFERENCE

FORMAT_1 = STORED / "format-1.json"
CAB, CBA, BCA, ACB = (list(ranking) for ranking in ("cab", "cba", "bca", "acb"))


def move(source, destination, voters):
    return {"from": source, "to": destination, "voters": voters}


@pytest.fixture
def verify(tmp_path):
    """Verify a document, or the stored results with changes to them and to b's result."""

    def verified(document=None, *, file=PAPER, top=(), **changes):
        if document is None:
            document = json.loads(FORMAT_1.read_text()) | dict(top)
            if changes:
                document["results"][1] |= changes
        content = document if isinstance(document, bytes) else json.dumps(document).encode()
        (tmp_path / "plans.json").write_bytes(content)
        return groundswell("verify", file, tmp_path / "plans.json")

    return verified


@pytest.mark.parametrize(
    ("file", "stored"),
    [
        (PAPER, "format-1.json"),
        (PAPER, "format-1-optimistic.json"),
        (PAPER, "format-1-margin.json"),
        (REFERENCE / "scenarios" / "turnout.toml", "format-1-scenario.json"),
    ],
)
def test_files_of_format_1_keep_opening(file, stored):
    """These were written by version 0.1.0. Users have such files: never write them anew."""
    document = groundswell("verify", file, STORED / stored, "--json").json
    saved = json.loads((STORED / stored).read_text())["results"]
    assert document["valid"]
    assert [check["cost"] for check in document["checks"]] == [result["cost"] for result in saved]


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"cost": 29, "lower_bound": 29}, "mispriced: it costs 30, not 29"),
        ({"cost": 31}, "mispriced"),
        ({"moves": []}, "mispriced: it costs 0"),
        ({"moves": [], "cost": 0, "lower_bound": 0}, "loses: it elects a, c"),
        ({"moves": [move(CAB, CBA, 30)]}, "loses"),
        ({"moves": [move(CBA, BCA, 30)]}, "illegal: the plan takes 30 voters"),
        ({"moves": [move(CAB, ACB, 30)]}, "illegal: shift cannot turn"),
        ({"moves": [move(None, BCA, 30)]}, "illegal"),
        ({"moves": [move(CAB, None, 30)]}, "illegal"),
        ({"moves": [move(CAB, CBA, 31), move(CAB, CBA, -1)]}, "illegal"),
        ({"moves": [move(CAB, CBA, 29.5)]}, "illegal"),
        ({"moves": [move(CAB, ["b", "b", "c"], 30)]}, "names a candidate twice"),
        ({"moves": [move(CAB, ["z"], 30)]}, 'no candidate "z"'),
        ({"moves": [move(CAB, [], 30)]}, "blank ballot"),
        ({"target": "z"}, 'no candidate "z"'),
        ({"winners": ["b"]}, "elects a, b, c, not b"),
        ({"lower_bound": 31}, "lower bound of 31"),
        ({"status": "infeasible"}, "yet there is a cost"),
        ({"cost": None}, "moves, but no cost"),
        ({"top": {"diffusion": "none"}}, "loses"),
        ({"top": {"unique": True}}, "a: FAILED"),
        ({"top": {"budget": 29}}, "passes the budget"),
        ({"top": {"voters": 145}}, "for 145 voters, and there are 146"),
    ],
)
def test_a_false_result_exits_1(verify, changes, fault):
    done = verify(**changes)
    assert (done.code, done.err) == (1, "")
    assert fault in done.out


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ({"document": b""}, "line 1: this is not JSON"),
        ({"document": FORMAT_1.read_bytes()[:400]}, "this is not JSON"),
        ({"document": b"\x89PNG\r\n\x1a\n\xff\xfe"}, "this is not JSON"),
        ({"document": b"[" * 100_000}, "this is not JSON"),
        ({"document": b"9" * 5_000}, "this is not JSON"),
        ({"document": [1]}, 'no "results" key'),
        ({"top": {"format": 2}}, "upgrade Groundswell"),
        ({"top": {"results": 7}}, "results: input should be a valid list"),
        ({"top": {"rule": "bord"}}, 'no rule "bord"'),
        ({"top": {"unique": "no"}}, "unique: input should be a valid boolean"),
        ({"top": {"reader": {"overvotes": "keep"}}}, "reader: no way to treat overvotes"),
        ({"top": {"candidates": ["x", "y"]}}, "other candidates"),
        ({"cost": "30"}, "results[1].cost: input should be a number"),
        ({"moves": [move(CAB, CBA, True)]}, "results[1].moves[0].voters"),
        ({"moves": [{"from": CAB, "voters": 1}]}, "results[1].moves[0].to: field required"),
        ({"order": [5]}, "results[1].order[0]: input should be"),
    ],
)
def test_a_damaged_file_exits_2_and_is_named(verify, damage, cause):
    message = verify(**damage).refusal
    assert "plans.json" in message
    assert cause in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_a_windows_shell_opens(verify, encoding):
    assert verify(FORMAT_1.read_text().encode(encoding)).code == 0


def test_a_plan_written_by_hand_needs_only_its_target_cost_and_moves(verify):
    moves = json.loads(FORMAT_1.read_text())["results"][1]["moves"]
    assert verify({"results": [{"target": "b", "cost": 30, "moves": moves}]}).lines[3:] == [
        "b: the plan is legal, costs 30 and wins."
    ]


def test_an_order_that_cannot_be_followed_is_refused(verify):
    document = json.loads((STORED / "format-1-optimistic.json").read_text())
    document["results"][0]["order"].pop()
    assert "a type can still move" in verify(document).out


@pytest.mark.parametrize(
    ("claim", "fault"),
    [
        ({"margin": 0, "lower_bound": 0}, "the margin is given as 0, but the replays show"),
        ({"margin": 99}, "the margin is given as 99"),
        ({"margin": None}, "the margin is given as unknown"),
        ({"results": []}, "no challenger has a plan"),
        ({"lower_bound": 99}, "a lower bound of 99"),
        ({"winners": ["a", "c"], "margin": 0, "lower_bound": 0}, "it is not a and c who wins"),
        ({"winners": ["z"]}, "it is not z who wins"),
    ],
)
def test_a_false_margin_exits_1(verify, claim, fault):
    done = verify(json.loads((STORED / "format-1-margin.json").read_text()) | claim)
    assert (done.code, fault in done.out) == (1, True)


@pytest.mark.parametrize("diffusion", ["none", "sync", "optimistic", "pessimistic"])
def test_a_margin_of_0_is_verified(verify, diffusion):
    found = groundswell("margin", PAPER, "--diffusion", diffusion, "--time-limit", 0, "--json").json
    assert (found["margin"], verify(found).code) == (0, 0)


def test_a_move_in_an_unknown_group_is_illegal(verify):
    document = json.loads((STORED / "format-1-scenario.json").read_text())
    document["results"][0]["moves"][0]["group"] = "others"
    done = verify(document, file=REFERENCE / "scenarios" / "turnout.toml")
    assert (done.code, 'no group "others"' in done.out) == (1, True)


@pytest.mark.parametrize(
    "options",
    [
        "--rule irv --tie-break any --unique --action replace",
        "--rule scores:2.5,1,0 --action add,delete --diffusion pessimistic",
        "--rule maximin --action swap --diffusion optimistic --rounds 1",
        "--rule condorcet --action delete --budget 0",
        "--overvotes skip --diffusion none",
    ],
)
def test_what_solve_saves_is_all_that_verify_needs(verify, tmp_path, options):
    names = "".join(f"# ALTERNATIVE NAME {n}: {name}\n" for n, name in enumerate("abc", 1))
    (file := tmp_path / "tied.toi").write_text(f"{names}2: 1,2,3\n1: 2\n1: {{1,2}},3\n")
    solved = groundswell("solve", file, *options.split(), "--method", "brute", "--json").json
    done = verify(solved, file=file)
    assert done.code == 0, done
    assert gs.verify(file, solved).checks[2].cost == solved["results"][2]["cost"]
