"""Proofs on a Dask cluster on loopback, whose workers are threads of this process."""

import pytest

import groundswell as gs
from command_line import PAPER
from groundswell.solvers.branch_and_bound import iteration, prover
from support import REFERENCE, reference

distributed = pytest.importorskip("distributed")

(CASE,) = (case for case in reference("optima.jsonl") if "m5-n10000-s6" in case["file"])


@pytest.fixture
def cluster(monkeypatch):
    monkeypatch.setattr(prover, "WORTH_A_CLUSTER", 0)
    monkeypatch.setattr(iteration, "LONG_TASK", 1)
    monkeypatch.setattr(iteration, "SHORT_TASK", 1)
    monkeypatch.setattr("groundswell.cluster.COUNT_SECONDS", 0.05)
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as cluster:
        yield cluster


def solve_with(cluster, monkeypatch, mishap):
    """The mishap comes with the first task that hands back open subtrees."""
    from groundswell.cluster import Tasks

    reports, next_done = [], Tasks.next_done

    def counted(self, seconds):
        if (done := next_done(self, seconds)) and done[1].left:
            reports.append(done)
            if len(reports) == 1:
                mishap()
        return done

    monkeypatch.setattr(Tasks, "next_done", counted)
    file, address = REFERENCE.parent / CASE["file"], cluster.scheduler_address
    result = gs.solve(file, CASE["target"], method="tree", time_limit=0, scheduler=address)
    assert (result.status, result.cost) == ("optimal", CASE["cost"])
    assert reports
    return result


def test_a_lost_worker_loses_no_subtree(cluster, monkeypatch):
    def lose():
        victim = cluster.workers[0].address
        cluster.sync(cluster.scheduler.remove_worker, victim, stimulus_id="lost")

    assert not solve_with(cluster, monkeypatch, lose).notes


def test_this_machine_searches_when_no_worker_is_left(cluster, monkeypatch):
    def lose_all():
        for victim in list(cluster.scheduler.workers):
            cluster.sync(cluster.scheduler.remove_worker, victim, stimulus_id="lost")

    assert "no worker" in solve_with(cluster, monkeypatch, lose_all).notes[0]


def test_this_machine_goes_on_when_tasks_fail(cluster, monkeypatch):
    def fail(*_):
        raise MemoryError

    result = solve_with(
        cluster, monkeypatch, lambda: monkeypatch.setattr(distributed.Future, "result", fail)
    )
    assert "went on alone" in result.notes[0]


@pytest.mark.parametrize(
    ("ours", "value", "named"),
    [("__version__", "0.0.1", "Groundswell"), ("version", lambda _: "2001.1.1", "Dask")],
)
def test_another_version_is_named(cluster, monkeypatch, ours, value, named):
    monkeypatch.setattr(f"groundswell.cluster.{ours}", value)
    with pytest.raises(gs.InputError, match=f"has another version of {named}"):
        gs.solve(PAPER, "b", scheduler=cluster.scheduler_address)


def test_a_scheduler_too_old_to_take_this_client_is_named(cluster, monkeypatch):
    """Older ones know no arguments to the first request that a client makes."""
    monkeypatch.setitem(cluster.scheduler.handlers, "identity", lambda: 1 + "")
    monkeypatch.setattr("groundswell.cluster.version", lambda _: "2001.1.1")
    with pytest.raises(gs.InputError, match="has another version of Dask"):
        gs.solve(PAPER, "b", scheduler=cluster.scheduler_address)


def test_only_the_tree_takes_a_scheduler():
    with pytest.raises(gs.InputError, match='"auto" and "tree", not "ilp"'):
        gs.solve(PAPER, "b", method="ilp", scheduler="tcp://127.0.0.1:1")
