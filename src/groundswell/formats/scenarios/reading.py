"""The ways in: a file, the name of a shipped scenario, or keywords."""

import os
import re
import tomllib
from collections.abc import Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, TypedDict, Unpack

from groundswell.errors import InputError, unknown
from groundswell.formats.source import opened
from groundswell.keywords import spelled_out
from groundswell.rules.rule import Rule
from groundswell.scenario import Probability, Scenario

SHIPPED = Path(__file__).with_name("shipped")
OWN_FORMAT = ("format", "scenario")
"""The one reader option that is not meant for a scenario's ballot files."""


def shipped_scenarios() -> dict[str, Path]:
    """The file of each scenario that runs by name.

    Returns
    -------
    dict
        From the name to the path.

    Examples
    --------
    >>> import groundswell as gs
    >>> gs.shipped_scenarios()["ages"].name
    'ages.toml'
    """
    return {path.stem: path for path in sorted(SHIPPED.glob("*.toml"))}


def read_scenario(path: str | os.PathLike[str], **reader_options: Any) -> Scenario:
    """Read a TOML file, or a shipped scenario by name. The options apply to its ballot files."""
    name, file = str(path), Path(path)
    if not file.exists() and not file.suffix:
        if name not in shipped_scenarios():
            cause = unknown("file or shipped scenario", name, shipped_scenarios())
            raise InputError(cause)
        file = shipped_scenarios()[name]
    notes: list[str] = []
    text = read_text(file, reader_options.get("encoding"), notes)
    return parse_scenario(text, name, file.parent, reader_options, notes)


def parse_scenario(
    text: str, name: str, folder: Path, reader_options: Mapping[str, Any], notes: Sequence[str] = ()
) -> Scenario:
    """The scenario in this TOML text, whose paths start from `folder`."""
    from groundswell.formats.scenarios.assembly import assemble
    from groundswell.formats.scenarios.context import Context

    try:
        document = tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        raise InputError(f"not valid TOML: {error}", name, line and int(line[1])) from None
    passed_on = {key: value for key, value in reader_options.items() if (key, value) != OWN_FORMAT}
    return assemble(document, Context(name, text, folder, passed_on, list(notes)))


class TableKeywords(TypedDict, total=False):
    """The other top-level keys of a scenario file."""

    format: int
    rule: str | Rule
    tie_break: str
    unique: bool
    turnout: Probability
    confidence: Probability
    diffusion: Mapping[str, Any]
    campaign: Mapping[str, Any]
    sampling: Mapping[str, Any] | None


@spelled_out()
def build_scenario(
    *,
    groups: Mapping[Any, Any],
    candidates: Sequence[str] | None = None,
    **settings: Unpack[TableKeywords],
) -> Scenario:
    """Build a scenario from the keys of a scenario file, with dictionaries for its tables.

    Parameters
    ----------
    groups, candidates, **settings
        The top-level keys. Where a file names another file, an object may stand instead: `ballots`
        may be an election, and `network` a NetworkX graph or rows of (source, target[, weight[,
        probability]]). `rule` and `process` may be one's own.

    Returns
    -------
    Scenario

    Raises
    ------
    InputError
        It names the key at fault.

    Examples
    --------
    >>> import groundswell as gs
    >>> groups = {"young": {"voters": {"a>b": 3}, "turnout": 0.5}, "old": {"voters": {"b>a": 2}}}
    >>> gs.build_scenario(groups=groups, candidates=["a", "b"]).turnout
    {'young': 0.5, 'old': 1.0}
    """
    from groundswell.formats.scenarios.assembly import assemble
    from groundswell.formats.scenarios.context import Context

    return assemble({"groups": groups, "candidates": candidates, **settings}, Context())


def read_text(file: Path, encoding: str | None = None, notes: list[str] | None = None) -> str:
    """The text in whichever encoding the file has. A guess at it is added to `notes`."""
    try:
        with opened(str(file), encoding) as source, source.text() as stream:
            if notes is not None:
                notes += [f"{file.name}: {note}" for note in source.notes]
            return stream.read().rstrip("\x00\x1a")
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", str(file)) from None
    except InputError as error:
        raise type(error)(error.cause, str(file), error.line) from None
