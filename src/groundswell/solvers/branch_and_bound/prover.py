"""Search ever larger cost limits, each with the walk that promises to be the faster."""

from math import inf
from operator import attrgetter, sub
from threading import Lock
from time import process_time

from groundswell.checkpoint.contents import SavedIteration, SavedTree, SavedWalk
from groundswell.diffusion.basic import BasicMajority
from groundswell.errors import InputError
from groundswell.problem import Problem
from groundswell.solvers.branch_and_bound.deepening import GAMBLE, TRIFLE, Deepening
from groundswell.solvers.branch_and_bound.iteration import ClusterIteration, Iteration
from groundswell.solvers.branch_and_bound.layout import Layout, Layouts
from groundswell.solvers.branch_and_bound.subtrees import OpenSubtrees
from groundswell.solvers.branch_and_bound.workers import WALKS, Pruning, WorkerPool
from groundswell.solvers.core.method import Method
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.jit.decorators import loading

PROBE_AFTER, PROBE_SHARE = 0.03, 0.05
"""Once a walk has had these seconds, one that is behind gets this share of the next iteration's."""
LAZY_EDGE, USUAL_POWER = 1, 9
"""How far the lazy walk's power of the limit is under the plain one's, and its usual size."""
STEADY = 0.2
"""An iteration of so many seconds shows how much of the machine the tree gets."""
SURPRISE = 6
"""An iteration that takes this many times the work foreseen gives way to a smaller one."""
FAR_OFF = 3600
"""A proof that needs more seconds is not promising, even with no time limit."""
WORTH_A_CLUSTER = 0.3
"""An iteration that is to take fewer seconds stays on this machine."""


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
        wanted = {"plain": self.pruning.plain, "lazy": self.pruning.lazy and spreads}
        self._walks = {walk: Deepening() for walk in wanted if wanted[walk]}
        self._layouts = Layouts(search)
        self._pools: dict[str, WorkerPool] = {}
        self._exact = search.options.certify
        self._lock = Lock()
        self._iteration: Iteration | None = None
        self._most_work = inf
        """The work at which the present iteration is given up."""
        self._began = 0.0, 0.0, 0.0
        """When this run took it up: the clock, and its own and all methods' processor seconds."""
        self._cores = float(search.options.workers)
        """The processor seconds that it gets in a second."""
        if search.saved_tree is not None:
            self._resume(search.saved_tree)
        search.tree = self

    @property
    def ready(self) -> bool:
        """While one thread builds a layout, another would only wait for it."""
        return self._iteration is not None or not self._lock.locked()

    @property
    def promising(self) -> bool:
        return self._promising

    @property
    def standing(self) -> tuple[int, float] | None:
        iteration = self._iteration
        return (iteration.limit, float(iteration.subtrees.proved)) if iteration else None

    def saved(self) -> SavedTree:
        iteration, walks = self._iteration, dict(self._walks)
        return SavedTree(
            {walk: SavedWalk(d.finished, d.missed, d.pace, d.seconds) for walk, d in walks.items()},
            iteration.saved() if iteration else None,
        )

    def step(self) -> bool:
        with self._lock:
            if self._iteration and self._is_done(self._iteration):
                self.search.watch_clock()  # an iteration that was stopped stays, to be saved
                self._conclude(self._iteration)
            if self._iteration is None:
                if not self._walks or self.search.over:
                    return False
                self._deepen()
            iteration = self._iteration
        if iteration is not None:
            iteration.advance()
        return True

    def _is_done(self, iteration: Iteration) -> bool:
        return iteration.subtrees.exhausted or iteration.failed or iteration.work > self._most_work

    def _resume(self, saved: SavedTree) -> None:
        for walk in self._walks.keys() & saved.walks.keys():
            self._walks[walk] = Deepening(**vars(saved.walks[walk]))
        old: SavedIteration | None = saved.iteration
        if old is None or old.walk not in self._walks or old.limit < self.search.bound:
            return
        layout = self._layouts.within(inf if old.radius is None else old.radius)
        if layout.digest != old.network:
            self.search.note(f"The checkpoint's arcs differ: cost limit {old.limit:,} began again.")
        elif old.exact or not self._exact:
            self._exact = old.exact
            self._choose_leader()
            subtrees = OpenSubtrees.restored(old, layout.rows.shape[1])
            self._begin(old.walk, layout, old.limit, subtrees, old)

    @property
    def _seconds_to_plan(self) -> float:
        """With a checkpoint, work that the time limit cuts off is not lost."""
        return inf if self.search.options.checkpoint else self.search.remaining * self._cores

    def _deepen(self) -> None:
        leader = self._choose_leader()
        if walk := self._prober(leader):
            seconds, done = inf, -1
        else:
            walk, seconds, done = leader, self._seconds_to_plan, self._reached
        limit = self._walks[walk].next_limit(self.search.cutoff, seconds, done)
        layout = self._layouts.within(limit)
        if WALKS[walk].fits(layout):
            self._begin(walk, layout, limit)
        else:
            del self._walks[walk]

    @property
    def _reached(self) -> int:
        return max(deepening.reached for deepening in self._walks.values())

    def _begin(
        self,
        walk: str,
        layout: Layout,
        limit: int,
        subtrees: OpenSubtrees | None = None,
        old: SavedIteration | None = None,
    ) -> None:
        deepening, self._most_work = self._walks[walk], inf
        probes = limit <= self._reached
        if deepening.finished and limit > (deepening.reached if probes else self._reached) + 1:
            self._most_work = SURPRISE * max(deepening.work_at(limit), TRIFLE)
        long = deepening.finished and deepening.seconds_at(limit) >= WORTH_A_CLUSTER
        kind = ClusterIteration if self.search.cluster and long else Iteration
        iteration = kind(self.search, self._pool(walk, layout), limit, subtrees)
        if old is not None:
            iteration.work, iteration.seconds = old.work, old.seconds
        self._began = self.search.seconds, iteration.seconds, process_time()
        self._iteration = iteration

    def _choose_leader(self) -> str:
        leader, seconds = self._faster_walk(), min(self.search.remaining, FAR_OFF) * self._cores
        self._promising = self._walks[leader].seconds_at(self.search.cutoff) <= GAMBLE * seconds
        return leader

    def _faster_walk(self) -> str:
        """The walk that promises to be faster, judged at the largest limit that both have done."""
        if len(self._walks) == 1:
            return next(iter(self._walks))
        plain, lazy = self._walks["plain"], self._walks["lazy"]
        lazy.least_power = min(plain.power - LAZY_EDGE, USUAL_POWER)
        if lazy.last_work < TRIFLE / 10:
            return "plain"
        common, ahead = (
            min(plain.reached, lazy.reached),
            max(plain, lazy, key=attrgetter("reached")),
        )
        planned = max(ahead.next_limit(self.search.cutoff, self._seconds_to_plan), common)
        edge = ((planned + 1) / (common + 1)) ** LAZY_EDGE
        return "lazy" if lazy.seconds_at(common) < edge * plain.seconds_at(common) else "plain"

    def _prober(self, leader: str) -> str | None:
        """A walk that is behind, and is owed a smaller iteration to learn how it does.

        That may be the leader, lest a long iteration be staked on its record in short ones.
        """
        lead, ahead = self._walks[leader], max(self._walks.values(), key=attrgetter("reached"))
        planned = lead.next_limit(self.search.cutoff, self._seconds_to_plan, ahead.reached)
        owed = PROBE_SHARE * lead.seconds_at(planned)
        for walk, deepening in self._walks.items():
            behind = deepening.reached < ahead.reached
            if behind and ahead.seconds > PROBE_AFTER and 3 * deepening.seconds < owed:
                return walk
        return None

    def _pool(self, walk: str, layout: Layout) -> WorkerPool:
        self._exact |= layout.needs_checker
        if walk not in self._pools or self._pools[walk].layout is not layout:
            pool = self._pools[walk] = WorkerPool(layout, walk, self.pruning, self._exact)
            with loading(self.search):
                pool.idle.append(pool.take())
        return self._pools[walk]

    def _count_cores(self, iteration: Iteration) -> None:
        """Once the bound is near the cutoff, the heuristics will stall and leave it more time."""
        now = self.search.seconds, iteration.seconds, process_time()
        elapsed, own, everyone = map(sub, now, self._began)
        if elapsed > STEADY:
            near = self.search.gap_is_narrow
            self._cores = (own + near * max(everyone - own, 0) / 2) / elapsed

    def _conclude(self, iteration: Iteration) -> None:
        search, pool, proved = self.search, iteration.pool, iteration.proved
        limit = iteration.limit
        if proved:
            search.prove(inf if pool.layout.covers_all(limit) else limit + 1, "tree", pool.exact)
        self._iteration = None
        self.nodes += iteration.nodes
        self._count_cores(iteration)
        self._walks[pool.walk].record(limit, iteration.work, iteration.seconds, proved)
        if not proved and (iteration.failed or iteration.subtrees.exhausted):
            del self._walks[pool.walk]
            if not self._walks:
                search.excuse(f"The tree could not settle the plans of cost up to {limit:,}.")
