import pytest
from rich.console import Console

from groundswell.model.result import Move, Result
from groundswell.solvers.core.options import Progress
from groundswell.views.answers import cost_text, describe_answer
from groundswell.views.sentences import describe_move, percent
from groundswell.views.terminal.progress import COMPILING, _line, showing_progress

CAB, CBA, BCA, ACB = map(tuple, ("cab", "cba", "bca", "acb"))


@pytest.mark.parametrize(
    ("move", "sentence"),
    [
        (Move(CAB, CBA, 3000), "Move b up one place on 3,000 ballots that read c > a > b."),
        (Move(CAB, BCA, 1), "Move b up 2 places on 1 ballot that reads c > a > b."),
        (Move(CAB, ACB, 2), "Change 2 ballots that read c > a > b to a > c > b."),
        (Move(("c",), BCA, 2), "Change 2 ballots that read c to b > c > a."),
        (Move(CAB, None, 2, "old"), "Remove 2 ballots in group old that read c > a > b."),
        (Move(("Smith Jr.",), None, 1), "Remove 1 ballot that reads Smith Jr."),
        (Move(None, BCA, 1), "Add 1 voter with the ballot b > c > a."),
        (Move(None, BCA, 2, latent=BCA), "Turn out 2 voters with the ballot b > c > a."),
    ],
)
def test_a_move(move, sentence):
    assert describe_move(move, "b") == sentence


@pytest.mark.parametrize(
    ("status", "cost", "bound", "cell", "words"),
    [
        ("optimal", 30, 30, "30", "No cheaper campaign exists."),
        ("feasible", 30, 12, "12 to 30", "A cheaper campaign may exist, but none below 12."),
        ("unknown", None, 12, "at least 12", "b needs more than 11."),
        ("unknown", None, 0, "unknown", "No winning campaign for b was found."),
        ("infeasible", None, None, "impossible", "No campaign can make b win, at any cost."),
    ],
)
def test_an_answer_claims_only_what_is_proved(status, cost, bound, cell, words):
    result = Result(target="b", status=status, cost=cost, lower_bound=bound, method="", seconds=1)
    assert cost_text(result) == cell
    assert words in describe_answer(result)


def test_off_a_terminal_progress_is_silent_but_for_one_notice_of_compiling(capsys):
    with showing_progress() as listen:
        for compiling in (False, True, True):
            listen(Progress(target="b", cost=9, lower_bound=1, seconds=5, compiling=compiling))
    assert capsys.readouterr() == ("", COMPILING + "\n")


def test_progress_rounds_the_proved_share_down(capsys):
    state = Progress(target="b", cost=90, lower_bound=61, seconds=5, cost_limit=64, proved=0.999)
    Console(width=200).print(_line(state))
    assert "at least 61, best plan 90; 99% proved up to 64" in capsys.readouterr().out


def test_a_target_that_was_never_tried_is_not_called_a_failure():
    result = Result(target="b", status="unknown", cost=None, lower_bound=0, method="", seconds=0)
    assert (cost_text(result), describe_answer(result)) == ("not tried", "b was not tried.")


def test_a_rate_is_never_rounded_to_a_certainty():
    rates = (0, 0.0001, 0.9321, 0.9999, 1)
    assert list(map(percent, rates)) == ["0%", "under 0.1%", "93.2%", "over 99.9%", "100%"]
