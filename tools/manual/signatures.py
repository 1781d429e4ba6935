"""A Griffe extension: list each function's keywords and each class's attributes compactly."""

import inspect
from itertools import groupby

import griffe

import groundswell as gs


class Compact(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **_) -> None:
        for name in gs.__all__:
            shown = pkg[name].final_target
            if inspect.isfunction(function := getattr(gs, name)):
                _spell_out(shown, inspect.signature(function))
            else:
                _list_attributes(shown)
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


def _list_attributes(cls: griffe.Class) -> None:
    """One list of attributes, in place of a heading for each."""
    sections = cls.docstring.parsed
    listed = next((each for each in sections if each.kind.value == "attributes"), None)
    if listed is None:
        sections.insert(1, listed := griffe.DocstringSectionAttributes([]))
    for name, member in cls.members.items():
        if member.is_attribute and member.docstring and not name.startswith("_"):
            text, member.docstring = member.docstring.value, None
            entry = griffe.DocstringAttribute(name, annotation=member.annotation, description=text)
            listed.value.append(entry)
    if not listed.value:
        sections.remove(listed)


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
