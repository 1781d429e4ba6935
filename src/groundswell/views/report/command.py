"""The command, or the Python call, that makes a page again."""

import os
import shlex
from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any

from groundswell.counting import Count
from groundswell.errors import InputError
from groundswell.formats.box import FullReading
from groundswell.rules import find_rule
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.solvers.results import Results
from groundswell.views.report.wording import file_name

LOCAL_OPTIONS = ("progress", "checkpoint", "scheduler")
"""They belong to one machine, and change no answer."""


def report_command(results: Results, file: str | None, targets: list[int]) -> str:
    scenario = results.scenario
    names = [] if len(targets) == scenario.size else [scenario.candidates[t] for t in targets]
    keywords = ({"target": names} if names else {}) | _keywords(results)
    return _command("report", scenario, file, keywords)


def margin_command(margin: Results) -> str:
    return _command("margin", margin.scenario, margin.scenario.reading.file, _keywords(margin))


def count_command(count: Count) -> str:
    scenario = count.scenario
    keywords = {k: v for k, v in _settings(scenario).items() if k in ("rule", "tie_break")}
    return _command("count", scenario, scenario.reading.file, keywords | dict(count.reader))


def _command(verb: str, scenario: Scenario, file: str | None, keywords: Mapping[str, Any]) -> str:
    """A shell command where one can say it all, and otherwise Python."""
    if file:
        file, keywords = file_name(file), {**keywords, **_reader(scenario, keywords)}
    simple = len(keywords.get("target", ())) <= 1 and not isinstance(scenario.turnout, dict)
    if file and simple and _has_named_rule(scenario):
        path = f"./{file}" if file.startswith("-") and file != "-" else file
        words = ["groundswell", verb, path, *_flags(keywords), "-o", f"{verb}.html"]
        return " ".join(map(_quoted, words))
    arguments = {name: repr(value) for name, value in keywords.items()}
    if not _has_named_rule(scenario):
        arguments["rule"] = "rule"
    listing = ", ".join(f"{name}={text}" for name, text in arguments.items())
    call = f"groundswell.{verb}({repr(file) if file else 'election'}, {listing})"
    return f'{call if verb == "report" else f"groundswell.page({call})"}.save("{verb}.html")'


def _keywords(results: Results) -> dict[str, Any]:
    return _settings(results.scenario) | _options(results.options) | dict(results.reader)


def _reader(scenario: Scenario, known: Mapping[str, Any]) -> dict[str, Any]:
    """The options of an election that was read before the call, and so are not among its own."""
    if not isinstance(scenario.reading, FullReading):
        return {}
    used = vars(scenario.reading.options).items()
    return {name: value for name, value in used if name not in known and value not in (None, ())}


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
    if scenario.turnouts:
        settings["turnout"] = scenario.turnout
    if scenario.diffusion.adoption < 1:
        settings["adoption"] = float(scenario.diffusion.adoption)
    if scenario.by_chance or scenario.sampling is not None:
        settings["chance"] = float(scenario.chance)
    return settings


def _options(options: Options) -> dict[str, Any]:
    values = ((field, getattr(options, field.name)) for field in fields(options))
    return {
        f.name: value for f, value in values if value != f.default and f.name not in LOCAL_OPTIONS
    }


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
        elif keyword == "rank_columns" and not isinstance(value, str):
            yield from (f"--{name}", ",".join(map(str, value)))
        elif value is not None:
            for each in value if isinstance(value, list | tuple) else [value]:
                yield f"--{name}"
                yield str(each).removesuffix(".0") if isinstance(each, float) else str(each)


def _quoted(word: str) -> str:
    """Characters that a page cannot show are spelled as bytes, in the shell's $'...'."""
    if word.isprintable():
        return shlex.quote(word)
    return "$'" + "".join(f"\\x{byte:02x}" for byte in os.fsencode(word)) + "'"
