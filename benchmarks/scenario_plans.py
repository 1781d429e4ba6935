"""Plans for large scenarios

The 144-type model against the best costs known before, and networks of 1,000 individuals against
buying the best-connected voters first.
"""

import json
from collections.abc import Iterator
from random import Random

import networkx as nx

import groundswell as gs
from benchmarks.table import REFERENCE, print_table

AGES_SECONDS, NETWORK_SECONDS = 10, 10


def run() -> None:
    headings = ["Scenario", "Target", "To beat", "Cost", "Lower bound", "Seconds"]
    print_table(headings, _rows())


def _rows() -> Iterator[tuple[object, ...]]:
    expected = json.loads((REFERENCE / "scenarios" / "expected.json").read_text())
    for target, known in expected["ages.toml"]["upper_bounds"].items():
        yield "ages", target, known, *_solved(gs.read("ages"), target, AGES_SECONDS)
    for name, graph in (
        ("preferential attachment", nx.barabasi_albert_graph(1000, 3, seed=0)),
        ("small world", nx.watts_strogatz_graph(1000, 6, 0.1, seed=0)),
        ("random", nx.gnm_random_graph(1000, 4000, seed=0)),
    ):
        scenario = individuals(graph)
        to_beat = best_connected_first(scenario, graph)
        yield name, "b", to_beat, *_solved(scenario, "b", NETWORK_SECONDS)


def individuals(graph: nx.Graph) -> gs.Scenario:
    """A voter on each node, of whom about 65% prefer a to b."""
    random = Random(0)
    return gs.build_scenario(
        candidates=["a", "b"],
        rule="plurality",
        groups={node: "a>b" if random.random() < 0.65 else "b>a" for node in graph},
        diffusion={"network": graph, "reach": "all", "rounds": 5},
    )


def best_connected_first(scenario: gs.Scenario, graph: nx.Graph) -> int:
    """How many of a's voters b must buy, in order of falling degree, until b wins."""
    backers = {bloc.group for bloc in gs.diffuse(scenario).states[0] if bloc.ranking[0] == "a"}
    plan: list[gs.Move] = []
    for node in sorted(graph, key=graph.degree, reverse=True):
        if str(node) in backers:
            if "b" in gs.diffuse(scenario, plan=plan).winners:
                break
            plan.append(gs.Move(("a", "b"), ("b", "a"), 1, str(node)))
    return len(plan)


def _solved(scenario: gs.Scenario, target: str, seconds: float) -> tuple[object, ...]:
    result = gs.solve(scenario, target, time_limit=seconds)
    return result.cost, result.lower_bound, result.seconds
