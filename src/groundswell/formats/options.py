"""What a user can say about a ballot file."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, TypedDict

from groundswell.errors import InputError, unknown

OVERVOTES = ("stop", "skip")
FORMATS = (
    *("preflib", "preflib-legacy", "blt", "abif", "scottish", "margin-irv"),
    *("csv", "csv-ranks", "csv-grid", "csv-scores", "scenario"),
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


@dataclass(frozen=True, kw_only=True)
class ReaderOptions:
    format: str | None = None
    overvotes: str = "stop"
    rank_columns: str | Sequence[str | int] = ()
    """The columns that hold the ballot: headings, parts of headings, numbers from 1, or ranges."""
    count_column: str | int | None = None
    """The column that says how many voters cast the row's ballot, or "none"."""
    ignore: str | Sequence[str] = ()
    """Labels, or candidates, to pass over on every ballot."""
    sheet: str | int | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.format is not None and self.format not in FORMATS:
            raise InputError(unknown("format", str(self.format), FORMATS))
        if not isinstance(self.rank_columns, str):
            given: Any = self.rank_columns
            columns = tuple(given) if isinstance(given, Iterable) else (given,)
            object.__setattr__(self, "rank_columns", columns)
        if self.overvotes not in OVERVOTES:
            raise InputError(unknown("way to treat overvotes", str(self.overvotes), OVERVOTES))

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
