"""The count under the scenario's own rule, as one row for each candidate."""

from dataclasses import dataclass

from groundswell.counting import count_society
from groundswell.model.society import Society
from groundswell.scenario import Scenario
from groundswell.views.sentences import figure

MOST_ROWS = 20


@dataclass(frozen=True)
class Standing:
    candidate: int
    value: float
    text: str
    wins: bool


@dataclass(frozen=True)
class Standings:
    measure: str
    """What the values are."""
    rows: tuple[Standing, ...]
    """Best first: the leaders, and the target wherever it stands."""
    winners: tuple[int, ...]


def standings(scenario: Scenario, society: Society, target: int | None) -> Standings:
    count, index = count_society(scenario, society, target), scenario.candidates.index
    reached = {name: (n, each) for n, each in enumerate(count.rounds, 1) for name in each.tally}
    rows = []
    for place, name in enumerate(count.standing):
        if place < MOST_ROWS or index(name) == target:
            number, last = reached[name]
            text = figure(last.tally[name]).replace("-", "−")
            text += f", out {_ordinal(number)}" * (name in last.eliminated)
            rows.append(Standing(index(name), last.tally[name], text, name in count.winners))
    measure = "Votes in the final count, or when eliminated" if count.is_runoff else count.measure
    return Standings(measure, tuple(rows), tuple(map(index, count.winners)))


def _ordinal(number: int) -> str:
    endings = {} if number % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}
    return f"{number}{endings.get(number % 10, 'th')}"
