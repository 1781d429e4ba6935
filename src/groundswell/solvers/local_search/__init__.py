"""The search for cheap plans. It proves nothing."""

from collections import Counter
from math import inf

from groundswell.errors import LimitError
from groundswell.solvers.core.state import SearchState
from groundswell.solvers.local_search.annealer import Search
from groundswell.solvers.local_search.construction import try_simple_plans

__all__ = ["Search", "run"]

PATIENCE = 30
"""With no time limit, the search ends after this many seconds without a better plan."""


def run(search: SearchState) -> None:
    search.offer(Counter(), "search")
    search.watch()
    try_simple_plans(search)
    search.watch()
    try:
        annealer = Search(search, search.options.seed)
    except LimitError as error:
        if search.best is None:
            raise
        search.note(f"Only simple plans were tried: {error.cause}.")
        return
    best, since = search.best, search.seconds
    while not search.over and annealer.advance():
        if search.best is not best:
            best, since = search.best, search.seconds
        if search.remaining == inf and search.seconds > since + PATIENCE:
            return
