"""Taking many draws: compiled where that serves, in chunks that any thread may take."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from enum import IntEnum
from functools import partial
from math import log
from threading import Event, Lock, Thread
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from groundswell.errors import LimitError
from groundswell.limits import Limit
from groundswell.model.society import Society
from groundswell.replay import Watch
from groundswell.scenario import Scenario
from groundswell.solvers.chance.plain import Entropy, PlainDraws
from groundswell.solvers.core.method import Over

ROUNDS = Limit(1_000_000, "rounds in one draw; give a higher adoption, or --rounds")
POLL_SECONDS = 0.05


class Purpose(IntEnum):
    """Draws for different purposes are independent, whatever the seed."""

    CHANCES, SCREENING, TEST, RETEST, FRAGILITY, CURVE = range(1, 7)


class Draws(Protocol):
    chunk: int
    """How many draws to take at a time. It depends on the problem alone."""

    def wins(self, entropy: Entropy, draws: int, watch: Watch) -> NDArray[np.int64]:
        """How many of these draws each candidate wins."""


def check_drawable(scenario: Scenario) -> None:
    diffusion = scenario.diffusion
    diffusion.require_horizon()
    if diffusion.adoption < 1:
        until_all_adopt = int((1 + log(scenario.voters)) / max(diffusion.adoption, 1e-18))
        ROUNDS.check(min(until_all_adopt, diffusion.rounds or until_all_adopt))


def build_draws(
    scenario: Scenario,
    society: Society,
    candidates: Sequence[int],
    loading: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> Draws:
    """Only the replay can search all orders, as `optimistic` and `pessimistic` ask."""
    check_drawable(scenario)
    if scenario.diffusion.schedule not in ("optimistic", "pessimistic"):
        with loading():
            from groundswell.solvers.chance.compiled import CompiledDraws  # Numba is slow to load
        with suppress(LimitError):
            compiled = CompiledDraws(scenario, society, candidates)
            with loading():
                compiled.load()
            return compiled
    return PlainDraws(scenario, society, candidates)


def chunks(entropy: Entropy, draws: int, chunk: int) -> Iterator[tuple[Entropy, int]]:
    # The seed goes last: NumPy splits a large number into several, and ignores zeros at the end.
    for number, first in enumerate(range(0, draws, chunk)):
        yield (number, *entropy), min(chunk, draws - first)


def count_wins(draws: Draws, entropy: Entropy, count: int, watch: Watch = lambda: None) -> int:
    """The first candidate's wins, in this thread."""
    return sum(int(draws.wins(*chunk, watch)[0]) for chunk in chunks(entropy, count, draws.chunk))


class Census:
    """Wins counted on several threads. After Ctrl-C it holds those of the chunks that ended."""

    def __init__(self, scenario: Scenario, society: Society) -> None:
        self._build = partial(build_draws, scenario, society, range(scenario.size))
        self.wins, self.draws = np.zeros(scenario.size, np.int64), 0
        self._lock, self._stopped, self._done = Lock(), Event(), Event()
        self._errors: list[BaseException] = []

    def take(self, entropy: Entropy, count: int, threads: int) -> None:
        """The calling thread only waits, so that it hears Ctrl-C even during a compile."""
        Thread(target=self._lead, args=(entropy, count, threads), daemon=True).start()
        try:
            while not self._done.wait(POLL_SECONDS):
                pass
        finally:
            with self._lock:
                self._stopped.set()
        if self._errors:
            raise self._errors[0]

    def _lead(self, entropy: Entropy, count: int, threads: int) -> None:
        try:
            first = self._build()
            queue = chunks(entropy, count, first.chunk)
            # A thread must repay building its own arrays, and Python code runs on one at a time.
            worthwhile = 0 if isinstance(first, PlainDraws) else count // (8 * first.chunk)
            helpers = [
                Thread(target=self._work, args=(queue, self._build), daemon=True)
                for _ in range(min(threads - 1, worthwhile))
            ]
            for helper in helpers:
                helper.start()
            self._work(queue, lambda: first)
            for helper in helpers:
                helper.join()
        except BaseException as error:
            self._errors.append(error)
        self._done.set()

    def _work(self, queue: Iterator[tuple[Entropy, int]], build: Callable[[], Draws]) -> None:
        try:
            draws = build()
            while chunk := self._next(queue):
                wins = draws.wins(*chunk, self._watch)
                with self._lock:
                    self._watch()
                    self.wins, self.draws = self.wins + wins, self.draws + chunk[1]
        except Over:
            pass
        except BaseException as error:
            self._errors.append(error)
            self._stopped.set()

    def _next(self, queue: Iterator[tuple[Entropy, int]]) -> tuple[Entropy, int] | None:
        with self._lock:
            return next(queue, None)

    def _watch(self) -> None:
        if self._stopped.is_set():
            raise Over
