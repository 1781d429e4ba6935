"""Reading a sweep, and what its rows hold."""

import csv
from collections import Counter

import pytest

import groundswell as gs
from groundswell.cli.app import run
from groundswell.studies import runs
from groundswell.studies.sweep import read_sweep
from support import PAPER_EXAMPLE

pytestmark = pytest.mark.usefixtures("no_figures")

DRAWN = '\n[[elections]]\ncultures = "ic"\ncandidates = 3\nvoters = 9\n'


def test_the_papers_sweep_has_the_papers_elections():
    sweep = read_sweep("paper")
    rows = [run.heading for run in sweep.runs]
    compared = {(source.candidates, source.voters) for source in sweep.compared}
    assert compared == {(3, 1000), (3, 10_000), (4, 1000)}
    for method in ("paper", "greedy", "annealing", "auto"):
        sizes = Counter((r.culture, r.candidates, r.voters) for r in rows if r.method == method)
        assert [sizes["ic", 3, 1000], sizes["ic", 3, 10_000], sizes["ic", 4, 1000]] == [55, 55, 10]
        assert sizes["uneven", 4, 1000] == (3 if method == "paper" else 30)
    assert {(row.rule, row.action, row.diffusion) for row in rows} == {("borda", "shift", "sync")}
    assert {row.top for row in rows} == {None, 1, 2, 3, 5}


def test_quick_cuts_samples_and_time_unless_a_limit_is_given():
    rows = [run.heading for run in read_sweep("paper", quick=True).runs]
    assert {(row.seed, row.time_limit) for row in rows} == {(0, 1), (1, 1), (2, 1)}
    assert read_sweep("paper", quick=True, time_limit=7).runs[0].options.time_limit == 7


def test_options_replace_the_sweeps_keys(sweep_file, tmp_path):
    sweep = sweep_file('methods = "greedy"\nseed = 1\ntime_limit = 5' + DRAWN)
    options = ["--target", "2", "--seed", "7", "--time-limit", "0", "--workers", "1"]
    assert run(["experiment", str(sweep), "-o", str(tmp_path / "out"), *options]) == 0
    with (tmp_path / "out" / "results.csv").open(newline="") as file:
        [row] = csv.DictReader(file)
    assert (row["target"], row["seed"], row["time_limit"]) == ("b", "7", "0.0")


def test_a_solver_is_given_to_integer_programs_alone():
    options = [run.options for run in read_sweep("paper", solver="scip", threads=2).runs[:4]]
    assert {o.method: o.solver for o in options if o.solver} == {"paper": "scip"}
    assert {o.threads for o in options} == {2}
    with pytest.raises(gs.InputError, match='did you mean "scip"'):
        read_sweep("paper", solver="scipp")


def test_every_combination_runs_once_however_it_is_spelled(sweep_file):
    text = """
        rules = ["irv", "STV", "borda"]
        actions = ["shift", "delete,add", "add,delete"]
        schedules = ["sync", "none"]
        targets = ["a", 1, 3]
    """
    rows = [run.heading for run in read_sweep(sweep_file(text + DRAWN + DRAWN)).runs]
    assert len(rows) == len({(r.rule, r.action, r.diffusion, r.target) for r in rows}) == 16


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", r"needs one or more \[\[elections\]\]"),
        ("methods = [", "not valid TOML"),
        ("format = 2" + DRAWN, "line 1: .*format 1, but found 2"),
        ('method = "auto"' + DRAWN, 'line 1: .*did you mean "methods"'),
        ('\nmethods = ["gredy"]' + DRAWN, 'line 2: .*did you mean "greedy"'),
        ('rules = "bora"' + DRAWN, 'did you mean "borda"'),
        ("rules = []" + DRAWN, "rules: .*at least 1"),
        ('schedules = "async"' + DRAWN, 'no diffusion "async"'),
        ('targets = "z"' + DRAWN, 'for 3 candidates, no candidate "z"'),
        ("time_limit = -1" + DRAWN, "time_limit: .*but is -1"),
        (DRAWN + "samples = true", "line 6: .*valid integer"),
        (DRAWN + "samples = 1_000_000_000_000", "past the limit of 1,000,000 runs"),
        (DRAWN.replace('"ic"', '"mallows:3"'), "line 3: .*from 0 to 1"),
        (DRAWN.replace("voters = 9", ""), "either files, or all of"),
        (DRAWN + 'files = "a.soc"', "either files, or all of"),
        ('[[elections]]\nfiles = "*.soc"', r'no file matches "\*.soc"'),
    ],
)
def test_a_bad_sweep_is_refused_before_anything_is_written(sweep_file, tmp_path, text, message):
    with pytest.raises(gs.InputError, match=f"sweep.toml.*{message}"):
        gs.experiment(sweep_file(text), tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_row_can_be_reproduced_from_its_columns(sweep_file, tmp_path):
    for row in gs.experiment(sweep_file(), tmp_path / "out", workers=1).rows[::3]:
        election = gs.generate(row.culture, candidates=3, voters=row.voters, seed=row.seed)
        places = Counter()
        for ranking, voters in election.rankings.items():
            places.update({name: place * voters for place, name in enumerate(ranking)})
        assert row.target == max(election.candidates, key=places.__getitem__)
        result = gs.solve(election, row.target, method=row.method, time_limit=0)
        assert (row.status, row.cost) == (result.status, result.cost)


def test_files_are_found_beside_the_sweep_and_their_names_stay_text(sweep_file, tmp_path):
    names = ["=1+1", "b", 'say "hi", c']
    election = gs.Election.from_rankings([names, names, names[::-1]])
    gs.write(election, tmp_path / "@x.soc")
    text = 'methods = "brute"\ntargets = "all"\ntime_limit = 0\n[[elections]]\nfiles = "*.soc"'
    first, again = (gs.experiment(sweep_file(text), tmp_path / "out", workers=1) for _ in "12")
    assert first.rows == again.rows
    assert [row.target for row in again.rows] == names
    with (tmp_path / "out" / "results.csv").open(encoding="utf-8", newline="") as file:
        cells = [(row["file"], row["target"]) for row in csv.DictReader(file)]
    assert cells == [("'@x.soc", "'=1+1"), ("'@x.soc", "b"), ("'@x.soc", 'say "hi", c')]


def test_a_scenario_keeps_its_own_settings(sweep_file, tmp_path):
    scenario = """
        candidates = ["a", "b", "c"]
        rule = "veto"
        groups.all = { voters = { "a>b>c" = 2 }, price = 5 }
    """
    (tmp_path / "town.toml").write_text(scenario)
    text = 'methods = "brute"\ntime_limit = 0\n[[elections]]\nfiles = "town.toml"'
    [row] = gs.experiment(sweep_file(text), tmp_path / "out", workers=1).rows
    assert (row.rule, row.target, row.cost) == ("veto", "c", 10)


@pytest.mark.parametrize(("keys", "cost"), [("", 0), ("rounds = 0", 1), ("unique = true", 2)])
def test_shared_settings_reach_the_runs(sweep_file, tmp_path, keys, cost):
    # The lone b>c>a joins c>b>a, which draws c level with a.
    election = gs.Election.from_rankings({"a>b>c": 3, "c>b>a": 2, "b>c>a": 1})
    gs.write(election, tmp_path / "votes.soc")
    text = f'methods = "brute"\nrules = "plurality"\ntargets = "c"\ntime_limit = 0\n{keys}'
    sweep = sweep_file(text + '\n[[elections]]\nfiles = "votes.soc"')
    assert [row.cost for row in gs.experiment(sweep, tmp_path / "out", workers=1).rows] == [cost]


def test_a_run_at_its_limit_is_marked(sweep_file, tmp_path):
    gs.write(PAPER_EXAMPLE, tmp_path / "example.soc")
    text = 'methods = "brute"\ntime_limit = 0.01\n[[elections]]\nfiles = "example.soc"'
    study = gs.experiment(sweep_file(text), tmp_path / "out", workers=1)
    assert [(row.status, row.timed_out) for row in study.rows] == [("unknown", True)]
    assert "(1 at the limit)" in str(study.summary)


def test_failures_are_recorded_and_errors_can_be_retried(sweep_file, tmp_path, monkeypatch):
    def flaky(problem, options, solve=runs.solve_problem):
        if options.method == "brute":
            raise RuntimeError("out of\nluck")
        return solve(problem, options)

    sweep = sweep_file('methods = ["brute", "greedy"]\nrules = "irv"\ntime_limit = 0' + DRAWN)
    with monkeypatch.context() as patch:
        patch.setattr(runs, "solve_problem", flaky)
        gs.experiment(sweep, tmp_path / "out", workers=1)
    failed, refused = gs.experiment(sweep, tmp_path / "out", workers=1).rows
    assert (failed.status, failed.note) == ("error", r"RuntimeError: out of\nluck")
    assert refused.status == "refused"
    assert "positional rule" in refused.note
    rows = gs.experiment(sweep, tmp_path / "out", workers=1, retry=True).rows
    assert [row.status for row in rows] == ["optimal", "refused"]


def test_without_dask_runs_are_serial_and_a_cluster_is_refused(
    sweep_file, tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr("groundswell.studies.running.has_dask", lambda: False)
    command = ["experiment", str(sweep_file()), "-o", str(tmp_path / "out")]
    assert run([*command, "--workers", "2"]) == 2
    assert 'need Dask: install "groundswell[dask]"' in capsys.readouterr().err
    assert run(command) == 0
    shown = capsys.readouterr()
    assert "one at a time" in shown.err
    assert "40 of 40 runs done" in shown.err
    assert "10 of 10" in shown.out


def test_the_generate_command_saves_what_the_library_draws(tmp_path):
    options = ["--culture", "urn", "--candidates", "5", "--voters", "77", "--seed", "3"]
    assert run(["generate", *options, "-o", str(tmp_path / "urn.soc")]) == 0
    assert gs.read(tmp_path / "urn.soc") == gs.generate("urn", candidates=5, voters=77, seed=3)
