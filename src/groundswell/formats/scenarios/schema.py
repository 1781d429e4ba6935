"""The keys of a scenario, with their types and defaults."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import (
    BaseModel,
    BeforeValidator,
    Field,
    PlainValidator,
    StrictBool,
    ValidationError,
    model_validator,
)
from pydantic_core import ErrorDetails, PydanticCustomError

from groundswell.errors import InputError, unknown
from groundswell.formats.scenarios import values
from groundswell.formats.scenarios.context import Context
from groundswell.model.conditions import Exact

FORMAT = 1

Amount = Annotated[Exact, PlainValidator(values.amount)]
Share = Annotated[Exact, PlainValidator(values.share)]
Probability = Annotated[Exact, PlainValidator(values.probability)]
Count = Annotated[int, PlainValidator(values.count)]
Cost = Annotated[int, PlainValidator(values.cost)]
Name = Annotated[str, BeforeValidator(str)]
Ranking = Annotated[tuple[str, ...], PlainValidator(values.ranking)]


class Table(BaseModel):
    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        known = [field.alias or name for name, field in cls.model_fields.items()]
        for key in given if isinstance(given, Mapping) else ():
            if key not in known:
                details = {"key": str(key), "cause": unknown("key", str(key), known)}
                raise PydanticCustomError("unknown_key", "{cause}", details)
        return given


class GroupTable(Table):
    ballots: Any = None
    voters: dict[Any, Count] = Field(default_factory=dict)
    latent: dict[Any, Count] = Field(default_factory=dict)
    price: Cost = 1
    susceptibility: Amount = 1
    turnout: Probability | None = None


def _one_voter(group: Any) -> Any:
    """A group given as a ranking is one voter with that ballot."""
    return (
        {"voters": {values.ranking(group): 1}} if isinstance(group, str | list | tuple) else group
    )


class ArcTable(Table):
    speaker: str = Field(alias="from")
    listener: str = Field(alias="to")
    weight: Amount = 1
    probability: Share | None = None


class DiffusionTable(Table):
    process: Any = "majority"
    leaders: Count | None = None
    schedule: str = "sync"
    rounds: Count | None = None
    adoption: Probability = 1
    reach: Annotated[int | None, PlainValidator(values.reach)] = 1
    decay: Amount = 1
    fading: StrictBool = False
    influence: dict[Name, dict[Name, Amount]] | None = None
    network: Any = None
    arcs: list[ArcTable] | None = None


class MoveTable(Table):
    group: Name | None = None
    source: Ranking | None = Field(None, alias="from")
    destination: Ranking | None = Field(None, alias="to")
    cost: Cost


def _listed(action: Any) -> Any:
    return action.split(",") if isinstance(action, str) else action


class CampaignTable(Table):
    action: Annotated[list[str], BeforeValidator(_listed)] = ["shift"]
    moves: list[MoveTable] = []


class SamplingTable(Table):
    samples: Count = 20
    seed: Count = 0
    confidence: Probability | None = None
    keep: Share = 1
    fresh: Count = 200


class ScenarioTable(Table):
    format: Count = FORMAT
    candidates: list[Name] | None = None
    rule: Any = "borda"
    tie_break: str = "index"
    unique: StrictBool = False
    turnout: Probability = 1
    confidence: Probability | None = None
    groups: dict[Name, Annotated[GroupTable, BeforeValidator(_one_voter)]]
    diffusion: DiffusionTable = DiffusionTable()
    campaign: CampaignTable = CampaignTable()
    sampling: SamplingTable | None = None


_EXPECTED = {
    "bool_type": "true or false",
    "dict_type": "a table",
    "list_type": "a list",
    "model_type": "a table",
    "string_type": "text in quotes",
}


def validate(document: Mapping[str, Any], context: Context) -> ScenarioTable:
    # A later format may have other keys, so its number comes first.
    if (given := document.get("format", FORMAT)) not in (FORMAT, str(FORMAT)):
        cause = f"this version of Groundswell reads format {FORMAT}, but found {given}"
        raise context.error(("format",), cause)
    try:
        return ScenarioTable.model_validate(document)
    except ValidationError as error:
        raise _explained(error.errors()[0], context) from None


def _explained(fault: ErrorDetails, context: Context) -> InputError:
    keys, kind, details = fault["loc"], fault["type"], fault.get("ctx", {})
    if kind == "unknown_key":
        return context.error((*keys, details["key"]), details["cause"])
    if kind == "missing":
        return context.error(keys, "this key is missing")
    if kind in _EXPECTED:
        return context.error(keys, f"must be {_EXPECTED[kind]}, but is {fault['input']!r:.60}")
    return context.error(keys, str(details.get("error", fault["msg"])))
