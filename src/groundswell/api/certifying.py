"""Save the certificate of a margin."""

import os

from groundswell.certificates import write_certificate
from groundswell.solvers.margin import Margin


def save_certificate(margin: Margin, path: str | os.PathLike[str]) -> None:
    """Write the proof of the margin's lower bound, whichever method found it."""
    from groundswell.solvers.irv.certificate import certify  # OR-Tools is slow to load

    scenario, winners = margin.scenario, margin.winners
    winner = scenario.candidates.index(winners[0]) if len(winners) == 1 else None
    write_certificate(certify(scenario, winner, margin.lower_bound), path)
