"""Best-first search over the suffixes of elimination orders.

Every winning plan gives an order that ends with the target. So it lies under some node, open or
closed, and the least bound among those is a bound on every plan.
"""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import heappop, heappush
from itertools import chain, count
from math import inf

from groundswell.actions.network import build_network
from groundswell.model.plan import Plan
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.irv.flows import Flows
from groundswell.solvers.irv.integers import Answer, IntegerSearch
from groundswell.solvers.irv.ledger import Changes, Ledger, Reader
from groundswell.solvers.irv.merged import Merged, can_merge
from groundswell.solvers.irv.orders import Orders, Suffix
from groundswell.solvers.irv.piles import Lead, Piles, Recount

METHOD = "runoff"

EFFORT = 60
"""How many relaxations a program gets, at first, to reach whole numbers."""
NEAR = 3
"""A suffix is solved in whole numbers, which may close it, within this many prices of the best."""
NODES_PER_COMPLETION = 4
"""The k-th attempt at a plan waits for this many times k more nodes."""


@dataclass(frozen=True)
class Node:
    bound: float
    suffix: Suffix
    leads: tuple[Lead, ...] = ()
    """Further demands, which rule out ways of breaking ties against the target."""
    effort: int = EFFORT


class Search:
    def __init__(self, search: SearchState, piles: Piles) -> None:
        self._search_state, self._problem, self._piles = search, search.problem, piles
        self._orders = Orders(search.problem, piles)
        self._near = NEAR * max(group.price for group in search.problem.scenario.groups)
        self._open: list[tuple[float, int, int, Node]] = []
        self._turns = count()
        self._closed: float = inf
        """The least bound of a node that is no longer open."""
        self._completed: set[Suffix] = set()
        self._until_completion = 0
        self._add(Node(0, (search.problem.target,)))

    @property
    def bound(self) -> float:
        return min(self._open[0][0], self._closed) if self._open else self._closed

    def step(self) -> bool:
        """Visit the node of lowest bound, and say whether any is left."""
        search = self._search_state
        search.watch()
        if self._open:
            self._visit(heappop(self._open)[-1])
        search.prove(self.bound, METHOD, certified=True)
        if not self._open and not search.settled:
            search.note("Rounding in a linear program left a gap between the plan and the bound.")
        return bool(self._open)

    @cached_property
    def _changes(self) -> Changes:
        if can_merge(self._problem):
            return Merged(self._problem, self._piles)
        return Flows(build_network(self._problem.campaign), self._problem.scenario.size)

    def _add(self, node: Node) -> None:
        if node.bound > self._search_state.cutoff or node.bound == inf:
            self._closed = min(self._closed, node.bound)
        else:
            heappush(self._open, (node.bound, -len(node.suffix), next(self._turns), node))

    def _visit(self, node: Node) -> None:
        entry = self._orders.entry_cost(frozenset(node.suffix))
        if entry > node.bound or node.bound > self._search_state.cutoff:
            self._add(replace(node, bound=max(entry, node.bound)))
        elif len(node.suffix) == 1 and self._offer(Counter()):
            self._closed = 0
        elif len(node.suffix) == self._problem.scenario.size:
            self._solve_order(node)
        else:
            self._extend(node)

    def _extend(self, node: Node) -> None:
        bound = max(node.bound, self._bound(node)) if len(node.suffix) > 1 else node.bound
        if bound > self._search_state.cutoff or bound == inf:
            self._add(replace(node, bound=bound))
            return
        for least, longer in self._orders.extensions(node.suffix):
            self._add(Node(max(bound, least), longer))
        self._until_completion -= 1
        if self._until_completion < 0:
            self._complete(node.suffix)

    def _bound(self, node: Node) -> float:
        """What the rounds of a suffix cost by themselves. Their plan often wins as it is."""
        orders, read = self._program(chain(*self._orders.rounds(node.suffix)))
        answer = orders.advance(1)
        if self._search_state.cutoff - max(node.bound, answer.bound) < self._near:
            answer = orders.advance(node.effort)
        if answer.point is not None:
            self._offer(read(answer.point))
        return answer.bound

    def _solve_order(self, node: Node) -> None:
        answer, plan = self._solve(
            chain(*self._orders.rounds(node.suffix), node.leads), node.effort
        )
        node = replace(node, bound=max(node.bound, answer.bound))
        if plan is not None and not self._offer(plan):
            self._rule_out(node, Recount.after(plan, self._piles).defeat(self._problem.target))
        elif answer.unfinished:
            self._add(replace(node, effort=2 * node.effort))
        else:
            self._closed = min(self._closed, node.bound)

    def _rule_out(self, node: Node, defeat: list[Lead]) -> None:
        """A sole winner escapes this defeat: branch on the first of its comparisons to fail."""
        for index, lead in enumerate(defeat):
            self._add(replace(node, leads=(*node.leads, *defeat[:index], lead.negated())))

    def _complete(self, suffix: Suffix) -> None:
        """Look for a plan in one order that ends so, adding only the rounds that bind."""
        order = self._orders.completed(suffix)
        if order in self._completed:
            return
        self._completed.add(order)
        self._until_completion = NODES_PER_COMPLETION * len(self._completed)
        waiting = list(self._orders.rounds(order))
        leads: list[Lead] = []
        plan: Plan | None = Counter()
        while plan is not None and not self._offer(plan) and waiting:
            recount = Recount.after(plan, self._piles)
            worst = max(waiting, key=recount.shortfall)
            if recount.shortfall(worst) <= 0:
                return
            waiting.remove(worst)
            leads += worst
            answer, plan = self._solve(leads, EFFORT)
            if answer.bound > self._search_state.cutoff:
                return

    def _program(self, leads: Iterable[Lead]) -> tuple[IntegerSearch, Reader]:
        ledger = Ledger(self._piles, list(leads))
        read = self._changes.write(ledger)
        return IntegerSearch(ledger.finished(), ledger.piles, self._search_state), read

    def _solve(self, leads: Iterable[Lead], effort: int) -> tuple[Answer, Plan | None]:
        orders, read = self._program(leads)
        answer = orders.advance(effort)
        return answer, None if answer.point is None else read(answer.point)

    def _offer(self, plan: Plan) -> bool:
        """Whether the plan wins. Only then is it worth the replay."""
        winners = self._problem.scenario.rule.winners(Recount.after(plan, self._piles))
        if wins := self._problem.is_won(winners):
            self._search_state.offer(plan, METHOD)
        return wins
