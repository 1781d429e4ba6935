"""The tutorials run, and show what the manual says that they show.

A cell whose search runs against the clock has the tag `varies`. Its figures are not compared.
"""

import json
import re
import zipfile

import nbformat
import pytest

import groundswell as gs
from tools.manual import harbor
from tools.manual.tutorials import TUTORIALS, executed

# How far a losing challenger is pursued, and so its bound, depends on the turns that it gets.
PASSING_BOUND = re.compile(r"more than [\d,]+")


def shown(cell):
    """The kind of each output, and the words of those that are not pictures."""
    for output in cell.get("outputs", ()):
        data = output.get("data") or {output.name: output.text}
        yield sorted(data)
        if "image/png" not in data and "varies" not in cell.metadata.get("tags", ()):
            yield words(data.get("text/html") or "".join(data.values()))


def words(text):
    if "<iframe" in text:  # a whole page, which has tests of its own
        return re.search(r"&lt;title&gt;(.*?)&lt;", text)[1]
    text = re.sub(r"<style.*?</style>|<[^>]*>", " ", text, flags=re.DOTALL)
    return " ".join(PASSING_BOUND.sub("more than some", text).split())


@pytest.mark.parametrize("path", TUTORIALS, ids=lambda path: path.stem)
def test_a_tutorial_shows_what_is_stored(path):
    stored = nbformat.read(path, 4)
    assert all(cell.outputs for cell in stored.cells if cell.cell_type == "code")
    for old, new in zip(stored.cells, executed(path).cells, strict=True):
        assert list(shown(new)) == list(shown(old)), old.source
        if ".plot(" in new.source:
            assert "image/png" in new.outputs[0].data, new.source


def test_the_shipped_export_is_the_one_that_its_script_makes():
    with zipfile.ZipFile(gs.example("harbor.zip")) as archive:
        for name, content in harbor.members().items():
            assert content.items() <= json.loads(archive.read(name)).items()


def test_an_unknown_example_is_refused():
    with pytest.raises(gs.InputError, match=r'did you mean "harbor\.zip"'):
        gs.example("harbor")
