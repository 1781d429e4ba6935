"""Runs on Dask distributed: workers of our own on loopback, or the user's cluster."""

import asyncio
import logging
import sys
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from types import ModuleType
from typing import Any
from uuid import uuid4

import dask.config
from distributed import Client, KilledWorker, LocalCluster, as_completed

from groundswell import __version__
from groundswell.cluster import connected, in_version
from groundswell.errors import SolverError
from groundswell.studies.rows import Row
from groundswell.studies.runs import Run

LOOPBACK = "127.0.0.1"
DISMISS_SECONDS = 0.3
IN_FLIGHT, TYPES_IN_FLIGHT, LEAST_IN_FLIGHT = 2_000, 2_000_000, 32
"""How many runs the scheduler holds at a time: fewer when each carries a large election."""

_LOCAL_SETTINGS = {
    "distributed.scheduler.http.routes": [],
    "distributed.worker.http.routes": [],
    # One run to a worker at a time, so that none waits behind a long one or is blamed for a crash.
    "distributed.scheduler.worker-saturation": 1.0,
    # A solver's memory cannot be spilled, so a worker that paused for it would never go on.
    "distributed.worker.memory.target": False,
    "distributed.worker.memory.spill": False,
    "distributed.worker.memory.pause": False,
    "distributed.worker.profile.enabled": False,
}


def on_local_workers(runs: Sequence[Run], workers: int) -> Generator[Row, None, None]:
    with (
        dask.config.set(_LOCAL_SETTINGS),
        _main_hidden(),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=LOOPBACK,
            scheduler_port=0,
            # Dask always opens an HTTP port. This one is on loopback, and has no pages.
            dashboard_address=f"{LOOPBACK}:0",
            worker_dashboard_address=None,
            scheduler_kwargs={"dashboard": False},
            silence_logs=logging.CRITICAL,
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        try:
            yield from _rows(client, runs)
        except BaseException:
            cluster.sync(_dismiss_workers, cluster)
            raise


async def _dismiss_workers(cluster: LocalCluster) -> None:
    """An orderly close would wait for runs whose rows nobody will read."""
    closing = [nanny.close(timeout=DISMISS_SECONDS) for nanny in cluster.workers.values()]
    await asyncio.gather(*closing, return_exceptions=True)


def on_scheduler(runs: Sequence[Run], address: str) -> Generator[Row, None, None]:
    with connected(address) as client:
        yield from _rows(client, runs)


def _rows(client: Client, runs: Sequence[Run]) -> Iterator[Row]:
    """Each run's row, as it arrives. Dask gives the runs of a lost worker to another."""
    waiting, sweep = iter(runs), uuid4().hex
    finishing = as_completed(loop=client.loop)
    given: dict[Any, Run] = {}

    def submit(count: int) -> None:
        for run in islice(waiting, count):
            key = f"groundswell-{sweep}", run.heading.run
            future = client.submit(in_version, __version__, run.perform, key=key)
            given[future] = run
            finishing.add(future)

    types = max(len(run.scenario.society) if run.scenario else 1 for run in runs)
    submit(min(IN_FLIGHT, max(LEAST_IN_FLIGHT, TYPES_IN_FLIGHT // types)))
    for future in finishing:
        yield _row(future, given.pop(future))
        future.release()
        submit(1)


def _row(future: Any, run: Run) -> Row:
    try:
        row: Row = future.result()
    except KilledWorker:
        return replace(run.heading, note="several workers died on this run, perhaps out of memory")
    except Exception as error:
        # A run records its own failures, so this one is the cluster's, and must not become a row.
        raise SolverError(
            f"the Dask cluster failed ({type(error).__name__}: {error}). It must stay up, and have "
            "this version of Groundswell on every machine. Finished rows are saved: run again"
        ) from error
    return row


@contextmanager
def _main_hidden() -> Iterator[None]:
    """Workers need nothing from the user's script, yet each would run it again as it starts."""
    main = sys.modules["__main__"]
    sys.modules["__main__"] = ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main
