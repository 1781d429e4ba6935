"""What `chances` shows."""

from collections.abc import Iterator

from rich.console import RenderableType

from groundswell.solvers.chance.results import Chances
from groundswell.views.chances import chances_notes, chances_table, describe_chances, describe_draws
from groundswell.views.terminal.console import heading, table_view


def chances_view(chances: Chances) -> Iterator[RenderableType]:
    yield from heading(chances.scenario, describe_draws(chances.scenario))
    yield describe_chances(chances)
    yield ""
    yield from table_view(chances_table(chances))
    yield ""
    yield from chances_notes(chances)
