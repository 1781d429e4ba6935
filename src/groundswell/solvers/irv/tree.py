"""The branch-and-bound tree over partial elimination orders, for one target.

A node holds the plans whose count can follow its order. Its bound is the cost of meeting a few of
the order's leads, and the plan that meets them is then recounted. If that plan wins, the node is
solved. If it misses another lead, that lead is added. Otherwise the node branches on which of two
candidates goes first.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import inf
from typing import NamedTuple

from groundswell.actions.network import build_network
from groundswell.actions.replace import Replace
from groundswell.model.ballots import Ballot, canonical
from groundswell.model.plan import Plan, plan_of
from groundswell.replay import price
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.irv.counting import CountingBound, Exclusion
from groundswell.solvers.irv.flows import NetworkChanges
from groundswell.solvers.irv.integers import Answer, IntegerSearch
from groundswell.solvers.irv.ledger import Ledger, Reader
from groundswell.solvers.irv.merged import Merged, can_merge
from groundswell.solvers.irv.orders import Pair, PartialOrder
from groundswell.solvers.irv.piles import Lead, Piles
from groundswell.solvers.irv.recount import Recount

EFFORT = 60
"""How many relaxations a program gets, at first, to reach whole numbers."""
FEW = 3
"""How many candidates are tried on each side of a branching, and how many leads join at once."""


@dataclass(frozen=True)
class Node:
    bound: float
    order: PartialOrder
    plan: Plan | None
    """The cheapest known to meet the leads, here or at an ancestor. None if they need solving."""
    pairs: tuple[Pair, ...] = ()
    """Those of the order whose leads are in the program."""
    demands: tuple[Lead, ...] = ()
    """Further leads, which rule out ways of breaking ties against a sole winner."""
    effort: int = 0
    """For solving the same program again; 0 if that could say no more."""
    counted: int | None = None
    """The loser whose counting bound is `bound`, if it comes from one."""

    @property
    def leads(self) -> list[Lead]:
        return [*(self.order.lead(*pair) for pair in self.pairs), *self.demands]

    def is_open(self, cutoff: float) -> bool:
        """Whether expanding it may yet give a plan within the cutoff, or a higher bound."""
        return self.bound <= cutoff and self.bound < inf and (self.plan, self.effort) != (None, 0)


class Expansion(NamedTuple):
    children: list[Node]
    pair: Pair | None = None
    """Holds in the first of two children, and reversed in the second."""
    exclusion: Exclusion | None = None
    """What was cut from the node to leave its one child."""


class OrderTree:
    name = "runoff"

    def __init__(self, search: SearchState, piles: Piles) -> None:
        self._search, self._piles, self._target = search, piles, search.problem.target
        scenario = search.problem.scenario
        self.counting = CountingBound(scenario, piles)
        self._must_survive_ties = scenario.unique and scenario.tie_break == "any"
        first = piles.votes(frozenset(range(scenario.size)))
        self._strongest = sorted(range(scenario.size), key=first.__getitem__, reverse=True)
        self._strongest.remove(self._target)
        ranks = range(scenario.size) if scenario.tie_break == "index" else [0] * scenario.size
        if self._must_survive_ties:  # then any one way may be assumed: take the harshest
            ranks = [
                -1 if c == self._target else first[c] * piles.size + c for c in range(len(ranks))
            ]
        self.root = Node(0, PartialOrder.won_by(self._target, tuple(ranks)), Counter())

    def expand(self, node: Node) -> Expansion:
        """Nodes that hold, between them, every winning plan of this one within the cutoff."""
        if pruned := self._prune(node, self._strongest[:FEW]):
            return pruned
        if node.plan is None:
            return Expansion([self._solved(node)])
        order, recount = node.order, Recount(self._piles, node.plan)
        conflict = next(recount.conflicts(order), None)
        if conflict is None:
            return self._settle(node, node.plan, recount)
        votes = recount.votes(conflict.remaining)
        losers = sorted(votes.keys() - {self._target}, key=votes.__getitem__, reverse=True)
        if pruned := self._prune(node, losers):
            return pruned
        blocking = [c for c in losers if c in order.earlier[conflict.weakest]]
        branching = self._branch(node, blocking)
        if branching and max(child.bound for child in branching.children) > self._search.cutoff:
            return branching
        pairs = [Pair(loser, c) for loser in losers for c in sorted(order.later[loser])]
        short = {pair: recount.shortfall(order.lead(*pair)) for pair in pairs}
        missed = sorted((p for p in pairs if short[p] > 0), key=short.__getitem__, reverse=True)
        if branching and not missed:
            return branching
        # With nothing to branch on, a blocking loser's leads are its round: so one is missed.
        pairs = list(dict.fromkeys((*node.pairs, *missed[:FEW])))
        return Expansion([self._solved(replace(node, pairs=tuple(pairs), effort=0))])

    def dive(self, node: Node) -> None:
        """Look for a plan near the node's: mend the worst conflict of each recount, in turn."""
        leads, plan = node.leads, node.plan
        while plan is not None:
            recount = Recount(self._piles, plan)
            wanted = [
                lead
                for remaining, _, loser in recount.conflicts(node.order)
                for lead in node.order.round_leads(remaining, loser)
            ]
            if wanted:
                leads += sorted(wanted, key=recount.shortfall)[-2:]
            elif defeat := self._defeat(recount):
                leads.append(max(reversed(defeat), key=recount.shortfall).negated())
            else:
                self._offer(plan, node.order)
                return
            answer, plan = self._solve(leads, EFFORT)
            if answer.bound > self._search.cutoff:
                return

    def write(self, leads: Sequence[Lead]) -> tuple[Ledger, Reader]:
        """The integer program for the cheapest plan that meets these leads."""
        ledger = Ledger(self._piles, leads)
        return ledger, self._changes.write(ledger)

    def _prune(self, node: Node, losers: Iterable[int]) -> Expansion | None:
        """Raise the bound, or decide some pairs, by counting alone."""
        for loser in losers:
            if (counted := self._counted(node, node.order, [loser])).bound > node.bound:
                return Expansion([counted])
            if exclusion := self.counting.probe(node.order, loser, self._search.cutoff):
                order = node.order.adding(exclusion.excluded, loser)
                return Expansion([replace(node, order=order)], exclusion=exclusion)
        return None

    def _counted(self, node: Node, order: PartialOrder, losers: Iterable[int]) -> Node:
        cost, loser = max((self.counting.dearest(order, c)[0], c) for c in losers)
        return replace(node, order=order, bound=max(node.bound, cost), counted=loser)

    def _branch(self, node: Node, losers: list[int]) -> Expansion | None:
        """Strong branching: of the strongest undecided pairs, the one that raises a bound most."""
        order, options = node.order, []
        for loser in [c for c in losers if order.undecided(c)][:FEW]:
            votes = self._piles.votes(order.widest(loser))
            for other in sorted(order.undecided(loser), key=lambda c: (-votes[c], c))[:FEW]:
                pair = Pair(loser, other)
                orders = order.adding([loser], other), order.adding([other], loser)
                costs = [max(self.counting.dearest(o, c)[0] for c in pair) for o in orders]
                options.append((sorted(costs, reverse=True), pair, orders))
        if not options:
            return None
        _, pair, orders = max(options, key=lambda option: option[0])
        return Expansion([self._counted(node, each, pair) for each in orders], pair)

    def _settle(self, node: Node, plan: Plan, recount: Recount) -> Expansion:
        """The plan elects the target in one order. A sole winner must also escape each defeat."""
        defeat = self._defeat(recount)
        if not defeat:
            self._offer(plan, node.order)
            return Expansion([replace(node, plan=None)])
        # Branch on the first of the defeat's leads to fail.
        children, held, before = [], node.demands, Recount(self._piles, Counter())
        for lead in sorted(defeat, key=recount.shortfall, reverse=True):
            bound = max(node.bound, self.counting.cost(before.shortfall(lead.negated()), 1))
            demands = (*held, lead.negated())
            children.append(replace(node, bound=bound, plan=None, demands=demands, effort=EFFORT))
            if bound <= self._search.cutoff:
                held = (*held, lead)
        return Expansion(children)

    def _offer(self, plan: Plan, order: PartialOrder) -> None:
        """Offer a winning plan, without the ranks on its new ballots that the win does not need."""
        search, scenario = self._search, self._search.problem.scenario
        if price(search.problem, plan) > search.cutoff:
            return
        if scenario.truncated and Replace() in scenario.actions:
            for ballot in dict.fromkeys(c.destination for c in plan if c.destination):
                plan = self._trimmed(plan, ballot, order)
        search.offer(plan, self.name)

    def _trimmed(self, plan: Plan, ballot: Ballot, order: PartialOrder) -> Plan:
        size, ranks, best = self._piles.size, ballot[: self._piles.size - 1], plan
        for candidate in reversed(ranks):
            if (rest := tuple(c for c in ranks if c != candidate)) and not self._search.over:
                shorter = canonical(rest, size)
                trial = plan_of(
                    (c._replace(destination=shorter) if c.destination == ballot else c, voters)
                    for c, voters in plan.items()
                )
                recount = Recount(self._piles, trial)
                if not any(recount.conflicts(order)) and not self._defeat(recount):
                    best, ranks = trial, rest
        return best

    def _defeat(self, recount: Recount) -> list[Lead]:
        return recount.defeat(self._target, self._search.watch) if self._must_survive_ties else []

    def _solved(self, node: Node) -> Node:
        effort = node.effort or EFFORT
        answer, plan = self._solve(node.leads, effort)
        bound, effort = max(node.bound, answer.bound), 2 * effort * answer.unfinished
        return replace(node, bound=bound, plan=plan, effort=effort, counted=None)

    def _solve(self, leads: Sequence[Lead], effort: int) -> tuple[Answer, Plan | None]:
        ledger, read = self.write(leads)
        answer = IntegerSearch(ledger.finished(), len(ledger.piles), self._search).advance(effort)
        return answer, None if answer.point is None else read(answer.point)

    @cached_property
    def _changes(self) -> Merged | NetworkChanges:
        problem = self._search.problem
        if can_merge(problem):
            return Merged(problem, self._piles)
        return NetworkChanges(build_network(problem.campaign), problem.scenario.size)
