"""Any campaign, as flows on its network: for swaps, latent voters and listed moves."""

import numpy as np

from groundswell.actions.network import OUTSIDE, Network
from groundswell.solvers.irv.ledger import Ledger, Reader
from groundswell.solvers.irv.piles import Piles
from groundswell.solvers.irv.program import PLENTY


class NetworkChanges:
    def __init__(self, network: Network, size: int) -> None:
        self._network = network
        self._piles = Piles(size, [ballot for _, ballot in network.types], network.weights)
        arcs = [
            (*arc[:3], PLENTY if arc.capacity is None else arc.capacity) for arc in network.arcs
        ]
        table = np.array(arcs, dtype=np.int64).reshape(-1, 4)
        self._tails, self._heads, self._costs, self._capacities = table.T

    def write(self, ledger: Ledger) -> Reader:
        network, tails, heads = self._network, self._tails, self._heads
        flows = ledger.variables(self._costs, self._capacities)
        types, pools = ledger.rows(-self._piles.weights), ledger.rows([0] * network.pools, True)
        nodes = np.concatenate([types, pools, ledger.voters_row])  # the last is the outside
        moving = tails != heads
        for ends, sign in ((tails[moving], -1), (heads[moving], 1)):
            ledger.terms(nodes[ends], flows[moving], np.where(ends == OUTSIDE, -sign, sign))
        tops = np.full((len(ledger.rounds), len(nodes)), ledger.nobody)
        tops[:, : len(network.types)] = [self._piles.tops(r) for r in ledger.rounds]
        ledger.move(flows, tops[:, tails], tops[:, heads])
        return lambda point: network.plan(point[flows].tolist())
