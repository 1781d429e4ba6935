"""`groundswell warm-up`. It compiles for minutes, so the whole of it is a slow test."""

import pytest

import groundswell as gs
from command_line import PAPER, spawn
from support import REFERENCE

CLUB = PAPER.with_name("club.soc")


def run(*arguments):
    process = spawn(*arguments)
    _, err = process.communicate()
    return process.returncode, err


def test_a_cache_that_cannot_be_written_is_refused_at_once(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    code, err = run("warm-up")
    assert code == 2
    assert "set NUMBA_CACHE_DIR" in err


@pytest.mark.slow
def test_no_command_compiles_afterwards(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(cache := tmp_path / "cache"))
    assert run("warm-up")[0] == 0
    compiled = set(cache.rglob("*.nbc"))
    files = [CLUB, REFERENCE / "random" / "ic-m5-n1000-s0.soc", "ages", "friends", "poll"]
    for size, voters in [(6, 30), (4, 10**6), (4, 10**11)]:
        files.append(path := tmp_path / f"{size}-{voters}.soc")
        gs.write(gs.generate(candidates=size, voters=voters), path)
    for file in files:
        for options in [
            [],
            ["--diffusion", "optimistic"],
            ["--diffusion", "pessimistic", "--action", "add"],
            ["--turnout", "0.9"],
            ["--diffusion", "random"],
            ["--method", "greedy", "--rule", "borda"],
            ["--method", "annealing", "--rule", "borda"],
        ]:
            code, err = run("solve", file, "--target", 2, "--time-limit", 0.5, *options)
            assert code == 0 or "--method" in options, err
        assert run("chances", file, "--turnout", 0.9, "--draws", 64)[0] == 0
    assert set(cache.rglob("*.nbc")) == compiled
