import inspect
from dataclasses import fields

import pytest

import groundswell as gs
from groundswell.formats.options import ReaderKeywords, ReaderOptions
from groundswell.solvers.core.options import Options, SolvingKeywords

FUNCTIONS = [name for name in gs.__all__ if inspect.isfunction(getattr(gs, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_shows_every_keyword_with_its_type(name):
    for parameter in inspect.signature(getattr(gs, name)).parameters.values():
        assert parameter.kind != parameter.VAR_KEYWORD
        assert parameter.annotation is not parameter.empty


def test_help_shows_the_defaults():
    assert inspect.signature(gs.margin).parameters["time_limit"].default == 10


@pytest.mark.parametrize(
    ("keys", "options"), [(ReaderKeywords, ReaderOptions), (SolvingKeywords, Options)]
)
def test_each_option_is_a_keyword(keys, options):
    assert set(keys.__annotations__) == {field.name for field in fields(options)}
