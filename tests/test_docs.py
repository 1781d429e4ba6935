"""The examples in the README and the docs run, in order, in a folder that holds only examples/.

- A `python` block is executed; a page's blocks share one namespace.
- In a `console` block, each `$ groundswell ...` line is run. The lines under it must
  appear in its output, in order; `...` stands for anything, and the width of spaces is free.
- A block with `title="name"` is saved under that name.
"""

import io
import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from groundswell.cli.app import run
from support import ROOT

README = ROOT / "README.md"
PAGES = [README, ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
LINK = re.compile(r"\]\((?!\w+:|#)([^)#]+)")


def runnable(page):
    return any(block[1] in ("python", "console") for block in BLOCK.finditer(page.read_text()))


def missing_line(shown, output):
    """The first of the lines shown that the output lacks."""
    output, position = re.sub(r"[ \t]+", " ", output), 0
    for line in shown.splitlines():
        for piece in " ".join(line.split()).split("..."):
            position = output.find(piece.strip(), position)
            if position < 0:
                return line
            position += len(piece.strip())
    return None


def in_shell(command):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        command,
        shell=True,
        env={**os.environ, "PATH": path},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=900,
    )
    return done.returncode, done.stdout


def in_process(command):
    """Much quicker than a shell, but its only syntax is quotes and a last `> file`."""
    words, output = shlex.split(command.replace("\\\n", ""))[1:], io.StringIO()
    saved = io.StringIO() if ">" in words else None
    with redirect_stdout(saved or output), redirect_stderr(output):
        code = run(words[:-2] if saved else words)
    if saved:
        Path(words[-1]).write_text(saved.getvalue())
    return code, output.getvalue()


def check_command(command, shown, page):
    needs_shell = page == README or " | " in command or " -o -" in command
    code, output = (in_shell if needs_shell else in_process)(command)
    transcript = f"$ {command}\n{output}"
    expected_code = 2 if "Error:" in shown else 1 if "FAILED" in shown else 0
    assert code == expected_code, transcript
    assert missing_line(shown, output) is None, transcript


@pytest.mark.parametrize("page", list(filter(runnable, PAGES)), ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, namespace = page.read_text(), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        language, title, body = block.groups()
        if title:
            Path(title).write_text(body)
        elif language == "python":
            lines_above = text.count("\n", 0, block.start(3))
            exec(compile("\n" * lines_above + body, page, "exec"), namespace)
        elif language == "console":
            for command, shown in COMMAND.findall(body):
                if command.startswith("groundswell"):
                    check_command(command, shown, page)


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_the_readme_s_make_targets_work():
    """`make demo` runs in this environment. CI runs the others, of which this test is a part."""
    targets = set(re.findall(r"^make (\w+)|`make (\w+)`", README.read_text(), re.MULTILINE))
    make = f"make -C {shlex.quote(str(ROOT))} VENV={shlex.quote(sys.prefix)}"
    assert {"".join(target) for target in targets} == {"demo", "test", "docs"}
    assert in_shell(f"{make} --dry-run test docs")[0] == 0
    code, output = in_shell(f"{make} --old-file={shlex.quote(sys.prefix)}/installed demo")
    assert code == 0, output
    assert missing_line("b wins for a cost of 30.\nMuseum wins for a cost of 6.", output) is None


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = LINK.findall(BLOCK.sub("", page.read_text()))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_a_line_that_the_output_lacks_is_noticed():
    output = "a    0\nb   30\n"
    assert missing_line("a 0\n...\nb ...0", output) is None
    assert missing_line("a 0\nb 31", output) == "b 31"
    assert missing_line("b 30\na 0", output) == "a 0"
