"""What a user can say about a ballot file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from numbers import Integral
from typing import Any, TypedDict

from groundswell.errors import InputError, unknown

OVERVOTES = ("stop", "skip")
REPEATS = ("skip", "stop")
EXPORT_FORMATS = ("rctab", "dominion", "cdf", "hart", "concrete-stv", "act", "choiceplus")
FORMATS = (
    *("preflib", "preflib-legacy", "blt", "abif", "scottish", "margin-irv"),
    *("raire", "debian", "condorcet", "typed"),
    *("csv", "csv-ranks", "csv-grid", "csv-scores", "scenario"),
    *EXPORT_FORMATS,
)


class ReaderKeywords(TypedDict, total=False):
    """How to read a ballot file: the fields of `ReaderOptions`, as keywords."""

    format: str | None
    overvotes: str | None
    rank_columns: str | Sequence[str | int] | None
    count_column: str | int | None
    ignore: str | Sequence[str] | None
    sheet: str | int | None
    encoding: str | None
    contest: str | int | None
    skipped_ranks: int | None
    repeats: str | None
    top: int | None


@dataclass(frozen=True, kw_only=True)
class ReaderOptions:
    format: str | None = None
    overvotes: str | None = None
    """Either "stop" or "skip". For each rule, None is an RCTab config's own, or the default."""
    rank_columns: str | Sequence[str | int] = ()
    """The columns that hold the ballot: headings, parts of headings, numbers from 1, or ranges."""
    count_column: str | int | None = None
    """The column that says how many voters cast the row's ballot, or "none"."""
    ignore: str | Sequence[str] = ()
    """Labels, or candidates, to pass over on every ballot."""
    sheet: str | int | None = None
    encoding: str | None = None
    contest: str | int | None = None
    """A contest's id, its name, or a unique part of that."""
    skipped_ranks: int | None = None
    """A ballot ends once more ranks than this in a row are skipped."""
    repeats: str | None = None
    """At a candidate's second mark, "skip" it or "stop"."""
    top: int | None = None
    """How many choices of each cleaned ballot to keep."""

    def __post_init__(self) -> None:
        if self.format is not None and self.format not in FORMATS:
            raise InputError(unknown("format", str(self.format), FORMATS))
        if not isinstance(self.rank_columns, str):
            given: Any = self.rank_columns
            columns = tuple(given) if isinstance(given, Iterable) else (given,)
            object.__setattr__(self, "rank_columns", columns)
        if self.overvotes not in (None, *OVERVOTES):
            raise InputError(unknown("way to treat overvotes", str(self.overvotes), OVERVOTES))
        if self.repeats not in (None, *REPEATS):
            raise InputError(unknown("way to treat repeats", str(self.repeats), REPEATS))
        for name, least in (("skipped_ranks", 0), ("top", 1)):
            if (number := getattr(self, name)) is not None:
                if isinstance(number, bool) or not isinstance(number, Integral) or number < least:
                    cause = f"must be a whole number from {least}, but is {number!r}"
                    raise InputError(f"{name} {cause}")
                object.__setattr__(self, name, int(number))

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "ReaderOptions":
        """The options in these keywords, where None stands for the default."""
        known = [field.name for field in fields(cls)]
        for keyword in keywords:
            if keyword not in known:
                raise InputError(unknown("option", keyword, known))
        return cls(**{name: value for name, value in keywords.items() if value is not None})

    @property
    def ignored(self) -> tuple[str, ...]:
        is_one = isinstance(self.ignore, str) or not isinstance(self.ignore, Iterable)
        return (str(self.ignore),) if is_one else tuple(map(str, self.ignore))
