"""Sweep ever larger radii, each with the walk that promises to be the faster."""

from math import inf
from operator import attrgetter
from threading import Lock
from time import sleep

from groundswell.diffusion.basic import BasicMajority
from groundswell.errors import InputError
from groundswell.problem import Problem
from groundswell.solvers.branch_and_bound.explorers import Explorer, Lazy, Plain, Pruning
from groundswell.solvers.branch_and_bound.ladder import GAMBLE, TRIFLE, Ladder
from groundswell.solvers.branch_and_bound.layout import Layout, Layouts
from groundswell.solvers.branch_and_bound.sweep import Crew, Sweep
from groundswell.solvers.core.method import Method
from groundswell.solvers.core.state import SearchState

Walk = type[Explorer]

PROBE_AFTER, PROBE_SHARE = 0.03, 0.05
"""Once the leading walk has had these seconds, the other gets this share of them."""
LAZY_EDGE, USUAL_POWER = 2, 9
"""How far the lazy walk's power of the radius is under the plain one's, and its usual size."""
STEADY = 0.2
"""A sweep of so many seconds shows how much of the machine the tree gets."""
SURPRISE = 6
"""A sweep that takes this many times the work foreseen gives way to a smaller one."""


class Tree(Method):
    """A problem that is too large raises `LimitError`."""

    parallel = True

    @staticmethod
    def supports(problem: Problem) -> bool:
        diffusion = problem.scenario.diffusion
        basic = isinstance(diffusion.process, BasicMajority) and problem.scenario.sampling is None
        return diffusion.schedule == "none" or (diffusion.schedule == "sync" and basic)

    def __init__(self, search: SearchState, pruning: Pruning | None = None) -> None:
        if not self.supports(search.problem):
            raise InputError(
                'the method "tree" needs the basic diffusion under "sync", or "none"; '
                'use "auto" or "ilp"'
            )
        self.search, self.pruning = search, pruning or Pruning()
        self.nodes = 0
        self._promising = False
        spreads = search.problem.scenario.diffusion.schedule != "none"
        wanted: dict[Walk, bool] = {Plain: self.pruning.plain, Lazy: self.pruning.lazy and spreads}
        self._ladders: dict[Walk, Ladder] = {walk: Ladder() for walk in wanted if wanted[walk]}
        self._layouts = Layouts(search)
        self._crews: dict[Walk, Crew] = {}
        self._exact = search.options.certify
        self._lock = Lock()
        self._sweep: Sweep | None = None
        self._walk: Walk = Plain
        self._patience = inf
        self._began = 0.0
        self._cores = float(search.options.workers)
        """The processor seconds that it gets in a second."""

    @property
    def promising(self) -> bool:
        return self._promising

    def step(self) -> bool:
        """Work for a moment, and return whether there is more to do."""
        with self._lock:
            if self._sweep and self._is_done(self._sweep):
                self._conclude(self._sweep)
            if self._sweep is None:
                if not self._ladders or self.search.over:
                    return False
                self._begin()
            sweep = self._sweep
        if sweep is not None and not sweep.advance():
            sleep(0.0005)
        return True

    def _is_done(self, sweep: Sweep) -> bool:
        return sweep.finished or not sweep.sound or sweep.work > self._patience

    def _begin(self) -> None:
        search = self.search
        seconds = search.remaining * self._cores
        leader = self._leader(seconds)
        self._promising = self._ladders[leader].seconds_at(search.cutoff) <= GAMBLE * seconds
        walk = self._prober(leader) or leader
        ladder = self._ladders[walk]
        done = max(other.reached for other in self._ladders.values()) if walk is leader else -1
        radius = ladder.next_radius(search.cutoff, seconds if walk is leader else inf, done)
        layout = self._layouts.within(radius)
        if not walk.fits(layout):
            del self._ladders[walk]
            return
        self._patience = inf
        if ladder.rungs and radius > max(ladder.reached, done) + 1:
            self._patience = SURPRISE * max(ladder.work_at(radius), TRIFLE)
        self._walk, self._sweep = walk, Sweep(search, self._crew(walk, layout), radius)
        self._began = search.seconds

    def _leader(self, seconds: float) -> Walk:
        """The walk that promises to be faster, judged at the largest radius that both have done."""
        if len(self._ladders) == 1:
            return next(iter(self._ladders))
        plain, lazy = self._ladders[Plain], self._ladders[Lazy]
        lazy.least_power = min(plain.slope - LAZY_EDGE, USUAL_POWER)
        if not lazy.rungs or lazy.rungs[-1].work < TRIFLE / 10:
            return Plain
        common, ahead = (
            min(plain.reached, lazy.reached),
            max(plain, lazy, key=attrgetter("reached")),
        )
        planned = max(ahead.next_radius(self.search.cutoff, seconds), common)
        edge = ((planned + 1) / (common + 1)) ** LAZY_EDGE
        return Lazy if lazy.seconds_at(common) < edge * plain.seconds_at(common) else Plain

    def _prober(self, leader: Walk) -> Walk | None:
        """A walk that is owed a sweep of its own, to learn how it does."""
        lead = self._ladders[leader]
        for walk, ladder in self._ladders.items():
            owed = PROBE_SHARE * lead.seconds_at(lead.next_radius(self.search.cutoff, inf))
            behind = ladder.reached < lead.reached
            if behind and lead.seconds > PROBE_AFTER and 3 * ladder.seconds < owed:
                return walk
        return None

    def _crew(self, walk: Walk, layout: Layout) -> Crew:
        self._exact |= layout.delicate
        if walk not in self._crews or self._crews[walk].layout is not layout:
            self._crews[walk] = Crew(
                self.search, layout, lambda: walk(layout, self.pruning, self._exact)
            )
        return self._crews[walk]

    def _conclude(self, sweep: Sweep) -> None:
        self._sweep, finished, radius = None, sweep.finished, sweep.radius
        self.nodes += sweep.nodes
        if (elapsed := self.search.seconds - self._began) > STEADY:
            self._cores = sweep.seconds / elapsed
        self._ladders[self._walk].record(radius, sweep.work, sweep.seconds, finished)
        if finished and sweep.sound:
            everything = sweep.crew.layout.covers_all(radius)
            self.search.prove(inf if everything else radius + 1, "tree", self._exact)
        elif not sweep.sound and self.search.remaining:
            del self._ladders[self._walk]
            if not self._ladders:
                self.search.excuse(f"The tree could not settle the plans of cost up to {radius:,}.")
