"""The budget question in Presburger arithmetic, as an SMT-LIB script for an outside solver.

It follows the definitions word for word: no big-M, no bound on a variable, and nothing pruned. An
order is a whole number for each turn, chosen by the solver under `optimistic`, and bound by
`forall` under `pessimistic`.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import inf

from groundswell import limits
from groundswell.actions.action import Hub, Place
from groundswell.actions.network import OUTSIDE, Network, build_network
from groundswell.diffusion.process import Process
from groundswell.model.society import VoterType
from groundswell.problem import Problem
from groundswell.solvers.mip.sizes import check_counted_size, longest_run
from groundswell.solvers.smt.diffusion import SymbolicRun
from groundswell.solvers.smt.terms import Term, at_least, joined, weighted


class Script:
    """It is satisfiable exactly when some plan within the budget wins."""

    def __init__(self, problem: Problem, budget: int | None) -> None:
        problem.scenario.diffusion.require_horizon()
        self._problem, self._budget = problem, budget
        radius = inf if budget is None else budget
        check_counted_size(problem, radius)
        self._network = build_network(problem.campaign, radius, self._check_size)

    def legend(self) -> Iterator[tuple[str, int, Place, Place]]:
        """Each variable of the campaign, with its group and the places that it joins."""
        types = self._network.types

        def place(node: int) -> Place:
            if node == OUTSIDE:
                return Hub.OUTSIDE
            return types[node].ballot if node < len(types) else Hub.POOL

        for index, (tail, head, _, _) in enumerate(self._network.arcs):
            group = types[tail if 0 <= tail < len(types) else head].group
            yield f"x{index}", group, place(tail), place(head)

    def lines(self) -> Iterator[str]:
        scenario = self._problem.scenario
        yield "(set-option :produce-models true)"
        yield f"(set-logic {'LIA' if scenario.diffusion.schedule == 'pessimistic' else 'QF_LIA'})"
        yield from _campaign(self._network)
        if self._budget is not None:
            yield f"(assert (<= cost {self._budget}))"
        start = {own: f"w{node}" for node, own in enumerate(self._network.types)}
        wins = [f"wins{world}" for world in range(len(scenario.worlds))]
        for process, won in zip(scenario.worlds, wins, strict=True):
            yield f"(declare-const {won} Bool)"
            yield from self._world(process, start, won)
        yield f"(assert {at_least(scenario.worlds_needed, wins)})"
        yield "(check-sat)"

    def _world(self, process: Process, start: Mapping[VoterType, Term], won: Term) -> Iterator[str]:
        """If `won` holds, the target wins under this process."""
        diffusion = self._problem.scenario.diffusion
        types = list(start) if diffusion.schedule == "none" else process.reachable(list(start))
        self._check_size(len(types))
        run = SymbolicRun(process, {own: start.get(own, "0") for own in types})
        steps = longest_run(self._problem, len(types))
        turns = [f"{won}_turn{step}" for step in range(1, steps + 1) if diffusion.one_at_a_time]
        run.all_at_once(steps - len(turns))
        is_order = joined("and", [run.in_turn(turns), *run.facts])
        wins = run.wins(self._problem)
        if diffusion.schedule == "pessimistic" and turns:
            yield f"(assert (=> {won} (forall ({' '.join(f'({turn} Int)' for turn in turns)})"
            yield from run.bindings.around(f"(=> {is_order} {wins})")
            yield ")))"
        else:
            yield from (f"(declare-const {turn} Int)" for turn in turns)
            yield f"(assert (=> {won}"
            yield from run.bindings.around(joined("and", [is_order, wins]))
            yield "))"

    def _check_size(self, types: int) -> None:
        """Each step names a weight for each type, and whether it moves to each neighbour."""
        limits.TYPES.check(types)
        scenario = self._problem.scenario
        steps = longest_run(self._problem, types) * len(scenario.worlds)
        limits.VARIABLES.check(types * steps * scenario.size)


def _campaign(network: Network) -> Iterator[str]:
    """The flows x, their cost, and the weights w with which diffusion starts."""
    changes: dict[int, list[tuple[int, Term]]] = defaultdict(list)
    for index, (tail, head, _, capacity) in enumerate(network.arcs):
        yield f"(declare-const x{index} Int)"
        yield f"(assert (<= 0 x{index}{'' if capacity is None else f' {capacity}'}))"
        changes[tail].append((-1, f"x{index}"))
        changes[head].append((1, f"x{index}"))
    for node, weight in enumerate(network.weights):
        yield f"(declare-const w{node} Int)"
        yield f"(assert (and (= w{node} {weighted(changes[node], weight)}) (>= w{node} 0)))"
    types = len(network.types)
    for pool in range(types, types + network.pools):
        yield f"(assert (= {weighted(changes[pool])} 0))"
    yield f"(assert (>= {joined('+', (f'w{node}' for node in range(types)))} 1))"
    costs = ((arc.cost, f"x{index}") for index, arc in enumerate(network.arcs))
    yield "(declare-const cost Int)"
    yield f"(assert (= cost {weighted(costs)}))"
