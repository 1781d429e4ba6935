"""Hashes that tell one problem from another, and are the same in every process and release.

A part is hashed through its dataclasses' fields, so a new setting is covered without being listed
here. A field at its default is left out, so adding one keeps the hashes of older problems.
"""

import json
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, fields, is_dataclass
from enum import Enum
from hashlib import sha256
from numbers import Number

import numpy as np

from groundswell.errors import InputError
from groundswell.scenario import Scenario

_PART_OF = {"groups": "ballots", "actions": "action", "listed": "listed moves"}


def identity(scenario: Scenario) -> dict[str, str]:
    """A hash for each part of a scenario, under the name that a user knows it by."""
    return {
        _PART_OF.get(name, name.replace("_", "-")): digest(value)
        for name, value in _settings(scenario).items()
    }


def digest(value: object) -> str:
    return sha256(json.dumps(_plain(value), sort_keys=True).encode()).hexdigest()[:32]


def _settings(instance: object) -> dict[str, object]:
    assert is_dataclass(instance)
    values = ((field, getattr(instance, field.name)) for field in fields(instance) if field.compare)
    return {
        field.name: value
        for field, value in values
        if field.default is MISSING or _plain(value) != _plain(field.default)
    }


def _plain(value: object) -> object:
    """The value as JSON holds it. The order of a mapping does not count."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, Number | Enum):
        return str(value)
    if isinstance(value, Mapping):
        return sorted((_plain(pair) for pair in value.items()), key=json.dumps)
    if isinstance(value, Sequence):
        return [_plain(item) for item in value]
    if isinstance(value, type) and value.__module__.startswith("groundswell."):
        return value.__name__
    if is_dataclass(value) and type(value).__module__.startswith("groundswell."):
        settings = {name: _plain(item) for name, item in _settings(value).items()}
        return {"": type(value).__name__, **settings}
    raise InputError(
        "a checkpoint cannot be used with a rule or process of your own: "
        "it could not tell whether that code has changed"
    )
