"""The command, or the Python call, that makes a report again."""

import os
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any

from groundswell.errors import InputError
from groundswell.rules import find_rule
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.results import Results


def reproduction(results: Results, file: str | None, targets: list[int]) -> str:
    """A shell command where one can say it all, and otherwise Python."""
    scenario = results.scenario
    names = [] if len(targets) == scenario.size else [scenario.candidates[t] for t in targets]
    keywords = {"target": names} if names else {}
    keywords |= _settings(scenario) | _options(results.options) | dict(results.reader)
    if file is not None and len(names) <= 1 and _has_named_rule(scenario):
        path = f"./{file}" if file.startswith("-") and file != "-" else file
        words = ["groundswell", "report", path, *_flags(keywords), "-o", "report.html"]
        return " ".join(map(_quoted, words))
    arguments = {name: repr(value) for name, value in keywords.items()}
    if not _has_named_rule(scenario):
        arguments["rule"] = "rule"
    source = "election" if file is None else repr(file)
    listing = ", ".join(f"{name}={text}" for name, text in arguments.items())
    return f'groundswell.report({source}, {listing}).save("report.html")'


def _settings(scenario: Scenario) -> dict[str, Any]:
    """Those that a scenario file may set otherwise are given even where they are the default."""
    settings: dict[str, Any] = {
        "rule": scenario.rule.name,
        "diffusion": scenario.diffusion.schedule,
        "action": scenario.action,
    }
    if scenario.rule.name == "irv":
        settings["tie_break"] = scenario.tie_break
    if scenario.unique or not scenario.plain:
        settings["unique"] = scenario.unique
    if scenario.diffusion.rounds is not None:
        settings["rounds"] = scenario.diffusion.rounds
    return settings


def _options(options: Options) -> dict[str, Any]:
    values = ((field, getattr(options, field.name)) for field in fields(options))
    return {f.name: value for f, value in values if value != f.default and f.name != "progress"}


def _has_named_rule(scenario: Scenario) -> bool:
    try:
        return find_rule(scenario.rule.name, scenario.tie_break) == scenario.rule
    except InputError:
        return False


def _flags(keywords: Mapping[str, Any]) -> Iterator[str]:
    for keyword, value in keywords.items():
        name = keyword.replace("_", "-")
        if isinstance(value, bool):
            yield f"--{name}" if value else f"--no-{name}"
        elif value is not None:
            for each in value if isinstance(value, list | tuple) else [value]:
                yield f"--{name}"
                yield str(each).removesuffix(".0") if isinstance(each, float) else str(each)


def _quoted(word: str) -> str:
    """Characters that a page cannot show are spelled as bytes, in the shell's $'...'."""
    if word.isprintable():
        return shlex.quote(word)
    return "$'" + "".join(f"\\x{byte:02x}" for byte in os.fsencode(word)) + "'"
