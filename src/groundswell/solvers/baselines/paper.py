"""The integer program from the proof of the paper's Theorem 2: the baseline for our methods.

It has a type for every ballot, a variable β for every pair of types, and τ steps of diffusion.
Numbers in brackets are those of the constraints in the paper's figure. Each big-M is the least
that the number of voters allows.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import partial
from math import inf

from groundswell import limits
from groundswell.actions.action import Hub
from groundswell.diffusion.process import MoveConditions, Process
from groundswell.errors import InputError
from groundswell.model.ballots import Ballot, all_ballots, count_ballots
from groundswell.model.plan import Change, Plan, plan_of
from groundswell.model.society import VoterType
from groundswell.solvers.core.method import Stepwise
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.mip import audit
from groundswell.solvers.mip.backends.messages import Backend
from groundswell.solvers.mip.blocs import Blocs
from groundswell.solvers.mip.flows import adds_freely
from groundswell.solvers.mip.formulation import SMALL_RADIUS, Encoding, Formulation, Moved
from groundswell.solvers.mip.programs.counting import require_win
from groundswell.solvers.mip.programs.logic import TRUE, Literal, Logic, indicator
from groundswell.solvers.mip.programs.program import (
    ONE,
    Expression,
    Program,
    Values,
    add_up,
    combine,
    evaluate,
    minus,
)
from groundswell.solvers.mip.stage import Movers, Stage, order_of

DEFAULT_SOLVER = "highs"


class PaperProgram(Stepwise):
    external = True

    def steps(self) -> Iterator[None]:
        search = self.search
        backend = Backend.of(search.options, DEFAULT_SOLVER, search.options.workers)
        audit.solve(search, Paper(search), backend._replace(presolve=True), "paper")
        yield


class Paper(Formulation):
    def __init__(self, search: SearchState) -> None:
        self.search, self.scenario = search, search.problem.scenario
        scenario, diffusion = self.scenario, self.scenario.diffusion
        if diffusion.schedule == "pessimistic":
            raise InputError(
                "the paper's program for pessimistic diffusion has a copy of itself for every "
                "order of the types; use --method ilp"
            )
        ends = [end for move in scenario.listed for end in move.change[1:3] if end]
        truncated = scenario.truncated or any(len(end) < scenario.size for end in ends)
        size = len(scenario.groups) * count_ballots(scenario.size, truncated)
        limits.TYPES.check(size)
        self.steps = size if diffusion.rounds is None else diffusion.rounds
        if diffusion.process.settles or diffusion.schedule == "none":
            self.steps = 0 if diffusion.schedule == "none" else min(self.steps, size)
        limits.VARIABLES.check(size * self.steps)
        self.ballots = list(all_ballots(scenario.size, truncated))
        every = [VoterType(g, b) for g in range(len(scenario.groups)) for b in self.ballots]
        self.types = every if diffusion.schedule == "none" else diffusion.process.reachable(every)

    def widen(self, bound: int) -> float:
        # A big-M needs a most voters, which only the cost gives when there is no end to adding.
        return 2 * max(bound, 1) if adds_freely(self.search.problem) else inf

    def encode(self, radius: float) -> Encoding:
        logic = Logic(Program(self.search.watch))
        bribes, most, whole = self._bribe(logic.program, radius)
        arriving: dict[VoterType, list[Expression]] = defaultdict(list)
        for change, voters in bribes.items():
            if change.destination is not None:
                arriving[VoterType(change.group, change.destination)].append(voters)
        start = self._society(logic, arriving, most)  # (2)
        logic.program.require(add_up([*start.weights.values(), {ONE: -1}]))
        wins = logic.some_of(self.scenario.worlds_needed, len(self.scenario.worlds))
        picks: list[Movers] = []
        for process, won in zip(self.scenario.worlds, wins, strict=True):
            end, picks = self._diffuse(process, start, most)
            require_win(self.search.problem, logic, self.types, end.sum_of, won)  # (7)

        def plan(values: Values) -> Plan:
            return plan_of((change, evaluate(each, values)) for change, each in bribes.items())

        def legend() -> Iterator[Moved]:
            for (group, source, destination, _), voters in bribes.items():
                yield Moved(voters, group, source or Hub.OUTSIDE, destination or Hub.OUTSIDE)

        radius, order = inf if whole else radius, partial(order_of, picks)
        return Encoding(logic.program.matrix, radius, plan, order, radius <= SMALL_RADIUS, legend)

    def _bribe(self, program: Program, radius: float) -> tuple[dict[Change, Expression], int, bool]:
        """The variables β, the most voters that they can leave, and whether they miss no plan."""
        bribes: dict[Change, Expression] = {}
        costs: list[tuple[int, Expression]] = []
        everyone, whole = 0, True
        for stay, voters in self._stocks():
            prices = dict(self._prices(stay))
            if voters is None:
                cheapest = min(
                    (cost for change, cost in prices.items() if change != stay), default=0
                )
                voters = limits.VOTERS.most if len(prices) > 1 else 0
                if cheapest and radius < voters * cheapest:
                    voters, whole = int(radius) // cheapest, False
            own = {change: program.amount(0, voters) for change in prices}
            program.require_zero(add_up([*own.values(), {ONE: -voters}]))  # (1)
            bribes |= own
            costs += [(prices[change], amount) for change, amount in own.items()]
            everyone += voters
        cost = combine(costs)
        program.minimise(cost, radius)
        return bribes, everyone, whole and radius >= program.span(cost)[1]

    def _stocks(self) -> Iterator[tuple[Change, int | None]]:
        """The change that leaves each kind of voter alone, and how many there are, if it is known.

        As in the paper's voter control, those who do not vote are types of their own.
        """
        for index, group in enumerate(self.scenario.groups):
            yield from ((Change(index, b, b), voters) for b, voters in group.voters.items())
            if self.search.problem.campaign.recruits:
                yield from ((Change(index, None, None, b), n) for b, n in group.latent.items())
            yield Change(index, None, None), None

    def _prices(self, stay: Change) -> Iterator[tuple[Change, int]]:
        yield stay, 0
        destinations: list[Ballot | None] = [None, *self.ballots]
        for destination in destinations:
            self.search.watch()
            change = stay._replace(destination=destination)
            if change != stay and (cost := self.search.problem.campaign.cost(change)) is not None:
                yield change, cost

    def _society(
        self, logic: Logic, arriving: Mapping[VoterType, list[Expression]], most: int
    ) -> Stage:
        """The variables x of one step. All that is known of them is their most in all."""
        weights = {t: logic.program.define(add_up(arriving[t]), 0, most) for t in self.types}
        anywhere = dict.fromkeys(self.types, (0,))  # one bloc, of all voters
        return Stage(
            logic, weights, Blocs.of(anywhere, lambda worth: most * max([0, *worth.values()]))
        )

    def _diffuse(self, process: Process, stage: Stage, most: int) -> tuple[Stage, list[Movers]]:
        """The last society, and under `optimistic` the variables ẑ of each step."""
        logic, diffusion = stage.logic, self.scenario.diffusion
        picks: list[Movers] = []
        conditions: MoveConditions = {}
        going = TRUE
        for step in range(1, self.steps + 1):
            if step == 1 or process.fades:
                conditions = process.conditions(self.types, step)
            movers: Movers = {t: stage.decided(ways) for t, ways in conditions.items()}  # (3)
            if diffusion.schedule == "optimistic":
                movers, went, going = _pick(stage, movers), going, logic.choice()
                chosen = [indicator(pick) for ways in movers.values() for pick in ways.values()]
                logic.program.require_zero(minus(add_up(chosen), indicator(going)))
                logic.demand(1, [went], going)
                logic.demand(1, [going, ~went, ~stage.restless(conditions, exact=True)])
                picks.append(movers)
            stage = self._society(logic, _assimilate(stage, movers, most), most)  # (6)
        return stage, picks


def _pick(stage: Stage, movers: Movers) -> Movers:
    """The variables ẑ ≤ z: a type moves only if it is picked, and is picked only with voters."""
    logic = stage.logic
    picks = {mover: {to: logic.choice() for to in ways} for mover, ways in movers.items()}
    for mover, ways in picks.items():
        for destination, pick in ways.items():
            logic.demand(2, [movers[mover][destination], stage.occupied(mover)], pick)
    return picks


def _assimilate(stage: Stage, movers: Movers, most: int) -> dict[VoterType, list[Expression]]:
    """The variables t = z · x, by the type in which they arrive.

    Given (4), it is enough that they add up to x and are 0 where z is.
    """
    program = stage.logic.program
    arriving: dict[VoterType, list[Expression]] = defaultdict(list)
    for mover, weight in stage.weights.items():
        literals: dict[VoterType, Literal] = {**movers.get(mover, {}), mover: stage.logic.choice()}
        program.require_zero(add_up([*map(indicator, literals.values()), {ONE: -1}]))  # (4)
        shares = {destination: program.amount(0, most) for destination in literals}
        program.require_zero(minus(add_up(shares.values()), weight))  # (5)
        for destination, share in shares.items():
            program.require(combine([(most, indicator(literals[destination])), (-1, share)]))
            arriving[destination].append(share)
    return arriving
