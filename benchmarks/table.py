"""What benchmarks share: Markdown tables, and where their elections lie."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests" / "reference"
ELECTIONS = ROOT.parent / "shared" / "elections"
"""Real ballot files, which are other people's work. A benchmark says so when they are absent."""
SLOT = re.compile(r"(<!-- run: (\w+) ?(.*?) -->\n)(?s:.*?)(?=<!-- /run -->)")
"""The place in a page of the docs that a run fills."""


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print each row as it arrives. Whole numbers get commas, and others three digits."""
    _print_row(headings)
    print("|" + "---|" * len(headings))
    for row in rows:
        _print_row(row)
    print(flush=True)


def _print_row(cells: Sequence[object]) -> None:
    print("| " + " | ".join(map(_text, cells)) + " |", flush=True)


def _text(cell: object) -> str:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, int | float):
        return f"{cell:,.0f}" if isinstance(cell, int) or abs(cell) >= 100 else f"{cell:.3g}"
    return "" if cell is None else str(cell).replace("|", "\\|")
