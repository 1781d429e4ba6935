"""Sweeps on real Dask processes, all on loopback, some of which are killed."""

import json
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

import groundswell as gs
from groundswell.studies import runs

distributed = pytest.importorskip("distributed")
psutil = pytest.importorskip("psutil")
pytestmark = pytest.mark.usefixtures("no_figures")

PATIENCE = 300
LOOPBACK_ONLY = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]

# Like many a researcher's script, it has no test for __main__.
DOOMED_SCRIPT = """
import json, sys, psutil, groundswell

def progress(done, total):
    if done == 7:
        me = psutil.Process()
        family = me.children(recursive=True)
        sockets = [s for process in (me, *family) for s in process.net_connections()]
        hosts = [address.ip for s in sockets for address in (s.laddr, s.raddr) if address]
        print(json.dumps({"hosts": hosts, "pids": [child.pid for child in family]}), flush=True)
        me.kill()

groundswell.experiment(*sys.argv[1:], workers=2, progress=progress)
"""


def answers(study):
    return [(row.run, row.ballots, row.method, row.status, row.cost) for row in study.rows]


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture
def serial(sweep_file, tmp_path):
    study = gs.experiment(sweep_file(), tmp_path / "serial", workers=1)
    assert all(row.cost is not None for row in study.rows)
    return answers(study)


@pytest.fixture
def cluster(tmp_path):
    """A scheduler and two workers, each a process of its own, with no nanny to revive them."""
    with ExitStack() as stack:

        def start(program, *arguments):
            command = [sys.executable, "-m", f"distributed.cli.{program}", *LOOPBACK_ONLY]
            process = stack.enter_context(subprocess.Popen([*command, *map(str, arguments)]))
            stack.callback(process.kill)
            return process

        card = tmp_path / "scheduler.json"
        scheduler = start("dask_scheduler", "--port", 0, "--scheduler-file", card)
        wait_until(lambda: card.exists() and card.read_text().strip().endswith("}"))
        address = json.loads(card.read_text())["address"]
        alone = ["--no-nanny", "--nthreads", 1, "--local-directory", tmp_path]
        workers = [start("dask_worker", address, *alone) for _ in range(2)]
        with distributed.Client(address, timeout=PATIENCE, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=PATIENCE)
        yield SimpleNamespace(address=address, scheduler=scheduler, workers=workers)


def test_losing_a_worker_in_mid_sweep_changes_no_cost(
    cluster, serial, sweep_file, tmp_path, monkeypatch
):
    victim, survivor = cluster.workers
    # However fast the workers are, most runs are then still to do when one dies.
    monkeypatch.setattr("groundswell.studies.cluster.IN_FLIGHT", 8)

    def progress(done, total):
        if done == 5:
            victim.kill()

    study = gs.experiment(
        sweep_file(), tmp_path / "out", scheduler=cluster.address, progress=progress
    )
    assert victim.wait(PATIENCE) != 0
    assert survivor.poll() is None
    assert answers(study) == serial


def test_losing_the_scheduler_is_an_error_and_not_a_row(
    cluster, serial, sweep_file, tmp_path, monkeypatch
):
    def progress(done, total):
        if done == 3:
            cluster.scheduler.kill()

    monkeypatch.setattr("groundswell.studies.cluster.IN_FLIGHT", 4)
    monkeypatch.setattr("groundswell.cluster.CONNECT_SECONDS", 10)
    with pytest.raises(gs.SolverError, match="Finished rows are saved"):
        gs.experiment(sweep_file(), tmp_path / "out", scheduler=cluster.address, progress=progress)
    assert answers(gs.experiment(sweep_file(), tmp_path / "out", workers=1)) == serial


@pytest.mark.skipif(not hasattr(signal, "SIGKILL"), reason="needs SIGKILL")
def test_a_sweep_killed_outright_loses_no_row_and_repeats_none(
    serial, sweep_file, tmp_path, monkeypatch
):
    script, results = tmp_path / "script.py", tmp_path / "out" / "results.csv"
    script.write_text(DOOMED_SCRIPT)
    command = [sys.executable, script, sweep_file(), results.parent]
    killed = subprocess.run(command, stdout=subprocess.PIPE, timeout=PATIENCE)
    assert killed.returncode == -signal.SIGKILL
    seen = json.loads(killed.stdout)
    assert set(seen["hosts"]) == {"127.0.0.1"}
    assert len(seen["pids"]) >= 2
    wait_until(lambda: all(map(has_ended, seen["pids"])))

    saved = results.read_text().splitlines()[1:]
    results.write_text(results.read_text() + "40,urn:0.2,,3,")
    redone, perform = [], runs.Run.perform
    monkeypatch.setattr(runs.Run, "perform", lambda r: redone.append(r.heading.run) or perform(r))
    assert answers(gs.experiment(sweep_file(), results.parent, workers=1)) == serial
    assert len(saved) == 7
    assert sorted(redone + [int(line.split(",")[0]) for line in saved]) == list(range(1, 41))
    lines = results.read_text().splitlines()[1:]
    assert len(lines) == 40
    assert set(saved) < set(lines)


def test_a_scheduler_that_does_not_answer_is_named(sweep_file, tmp_path, monkeypatch):
    monkeypatch.setattr("groundswell.cluster.CONNECT_SECONDS", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        with pytest.raises(gs.InputError, match=f'no Dask scheduler answers at "{address}"'):
            gs.experiment(sweep_file(), tmp_path / "out", scheduler=address)
