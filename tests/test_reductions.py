"""The paper's two hardness reductions, built as it describes them and then solved."""

from collections import Counter
from itertools import combinations
from random import Random

import networkx as nx
import pytest

import groundswell as gs
from groundswell.cli.app import run
from groundswell.model.graph import adjacency
from groundswell.studies.hardness import vertex_cover_election
from support import random_election

CUBIC_GRAPHS = {
    "prism": [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (0, 3), (1, 4), (2, 5)],
    "bipartite": [(left, right) for left in (0, 1, 2) for right in (3, 4, 5)],
}


def least_cover(edges, vertices=6):
    subsets = (set(s) for size in range(vertices + 1) for s in combinations(range(vertices), size))
    return next(len(subset) for subset in subsets if all(subset & set(edge) for edge in edges))


def p_can_win(election):
    settings = {"rule": "plurality", "diffusion": "optimistic"}
    result = gs.solve(election, "p", budget=0, time_limit=0, threads=1, **settings)
    assert gs.verify(election, result, **settings)
    return {"optimal": True, "infeasible": False}[result.status]


def check_theorem_1(edges):
    least, vertices = least_cover(edges), len({end for edge in edges for end in edge})
    election = vertex_cover_election(edges, least)
    # Two edges for each path, and two more for each edge of the graph: no others.
    degrees = map(len, adjacency(list(election.ballots), 4 + 2 * vertices))
    assert sum(degrees) == 2 * (2 * vertices + 4 * len(edges))
    assert p_can_win(election)
    assert not p_can_win(vertex_cover_election(edges, least - 1))


def random_graph(seed):
    random = Random(seed)
    pairs = list(combinations(range(random.randint(2, 6)), 2))
    return random.sample(pairs, random.randint(1, len(pairs)))


@pytest.mark.parametrize("edges", [*CUBIC_GRAPHS.values(), *map(random_graph, range(6))])
def test_an_order_elects_p_exactly_when_a_cover_exists(edges):
    check_theorem_1(edges)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6, 60))
def test_theorem_1_on_many_graphs(seed):
    check_theorem_1(random_graph(seed))
    assert p_can_win(vertex_cover_election(random_graph(seed), 10**9))


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 3\n3 2\n",
        "My graph\r\ntarget,source\r\n1,2\r\n2,3",
        "# a path\n1-2\n\n2 - 3",
        "1 2 {}\n2 3 {}",
    ],
)
def test_the_command_reads_a_graph_however_it_is_written(text, tmp_path):
    (tmp_path / "edges.txt").write_text(text)
    for graph in (str(tmp_path / "edges.txt"), "1-2, 2-3"):
        assert run(["generate", "--graph", graph, "--cover", "1", "-o", f"{tmp_path}/e.soc"]) == 0
        assert gs.read(tmp_path / "e.soc") == vertex_cover_election(nx.path_graph([1, 2, 3]), 1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--graph", "1-1", "--cover", "1"], "two different vertices"),
        (["--graph", "1-2", "--cover", "-1"], "from 0"),
        (["--graph", "nowhere.txt", "--cover", "1"], "no such file"),
        (["--graph", "weighted.txt", "--cover", "1"], "line 2"),
        (["--graph", "1-2"], "--graph and --cover"),
        (["--graph", "1-2", "--cover", "1", "--voters", "9"], "give either"),
    ],
)
def test_a_bad_graph_is_refused(options, cause, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "weighted.txt").write_text("1 2\n2 3 0.5")
    assert run(["generate", *options, "-o", "e.soc"]) == 2
    assert cause in capsys.readouterr().err


def padded(election):
    """Proposition 2: dummies at the end of each voter's ballot keep it away from all others."""
    rankings = list(Counter(election.rankings).elements())

    def dummies(letter, first):
        return (f"{letter}{i}" for i in dict.fromkeys((first, *range(len(rankings)))))

    return gs.Election.from_rankings(
        (*ranking, *dummies("d", voter), *dummies("e", voter))
        for voter, ranking in enumerate(rankings)
    )


@pytest.mark.parametrize("schedule", ["none", "sync", "optimistic", "pessimistic"])
@pytest.mark.parametrize("seed", range(3))
def test_the_padded_election_costs_what_shift_bribery_does(seed, schedule):
    election = random_election(Random(seed), 4, 4, 2)
    classic = gs.solve(election, diffusion="none", method="brute", time_limit=0)
    dearest = max(classic, key=lambda result: result.cost)
    assert dearest.cost > 0
    result = gs.solve(padded(election), [dearest.target], diffusion=schedule, time_limit=0)[0]
    assert (result.status, result.cost) == ("optimal", dearest.cost)
