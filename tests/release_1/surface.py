"""What a program can rely on: exported names, their keywords and members, flags and JSON keys."""

import inspect
import re
from dataclasses import fields, is_dataclass

import groundswell as gs
from command_line import PAPER, STORED, groundswell

JSON_COMMANDS = {
    "solve": ["solve", PAPER],
    "solve optimistic": ["solve", PAPER, "--diffusion", "optimistic", "--target", "b"],
    "solve scenario": ["solve", "turnout", "--target", "a"],
    "margin": ["margin", PAPER, "--rule", "irv"],
    "diffuse": ["diffuse", PAPER],
    "diffuse scenario": ["diffuse", "periodic"],
    "inspect": ["inspect", PAPER],
    "verify": ["verify", PAPER, STORED / "format-1.json"],
}


def parameters(function):
    """The names that may be given by position, in order, and those that may be given by name."""
    found = inspect.signature(function).parameters.values()
    placed = [p.name for p in found if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    named = [p.name for p in found if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)]
    return {"positional": placed, "keywords": named}


def exported(name):
    value = getattr(gs, name)
    if not inspect.isclass(value):
        return parameters(value)
    own = [kind for kind in value.__mro__ if kind.__module__.startswith("groundswell")]
    members = {member for kind in own for member in vars(kind)}
    if is_dataclass(value):
        members |= {field.name for field in fields(value)}
    built = parameters(value) if any("__init__" in vars(kind) for kind in own) else {}
    return {**built, "members": sorted(member for member in members if member[0] != "_")}


def flags(command):
    text = groundswell(command, "--help").out.partition("Options:")[2]
    heads = [re.split(r"\s{2,}", line.strip())[0] for line in re.findall(r"(?m)^  -.*", text)]
    return sorted({flag for head in heads for flag in re.findall(r"(?<![\w-])--?[\w-]+", head)})


def json_keys(label):
    def paths(value, path):
        if isinstance(value, dict):
            for key, part in value.items():
                yield f"{path}.{key}"
                yield from paths(part, f"{path}.{key}")
        elif isinstance(value, list):
            for part in value:
                yield from paths(part, f"{path}[]")

    return sorted(set(paths(groundswell(*JSON_COMMANDS[label], "--json").json, "")))
