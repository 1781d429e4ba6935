"""The templates, in which every value is escaped and its control characters are spelled out."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from groundswell import __version__
from groundswell.formats.output import one_line
from groundswell.views import answers, chances, counts, margins, sentences


def readable(text: str) -> str:
    """On one line, and with what is not Unicode, as in some file names, spelled out."""
    return one_line(text).encode(errors="backslashreplace").decode()


def _text(value: object) -> object:
    if isinstance(value, Markup) or not isinstance(value, str):
        return value
    return escape(readable(value))


_TEMPLATES = Environment(
    loader=PackageLoader("groundswell.views.report"),
    autoescape=True,
    finalize=_text,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["grouped"] = "{:,}".format
_TEMPLATES.globals.update(
    answers=answers,
    chances=chances,
    counts=counts,
    margins=margins,
    sentences=sentences,
    version=__version__,
)
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": vars}


def render(template: str, **values: Any) -> str:
    return _TEMPLATES.get_template(template).render(values)
