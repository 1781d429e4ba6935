"""What `count` shows."""

from collections.abc import Iterator

from rich.console import RenderableType

from groundswell.counting import Count
from groundswell.views import counts
from groundswell.views.key import key_of
from groundswell.views.sentences import describe_rule
from groundswell.views.terminal.console import SafeConsole, heading, table, table_view

MOST_COLUMNS = 24
MOST_ROWS = 30
COLUMN_WIDTH = len("   Round 10")


def count_view(count: Count) -> Iterator[RenderableType]:
    scenario = count.scenario
    yield from heading(scenario, describe_rule(scenario))
    yield counts.describe_outcome(count)
    if tie := counts.describe_tie(count):
        yield tie
    columns = _columns_that_fit(count)
    yield ""
    yield from table_view(counts.rounds_table(count, columns, MOST_ROWS))
    if lines := list(counts.describe_transfers(count, counts.shown_rounds(count, MOST_ROWS))):
        yield ""
        yield from lines
    if scenario.size > 1:
        yield ""
        yield from _head_to_head(count, columns)
        yield ""
        yield counts.describe_condorcet(count)


def _head_to_head(count: Count, most: int) -> Iterator[RenderableType]:
    margins = counts.head_to_head(count, most)
    short = {badge.name: badge.surname[: COLUMN_WIDTH - 3] for badge in key_of(count.scenario)}
    rows = [[name, *map(counts.signed, row)] for name, row in margins.items()]
    for place, row in enumerate(rows, 1):
        row[place] = ""
    yield "Head to head: by how many voters each row beats each column."
    yield table(["", *(short[name] for name in margins)], rows)
    if hidden := count.scenario.size - len(margins):
        yield f"These are the leaders; --json has the other {hidden:,} too."


def _columns_that_fit(count: Count) -> int:
    width = SafeConsole().width
    names = min(max(map(len, (*count.standing[:MOST_ROWS], "Exhausted"))), width // 3)
    return max(2, min(MOST_COLUMNS, (width - names) // COLUMN_WIDTH))
