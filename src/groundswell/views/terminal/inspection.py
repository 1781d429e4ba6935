"""What was read from a file, and all that was set aside or cut."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from rich.console import RenderableType

from groundswell.formats.cleaning import listed
from groundswell.views.sentences import ballot_text, counted
from groundswell.views.terminal.console import indented, table

_REPAIRS = {
    "overvote": "with an overvote: ended there, or with --overvotes skip, passed over it",
    "skipped rank": "with a skipped rank: the later choices moved up",
    "repeated candidate": "with a repeated candidate: the first mark counted",
    "removed candidate": "with a mark for a removed candidate: the mark was passed over",
    "later choices": "with more choices than were to be kept: cut",
}
_MOST_GROUPS = 50
_USES = {"ballot": "Ballots from", "count": "Voters from", "unused": "Columns not used:"}


def inspection_view(document: Mapping[str, Any], top: int) -> Iterator[RenderableType]:
    sizes = [
        counted(len(document["candidates"]), "candidate"),
        counted(document["voters"], "voter"),
        counted(document["types"], "type" if "groups" in document else "distinct ballot"),
    ]
    yield f"{document['file']}, read as {document['read_as']}: {', '.join(sizes)}."
    yield from (f"Warning: {warning}" for warning in document["warnings"])
    yield from _contests(document)
    for use, phrase in _USES.items():
        if headings := [
            column["heading"] for column in document["columns"] if column["use"] == use
        ]:
            yield f"{phrase} {listed(headings, most=30)}."
    yield ""
    yield _candidates(document)
    yield ""
    if groups := document.get("groups"):
        rows = [(g["name"], f"{g['voters']:,}", f"{g['latent']:,}") for g in groups[:_MOST_GROUPS]]
        yield table(["Group", "Voters", "Latent"], rows)
        yield from _more(groups, _MOST_GROUPS, "group")
    if top:
        yield _ballots(document["ballots"][:top])
        yield from _more(document["ballots"], top, "row")
    set_aside = list(_set_aside(document))
    yield "Set aside or cut:" if set_aside else "Nothing was set aside or cut."
    yield from map(indented, set_aside)
    yield from (f"Note: {note}" for note in document["notes"] if note not in document["warnings"])


def _contests(document: Mapping[str, Any]) -> Iterator[RenderableType]:
    if document["contest"]:
        yield f"Contest: {document['contest']}."
    if len(document["contests"]) > 1:
        yield "Ranked contests in this source (--contest):"
        for contest in document["contests"]:
            yield indented(contest["name"] + (f" (id {contest['id']})" if contest["id"] else ""))


def _candidates(document: Mapping[str, Any]) -> RenderableType:
    first: Counter[str] = Counter()
    ranked: Counter[str] = Counter()
    for ballot in document["ballots"]:
        first[ballot["ranking"][0]] += ballot["voters"]
        for name in ballot["ranking"]:
            ranked[name] += ballot["voters"]
    rows = (
        (str(number), name, f"{first[name]:,}", f"{ranked[name]:,}")
        for number, name in enumerate(document["candidates"], 1)
    )
    return table(["#", "Candidate", "First", "Ranked"], rows, text_columns=2)


def _ballots(ballots: list[dict[str, Any]]) -> RenderableType:
    rows = []
    for ballot in ballots:
        group = f"{ballot['group']}: " if "group" in ballot else ""
        rows.append((group + ballot_text(ballot["ranking"]), f"{ballot['voters']:,}"))
    return table(["Ballot", "Voters"], rows)


def _more(rows: list[Any], shown: int, noun: str) -> Iterator[str]:
    if len(rows) > shown:
        yield f"... and {counted(len(rows) - shown, f'more {noun}')}; --json lists all."
    yield ""


def _set_aside(document: Mapping[str, Any]) -> Iterator[str]:
    if document["blank"]:
        yield counted(document["blank"], "blank ballot")
    repairs, cleaning = dict(_REPAIRS), document.get("cleaning", {})
    if cleaning.get("overvotes") == "skip":
        repairs["overvote"] = "with an overvote: that rank was passed over"
    if cleaning.get("repeats") == "stop":
        repairs["repeated candidate"] = "with a repeated candidate: ended at the second mark"
    if (most := cleaning.get("skipped_ranks")) is not None:
        repairs["skipped rank"] = f"with a skipped rank: ended after more than {most} in a row"
    for kind, ballots in document["repaired"].items():
        yield f"{counted(ballots, 'ballot')} {repairs.get(kind, kind)}"
    if document["removed"]:
        yield f"removed: {listed(document['removed'], most=30)}"
    if document["no_mark"]:
        yield f"read as no mark: {listed(document['no_mark'], most=30)}"
