"""A proof that is cut into subtrees, put away and taken up again equals the unsplit one."""

import pickle
from fractions import Fraction
from random import Random

import pytest

import groundswell as gs
from groundswell.model.ballots import all_ballots
from groundswell.model.election import Election
from groundswell.solvers.branch_and_bound import iteration, workers
from groundswell.solvers.branch_and_bound.layout import Layouts
from groundswell.solvers.branch_and_bound.prover import Tree
from groundswell.solvers.branch_and_bound.subtrees import root
from groundswell.solvers.branch_and_bound.workers import WALKS, Pruning, WorkerPool
from groundswell.solvers.core.options import Options
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.resuming import resuming
from groundswell.solvers.solve import result_of
from support import ACTIONS, REFERENCE, problem_of, reference, rules_for

BATCHES = [0, *(pytest.param(batch, marks=pytest.mark.slow) for batch in range(1, 20))]


def seeded_cases(batch):
    """Fifty problems, each with a budget that keeps its tree small."""
    for seed in range(50 * batch, 50 * batch + 50):
        random = Random(seed)
        size = 4 if seed % 2 else 3
        ballots = all_ballots(size, truncated=size == 3 and random.random() < 0.5)
        voters = {ballot: random.randint(5, 40) for ballot in ballots}
        election = Election(tuple("abcd"[:size]), voters)
        problem = problem_of(
            election,
            random.choice(election.candidates),
            rule=random.choice(rules_for(size)),
            action=random.choice(ACTIONS if size == 3 else ["shift", "delete"]),
            diffusion=random.choice(["sync"] * 5 + ["none"]),
            unique=random.random() < 0.3,
        )
        yield random, problem, 9 if len(voters) > 6 else 60


def unsplit_cost(problem, budget):
    layout = Layouts(SearchState(problem, Options(time_limit=0))).within(budget)
    pool = WorkerPool(layout, "plain", Pruning(), exact=False)
    report = pool.search([root(layout.rows.shape[1])], budget, 10**12)
    assert report.closed == 1
    return None if report.flows is None else report.limit + 1


@pytest.fixture
def short_slices(monkeypatch):
    monkeypatch.setattr(workers, "FIRST_SLICE", 30)
    monkeypatch.setattr(iteration, "SLICE_SECONDS", 0)


@pytest.mark.parametrize("batch", BATCHES)
def test_subtrees_may_go_to_either_walk_in_any_order(batch):
    pieces = 0
    for random, problem, budget in seeded_cases(batch):
        layout = Layouts(SearchState(problem, Options(time_limit=0))).within(budget)
        walks = list(WALKS) if layout.horizon else ["plain"]
        pools = [WorkerPool(layout, walk, Pruning(), random.random() < 0.3) for walk in walks]
        pools = pickle.loads(pickle.dumps(pools))
        subtrees, limit, closed = [root(layout.rows.shape[1])], budget, 0
        while subtrees:
            subtree = subtrees.pop(random.randrange(len(subtrees)))
            work, cuts = random.choice([1, 10, 100]), random.choice([0, 0, 3])
            report = random.choice(pools).search([subtree], limit, work, cuts)
            subtrees += report.left
            limit, closed, pieces = report.limit, closed + report.closed, pieces + 1
            assert closed + sum(Fraction(1, 2**each.splits) for each in subtrees) == 1
        assert (None if limit == budget else limit + 1) == unsplit_cost(problem, budget)
    assert pieces > 500


@pytest.mark.parametrize("batch", BATCHES)
def test_a_resumed_proof_equals_the_unsplit_one(batch, short_slices, tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)
    resumed_within_a_limit = 0
    for case, (random, problem, budget) in enumerate(seeded_cases(batch)):
        options = Options(time_limit=0, threads=3, checkpoint=tmp_path / str(case))
        steps, search = 1, None
        while search is None or not search.settled:
            search = SearchState(problem, options, ceiling=budget)
            with resuming(search):
                tree = Tree(search)
                resumed_within_a_limit += bool(tree.standing and 0 < tree.standing[1] < 1)
                for _ in range(steps := steps * random.randint(2, 3)):
                    tree.step()
        cost = unsplit_cost(problem, budget)
        assert (search.best and search.best.cost) == cost
        assert search.bound == cost if cost is not None else search.bound > budget
        assert not search.notes
    assert resumed_within_a_limit > 20


@pytest.mark.parametrize("drops", [False, True])
def test_a_dropped_subtree_yields_no_optimum(drops, short_slices, monkeypatch):
    """Each report loses the subtree that its worker is about to give up."""
    settle = iteration.OpenSubtrees.settle

    def forgetful(self, holder, closed, left, freed):
        lost = int(drops and freed > 0)
        settle(self, holder, closed, left[lost:], freed - lost)

    monkeypatch.setattr(iteration.OpenSubtrees, "settle", forgetful)
    case = next(case for case in reference("optima.jsonl") if "m4-n1000-s1" in case["file"])
    problem = problem_of(gs.read(REFERENCE.parent / case["file"]), case["target"])
    search = SearchState(problem, Options(time_limit=0, threads=2))
    tree = Tree(search)
    while tree.step():
        pass
    result = result_of(search)
    if drops:
        assert result.status != "optimal" and result.lower_bound < case["cost"]
        assert "could not settle" in result.notes[0]
    else:
        assert (result.status, result.cost) == ("optimal", case["cost"])
