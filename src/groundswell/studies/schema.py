"""The keys of a sweep file, with their types and defaults."""

import os
from collections.abc import Mapping
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    ValidationError,
    model_validator,
)

from groundswell import limits
from groundswell.actions import LISTED_ONLY, find_actions
from groundswell.diffusion.schedules import find_schedule
from groundswell.formats.scenarios.context import Context
from groundswell.formats.scenarios.schema import Table
from groundswell.rules import find_rule
from groundswell.solvers.core.options import Options
from groundswell.solvers.portfolio import find_portfolio
from groundswell.studies.choices import distinct, process_choice, rule_choice
from groundswell.studies.cultures import find_culture

FORMAT = 1
"""Of a sweep file, and of the folder that a sweep writes."""
BORDA_LAST, RUNNER_UP, EVERYONE = "borda-last", "runner-up", "all"
"""The targets that are not a candidate's name or number."""
BY_STANDING = (BORDA_LAST, RUNNER_UP)


def _action(text: str) -> str:
    return ",".join(action.name for action in find_actions(text)) or LISTED_ONLY


def _tie_break(text: str) -> str:
    find_rule("irv", text)
    return text


def _listed(given: Any) -> list[Any]:
    given = given.tolist() if hasattr(given, "tolist") else given
    return list(given) if isinstance(given, list | tuple | range) else [given]


Item = TypeVar("Item")
Several = Annotated[
    list[Item],
    Field(min_length=1),
    BeforeValidator(_listed),
    AfterValidator(lambda items: list(dict.fromkeys(items))),
]
"""One value or a list of them, without repeats."""

Positive = Annotated[int, Field(ge=1)]
# Each word is checked by its registry, and kept in that registry's spelling.
Culture = Annotated[str, AfterValidator(lambda text: find_culture(text).name)]
Rules = Annotated[
    Several[Annotated[Any, AfterValidator(rule_choice), PlainSerializer(str)]],
    AfterValidator(distinct),
]
Processes = Annotated[
    Several[Annotated[Any, AfterValidator(process_choice), PlainSerializer(str)]],
    AfterValidator(distinct),
]
Action = Annotated[str, AfterValidator(_action)]
Schedule = Annotated[str, AfterValidator(find_schedule)]
Method = Annotated[str, AfterValidator(lambda text: find_portfolio(text) and text)]
Solver = Annotated[str, AfterValidator(lambda text: Options(solver=text).solver)]
Target = Annotated[str, BeforeValidator(lambda given: str(given) if type(given) is int else given)]

File = Annotated[
    str, BeforeValidator(lambda it: os.fspath(it) if isinstance(it, os.PathLike) else it)
]
Probability = Annotated[float, Field(gt=0, le=1)]
Seconds = Annotated[float, Field(ge=0, allow_inf_nan=False)]


class Axes(Table):
    """The keys that a table of elections may set for itself, in place of the sweep's.

    A new key must default to None: the records of earlier sweeps lack it.
    """

    model_config = ConfigDict(strict=True)

    methods: Several[Method] | None = None
    rules: Rules | None = None
    actions: Several[Action] | None = None
    schedules: Several[Schedule] | None = None
    targets: Several[Target] | None = None
    processes: Processes | None = None
    tops: Several[Positive] | None = None
    turnouts: Several[Probability] | None = None
    adoptions: Several[Probability] | None = None
    chances: Several[Probability] | None = None
    time_limit: Seconds | None = None


class ElectionsTable(Axes):
    cultures: Several[Culture] = Field(default=[])
    candidates: Several[Annotated[Positive, Field(le=limits.CANDIDATES.most)]] = Field(default=[])
    voters: Several[Annotated[Positive, Field(le=limits.VOTERS.most)]] = Field(default=[])
    files: Several[File] = Field(default=[])
    reader: dict[str, Any] = Field(default_factory=dict)
    samples: Positive = 1
    compare: bool = True

    @model_validator(mode="after")
    def _drawn_or_read(self) -> Self:
        drawn = (self.cultures, self.candidates, self.voters)
        if any(drawn) if self.files else not all(drawn):
            raise ValueError("give either files, or all of cultures, candidates and voters")
        if self.reader and not self.files:
            raise ValueError("reader applies to files alone")
        return self

    @property
    def own_keys(self) -> dict[str, Any]:
        return {key: value for key, value in self if key in Axes.model_fields and value is not None}


class SweepTable(Axes):
    format: int = FORMAT
    elections: Annotated[list[ElectionsTable], Field(min_length=1), BeforeValidator(_listed)]
    methods: Several[Method] = Field(default=[Options.method])
    rules: Rules = Field(default=[])
    actions: Several[Action] = Field(default=[])
    schedules: Several[Schedule] = Field(default=[])
    targets: Several[Target] = Field(default=[BORDA_LAST])
    tie_break: Annotated[str, AfterValidator(_tie_break)] | None = None
    unique: bool | None = None
    rounds: Annotated[int, Field(ge=0)] | None = None
    solver: Solver | None = None
    time_limit: Seconds = float(Options.time_limit)
    threads: Positive = 1
    iterations: Positive = Options.iterations
    seed: Annotated[int, Field(ge=0)] = 0

    def replace_key(self, key: str, value: object) -> None:
        """Set one of the `Axes` for all elections."""
        setattr(self, key, value)
        for block in self.elections:
            setattr(block, key, None)


def validate(document: Mapping[str, Any], context: Context) -> SweepTable:
    if document.get("format", FORMAT) != FORMAT:
        raise context.error(("format",), later_format(document["format"]))
    try:
        return SweepTable.model_validate(document)
    except ValidationError as error:
        fault = error.errors()[0]
    keys, details = fault["loc"], fault.get("ctx", {})
    if fault["type"] == "unknown_key":
        raise context.error((*keys, details["key"]), details["cause"])
    if keys == ("elections",):
        raise context.error(keys, "a sweep needs one or more [[elections]] tables")
    plain = f"{fault['msg'].removeprefix('Input ')}, but is {fault['input']!r:.60}"
    raise context.error(keys, str(details.get("error", plain)))


def later_format(found: object) -> str:
    return f"this version of Groundswell reads sweeps of format {FORMAT}, but found {found!r}"
