"""Call a compiled simulator from Python, as only kernels do in the product."""

from groundswell.solvers.evaluate.simulator import settle
from groundswell.solvers.jit.decorators import kernel


def simulated(simulation, weights, world=0):
    """The weights of all types after diffusion."""
    final = simulation.padded(weights)
    _settle(simulation.simulator, final, world)
    return final


@kernel
def _settle(simulator, weights, world):
    settle(simulator, weights, world)
