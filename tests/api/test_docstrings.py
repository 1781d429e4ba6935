"""Every exported name is documented, with an example that runs in a folder holding examples/."""

import doctest
import inspect
import re
import shutil

import pytest

import groundswell as gs
from support import ROOT

CANNOT_FAIL = {"all_of", "any_of", "at_least", "shipped_scenarios"}


def sections(value):
    return set(re.findall(r"^(\w+)\n-+$", inspect.cleandoc(value.__doc__), re.MULTILINE))


@pytest.mark.parametrize("name", gs.__all__)
def test_a_docstring_is_whole(name):
    value, needed = getattr(gs, name), {"Examples"}
    if inspect.isfunction(value):
        needed |= {"Returns"} if name in CANNOT_FAIL else {"Returns", "Raises"}
        if inspect.signature(value).parameters:
            needed.add("Parameters")
        if inspect.signature(value).return_annotation is None:
            needed.remove("Returns")
    assert needed - sections(value) == set()


@pytest.mark.parametrize("name", gs.__all__)
def test_the_examples_hold(name, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    value, runner = getattr(gs, name), doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    owners = value.__mro__ if inspect.isclass(value) else [value]
    for owner in owners:
        if owner.__module__.startswith("groundswell"):
            for test in doctest.DocTestFinder().find(owner, globs={}):
                runner.run(test)
    assert (runner.failures, runner.tries > 0) == (0, True)
