"""What a forecaster is: a named tuple that says how far from winning each walker's plan ends."""

from typing import Any

from groundswell.solvers.local_search.flows import Flows
from groundswell.solvers.local_search.shortfall import Gauge

Forecaster = Any

DROPPED, KEPT, RECORD = range(3)
"""The fates of a change. A record is a walker's cheapest win so far."""


def forecast(forecaster: Forecaster, flows: Flows, gauge: Gauge, afresh: bool) -> None:
    """Set the gauge's shortfalls. Unless `afresh`, only the changes on trial are new."""
    raise NotImplementedError


def conclude(forecaster: Forecaster, gauge: Gauge, fate: int) -> None:
    """Hear what became of a walker's change."""
    raise NotImplementedError
