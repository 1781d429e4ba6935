"""Do what is left of a sweep, saving each row as it arrives."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial
from importlib.util import find_spec

from groundswell.errors import InputError
from groundswell.solvers.core.options import Options
from groundswell.studies.rows import Row
from groundswell.studies.runs import Run
from groundswell.studies.store import Store
from groundswell.studies.sweep import Sweep

INSTALL_DASK = 'install "groundswell[dask]"'

Executor = Callable[[Sequence[Run]], Generator[Row, None, None]]
"""Gives a row for each run, in any order."""


def has_dask() -> bool:
    return find_spec("distributed") is not None


def choose_executor(sweep: Sweep, workers: int | None, scheduler: str | None) -> Executor:
    """By default, as many local workers as fill the cores; without Dask, this process alone."""
    if workers is not None and (not isinstance(workers, int) or workers < 1):
        raise InputError(f"workers must be a whole number from 1, not {workers!r}")
    if scheduler is not None and workers is not None:
        raise InputError("give workers or a scheduler, not both: a cluster has its own workers")
    if scheduler is not None and not scheduler.strip():
        raise InputError("the scheduler's address is empty; give one such as tcp://HOST:8786")
    if scheduler is None and workers is None:
        workers = max(1, Options().workers // sweep.table.threads) if has_dask() else 1
    if workers == 1:
        return _one_by_one
    if not has_dask():
        raise InputError(f"several workers, or a scheduler, need Dask: {INSTALL_DASK}")

    from groundswell.studies.cluster import on_local_workers, on_scheduler

    if scheduler is not None:
        return partial(on_scheduler, address=scheduler)
    return lambda runs: on_local_workers(runs, min(workers or 1, len(runs)))


def finish_sweep(
    sweep: Sweep, store: Store, executor: Executor, progress: Callable[[int, int], None]
) -> tuple[Row, ...]:
    store.rewrite()  # leaves out a torn line, which the next row would otherwise join
    progress(len(store.rows), len(sweep.runs))
    if left := [run for run in sweep.runs if run.heading.run not in store.rows]:
        with closing(executor(left)) as rows:
            for row in rows:
                store.add(row)
                progress(len(store.rows), len(sweep.runs))
        store.rewrite()
    return tuple(store.rows.values())


def _one_by_one(runs: Sequence[Run]) -> Generator[Row, None, None]:
    return (run.perform() for run in runs)
