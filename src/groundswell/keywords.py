"""Keywords that several functions share are typed once, as a `TypedDict`."""

from collections.abc import Callable, Mapping
from inspect import Parameter, signature
from typing import Any, TypeVar, get_args

Function = TypeVar("Function", bound=Callable[..., Any])


def spelled_out(defaults: object = None) -> Callable[[Function], Function]:
    """Make `help()` and notebooks list each key of a function's `**keywords: Unpack[...]`.

    A key's default is the attribute of that name on `defaults`, or else None.
    """

    def decorate(function: Function) -> Function:
        declared = signature(function)
        *named, rest = declared.parameters.values()
        (keys,) = get_args(rest.annotation)
        shared = [
            Parameter(
                key, Parameter.KEYWORD_ONLY, default=getattr(defaults, key, None), annotation=kind
            )
            for key, kind in keys.__annotations__.items()
        ]
        function.__signature__ = declared.replace(parameters=[*named, *shared])  # type: ignore[attr-defined]
        return function

    return decorate


def given(keywords: Mapping[str, Any], keys: type | None = None) -> dict[str, Any]:
    """The keywords that are not None; with `keys`, only those that this `TypedDict` has."""
    wanted = keywords if keys is None else keys.__annotations__
    return {key: value for key, value in keywords.items() if value is not None and key in wanted}
