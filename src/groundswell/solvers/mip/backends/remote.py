"""Our side of the solvers' processes. An idle one is kept for the next program."""

import atexit
import os
import pickle
import sys
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from contextlib import suppress
from math import inf
from queue import Empty, SimpleQueue
from subprocess import DEVNULL, PIPE, Popen
from threading import Thread
from time import perf_counter

from groundswell.errors import SolverError
from groundswell.solvers.mip.backends.messages import Backend, Report, Request
from groundswell.solvers.mip.programs.program import Matrix

WATCH_SECONDS = 0.05
GUROBI_REMEDY = (
    "Install the package gurobipy with a licence, or use a bundled solver: "
    "--solver cp-sat, scip or highs"
)


class Worker:
    def __init__(self, solver: str) -> None:
        command = [sys.executable, "-P", "-m", f"{__package__}.worker", solver]
        environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
        try:
            self.process = Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, env=environment)
        except OSError as error:
            raise SolverError(f"cannot start a process for {solver}: {error}") from None
        self._reports: SimpleQueue[Report] = SimpleQueue()
        self._requests: SimpleQueue[Request | None] = SimpleQueue()
        Thread(target=self._converse, daemon=True).start()

    def ask(self, request: Request, watch: Callable[[], None]) -> Iterator[Report]:
        self._requests.put(request)
        report, watched = Report(), perf_counter()
        while not report.last:
            # The last report follows hard on the one that settles the search, and is worth a
            # short wait: a worker that has finished can be kept.
            if perf_counter() > watched + WATCH_SECONDS:
                watch()
                watched = perf_counter()
            with suppress(Empty):
                yield (report := self._reports.get(timeout=WATCH_SECONDS))

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        self._requests.put(None)

    def _converse(self) -> None:
        """Do all that can block on the pipes, so that `ask` never does."""
        with suppress(OSError, EOFError, pickle.UnpicklingError), self.process as process:
            assert process.stdin and process.stdout
            while request := self._requests.get():
                pickle.dump(request, process.stdin)
                process.stdin.flush()
                while not (report := pickle.load(process.stdout)).last:
                    self._reports.put(report)
                self._reports.put(report)
        self._reports.put(Report(last=True, failure="its process ended unexpectedly"))


_idle: dict[str, list[Worker]] = defaultdict(list)
_prepared: set[str] = set()


def solve(request: Request, watch: Callable[[], None]) -> Generator[Report, None, None]:
    """The solver's reports, as they come. Closing the iterator early kills the solver."""
    solver = request.backend.solver
    worker = _take_idle(solver) or Worker(solver)
    reusable = False
    try:
        for report in worker.ask(request, watch):
            reusable = report.last and not report.failure
            yield report
    finally:
        if reusable:
            _idle[solver].append(worker)
        else:
            worker.kill()


def is_prepared(solver: str) -> bool:
    return solver in _prepared


def prepare(solver: str, watch: Callable[[], None]) -> None:
    """Have a process ready with this solver loaded, or say why that cannot be."""
    failure = list(solve(Request(Backend(solver), Matrix(), inf), watch))[-1].failure
    if failure:
        remedy = GUROBI_REMEDY if solver == "gurobi" else "Reinstall the package ortools"
        raise SolverError(f"the solver {solver} cannot be loaded: {failure.rstrip('.')}. {remedy}")
    _prepared.add(solver)


def _take_idle(solver: str) -> Worker | None:
    with suppress(IndexError):
        while (worker := _idle[solver].pop()).process.poll() is not None:
            worker.kill()
        return worker
    return None


@atexit.register
def _kill_idle() -> None:
    for workers in list(_idle.values()):
        while workers:
            workers.pop().kill()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)  # the pipes are the parent's
