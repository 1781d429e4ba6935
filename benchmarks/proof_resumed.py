"""A proof that is killed, and one that loses a worker

The command `solve` with no time limit: unbroken; killed with SIGKILL after each fifth of that time,
and run again on its checkpoint; and on a cluster of three workers on this machine, one of which is
killed. Work is the processor time of all processes, with every start-up but the cluster's.
"""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import suppress
from resource import RUSAGE_CHILDREN, getrusage
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.cases import Case, real_case
from benchmarks.processes import dask_cluster
from benchmarks.table import print_table

TARGET = "00025", 3
KILLS = 4


def run() -> None:
    if case := real_case(*TARGET):
        case.solve(time_limit=2)  # compiles, if need be
        print(f"{case.name}, whose optimum is {case.cost}.\n")
        headings = ["Run", "Kills", "Result", "Seconds", "Work, s", "Against unbroken"]
        print_table(headings, _rows(case))


def _rows(case: Case) -> Iterator[tuple[object, ...]]:
    started, before = perf_counter(), _work()
    result = _result(_start(case))
    seconds, unbroken = perf_counter() - started, _work() - before
    yield "unbroken", 0, result, seconds, unbroken, 1.0

    with TemporaryDirectory() as folder:
        started, before, kills = perf_counter(), _work(), 0
        process = _start(case, "--checkpoint", folder)
        while kills < KILLS and _outlasts(process, seconds / (KILLS + 1)):
            process.kill()
            process.communicate()
            process, kills = _start(case, "--checkpoint", folder), kills + 1
        result, work = _result(process), _work() - before
        yield "from a checkpoint", kills, result, perf_counter() - started, work, work / unbroken

    with dask_cluster(3) as (address, workers):
        started, before = perf_counter(), _work() + _running_work()
        process = _start(case, "--scheduler", address)
        if kills := int(_outlasts(process, seconds / 3)):
            workers[0].kill()
            workers[0].wait()
        result, work = _result(process), _work() + _running_work() - before
        yield "on a cluster", kills, result, perf_counter() - started, work, work / unbroken


def _start(case: Case, *options: str) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-m", "groundswell", "solve", str(case.path), "--json"]
    command += ["--target", case.target, "--time-limit", "0", *options]
    return subprocess.Popen(command, stdout=subprocess.PIPE)


def _outlasts(process: subprocess.Popen[bytes], seconds: float) -> bool:
    with suppress(subprocess.TimeoutExpired):
        process.wait(seconds)
    return process.poll() is None


def _result(process: subprocess.Popen[bytes]) -> str:
    (result,) = json.loads(process.communicate()[0])["results"]
    return " ".join([result["status"], str(result["cost"]), *result.get("notes", ())])


def _work() -> float:
    """Of the child processes that have ended."""
    usage = getrusage(RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _running_work() -> float:
    import psutil  # it comes with Dask

    return sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children())
