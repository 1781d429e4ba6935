"""Simulated annealing on the campaign's network, with one chain of coolings for each thread."""

from itertools import count
from math import inf
from threading import Lock
from time import perf_counter

import numpy as np

from groundswell.solvers.core.method import SLICE_SECONDS, Method
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.evaluate import Simulation, build_simulator, evaluator_for
from groundswell.solvers.evaluate.evaluator import Evaluator
from groundswell.solvers.jit.decorators import loading
from groundswell.solvers.local_search.chain import Chain
from groundswell.solvers.local_search.incumbent import IncumbentExchange
from groundswell.solvers.local_search.subnetwork import network_for
from groundswell.solvers.local_search.walkers import Walkers

PATIENCE = 30
"""Alone and with no time limit, it ends after this many seconds without a better plan."""


class Annealer(Method):
    """Building one takes the time to build the network, and may raise `Over` or `LimitError`."""

    parallel = True
    chain_kind = Chain
    exchange_kind = IncumbentExchange

    def __init__(self, search: SearchState) -> None:
        self.search = search
        self.network = network_for(search)
        self.simulation = build_simulator(search.problem.scenario, self.network.types)
        self.chains: list[Chain] = []
        self._numbers, self._turn = count(), Lock()
        self._idle = [self._new_chain()]

    def evaluator_kind(self, simulation: Simulation) -> type[Evaluator]:
        return evaluator_for(self.search.problem.scenario, simulation)

    def step(self) -> bool:
        search = self.search
        alone = search.options.method == "search" and search.remaining == inf
        if alone and search.seconds > search.improved_at + PATIENCE:
            return False
        try:
            chain = self._idle.pop()
        except IndexError:
            chain = self._new_chain()
        if not len(chain.walkers.flows.seeds):
            return False
        end = perf_counter() + SLICE_SECONDS
        while perf_counter() < end:
            next(chain.slices)
        chain.exchange.collect()
        chain.exchange.deliver()
        self._idle.append(chain)
        return True

    def _new_chain(self) -> Chain:
        search, kind = self.search, self.evaluator_kind(self.simulation)
        search.watch()
        random = np.random.default_rng([search.options.seed, next(self._numbers)])
        walkers = Walkers(search.problem, self.network, self.simulation, kind, random)
        with loading(search):
            walkers.take(0)
        exchange = self.exchange_kind(search, walkers, self._turn)
        self.chains.append(chain := self.chain_kind(exchange, random))
        return chain
