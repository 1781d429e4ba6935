"""A command is a function whose annotated parameters are its options. Click parses them.

Options that commands share are said once, as the fields of a dataclass: a *bundle*. A command takes
a parameter of that class, and Click sees the fields in its place.
"""

from collections.abc import Callable
from dataclasses import is_dataclass
from inspect import Parameter, cleandoc, signature
from types import UnionType
from typing import Any, get_args, get_origin

import click

INTERRUPTED = 130
SETTINGS = {"help_option_names": ["-h", "--help"], "max_content_width": 100}


class Option:
    """Without flags, it takes the parameter's name. `min` is the least value of a number."""

    def __init__(
        self,
        *flags: str,
        help: str,
        metavar: str | None = None,
        show_default: str | bool = True,
        min: int | None = None,
    ) -> None:
        self.flags, self.min = flags, min
        self.shown: dict[str, Any] = {
            "help": help,
            "metavar": metavar,
            "show_default": show_default,
        }

    def build(self, parameter: Parameter, kind: Any) -> click.Parameter:
        flags = self.flags or (f"--{parameter.name.replace('_', '-')}",)
        keywords = dict(self.shown)
        if parameter.default is parameter.empty:
            keywords["required"] = True
        else:
            keywords["default"] = parameter.default
        if kind is bool:
            keywords["is_flag"] = True
        elif get_origin(kind) is list:
            keywords |= {"multiple": True, "callback": lambda _, __, values: list(values) or None}
        elif self.min is not None:
            keywords["type"] = (click.IntRange if kind is int else click.FloatRange)(self.min)
        else:
            keywords["type"] = kind
        return click.Option([parameter.name, *flags], **keywords)


class Argument:
    def __init__(self, *, metavar: str, help: str) -> None:
        self.metavar, self.help = metavar, help

    def build(self, parameter: Parameter, _: Any) -> click.Parameter:
        return click.Argument([parameter.name], metavar=self.metavar)


def command_of(name: str, function: Callable[..., None]) -> click.Command:
    parameters: list[Parameter] = []
    bundles: dict[str, Any] = {}
    for key, parameter in signature(function).parameters.items():
        if is_dataclass(parameter.annotation):
            bundles[key] = parameter.annotation
            parameters += signature(bundles[key]).parameters.values()
        else:
            parameters.append(parameter)

    def call(**values: Any) -> None:
        for key, bundle in bundles.items():
            values[key] = bundle(
                **{each: values.pop(each) for each in signature(bundle).parameters}
            )
        try:
            function(**values)
        except KeyboardInterrupt:  # which Click would turn into "Aborted!" and exit code 1
            raise SystemExit(INTERRUPTED) from None

    paragraphs, built = [cleandoc(function.__doc__ or "")], []
    for parameter in parameters:
        kind, marker = get_args(parameter.annotation)
        built.append(
            marker.build(parameter, get_args(kind)[0] if isinstance(kind, UnionType) else kind)
        )
        if isinstance(marker, Argument):
            paragraphs.append(f"{marker.metavar}: {marker.help}")
    text = "\n\n".join(paragraphs)
    summary = text.partition("\n\n")[0]
    return click.Command(name, SETTINGS, call, built, help=text, short_help=summary)


def given(bundle: object) -> dict[str, Any]:
    """The fields of a bundle that are not None, as keywords for the library."""
    return {name: value for name, value in vars(bundle).items() if value is not None}
