"""What election offices publish, often as many files: one module a layout, loaded late."""

import re
from collections import defaultdict
from collections.abc import Callable
from importlib import import_module

from groundswell.errors import InputError
from groundswell.formats import texts
from groundswell.formats.box import BallotBox
from groundswell.formats.cleaning import listed
from groundswell.formats.files import CHUNK, File
from groundswell.formats.folders import Folder, refuse_copies
from groundswell.formats.options import EXPORT_FORMATS
from groundswell.formats.source import Source

_SIGNS = {
    "rctab": r'\{.*"cvrFileSources"\s*:',
    "dominion": r'\{.*"Sessions"\s*:',
    "cdf": r'\{.*("CVR"\s*:|CastVoteRecordReport")|(?=<).*?<(\w+:)?CastVoteRecordReport[\s>]',
    "hart": r"(?=<).*?<(\w+:)?Cvr[\s>]",
    "concrete-stv": r'\{(?=.*"(metadata|btl)"\s*:).*"(btl|atl|parties|vacancies)"\s*:',
    "act": r"(?i:(?:[^\n]*\n){0,6}?(?=[^\n]*\bpindex\b)[^\n]*\bccode\b)",
    "choiceplus": r"(?i:(?:.*\n)?[ \t]*\.CANDIDATE[ \t]+\w+[ \t]*,)",
}
"""How each layout's text begins."""
_DOMINION_NAME = re.compile(r"CvrExport.*\.json", re.IGNORECASE)
LIST_OF_NAMES = r".*CandidacyID_To_Name.*"
"""The workbook in which New York names the ids on its ballots."""
_MAY_HOLD_BALLOTS = (".csv", ".tsv", ".xlsx", ".xls", ".xml", ".gz", ".7z", ".rar")

Read = Callable[[list[File], Folder, BallotBox], None]
"""Casts the ballots of these files. The folder has their companions, such as lists of names."""


def read(folder: Folder, box: BallotBox) -> str:
    """Cast the ballots that a file, a folder or a zip holds, and return their format."""
    format = box.options.format
    found = sorted_by_layout(folder) if format in (None, *EXPORT_FORMATS) else {}
    layouts = [format] if format in EXPORT_FORMATS else [name for name in _SIGNS if name in found]
    if layouts and layouts[0]:
        if len(layouts) > 1 and layouts[0] != "rctab":
            raise InputError(f"it holds exports of {listed(layouts)}; choose one with --format")
        read_as(layouts[0], folder, found, box)
        return layouts[0]
    if folder.is_lone_file and not _has_list_of_names(folder):
        return texts.read(texts.text_of(folder.files[0], box.options), box)
    from groundswell.formats.exports import ess

    return ess.read(folder, box)


def read_as(
    layout: str, folder: Folder, found: dict[str | None, list[File]], box: BallotBox
) -> None:
    files = folder.files if folder.is_lone_file else found.get(layout, [])
    if not files:
        raise InputError(f"it holds no file in the {layout} layout", folder.name)
    refuse_copies(files)
    if layout != "rctab" and not folder.is_lone_file:
        _pass_over(found.get(None, []), {file.suffix for file in files}, layout, box)
    reader: Read = import_module(f"{__name__}.{layout.replace('-', '_')}").read
    reader(files, folder, box)


def sorted_by_layout(folder: Folder) -> dict[str | None, list[File]]:
    found = defaultdict(list)
    for file in folder.files:
        if folder.is_lone_file or not file.name.lower().endswith(".sig.xml"):
            found[_layout(file, thoroughly=folder.is_lone_file)].append(file)
    return found


def _layout(file: File, thoroughly: bool) -> str | None:
    if _DOMINION_NAME.fullmatch(file.base_name):
        return "dominion"
    start = Source(file).peek()
    if layout := _sign_in(start):
        return layout
    may_come_later = start.startswith(("{", "<", "#", ".")) or thoroughly
    return _sign_in(Source(file).peek(CHUNK)) if may_come_later else None


def _sign_in(text: str) -> str | None:
    text = text.replace("\r", "\n").replace("\n\n", "\n")
    text = re.sub(r"\A((```|//).*\s+)+", "", text)  # the parser will name what is wrong with these
    return next((name for name, sign in _SIGNS.items() if re.match(sign, text, re.DOTALL)), None)


def _pass_over(others: list[File], suffixes: set[str], layout: str, box: BallotBox) -> None:
    """A record that was cut before its first tag looks like no layout, yet must not be lost."""
    from groundswell.formats.exports.documents import check_well_formed

    for file in others:
        if layout in ("hart", "cdf") and file.suffix in suffixes:
            check_well_formed(file)
    if names := [file.base_name for file in others if file.suffix in _MAY_HOLD_BALLOTS]:
        box.notes.append(f"Not read, as no part of this export: {listed(names)}.")


def _has_list_of_names(folder: Folder) -> bool:
    file = folder.files[0]
    return file.suffix == ".xlsx" and bool(folder.beside(file, LIST_OF_NAMES))
