"""What the functions of the API share: loading a problem, and finding its targets."""

from collections.abc import Iterable, Mapping
from typing import Any

from groundswell import formats
from groundswell.errors import InputError, unknown
from groundswell.formats.options import ReaderKeywords
from groundswell.keywords import given
from groundswell.model.election import find_candidate
from groundswell.scenario import Scenario, SettingKeywords
from groundswell.solvers.core.options import Options, SolvingKeywords

Target = str | int
"""A name, a unique part of one, or a number from 1."""


class ScenarioKeywords(SettingKeywords, ReaderKeywords, total=False):
    """What to solve, and how to read it."""


class SolveKeywords(ScenarioKeywords, SolvingKeywords, total=False):
    """What to solve, how to read it, and how to solve it."""


def load_scenario(source: object, /, **keywords: Any) -> Scenario:
    """A path, an election or a scenario, under these `ScenarioKeywords`."""
    for name in keywords.keys() - ScenarioKeywords.__annotations__:
        raise InputError(
            unknown("option", name, sorted(SolveKeywords.__annotations__.keys() - {name}))
        )
    if keywords.get("unique") not in (None, True, False):
        raise InputError(f"unique must be True or False, not {keywords['unique']!r}")
    loaded = formats.load(source, **given(keywords, ReaderKeywords))
    return Scenario.of(loaded).with_settings(**given(keywords, SettingKeywords))


def split_options(keywords: Mapping[str, Any]) -> tuple[Options, dict[str, Any]]:
    """The options among `SolveKeywords`, and the rest, which are for `load_scenario`."""
    rest = {key: keywords[key] for key in keywords.keys() - SolvingKeywords.__annotations__}
    return Options(**given(keywords, SolvingKeywords)), rest


def find_targets(scenario: Scenario, target: Target | Iterable[Target] | None) -> list[int]:
    """The indices of these targets in candidate order; None means every candidate."""
    if target is None:
        return list(range(scenario.size))
    queries: Any = target if is_several(target) else [target]
    return sorted({find_candidate(query, scenario.candidates) for query in queries})


def is_several(target: object) -> bool:
    return target is None or (isinstance(target, Iterable) and not isinstance(target, str))
