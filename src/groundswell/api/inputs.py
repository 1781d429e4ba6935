"""What the functions of the API share: loading a problem, and finding its targets."""

from collections.abc import Iterable, Mapping
from dataclasses import fields
from typing import Any

from groundswell import formats
from groundswell.errors import InputError, unknown
from groundswell.formats.options import ReaderOptions
from groundswell.formats.results import SETTINGS as SETTINGS
from groundswell.model.election import find_candidate
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options

Target = str | int
"""A name, a unique part of one, or a number from 1."""


def load_scenario(source: object, /, **keywords: Any) -> Scenario:
    """A path, an election or a scenario, under the `SETTINGS` among these keywords.

    The other keywords are the reader's. One that is None counts as not given.
    """
    known = [*SETTINGS, *(field.name for field in fields(ReaderOptions))]
    for name in keywords.keys() - known:
        solving = (field.name for field in fields(Options) if field.name != name)
        raise InputError(unknown("option", name, [*known, *solving]))
    keywords = given(keywords)
    if keywords.get("unique") not in (None, True, False):
        raise InputError(f"unique must be True or False, not {keywords['unique']!r}")
    settings = {name: keywords.pop(name) for name in SETTINGS if name in keywords}
    return Scenario.of(formats.load(source, **keywords)).with_settings(**settings)


def given(keywords: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in keywords.items() if value is not None}


def find_targets(scenario: Scenario, target: Target | Iterable[Target] | None) -> list[int]:
    """The indices of these targets in candidate order; None means every candidate."""
    if target is None:
        return list(range(scenario.size))
    queries: Any = target if is_several(target) else [target]
    return sorted({find_candidate(query, scenario.candidates) for query in queries})


def is_several(target: object) -> bool:
    return target is None or (isinstance(target, Iterable) and not isinstance(target, str))
