"""What only a real process shows: start-up, signals, pipes and terminals."""

import json
import os
import pty
import re
import signal
import subprocess
import sys

import pytest

from command_line import PAPER, STORED, groundswell, spawn
from groundswell import __version__
from groundswell.cli.app import COMMANDS

ENDLESS = ("solve", PAPER, "--target", "b", "--method", "brute", "--time-limit", 0)


@pytest.mark.parametrize("named", [[], ["solve"]])
def test_help_imports_no_heavy_library(named):
    command = [sys.executable, "-X", "importtime", "-m", "groundswell", *named, "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    imported = set(re.findall(r"\| +(\w+)", done.stderr))
    assert "click" in imported
    assert not imported & {"numpy", "numba", "ortools", "pydantic", "matplotlib", "jinja2"}


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(command):
    done = groundswell(command, "--help")
    assert (done.code, done.err) == (0, "")
    assert f"groundswell {command}" in done.out


def test_the_version():
    assert groundswell("--version").lines == [f"groundswell {__version__}"]


@pytest.mark.parametrize("arguments", [["slove"], ["solve"], ["solve", PAPER, "--budget", "x"]])
def test_bad_usage_exits_2(arguments):
    done = groundswell(*arguments)
    assert (done.code, done.out, done.err.count("Error:")) == (2, "", 1)


def test_a_terminal_shows_the_gap_and_ctrl_c_gives_the_best_so_far(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = pty.openpty()
    with spawn(*ENDLESS, "--json", stderr=terminal) as process:
        try:
            os.close(terminal)
            shown = b""
            while not re.search(rb"at least [1-9]", shown):
                shown += os.read(screen, 4096)
            process.send_signal(signal.SIGINT)
            output, _ = process.communicate(timeout=120)
        finally:
            process.kill()
            os.close(screen)
    (result,) = json.loads(output)["results"]
    assert (process.returncode, result["status"]) == (130, "unknown")
    assert result["lower_bound"] >= 1


def unread(*arguments):
    """The exit code and the errors of a command whose output nobody reads."""
    reader, writer = os.pipe()
    os.close(reader)
    with spawn(*arguments, stdout=writer) as process:
        os.close(writer)
        _, errors = process.communicate(timeout=120)
    return process.returncode, errors


@pytest.mark.parametrize("options", [[], ["--json"]])
def test_a_closed_pipe_is_quiet_and_files_are_still_saved(tmp_path, options):
    end = tmp_path / "end.soc"
    assert unread("diffuse", PAPER, "--save-after-diffusion", end, *options) == (
        0,
        f"Saved {end}\n",
    )
    assert end.exists()


def test_a_closed_pipe_does_not_hide_a_false_plan():
    assert unread("verify", PAPER, STORED / "format-1.json", "--diffusion", "none") == (1, "")
