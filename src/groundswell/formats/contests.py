"""Which of the contests in an export to read."""

from collections.abc import Sequence
from typing import NamedTuple

from groundswell.errors import InputError
from groundswell.formats.cleaning import key_of

_MOST_LISTED = 100


class Contest(NamedTuple):
    name: str
    id: str = ""
    seats: int = 1
    ranked: bool = True
    remark: str = ""
    """What else helps a user to choose it."""

    def __str__(self) -> str:
        details = [f"id {self.id}"] * (self.id not in ("", self.name)) + [self.remark]
        return f'"{self.name}"' + "".join(f" ({detail})" for detail in details if detail)


class ContestError(InputError):
    """The user must say which contest is meant."""

    contests: Sequence[Contest] = ()


def fitting(contests: Sequence[Contest], query: str | int | None) -> list[Contest]:
    """Those with this id; else with this name, in any letter case; else with it in their name."""
    if query is None:
        return list(contests)
    key = key_of(str(query))
    return (
        [contest for contest in contests if contest.id and key_of(contest.id) == key]
        or [contest for contest in contests if key_of(contest.name) == key]
        or [contest for contest in contests if key in key_of(contest.name)]
    )


def choose(
    contests: Sequence[Contest], query: str | int | None, line: int | None = None
) -> Contest:
    """The one ranked contest that fits."""
    ranked = [contest for contest in contests if contest.ranked]
    fits = fitting(ranked, query)
    if len(fits) == 1:
        return fits[0]
    if not ranked:
        among = f", among {_listed(contests)}" if contests else ""
        raise InputError(f"there is no ranked contest{among}", line=line)
    if query is None:
        cause = f"there are {len(fits)} ranked contests"
    elif fits:
        cause = f'"{query}" fits {len(fits)} contests'
    else:
        cause = f'there is no ranked contest "{query}"'
    error = ContestError(f"{cause}; choose with --contest: {_listed(fits or ranked)}", line=line)
    error.contests = ranked
    raise error


def _listed(contests: Sequence[Contest]) -> str:
    more = f" and {len(contests) - _MOST_LISTED:,} more" if len(contests) > _MOST_LISTED else ""
    return ", ".join(map(str, contests[:_MOST_LISTED])) + more
