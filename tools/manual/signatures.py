"""A Griffe extension, which shows the public functions as `help()` does."""

import inspect
from itertools import groupby

import griffe

import groundswell as gs


class AsInHelp(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **_) -> None:
        for name in gs.__all__:
            if inspect.isfunction(function := getattr(gs, name)):
                shown = pkg[name].final_target
                _spell_out(shown, inspect.signature(function))
                _regroup(shown.docstring)


def _spell_out(function: griffe.Function, signature: inspect.Signature) -> None:
    """Shared keywords are added at import, so the source does not list them."""
    written = {each.name: each for each in function.parameters}
    function.overloads = None
    function.parameters = griffe.Parameters(
        *(
            written.get(name)
            or griffe.Parameter(
                name, kind=griffe.ParameterKind.keyword_only, default=repr(each.default)
            )
            for name, each in signature.parameters.items()
        )
    )


def _regroup(docstring: griffe.Docstring) -> None:
    """Griffe repeats a text for each of the names that share it."""
    for section in docstring.parsed:
        if section.kind.value in ("parameters", "attributes"):
            groups = [list(each) for _, each in groupby(section.value, lambda p: p.description)]
            for first, *others in groups:
                if others:
                    first.name = ", ".join(each.name for each in (first, *others))
                    first.annotation = first.value = None
            section.value = [group[0] for group in groups]
