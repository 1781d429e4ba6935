"""A summary's tables, and how they are written."""

import re
from html import escape
from typing import Any, NamedTuple

from groundswell.formats.output import one_line

NOTHING = "–"


class Table(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[str]]


def label(value: Any) -> str:
    """A setting's value."""
    if isinstance(value, float):
        return f"{value:g}"
    return NOTHING if value is None else f"{value:,}" if isinstance(value, int) else str(value)


def seconds_text(seconds: float) -> str:
    return f"{seconds:,.0f}" if seconds >= 10 else f"{seconds:.2g}"


def cost_text(cost: float) -> str:
    return f"{cost:,.1f}".removesuffix(".0")


def markdown(table: Table) -> str:
    rule = ["---"] * len(table.headings)
    lines = [f"| {' | '.join(map(escaped, row))} |" for row in (table.headings, rule, *table.rows)]
    return "\n".join([f"{table.title}:", "", *lines])


def escaped(text: str) -> str:
    return re.sub(r"[\\`*_|<>\[\]$&~]", r"\\\g<0>", one_line(text))


def html(table: Table) -> str:
    def row(cells: list[str], tag: str) -> str:
        return "<tr>" + "".join(f"<{tag}>{html_text(cell)}</{tag}>" for cell in cells) + "</tr>"

    rows = "".join([row(table.headings, "th"), *(row(cells, "td") for cells in table.rows)])
    return f"<p>{html_text(table.title)}:</p><table>{rows}</table>"


def html_text(text: str) -> str:
    """A notebook would typeset what lies between two dollars, unless they stand apart."""
    return escape(text).replace("$", "<span>$</span>")
