"""A sweep: every combination of some elections, settings, targets and methods."""

import os
import re
import tomllib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import inf, prod
from pathlib import Path
from typing import Any, NamedTuple

from groundswell import formats
from groundswell.errors import InputError
from groundswell.formats.scenarios.context import Context
from groundswell.formats.scenarios.reading import read_text
from groundswell.limits import Limit
from groundswell.model.election import Election, find_candidate
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.studies.cultures import candidate_names
from groundswell.studies.files import file_digest, find_files
from groundswell.studies.rows import Row
from groundswell.studies.runs import Run
from groundswell.studies.schema import BORDA_LAST, EVERYONE, ElectionsTable, SweepTable, validate

PAPER = "paper"
QUICK_SAMPLES, QUICK_SECONDS = 3, 1.0
RUNS = Limit(1_000_000, "runs in a sweep")


class Source(NamedTuple):
    """A culture at one size, or a file."""

    culture: str
    file: str
    candidates: int
    voters: int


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
        drawing_only = {"elections": {"__all__": {"compare"}}}
        return {**self.table.model_dump(mode="json", exclude=drawing_only), "files": self.digests}


def source_of(row: Row) -> Source:
    return Source(row.culture, row.file, row.candidates, row.voters)


def read_sweep(
    path: str | os.PathLike[str], quick: bool = False, target: str | None = None, **options: Any
) -> Sweep:
    """The sweep in a TOML file, or the paper's. Its files are read, and its words checked, now.

    The target, and those of the solvers' options that are not None, replace the file's.
    """
    name = os.fspath(path)
    file = Path(__file__).with_name("paper.toml") if name == PAPER else Path(name)
    if not file.exists():
        raise InputError(f'no such file; give a TOML sweep, or the word "{PAPER}"', name)
    context = Context(name, read_text(file), file.parent)
    try:
        table = validate(tomllib.loads(context.text), context)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r"at line (\d+)", str(error))
        raise InputError(f"not valid TOML: {error}", name, int(line[1]) if line else None) from None
    if quick:
        table.time_limit = min(table.time_limit or inf, QUICK_SECONDS)
        for block in table.elections:
            block.samples = min(block.samples, QUICK_SAMPLES if block.compare else 1)
    if target is not None:
        table.targets = [str(target)]
    return _Expansion(_with_options(table, options), context).sweep()


def _with_options(table: SweepTable, options: dict[str, Any]) -> SweepTable:
    given = {key: value for key, value in options.items() if value is not None}
    if (limit := Options(**given).time_limit) and "time_limit" in given:
        given["time_limit"] = 0 if limit == inf else limit
    return SweepTable.model_validate({**table.model_dump(exclude_defaults=True), **given})


class _Expansion:
    def __init__(self, table: SweepTable, context: Context) -> None:
        self.table, self.context = table, context
        self.scenarios: dict[Source, Scenario] = {}
        self.digests: dict[str, str] = {}
        self.runs: list[Run] = []

    def sweep(self) -> Sweep:
        samples: dict[Source, int] = {}
        compared = set()
        for index, block in enumerate(self.table.elections):
            with self.context.at("elections", index):
                for source in self._sources(block):
                    samples[source] = max(block.samples, samples.get(source, 0))
                    compared |= {source} if block.compare else set()
        for source, count in samples.items():
            self._add_runs(source, count)
        return Sweep(self.table, tuple(self.runs), frozenset(compared), self.digests)

    def _sources(self, block: ElectionsTable) -> Iterator[Source]:
        RUNS.check(len(block.cultures) * len(block.candidates) * len(block.voters))
        for culture, candidates, voters in product(block.cultures, block.candidates, block.voters):
            yield Source(culture, "", candidates, voters)
        for pattern in block.files:
            for name, path in find_files(pattern, self.context.folder.resolve()).items():
                if name in self.digests:
                    raise InputError(f'the file "{name}" is in the sweep twice')
                scenario = Scenario.of(formats.read(path, **block.reader))
                source = Source("", name, scenario.size, scenario.voters)
                self.scenarios[source] = scenario
                self.digests[name] = file_digest(path, scenario)
                yield source

    def _add_runs(self, source: Source, samples: int) -> None:
        table, scenario = self.table, self.scenarios.get(source)
        own = scenario or _defaults(source.candidates)
        axes: list[Sequence[Any]] = [
            range(table.seed, table.seed + min(samples, RUNS.most + 1)),
            table.rules or [own.rule.name],
            table.actions or [own.action],
            table.schedules or [own.diffusion.schedule],
            self._targets(source, own.candidates),
            table.methods,
        ]
        RUNS.check(len(self.runs) + prod(map(len, axes)), self.context.file)
        settings = table.model_dump(include={"tie_break", "unique", "rounds"})
        for seed, rule, action, schedule, target, method in product(*axes):
            heading = Row(
                run=len(self.runs) + 1,
                **source._asdict(),
                seed=seed,
                rule=rule,
                action=action,
                diffusion=schedule,
                target=target,
                method=method,
                time_limit=table.time_limit,
            )
            options = self._options(method, seed)
            self.runs.append(Run(heading, options, settings, scenario))

    def _options(self, method: str, seed: int) -> Options:
        return Options(
            method=method,
            solver=self.table.solver if method in ("ilp", "paper") else None,
            time_limit=self.table.time_limit,
            threads=self.table.threads,
            seed=seed,
            iterations=self.table.iterations,
        )

    def _targets(self, source: Source, names: Sequence[str]) -> list[str]:
        if EVERYONE in self.table.targets:
            return list(names)
        try:
            found = [
                target if target == BORDA_LAST else names[find_candidate(target, names)]
                for target in self.table.targets
            ]
        except InputError as error:
            where = source.file or f"{source.candidates} candidates"
            raise self.context.error(("targets",), f"for {where}, {error}") from None
        return list(dict.fromkeys(found))


def _defaults(size: int) -> Scenario:
    """A scenario with the names and settings of any drawn election of this size."""
    return Scenario.of(Election(candidate_names(size), {tuple(range(size)): 1}))
