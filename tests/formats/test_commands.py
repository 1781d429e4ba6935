"""`inspect` and `convert`."""

import json
from pathlib import Path

import pytest

import groundswell as gs
from ballot_files import ELECTION, TEXTS, ballots, read
from groundswell.cli.app import run

MARKED = "id,Rank 1,Rank 2,Rank 3\n1,b,,\n2,a,a,\n3,undervote,,\n4,c,overvote,a\n5,,c,\n6,d,,\n"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "marked.csv").write_text(MARKED)
    (tmp_path / "chair.blt").write_text(TEXTS["blt"], encoding="utf-8")
    return lambda *arguments: (run(arguments), *capsys.readouterr())


def test_inspect_as_json(command):
    code, out, _ = command("inspect", "marked.csv", "--json", "--ignore", "d")
    document = json.loads(out)
    assert (code, document["candidates"], document["voters"], document["blank"]) == (
        0,
        [*"bac"],
        4,
        2,
    )
    assert document["ballots"] == [
        {"ranking": ["c"], "voters": 2},
        {"ranking": ["b"], "voters": 1},
        {"ranking": ["a"], "voters": 1},
    ]
    assert document["repaired"] == {"overvote": 1, "repeated candidate": 1, "skipped rank": 1}
    assert document["no_mark"] == ["undervote", "d"]


def test_inspect_says_all_that_was_set_aside(command):
    _, out, _ = command("inspect", "marked.csv")
    for words in [
        "4 candidates, 5 voters",
        "1 blank ballot",
        "1 ballot with an overvote",
        'not used: "id"',
    ]:
        assert words in out


def test_inspect_lists_a_scenarios_groups(command):
    document = json.loads(command("inspect", "ages", "--json")[1])
    assert sum(group["voters"] for group in document["groups"]) == document["voters"]
    assert {ballot["group"] for ballot in document["ballots"]} == {
        g["name"] for g in document["groups"]
    }


def test_names_stay_text_on_screen(command, tmp_path):
    (tmp_path / "odd.csv").write_text(
        "Rank 1,Rank 2,\x1b[2Jid\n[bold],\x1b[31mred,1\n=1+1,[/x],2\n"
    )
    _, out, err = command("inspect", "odd.csv")
    assert "\x1b" not in out + err
    assert all(name in out for name in ["[bold]", r"\x1b[31mred", "=1+1", "[/x]"])


def test_a_damaged_file_exits_2_with_one_message(command, tmp_path):
    (tmp_path / "bad.abif").write_text("3: a>b\n-1: b>a\n")
    assert command("inspect", "bad.abif") == (
        2,
        "",
        "Error: bad.abif, line 2: the count -1 is negative\n",
    )


@pytest.mark.parametrize("output", ["out.soi", "out.csv"])
def test_convert(command, output):
    assert command("convert", "chair.blt", "-o", output)[:2] == (0, "")
    assert gs.read(output) == ELECTION


def test_convert_to_standard_output(command):
    _, out, _ = command("convert", "chair.blt", "-o", "-", "--to", "csv")
    assert out.splitlines()[2] == "3,Ana Pérez,Bo,Cy O'Neil,Dee"


def test_convert_does_not_overwrite_the_ballots_as_marked(command, tmp_path):
    assert command("convert", "marked.csv", "-o", "./marked.csv")[0] == 2
    assert (tmp_path / "marked.csv").read_text() == MARKED


def test_reader_options_are_saved_with_a_result_for_verify(command, tmp_path):
    options = ["--ignore", "d", "--rank-columns", "2-3", "--method", "brute", "--json"]
    _, out, _ = command("solve", "marked.csv", "--target", "c", *options)
    (tmp_path / "result.json").write_text(out)
    assert json.loads(out)["candidates"] == [*"bac"]
    assert command("verify", "marked.csv", "result.json")[0] == 0


def test_inspect_lists_the_contests(command):
    export = str(Path(__file__).with_name("cases") / "dominion" / "batches.zip")
    assert "Clerk (id 2)" in command("inspect", export, "--contest", "Mayor")[1]
    document = json.loads(command("inspect", export, "--contest", "Mayor", "--json")[1])
    assert (document["contest"], document["contests"][1]) == ("Mayor", {"name": "Clerk", "id": "2"})


def test_top_cuts_ballots_but_in_inspect_only_its_list(command):
    def lengths(*arguments):
        document = json.loads(command(*arguments, "chair.blt", "--json")[1])
        ballots = document["ballots"] if "ballots" in document else document["states"][0]
        return {len(ballot["ranking"]) for ballot in ballots}

    assert lengths("inspect", "--top", "1") == {1, 2, 4}
    assert lengths("inspect", "--top-choices", "2") == lengths("diffuse", "--top", "2") == {1, 2}


def test_top_cuts_an_election_and_a_scenario(tmp_path):
    assert ballots(gs.read(ELECTION, top=1)) == {"Ana Pérez": 3, "Bo": 2, "Cy O'Neil": 2, "Dee": 1}
    (tmp_path / "old.abif").write_text("2: a>b>c\n")
    text = '[groups.old]\nballots = "old.abif"\n[groups.new.voters]\n"c>b>a" = 1\n'
    assert {ballot for _, ballot in read(tmp_path, text, "a.toml", top=1).society} == {(0,), (2,)}


def test_verify_reads_the_ballots_as_the_saved_result_did(command):
    export = str(Path(__file__).with_name("cases") / "ess" / "two-contests.xlsx")
    options = ["--contest", "Mayor", "--skipped-ranks", "0", "--repeats", "stop", "--top", "2"]
    solving = [
        "--diffusion",
        "none",
        "--rule",
        "plurality",
        "--target",
        "Birch",
        "--method",
        "brute",
    ]
    Path("result.json").write_text(command("solve", export, *options, *solving, "--json")[1])
    saved = json.loads(Path("result.json").read_text())["reader"]
    assert saved == {"contest": "Mayor", "skipped_ranks": 0, "repeats": "stop", "top": 2}
    assert command("verify", export, "result.json")[0] == 0


@pytest.mark.parametrize(
    ("row", "extension", "kind"),
    [("a>b>c", "soc", "soc"), ("a>b>c", "toc", "soc"), ("a", "soc", "soi"), ("a", "toc", "toc")],
)
def test_convert_writes_the_type_that_the_ballots_have(command, row, extension, kind):
    Path("in.abif").write_text(f"1: c>b>a\n1: {row}\n")
    _, _, err = command("convert", "in.abif", "-o", f"out.{extension}")
    assert f"# DATA TYPE: {kind}\n" in Path(f"out.{extension}").read_text()
    assert (f"type is {kind}" in err) == (kind != extension)
