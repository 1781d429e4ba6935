"""A sweep: every combination of some elections, settings, targets and methods."""

import os
import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import Any

from groundswell.errors import InputError
from groundswell.formats.scenarios.context import Context
from groundswell.formats.scenarios.reading import read_text
from groundswell.solvers.core.options import Options
from groundswell.studies.expansion import Expansion
from groundswell.studies.rows import Source
from groundswell.studies.runs import Run
from groundswell.studies.schema import SweepTable, validate

PAPER, REAL = "paper", "real"
QUICK_SAMPLES, QUICK_SECONDS = 3, 1.0

SweepSource = str | os.PathLike[str] | Mapping[str, Any]
"""The name of a shipped sweep, a TOML file, or a dictionary with that file's keys."""


@dataclass(frozen=True)
class Sweep:
    table: SweepTable
    runs: tuple[Run, ...]
    compared: frozenset[Source]
    """Those that get figures of each heuristic against the exact methods."""
    digests: dict[str, str]
    """Of each file that it reads."""

    @property
    def description(self) -> dict[str, Any]:
        """What decides the rows, as JSON. Two sweeps are the same when this is."""
        blocks = [
            block.model_dump(mode="json", exclude={"compare"}, exclude_none=True)
            for block in self.table.elections
        ]
        return {**self.table.model_dump(mode="json"), "elections": blocks, "files": self.digests}


def read_sweep(
    source: SweepSource,
    quick: bool = False,
    target: str | None = None,
    files: str | os.PathLike[str] | None = None,
    **options: Any,
) -> Sweep:
    """Its files are read, and its words checked, now.

    The target, and those of the solvers' options that are not None, replace the sweep's. `files`
    is the folder from which its paths start.
    """
    document, context = _document(source)
    if files is not None:
        if not Path(files).is_dir():
            raise InputError("no such folder; give the one with the ballot files", os.fspath(files))
        context.folder = Path(files)
    elif source == REAL:
        raise InputError(f'the sweep "{REAL}" needs a folder of ballot files: give --files DIR')
    table = validate(document, context)
    if quick:
        _shorten(table)
    if target is not None:
        table.replace_key("targets", [str(target)])
    _replace_options(table, {key: value for key, value in options.items() if value is not None})
    expansion = Expansion(table, context)
    return Sweep(table, tuple(expansion.runs), frozenset(expansion.compared), expansion.digests)


def _document(source: SweepSource) -> tuple[Mapping[str, Any], Context]:
    if isinstance(source, Mapping):
        return dict(source), Context()
    shipped = f'the word "{PAPER}" or "{REAL}"'
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a sweep is a TOML file, a dictionary or {shipped}, not {source!r:.60}")
    name = os.fspath(source)
    file = Path(__file__).with_name(f"{name}.toml") if name in (PAPER, REAL) else Path(name)
    if not file.exists():
        raise InputError(f"no such file; give a TOML sweep, or {shipped}", name)
    context = Context(name, read_text(file), file.parent)
    try:
        return tomllib.loads(context.text), context
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        raise InputError(f"not valid TOML: {error}", name, int(line[1]) if line else None) from None


def _shorten(table: SweepTable) -> None:
    table.time_limit = min(table.time_limit or inf, QUICK_SECONDS)
    for block in table.elections:
        block.samples = min(block.samples, QUICK_SAMPLES if block.compare else 1)
        if block.time_limit is not None:
            block.time_limit = min(block.time_limit or inf, QUICK_SECONDS)


def _replace_options(table: SweepTable, given: dict[str, Any]) -> None:
    Options(**given)  # checks them
    for key, value in given.items():
        if key == "time_limit":
            table.replace_key(key, 0.0 if value == inf else float(value))
        else:
            setattr(table, key, value if key == "solver" else int(value))
