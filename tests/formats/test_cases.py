"""Small elections in the layouts that offices and programs write. See `cases/README.md`."""

import json
from pathlib import Path

import pytest

from command_line import groundswell

CASES = Path(__file__).with_name("cases")


def cases(name):
    listed = json.loads((CASES / name).read_text())
    return [pytest.param(case, id=" ".join([case["file"], *case["options"]])) for case in listed]


def by_ranking(ballots):
    return {tuple(ballot["ranking"]): ballot["voters"] for ballot in ballots}


@pytest.mark.parametrize("case", cases("expected.json"))
def test_inspect(case):
    done = groundswell("inspect", CASES / case["file"], *case["options"], "--json")
    if "refuse" in case:
        message = done.refusal.replace(str(CASES / case["file"]), "").lower()
        assert all(word.lower() in message for word in case["refuse"]), message
        assert not any(word in message for word in case.get("never", [])), message
    else:
        assert sorted(done.json["candidates"]) == sorted(case["candidates"])
        assert by_ranking(done.json["ballots"]) == by_ranking(case["ballots"])
        assert done.json["blank"] == case["blank"]


@pytest.mark.parametrize("case", cases("expected-diffuse.json"))
def test_diffuse(case):
    command = ["diffuse", CASES / case["file"], *case["options"]]
    answer = groundswell(*command, "--json").json
    assert answer["winners"] == case["winners"]
    if "groups" in case:
        assert {each["group"]: each["ranking"] for each in answer["states"][-1]} == case["groups"]
    assert all(word in groundswell(*command).out for word in case.get("mention", []))
