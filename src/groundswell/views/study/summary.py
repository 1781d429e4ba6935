"""A study in tables: what the heuristics pay, how long methods take, and what settings do."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import median

from groundswell.studies.contrasts import SETTINGS
from groundswell.studies.rows import Row
from groundswell.studies.trials import HEURISTICS, Trial, rows_by
from groundswell.views.study.effects import NAMED_FILES, effect_tables
from groundswell.views.study.tables import (
    NOTHING,
    Table,
    cost_text,
    escaped,
    html,
    html_text,
    label,
    markdown,
    seconds_text,
)

DEAR = 3
"""The ratio to the optimum that the paper found to be common."""

Groups = dict[tuple[str, ...], list[Trial]]
"""The trials of each setting, under the cells that name it."""


@dataclass(frozen=True)
class Summary:
    tables: tuple[Table, ...]
    notes: tuple[str, ...]

    def __str__(self) -> str:
        """The summary in Markdown."""
        return "\n\n".join([*map(markdown, self.tables), *map(escaped, self.notes)]) + "\n"

    def html(self) -> str:
        notes = (f"<p>{html_text(note)}</p>" for note in self.notes)
        return "".join([*map(html, self.tables), *notes])


def summarise(trials: Sequence[Trial], methods: Sequence[str], time_limit: float) -> Summary:
    headings, groups = _grouped(trials)
    tables = (
        _ratios(headings, groups, methods),
        _times(headings, groups, methods, time_limit),
        *effect_tables(trials),
    )
    return Summary(tuple(table for table in tables if table.rows), tuple(_notes(trials)))


def _grouped(trials: Sequence[Trial]) -> tuple[list[str], Groups]:
    """A setting is named by its size, and by whatever else varies in the sweep."""
    files = len({trial.first.file for trial in trials} - {""})
    named = [_cells(trial.first, pooled=files > NAMED_FILES) for trial in trials]
    headings = [
        heading
        for heading in named[0]
        if len(values := {cells[heading] for cells in named}) > 1
        or (heading in ("Candidates", "Voters") and values != {NOTHING})
    ]
    groups: Groups = defaultdict(list)
    for cells, trial in zip(named, trials, strict=True):
        groups[tuple(map(cells.__getitem__, headings))].append(trial)
    return headings, groups


def _cells(row: Row, pooled: bool) -> dict[str, str]:
    """Many files are `pooled` in one line."""
    source = row.file or row.culture, label(row.candidates), label(row.voters)
    shown = ("files", NOTHING, NOTHING) if pooled and row.file else source
    settings = {key.capitalize(): label(getattr(row, key)) for key in SETTINGS}
    return dict(zip(("Elections", "Candidates", "Voters"), shown, strict=True)) | settings


def _ratios(headings: list[str], groups: Groups, methods: Sequence[str]) -> Table:
    rows = []
    for cells, trials in groups.items():
        for method in filter(HEURISTICS.__contains__, methods):
            compared = [trial for trial in trials if trial.ratio(method) is not None]
            if ratios := [trial.ratio(method) or 0 for trial in compared]:
                cut = sum(row.timed_out for row in rows_by(method, compared))
                figures = [
                    f"{len(ratios)} of {len(trials)}" + f" ({cut} at the limit)" * bool(cut),
                    f"{ratios.count(1) / len(ratios):.0%}",
                    f"{median(ratios):.2f}",
                    f"{sum(ratio >= DEAR for ratio in ratios) / len(ratios):.0%}",
                    f"{max(ratios):.2f}",
                ]
                rows.append([*cells, method, *figures])
    title = "Heuristic cost over optimal cost, where there is a plan and a proved optimum"
    measures = ["Compared", "Optimal", "Median", f"{DEAR}× or more", "Worst"]
    return Table(title, [*headings, "Method", *measures], rows)


def _times(headings: list[str], groups: Groups, methods: Sequence[str], limit: float) -> Table:
    rows = []
    for cells, trials in groups.items():
        optima = [trial.optimum for trial in trials if trial.optimum is not None]
        typical = cost_text(median(optima)) if optima else NOTHING
        times = [_time(rows_by(method, trials)) for method in methods]
        rows.append([*cells, f"{len(optima)} of {len(trials)}", typical, *times])
    title = "Median seconds" + (f", with a limit of {limit:g} s a run" if limit else "")
    return Table(title, [*headings, "Optima proved", "Median optimum", *methods], rows)


def _time(rows: Sequence[Row]) -> str:
    """The median, which is only a lower bound when it rests on a run that was cut short."""
    timed = sorted((row.seconds, row.timed_out) for row in rows if row.seconds is not None)
    cut = any(timed_out for _, timed_out in timed[: len(timed) // 2 + 1])
    typical = (
        ("≥ " if cut else "") + seconds_text(median(s for s, _ in timed)) if timed else NOTHING
    )
    remarks = Counter(
        "at the limit" if row.timed_out else "refused" if row.status == "refused" else "failed"
        for row in rows
        if row.timed_out or row.seconds is None
    )
    listed = ", ".join(f"{count} {remark}" for remark, count in remarks.items())
    return f"{typical} ({listed})" if listed else typical


def _notes(trials: Sequence[Trial]) -> Iterator[str]:
    rows = [row for trial in trials for row in trial.rows.values()]
    for status, outcome in (("refused", "were refused"), ("error", "failed, which --retry redoes")):
        if runs := [row for row in rows if row.status == status]:
            first = f"The first is run {runs[0].run} ({runs[0].method}): {runs[0].note}"
            yield f"Runs that {outcome}: {len(runs):,}. {first}"
    if wrong := [f"{row.run} ({row.method})" for trial in trials for row in trial.contradicted]:
        yield f"Another method's plan disproves the bound of these runs: {', '.join(wrong)}."
