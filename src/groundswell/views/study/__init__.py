"""A study: a sweep run to its end, with its summary and figures."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from groundswell.drafts import whole_file
from groundswell.errors import InputError
from groundswell.studies.contrasts import contrasts
from groundswell.studies.rows import Row
from groundswell.studies.running import choose_executor, finish_sweep
from groundswell.studies.store import open_store
from groundswell.studies.sweep import Sweep, SweepSource, read_sweep
from groundswell.studies.trials import Trial, gather
from groundswell.views.study.summary import Summary, summarise

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from pandas import DataFrame

DOTS_PER_INCH = 130


@dataclass(frozen=True)
class Study:
    """A finished sweep. `experiment` makes one.

    Attributes
    ----------
    folder
        Where it is saved; None if nowhere.
    rows
        The lines of results.csv, with an attribute for each column.
    summary
        Its tables. As text, it is summary.md.
    figures
        The paths of its pictures.

    Examples
    --------
    >>> import groundswell as gs
    >>> study = gs.experiment({"elections": {"files": "examples/paper.soc"}}, workers=1)
    >>> study.rows[0].target, study.rows[0].cost
    ('b', 30)
    """

    folder: Path | None
    rows: tuple[Row, ...] = field(repr=False)
    summary: Summary = field(repr=False)
    figures: tuple[Path, ...] = field(repr=False)

    def to_frame(self) -> "DataFrame":
        """The rows as a pandas data frame, with the columns of results.csv.

        Columns are in the singular, and are named as the options of `solve` are: the values of the
        key `schedules` are in the column `diffusion`.
        """
        from pandas import DataFrame

        kinds: dict[object, str] = {int | None: "Int64", float | None: "float64"}
        columns = {each.name: each.type for each in fields(Row)}
        frame = DataFrame(list(map(vars, self.rows)), columns=list(columns))
        return frame.astype({name: kinds[kind] for name, kind in columns.items() if kind in kinds})

    def plot(self, by: str | None = None, *, figure: "Figure | None" = None) -> "Figure":
        """Draw cost and time against a setting that varies; where none does, time against size.

        Parameters
        ----------
        by
            A column such as "rule", "top" or "voters". By default, the first that varies.
        figure
            Where to draw, such as `plt.figure()`. By default, on a new figure.

        Raises
        ------
        InputError
            If that setting does not vary.
        """
        from groundswell.views.study.costs import cost_figure
        from groundswell.views.study.scaling import scaling_figure

        trials = gather(self.rows)
        varying = {contrast.setting: contrast for contrast in contrasts(trials)}
        if by is not None and by not in varying:
            raise InputError(f'"{by}" does not vary here; {", ".join(varying) or "nothing"} does')
        if varying:
            return cost_figure(varying[by or next(iter(varying))], figure)
        return scaling_figure(trials, _methods(self.rows), _time_limit(self.rows), figure)

    def __repr__(self) -> str:
        return f"Study(runs={len(self.rows)}, folder={self.folder and str(self.folder)!r})"

    def _repr_html_(self) -> str:
        return self.summary.html()


def experiment(
    sweep: SweepSource,
    output: str | os.PathLike[str] | None = None,
    *,
    files: str | os.PathLike[str] | None = None,
    quick: bool = False,
    target: str | None = None,
    solver: str | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    seed: int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    retry: bool = False,
    progress: Callable[[int, int], None] | None = None,
) -> Study:
    """Solve every combination of some elections, settings, targets and methods.

    Parameters
    ----------
    sweep
        "paper" for the paper's study, "real" for the study of real elections, a TOML file, or a
        dictionary with that file's keys. A dictionary's `rules` and `processes` may be one's own.
    output
        A folder for the rows, the summary and the figures. Each row is saved as it arrives, and
        the same call resumes a sweep that was stopped. With none, nothing is kept on disk.
    files
        The folder from which the sweep's `files` start. "real" needs it.
    quick
        At most 3 elections of each kind, and 1 second a run.
    target, solver, time_limit, threads, seed
        These replace the sweep's own keys.
    workers
        How many local Dask workers; by default, one a core. 1 runs in this process.
    scheduler
        The address of a Dask cluster to run on instead.
    retry
        Do again the runs that ended in an error.
    progress
        Hears the runs done, and their total.

    Returns
    -------
    Study
        Its `to_frame()` is a data frame with a row for each run, and `plot()` draws the costs.

    Raises
    ------
    InputError
        For an unknown key or word, a file that cannot be read, or a folder that holds another
        sweep. A run that fails is a row with the status "refused" or "error".

    Examples
    --------
    >>> import groundswell as gs
    >>> sweep = {"elections": {"files": "examples/paper.soc"}, "rules": ["borda", "plurality"]}
    >>> gs.experiment(sweep, workers=1).to_frame()[["rule", "target", "status"]]
            rule target   status
    0      borda      b  optimal
    1  plurality      b  optimal
    """
    options = {"solver": solver, "time_limit": time_limit, "threads": threads, "seed": seed}
    plan = read_sweep(sweep, quick, target, files, **options)
    executor = choose_executor(plan, workers, scheduler)
    listen = progress or (lambda done, total: None)
    if output is None:
        with TemporaryDirectory() as scratch, open_store(Path(scratch), plan) as store:
            rows = finish_sweep(plan, store, executor, listen)
        return Study(None, rows, _summary(rows), ())
    folder = Path(output)
    with open_store(folder, plan) as store:
        if retry:
            store.forget_errors()
        rows = finish_sweep(plan, store, executor, listen)
        summary = _summary(rows)
        with whole_file(folder / "summary.md") as draft:
            draft.write_text(str(summary), encoding="utf-8", errors="backslashreplace")
        drawn = _figures(plan, gather(rows))
        figures = tuple(_saved(figure, folder / f"{name}.png") for name, figure in drawn)
    return Study(folder, rows, summary, figures)


def _summary(rows: Sequence[Row]) -> Summary:
    return summarise(gather(rows), _methods(rows), _time_limit(rows))


def _methods(rows: Sequence[Row]) -> list[str]:
    return list(dict.fromkeys(row.method for row in rows))


def _time_limit(rows: Sequence[Row]) -> float:
    """That which all runs share; otherwise 0."""
    limits = {row.time_limit for row in rows}
    return limits.pop() if len(limits) == 1 else 0


def _figures(sweep: Sweep, trials: Sequence[Trial]) -> Iterator[tuple[str, "Figure"]]:
    from groundswell.views.study.comparison import comparison_figures
    from groundswell.views.study.costs import cost_figures
    from groundswell.views.study.scaling import scaling_figure

    asked = [run.heading for run in sweep.runs]
    compared = [trial for trial in trials if trial.setting.source in sweep.compared]
    yield from comparison_figures(compared, _methods(asked))
    yield "scaling", scaling_figure(trials, _methods(asked), _time_limit(asked))
    yield from cost_figures(trials)


def _saved(figure: "Figure", path: Path) -> Path:
    with whole_file(path) as draft:
        figure.savefig(draft, dpi=DOTS_PER_INCH)
    return path
