"""Certificates of instant-runoff margins: which elections have one, and their files.

`checker.py` is all that must be trusted. The writer is `solvers/irv/certificate.py`.
"""

import json
import os
from pathlib import Path
from typing import Any

from groundswell import limits
from groundswell.certificates.checker import FORMAT, KIND, Contest
from groundswell.drafts import whole_file
from groundswell.errors import InputError
from groundswell.model.society import ballots_of
from groundswell.rules.irv import InstantRunoff
from groundswell.scenario import Scenario


def contest_of(scenario: Scenario) -> Contest:
    """What the checker is given. If the margin can have no certificate, an error says why."""
    actions = frozenset(action.name for action in scenario.actions)
    if obstacle := _obstacle(scenario, actions):
        raise InputError(f"there is no certificate {obstacle}")
    return Contest(scenario.candidates, ballots_of(scenario.society), actions, scenario.tie_break)


def _obstacle(scenario: Scenario, actions: frozenset[str]) -> str | None:
    if not isinstance(scenario.rule, InstantRunoff):
        return f"for the rule {scenario.rule.name}, only for --rule irv"
    if scenario.by_chance:
        return "under turnout, adoption or a random order"
    if scenario.diffusion.schedule != "none":
        return "under diffusion, only with --diffusion none"
    if "swap" in actions and "replace" not in actions:
        return "for the action swap, only for replace, add, delete and shift"
    has_latent = "add" in actions and any(group.latent for group in scenario.groups)
    if has_latent or scenario.listed or any(group.price != 1 for group in scenario.groups):
        return "with prices, latent voters or listed moves"
    if scenario.unique and scenario.tie_break == "any":
        return "for --unique with --tie-break any; the margin without --unique has one"
    return None


def write_certificate(certificate: dict[str, Any], path: str | os.PathLike[str]) -> None:
    """Write it whole or not at all, with a line for each step."""
    head = "".join(
        f"{json.dumps(key)}: {json.dumps(value)},\n"
        for key, value in certificate.items()
        if key != "proofs"
    )
    proofs = ",\n".join(
        f'{{"challenger": {proof["challenger"]}, "steps": [\n  '
        + ",\n  ".join(map(json.dumps, proof["steps"]))
        + "]}"
        for proof in certificate["proofs"]
    )
    with whole_file(path) as draft:
        draft.write_text(f'{{\n{head}"proofs": [\n{proofs}]\n}}\n', encoding="utf-8")


def read_certificate(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The JSON of a certificate in a known format. Whether it proves anything is not looked at."""
    name, advice = os.fspath(path), "certificates are written by margin --certificate"
    try:
        limits.FILE_BYTES.check(Path(name).stat().st_size, name)
        data = Path(name).read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}", name) from None
    try:
        certificate = json.loads(data)
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise InputError(f"this is not JSON, or is cut short; {advice}", name, line) from None
    if not isinstance(certificate, dict) or certificate.get("certificate") != KIND:
        raise InputError(f"this is no certificate; {advice}", name)
    if (found := certificate.get("format")) != FORMAT:
        cause = f"this certificate is of format {found!r}, and this version reads format {FORMAT}"
        newer = isinstance(found, int) and found > FORMAT
        raise InputError(f"{cause}; upgrade Groundswell" if newer else cause, name)
    return certificate
