"""From a sweep's tables to its runs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

from groundswell import formats
from groundswell.errors import InputError
from groundswell.formats.scenarios.context import Context
from groundswell.limits import Limit
from groundswell.model.election import Election, find_candidate
from groundswell.scenario import Scenario
from groundswell.solvers.core.options import Options
from groundswell.studies.choices import Choice
from groundswell.studies.cultures import candidate_names
from groundswell.studies.files import file_digest, find_files
from groundswell.studies.rows import Row, Source
from groundswell.studies.runs import Run
from groundswell.studies.schema import BY_STANDING, EVERYONE, ElectionsTable, SweepTable

RUNS = Limit(1_000_000, "runs in a sweep")


class Expansion:
    """A run's place in `runs` is its number in results.csv, so their order must never change."""

    def __init__(self, table: SweepTable, context: Context) -> None:
        self.table, self.context = table, context
        self.digests: dict[str, str] = {}
        self.compared: set[Source] = set()
        self.runs: list[Run] = []
        self._files: dict[str, tuple[Source, Scenario, dict[str, Any]]] = {}
        self._asked: set[Row] = set()
        # Tables that set the same keys of their own share their elections.
        wanted: dict[tuple[Source, str], tuple[SweepTable, int]] = {}
        for index, block in enumerate(table.elections):
            own = table.model_copy(update=block.own_keys)
            with context.at("elections", index):
                for source in self._sources(block):
                    key = source, repr(block.own_keys)
                    if source.file and key in wanted:
                        raise InputError(f'the file "{source.file}" is in the sweep twice')
                    wanted[key] = own, max(block.samples, wanted.get(key, (own, 0))[1])
                    self.compared |= {source} if block.compare else set()
        for (source, _), (own, samples) in wanted.items():
            self._add_runs(own, source, samples)

    def _sources(self, block: ElectionsTable) -> Iterator[Source]:
        RUNS.check(len(block.cultures) * len(block.candidates) * len(block.voters))
        for culture, candidates, voters in product(block.cultures, block.candidates, block.voters):
            yield Source(culture, "", candidates, voters)
        for pattern in block.files:
            found = find_files(pattern, self.context.folder.resolve(), self.context.file)
            for name, path in found.items():
                if name not in self._files:
                    scenario = Scenario.of(formats.read(path, **block.reader))
                    source = Source("", name, scenario.size, scenario.voters)
                    self._files[name] = source, scenario, block.reader
                    self.digests[name] = file_digest(path, scenario)
                if self._files[name][2] != block.reader:
                    raise InputError(f'the file "{name}" is in the sweep twice, read differently')
                yield self._files[name][0]

    def _add_runs(self, table: SweepTable, source: Source, samples: int) -> None:
        scenario = self._files[source.file][1] if source.file else None
        own = scenario or _defaults(source.candidates)
        if not own.plain and (table.tops or table.processes):
            cause = f"tops and processes apply to plain elections, but {source.file} is a scenario"
            raise self.context.error(("tops" if table.tops else "processes",), cause)
        axes: dict[str, Sequence[Any]] = {
            "seed": range(table.seed, table.seed + min(samples, RUNS.most + 1)),
            "rule": table.rules or [Choice(own.rule.name, own.rule.name)],
            "action": table.actions or [own.action],
            "diffusion": table.schedules or [own.diffusion.schedule],
            "process": table.processes or [Choice(own.diffusion.process.name, None)],
            "top": table.tops or [None],
            "turnout": table.turnouts or [own.turnout if isinstance(own.turnout, float) else None],
            "adoption": table.adoptions or [float(own.diffusion.adoption)],
            "chance": table.chances or [float(own.chance)],
            "target": self._targets(table, source, own.candidates),
            "method": table.methods,
        }
        RUNS.check(len(self.runs) + prod(map(len, axes.values())), self.context.file)
        shared = table.model_dump(include={"tie_break", "unique", "rounds"})
        given = {"turnout": table.turnouts, "adoption": table.adoptions, "chance": table.chances}
        for values in product(*axes.values()):
            cells = dict(zip(axes, values, strict=True))
            rule, process = cells["rule"], cells["process"]
            cells |= {"rule": rule.name, "process": process.name}
            question = Row(run=0, time_limit=0, **source._asdict(), **cells)
            if question in self._asked:
                continue
            self._asked.add(question)
            heading = replace(question, run=len(self.runs) + 1, time_limit=table.time_limit)
            settings = {**shared, "rule": rule.value, **{k: cells[k] for k in given if given[k]}}
            options = _options(table, heading)
            self.runs.append(Run(heading, options, settings, scenario, process.value))

    def _targets(self, table: SweepTable, source: Source, names: Sequence[str]) -> list[str]:
        if EVERYONE in table.targets:
            return list(names)
        try:
            found = [
                target if target in BY_STANDING else names[find_candidate(target, names)]
                for target in table.targets
            ]
        except InputError as error:
            where = source.file or f"{source.candidates} candidates"
            raise self.context.error(("targets",), f"for {where}, {error}") from None
        return list(dict.fromkeys(found))


def _options(table: SweepTable, row: Row) -> Options:
    return Options(
        method=row.method,
        solver=table.solver if row.method in ("ilp", "paper") else None,
        time_limit=table.time_limit,
        threads=table.threads,
        seed=row.seed,
        iterations=table.iterations,
    )


def _defaults(size: int) -> Scenario:
    """A scenario with the names and settings of any drawn election of this size."""
    return Scenario.of(Election(candidate_names(size), {tuple(range(size)): 1}))
