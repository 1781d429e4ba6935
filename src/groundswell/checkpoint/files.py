"""A checkpoint folder has one JSON file for each target, written whole or not at all."""

import json
import os
from hashlib import sha256
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

from groundswell.checkpoint.contents import Checkpoint
from groundswell.checkpoint.identity import identity
from groundswell.drafts import remove_stale_drafts, whole_file
from groundswell.errors import InputError
from groundswell.scenario import Scenario

FORMAT = 1
_CURE = "It is left as it is: give another folder, or delete it to start again"


class CheckpointFolder:
    """Opening it refuses any file in it that is damaged or belongs to another scenario."""

    def __init__(self, path: str | os.PathLike[str], scenario: Scenario) -> None:
        self.path, self.problem = Path(path), identity(scenario)
        if self.path.exists() and not self.path.is_dir():
            raise InputError("this is a file; a checkpoint needs a folder", str(path))
        self.found = {file: self._read(file) for file in sorted(self.path.glob("target-*.json"))}
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot be made: {error.strerror or error}", str(path)) from error
        remove_stale_drafts(self.path)

    def file(self, target: int) -> Path:
        return self.path / f"target-{target + 1}.json"

    def write(self, checkpoint: Checkpoint) -> None:
        contents = _ADAPTER.dump_python(checkpoint, mode="json")
        document = {"format": FORMAT, "sha256": _seal(contents), "checkpoint": contents}
        with whole_file(self.file(checkpoint.target)) as draft:
            draft.write_text(json.dumps(document, separators=(",", ":")) + "\n", encoding="utf-8")

    def _read(self, file: Path) -> Checkpoint:
        checkpoint = _parse(file)
        if file != self.file(checkpoint.target):
            raise refusal(file, f"is for candidate {checkpoint.target + 1}, whatever its name")
        ours, theirs = self.problem, checkpoint.problem
        if parts := [part for part in ours | theirs if ours.get(part) != theirs.get(part)]:
            raise refusal(file, f"is from another problem (it differs in: {', '.join(parts)})")
        return checkpoint


def refusal(file: Path, fault: str) -> InputError:
    return InputError(f"this checkpoint {fault}. {_CURE}", str(file))


_ADAPTER = TypeAdapter(Checkpoint)


def _parse(file: Path) -> Checkpoint:
    try:
        document = json.loads(file.read_bytes())
        if (version := document["format"]) <= FORMAT:
            if version != FORMAT or document["sha256"] != _seal(document["checkpoint"]):
                raise ValueError
            return _ADAPTER.validate_python(document["checkpoint"])
    except OSError as error:
        raise refusal(file, f"cannot be read: {error.strerror or error}") from error
    except (ValueError, KeyError, TypeError, RecursionError):
        raise refusal(file, "is damaged") from None
    raise refusal(file, f"has format {version}, and needs a later Groundswell")


def _seal(contents: Any) -> str:
    return sha256(json.dumps(contents, sort_keys=True).encode()).hexdigest()
