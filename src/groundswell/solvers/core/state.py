"""What the methods working on one problem share: the best plan, the proved bound and the clock.

Every plan comes in through `offer`, which replays it, and every proof through `prove`, which
holds it against the plan in hand. Methods may call both from any thread.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from threading import Event, RLock
from time import perf_counter
from typing import TYPE_CHECKING, NamedTuple, Protocol

from groundswell.errors import PlanError
from groundswell.model.plan import Order, Plan
from groundswell.problem import Problem
from groundswell.replay import Replayed, apply, judge, price
from groundswell.solvers.core.method import Over
from groundswell.solvers.core.options import Options

if TYPE_CHECKING:
    from groundswell.checkpoint.contents import SavedTree
    from groundswell.cluster import Cluster


class ProofInProgress(Protocol):
    """A proof that can say how far it has come, and be put away. Any thread may ask."""

    @property
    def standing(self) -> tuple[int, float] | None:
        """The present cost limit, and how much of it is proved, from 0 to 1."""

    def saved(self) -> SavedTree: ...


class Proof(NamedTuple):
    bound: float
    """No plan costs less; infinity when there is none."""
    certified: bool
    method: str


class SearchState:
    def __init__(self, problem: Problem, options: Options, ceiling: float = inf) -> None:
        """Plans dearer than `ceiling` are of no interest; a caller may lower it at any time."""
        self.problem = problem
        self.options = options
        self.ceiling = ceiling if options.budget is None else min(ceiling, options.budget)
        self.best: Replayed | None = None
        self.finder = options.method
        self.improved_at = 0.0
        self.notes: list[str] = []
        self.excuses: dict[str, None] = {}
        """Notes that matter only if the question is left open."""
        self.compiling = False
        self.tree: ProofInProgress | None = None
        self.saved_tree: SavedTree | None = None
        """Where a checkpoint says that the tree should go on."""
        self.cluster: Cluster | None = None
        self.on_poll: Callable[[], None] = lambda: None
        """The thread that waits for the methods calls it several times a second."""
        self._proofs: list[Proof] = []
        self._refuted: set[str] = set()
        self._lock = RLock()
        self._stopped = Event()
        self._on_stop: list[Callable[[], None]] = []
        self._started = perf_counter()
        self._paused_at = 0.0
        self._pauses = 0

    @property
    def proof(self) -> Proof:
        """The strongest proof that stands."""
        return max(self._proofs, default=Proof(0, True, self.options.method))

    @property
    def bound(self) -> float:
        return self.proof.bound

    @property
    def cutoff(self) -> float:
        """The highest cost at which a plan would still be news."""
        best = self.best
        return self.ceiling if best is None else min(self.ceiling, best.cost - 1)

    @property
    def gap_is_narrow(self) -> bool:
        """Whether the bound is over half of the cutoff."""
        return 2 * self.bound > self.cutoff

    def offer(self, plan: Plan, method: str, order: Order | None = None) -> bool:
        """Keep the plan if it is news, legal and wins, and say whether it was kept."""
        try:
            cost = price(self.problem, plan)
            if cost > self.cutoff:
                return False
            verdict = judge(
                self.problem, apply(self.problem.scenario, plan), order, self.watch_clock
            )
        except PlanError:
            return False
        with self._lock:
            if not verdict.wins or cost > self.cutoff:
                return False
            self.best, self.finder = Replayed(plan, cost, verdict), method
            self.improved_at = self.seconds
            self._drop_refuted_proofs()
        return True

    def prove(self, bound: float, method: str, certified: bool = False) -> None:
        """Record a proof that no plan costs less than `bound`.

        `certified` says that exact arithmetic alone stands behind it.
        """
        with self._lock:
            if method not in self._refuted:
                own = [proof for proof in self._proofs if proof.method == method]
                others = [proof for proof in self._proofs if proof.method != method]
                self._proofs = [*others, max([*own, Proof(bound, certified, method)])]
                self._drop_refuted_proofs()

    def refutes(self, method: str) -> bool:
        """Whether a replayed plan has beaten a bound of this method."""
        return method in self._refuted

    def note(self, text: str) -> None:
        """Tell the user something about this result, once."""
        with self._lock:
            if text not in self.notes:
                self.notes.append(text)

    def excuse(self, text: str) -> None:
        """Say why a method fell short, should no other make up for it."""
        self.excuses[text] = None

    def _drop_refuted_proofs(self) -> None:
        """A method that a replayed plan has contradicted is believed no more."""
        for proof in self._proofs:
            if self.best is not None and proof.bound > self.best.cost:
                self._refuted.add(proof.method)
                self.note(f"A replayed plan beats the bound that {proof.method} gave: discarded.")
        self._proofs = [proof for proof in self._proofs if proof.method not in self._refuted]

    @property
    def seconds(self) -> float:
        """Solving time so far, without start-up."""
        with self._lock:
            return (self._paused_at if self._pauses else perf_counter()) - self._started

    @property
    def remaining(self) -> float:
        if self._stopped.is_set():
            return 0.0
        return max(0.0, (self.options.time_limit or inf) - self.seconds)

    @property
    def settled(self) -> bool:
        """Whether the question is answered."""
        if self.options.budget is not None and self.best is not None:
            return True
        return self.bound == inf or self.bound > self.cutoff

    @property
    def over(self) -> bool:
        return self.settled or not self.remaining

    def watch(self) -> None:
        """Raise `Over` once the question is answered or time is up."""
        if self.over:
            raise Over

    def watch_clock(self) -> None:
        """Raise `Over` once time is up."""
        if not self.remaining:
            raise Over

    def stop(self) -> None:
        self._stopped.set()
        for interrupt in list(self._on_stop):
            interrupt()

    @contextmanager
    def interruptible(self, interrupt: Callable[[], None]) -> Iterator[None]:
        """Within this block `stop` calls `interrupt`: for work that cannot call `watch`."""
        self._on_stop.append(interrupt)
        try:
            yield
        finally:
            self._on_stop.remove(interrupt)

    @contextmanager
    def starting_up(self) -> Iterator[None]:
        """Stop the clock while libraries are imported and kernels are loaded or compiled."""
        with self._lock:
            if not self._pauses:
                self._paused_at = perf_counter()
            self._pauses += 1
        try:
            yield
        finally:
            with self._lock:
                self._pauses -= 1
                if not self._pauses:
                    self._started += perf_counter() - self._paused_at
