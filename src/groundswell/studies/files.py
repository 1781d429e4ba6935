"""The files that a sweep reads, and the digests by which it knows an election again."""

import re
import tomllib
from glob import glob
from hashlib import sha256
from pathlib import Path

from groundswell.errors import InputError
from groundswell.formats.scenarios.reading import read_text, shipped_scenarios
from groundswell.scenario import Scenario

NOT_BALLOTS = re.compile(r"(?i)[.~]|(readme|licen[cs]e|copying)\b|.*\.(md|rst|pdf|png)$")
PART_OF_AN_EXPORT = re.compile(r"(?i)(\.xml|manifest\.json)$")


def find_files(pattern: str, folder: Path, sweep: str | None = None) -> dict[str, Path]:
    """The files that a name, a folder or a pattern stands for, or else the shipped scenario.

    A folder stands for the files in it, but for its notes and the sweep's own file.
    """
    if (folder / pattern).is_file():
        return {pattern: folder / pattern}
    if (folder / pattern).is_dir() and pattern not in shipped_scenarios():
        own = sweep and Path(sweep).resolve()
        inside = sorted(path for path in (folder / pattern).iterdir() if path.is_file())
        kept = [path for path in inside if not NOT_BALLOTS.match(path.name) and path != own]
        if not kept:
            raise InputError(f'there is no ballot file in the folder "{folder / pattern}"')
        if sum(bool(PART_OF_AN_EXPORT.search(path.name)) for path in kept) > 1:
            raise InputError(
                f'the folder "{folder / pattern}" looks like the export of one election; give it '
                'as a zip, or give a pattern such as "*.xml" if each file is an election'
            )
        return {(Path(pattern) / path.name).as_posix(): path for path in kept}
    if pattern in shipped_scenarios():
        return {pattern: shipped_scenarios()[pattern]}
    names = sorted(glob(pattern, root_dir=folder, recursive=True))  # noqa: PTH207
    if files := {name: folder / name for name in names if (folder / name).is_file()}:
        return files
    raise InputError(f'no file matches "{pattern}"')


def ballots_digest(scenario: Scenario) -> str:
    """It starts with a letter that keeps a spreadsheet from reading it as a number."""
    weights = sorted((*voter_type, weight) for voter_type, weight in scenario.society.items())
    return "x" + digest(repr((scenario.candidates, weights)).encode())


def file_digest(path: Path, scenario: Scenario) -> str:
    """Of the ballots, and for a scenario also of its keys and its network."""
    if path.suffix.lower() != ".toml":
        return ballots_digest(scenario)
    keys = tomllib.loads(read_text(path), parse_float=str)
    network = keys.get("diffusion", {}).get("network")
    arcs = (path.parent / network).read_bytes() if isinstance(network, str) else b""
    return ballots_digest(scenario) + digest(repr(keys).encode() + arcs)


def digest(content: bytes) -> str:
    return sha256(content).hexdigest()[:11]
