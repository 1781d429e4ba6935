"""What every shape of table does: it knows its columns, and turns their cells into marks."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from groundswell.formats.box import BallotBox
from groundswell.formats.contests import Contest, choose
from groundswell.formats.marks import Rank
from groundswell.formats.tables.table import Sample


@dataclass
class Shape(ABC):
    format: ClassVar[str]
    may_have_counts: ClassVar[bool] = True
    """Whether a column of numbers under an unknown heading may count voters."""
    sample: Sample
    columns: list[int]
    """Those that hold the ballot."""
    notes: list[str] = field(default_factory=list)


@dataclass
class RowShape(Shape):
    """A row is a ballot."""

    @abstractmethod
    def prepare(self, box: BallotBox) -> None:
        """Enter what the header and the sample tell of the candidates."""

    @abstractmethod
    def marks(self, cells: Sequence[str], rows: int, box: BallotBox) -> Iterable[Rank] | None:
        """The ranks on the ballot that this many rows hold; None if they hold no ballot."""

    def cast_plain(
        self, columns: Sequence[Sequence[str]], times: list[int], box: BallotBox
    ) -> Iterable[int]:
        """Cast at once the rows whose cells are familiar and need no repair; return the others."""
        return range(len(times))

    def finish(self, box: BallotBox, last_cell: str | None) -> None:
        """Check the guesses against all rows. `last_cell` is given if no line end follows it."""

    def empty_is_absent(self, box: BallotBox) -> bool:
        """Whether empty cells say that the ballot lacked the contest, and not that it is blank."""
        return False


@dataclass
class MarkShape(Shape):
    """A row is one mark of a ballot."""

    @abstractmethod
    def cast_all(self, box: BallotBox) -> None: ...


def one_contest(sample: Sample, contests: Mapping[Contest, list[int]]) -> list[int]:
    """The columns of the contest that `contest` picks, or of the only one."""
    query, line = sample.table.options.contest, sample.header_line
    if len(contests) == 1:
        ((contest, columns),) = contests.items()
        if contest.name:
            contest = contest._replace(remark="")
            sample.contests, sample.contest = [contest], choose([contest], query, line)
        return columns
    offered = {
        contest._replace(
            name=contest.name or sample.headings[columns[0]] or f"column {columns[0] + 1}",
            remark=f"--rank-columns {sample.argument(columns)}",
        ): columns
        for contest, columns in contests.items()
    }
    sample.contests, sample.contest = list(offered), choose(list(offered), query, line)
    return offered[sample.contest]
