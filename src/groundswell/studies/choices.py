"""A rule or a process in a sweep: a name for the rows, and what to solve with."""

import inspect
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from groundswell.diffusion.custom import LinearProcess
from groundswell.errors import InputError
from groundswell.formats.scenarios import build_scenario
from groundswell.model.election import Election
from groundswell.rules import find_rule
from groundswell.scenario import Scenario
from groundswell.studies.files import digest

FOR_GROUPS = ("influence", "network", "arcs")
ELSEWHERE = {"schedule": "schedules", "adoption": "adoptions"}


@dataclass(frozen=True)
class Choice:
    name: str
    value: Any = field(compare=False)
    code: str = ""
    """A digest of a user's own code, so that a changed rule does not resume the old one's rows."""

    def __str__(self) -> str:
        return f"{self.name} ({self.code})" if self.code else self.name


def rule_choice(given: Any) -> Choice:
    rule = find_rule(given)
    if isinstance(given, str):
        return Choice(rule.name, rule.name)
    return Choice(rule.name, rule, _code_digest(rule))


def process_choice(given: Any) -> Choice:
    """A process, or a table with the keys of a scenario's [diffusion]."""
    keys = dict(given) if isinstance(given, Mapping) else {"process": given}
    for key in keys:
        if key in FOR_GROUPS:
            raise InputError(f"{key} needs groups: put it in a scenario, and list that in files")
        if key in ELSEWHERE:
            raise InputError(f"a sweep gives the {key} by its own key, {ELSEWHERE[key]}")
    own = keys.get("process")
    process = under_process(Election(("a", "b"), {(0, 1): 1}), keys).diffusion.process
    details = [f"{key}={keys[key]}" for key in sorted(keys) if key != "process"]
    code = _code_digest(own) if isinstance(own, LinearProcess) else ""
    return Choice(" ".join([process.name, *details]), keys, code)


def under_process(election: Election, keys: Mapping[str, Any]) -> Scenario:
    return build_scenario(groups={"all": {"ballots": election}}, diffusion=keys)


def distinct(choices: list[Choice]) -> list[Choice]:
    names = [choice.name for choice in choices]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f'two of these are called "{name}"; give each its own name=')
    return choices


def _code_digest(own: object) -> str:
    parts = [type(own).__qualname__, *map(_described, getattr(own, "__dict__", {}).values())]
    return digest(repr(parts).encode())


def _described(value: object) -> object:
    """What can be told of a value in any run: numbers, text, and functions' source and closures."""
    if not inspect.isfunction(value):
        return value if isinstance(value, int | float | str) else type(value).__qualname__
    source = repr((value.__code__.co_code, value.__code__.co_names))
    with suppress(OSError):
        source = inspect.getsource(value)
    held = [*(cell.cell_contents for cell in value.__closure__ or ()), *(value.__defaults__ or ())]
    held += value.__code__.co_consts
    return source, [each for each in held if isinstance(each, int | float | str)]
