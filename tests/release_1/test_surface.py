"""A program written against release 1 keeps working. `surface.json` is what that release had."""

import json
from pathlib import Path

import pytest

from release_1.surface import exported, flags, json_keys

PINNED = json.loads(Path(__file__).with_name("surface.json").read_text())


@pytest.mark.parametrize("name", PINNED["names"])
def test_an_exported_name_keeps_its_arguments_and_members(name):
    then, now = PINNED["names"][name], exported(name)
    positional = then.get("positional", [])
    assert now.get("positional", [])[: len(positional)] == positional
    for part in ("keywords", "members"):
        assert set(then.get(part, [])) <= set(now.get(part, []))


@pytest.mark.parametrize("command", PINNED["flags"])
def test_a_command_keeps_its_flags(command):
    assert set(PINNED["flags"][command]) <= set(flags(command))


@pytest.mark.parametrize("label", PINNED["json"])
def test_json_keeps_its_keys(label):
    assert set(PINNED["json"][label]) <= set(json_keys(label))
