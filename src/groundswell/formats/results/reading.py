"""Saved results. Only their shape is checked here; whether they are true is for `verify`."""

import codecs
import json
import os
import sys
from pathlib import Path
from typing import Annotated, Any

from pydantic import BaseModel, Field, PlainValidator, StrictBool, StrictInt, ValidationError

from groundswell import limits
from groundswell.errors import InputError
from groundswell.formats.options import ReaderOptions
from groundswell.formats.results import FORMAT, SETTINGS
from groundswell.model.ballots import Ranking
from groundswell.model.result import Move, NamedType, Result, Status, WinRate


def _number(value: object) -> object:
    """A count that is not whole makes a plan false, not a file unreadable."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError("input should be a number")
    return int(value) if isinstance(value, float) and value.is_integer() else value


Number = Annotated[int, PlainValidator(_number)]


class SavedMove(BaseModel):
    source: Ranking | None = Field(alias="from")
    destination: Ranking | None = Field(alias="to")
    voters: Number
    group: str | None = None
    latent: Ranking | None = None


class SavedType(BaseModel):
    ranking: Ranking
    group: str | None = None


class SavedResult(BaseModel):
    target: str
    status: Status = "feasible"
    cost: Number | None
    lower_bound: Number | None = None
    winners: tuple[str, ...] = ()
    moves: list[SavedMove] | None = None
    order: list[Ranking | SavedType] | None = None
    method: str = "unknown"
    seconds: float = 0
    win_rate: WinRate | None = None

    def result(self) -> Result:
        return Result(
            target=self.target,
            status=self.status,
            cost=self.cost,
            lower_bound=self.lower_bound,
            plan=tuple(
                Move(move.source, move.destination, move.voters, move.group, move.latent)
                for move in self.moves or ()
            ),
            winners=self.winners,
            order=None if self.order is None else tuple(map(_named_type, self.order)),
            method=self.method,
            seconds=self.seconds,
            win_rate=self.win_rate,
        )


class SavedResults(BaseModel):
    """A setting that the file leaves out is None. Unknown keys are passed over."""

    candidates: tuple[str, ...] | None = None
    voters: StrictInt | None = None
    rule: str | None = None
    diffusion: str | None = None
    action: str | None = None
    tie_break: str | None = None
    unique: StrictBool | None = None
    rounds: StrictInt | None = None
    turnout: float | dict[str, float] | None = None
    adoption: float | None = None
    chance: float | None = None
    reader: ReaderOptions = ReaderOptions()
    budget: StrictInt | None = None
    margin: Number | None = None
    lower_bound: Number | None = None
    winners: tuple[str, ...] = ()
    results: list[SavedResult]

    @property
    def keywords(self) -> dict[str, Any]:
        """The settings and the reader's options that the file gives."""
        defaults = vars(ReaderOptions())
        reader = {key: value for key, value in vars(self.reader).items() if value != defaults[key]}
        return reader | self.model_dump(include=set(SETTINGS), exclude_none=True)


def read_results(path: str | os.PathLike[str]) -> SavedResults:
    """The results in a JSON file, or on standard input for "-"."""
    name = os.fspath(path)
    try:
        if name != "-":
            limits.FILE_BYTES.check(Path(name).stat().st_size, name)
        data = sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()
        document = json.loads(data.removeprefix(codecs.BOM_UTF8))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", name) from None
    except json.JSONDecodeError as error:
        cause = f"this is not JSON ({error.msg}); results are saved by solve --json"
        raise InputError(cause, name, error.lineno) from None
    except (ValueError, RecursionError):
        raise InputError("this is not JSON; results are saved by solve --json", name) from None
    return parse_results(document, name)


def parse_results(document: object, name: str | None = None) -> SavedResults:
    if not isinstance(document, dict) or "results" not in document:
        raise InputError('there is no "results" key; results are saved by solve --json', name)
    if (found := document.get("format", FORMAT)) != FORMAT:
        cause = f"these results are of format {found!r}, and this version reads format {FORMAT}"
        newer = isinstance(found, int) and found > FORMAT
        raise InputError(f"{cause}; upgrade Groundswell" if newer else cause, name)
    try:
        return SavedResults.model_validate(document)
    except ValidationError as invalid:
        first = invalid.errors()[0]
        cause = first["msg"].removeprefix("Value error, ").replace("tuple", "list")
        raise InputError(f"{_place(first['loc'])}: {cause[0].lower()}{cause[1:]}", name) from None


def _place(keys: tuple[int | str, ...]) -> str:
    """A path such as results[1].cost, without the types that Pydantic tried on the way."""
    steps = (f"[{k}]" if isinstance(k, int) else f".{k}" for k in keys if "[" not in str(k))
    return "".join(steps).lstrip(".")


def _named_type(saved: Ranking | SavedType) -> NamedType:
    if isinstance(saved, SavedType):
        return NamedType(saved.ranking, saved.group)
    return NamedType(saved)
