"""RCTab configs: against RCTab's own counts, and on small ones of our own."""

import json

import pytest

import groundswell as gs
from ballot_files import ballots, workbook
from command_line import groundswell
from support import ROOT

CONFIGS = sorted((ROOT.parent / "shared" / "cast-vote-records").glob("*/*_config.json"))
ABSENT = pytest.mark.skip("RCTab's files are not in ../shared/cast-vote-records")
ANOTHER_COUNT = {
    "test_set_overvote_delimiter": "exhaustIfMultipleContinuing",
    "unisyn_xml_cdf_city_coroner": "tiebreakMode",
    "unisyn_xml_cdf_city_mayor": "tiebreakMode",
}
"""Where a rule that we cannot state changes the last round, and the name of that rule."""


def case(path):
    marks = [pytest.mark.slow] if "minneapolis" in path.name else []
    return pytest.param(path, id=path.parent.name, marks=marks)


@pytest.mark.parametrize("config", [*map(case, CONFIGS)] or [pytest.param(None, marks=ABSENT)])
def test_the_count_has_rctabs_last_round(config):
    report = config.with_name(f"{config.parent.name}_expected_detailed_report.json")
    official, election = json.loads(report.read_text()), gs.read(config)
    warnings = " ".join(election.reading.warnings)
    assert election.voters + election.blank == int(official["summary"]["totalNumBallots"])
    if (seats := official["summary"]["numWinners"]) > 1:
        assert f"{seats} seats" in warnings
    elif config.parent.name in ANOTHER_COUNT:
        assert ANOTHER_COUNT[config.parent.name] in warnings
    else:
        last = {name: int(n) for name, n in official["results"][-1]["tally"].items() if int(n)}
        rounds = gs.count(election).rounds
        assert last in [{name: n for name, n in each.tally.items() if n} for each in rounds]


def config(folder, rows, source=(), **rules):
    (folder / "cvr.xlsx").write_bytes(
        workbook(A="id,1,2,3,4\n" + "\n".join(f"7,{row}" for row in rows))
    )
    keys = {"provider": "ess", "filePath": "cvr.xlsx", "firstVoteColumnIndex": "2"}
    keys |= {"firstVoteRowIndex": 2, "undeclaredWriteInLabel": "UWI", "overvoteDelimiter": "|"}
    document = {
        "cvrFileSources": [keys | dict(source)],
        "candidates": [{"name": "Al", "aliases": ["A"]}, {"name": "Bea", "code": "B"}]
        + [{"name": name, "excluded": name == "X"} for name in ("C", "D", "X")],
        "rules": {"overvoteRule": "exhaustImmediately", "maxSkippedRanksAllowed": "1"} | rules,
    }
    (folder / "config.json").write_text(json.dumps(document))
    return folder / "config.json"


@pytest.mark.parametrize(
    ("row", "rules", "ranking"),
    [
        ("A,B", {}, "Al>Bea"),
        ("A,,B", {}, "Al>Bea"),
        ("A,,,B", {}, "Al"),
        ("A,UWI,X,B", {}, "Al>Bea"),
        ("A,C|UWI,B", {}, "Al"),
        ("A,C|X,B", {"overvoteRule": "alwaysSkipToNextRank"}, "Al>Bea"),
        ("A,C|X", {"overvoteRule": "exhaustIfMultipleContinuing"}, "Al>C"),
        ("A,Al,B", {"exhaustOnDuplicateCandidate": True}, "Al"),
        ("A,A,B", {"maxRankingsAllowed": "2"}, "Al"),
        ("A,,,B", {"treatBlankAsUndeclaredWriteIn": True}, "Al>Bea"),
    ],
)
def test_a_configs_names_and_rules(tmp_path, row, rules, ranking):
    election = gs.read(config(tmp_path, [row], **rules))
    assert (ballots(election), election.candidates) == ({ranking: 1}, ("Al", "Bea", "C", "D"))


def test_an_option_stands_above_the_config_with_a_note(tmp_path):
    election = gs.read(config(tmp_path, ["A,,,B"]), skipped_ranks=2)
    assert ballots(election) == {"Al>Bea": 1} and "--skipped-ranks" in election.reading.notes[0]


def test_a_tie_by_candidate_order_eliminates_the_later_one(tmp_path):
    count = gs.count(
        config(
            tmp_path, ["A", "A", "B,C", "C,B", "D,B", "D,C", "D"], tiebreakMode="useCandidateOrder"
        )
    )
    assert list(count.rounds[0].eliminated) == ["C"]


def test_a_name_that_the_config_lacks_is_an_error(tmp_path):
    with pytest.raises(gs.InputError, match='no candidate "Bae"; did you mean "Bea"'):
        gs.read(config(tmp_path, ["A,Bae"]))


@pytest.mark.parametrize("command", ["count", "margin", "diffuse", "inspect"])
def test_a_rule_that_we_cannot_state_heads_the_answer(tmp_path, command):
    path = config(
        tmp_path, ["A", "A", "B"], overvoteRule="exhaustIfMultipleContinuing", numberOfWinners=2
    )
    top = " ".join(groundswell(command, path).lines[:6])
    assert "2 seats" in top and "exhaustIfMultipleContinuing" in top
