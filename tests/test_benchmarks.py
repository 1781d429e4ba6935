"""Benchmarks are too long to run here, but each must load and have its table in the docs."""

from importlib import import_module

import pytest

from benchmarks import BENCHMARKS
from benchmarks.table import ROOT, SLOT


@pytest.mark.parametrize("name", BENCHMARKS)
def test_a_benchmark_loads_and_is_recorded_once(name):
    assert callable(import_module(f"benchmarks.{name}").run)
    pages = (page.read_text(encoding="utf-8") for page in (ROOT / "docs").rglob("*.md"))
    slots = [slot for page in pages for slot in SLOT.finditer(page)]
    (recorded,) = [slot[0] for slot in slots if (slot[2], slot[3]) == ("benchmark", name)]
    assert "|---|" in recorded
