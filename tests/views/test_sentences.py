import pytest

from groundswell.model.result import Move, Result
from groundswell.solvers.core.options import Progress
from groundswell.views.sentences import cost_text, describe_answer, describe_move
from groundswell.views.terminal.progress import COMPILING, showing_progress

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
        ("unknown", None, 12, "at least 12", "No winning campaign for b was found."),
        ("unknown", None, 0, "unknown", "No winning campaign for b was found."),
        ("infeasible", None, None, "impossible", "No campaign can make b win, at any cost."),
    ],
)
def test_an_answer_claims_only_what_is_proved(status, cost, bound, cell, words):
    result = Result(target="b", status=status, cost=cost, lower_bound=bound, method="", seconds=0)
    assert cost_text(result) == cell
    assert words in describe_answer(result)


def test_off_a_terminal_progress_is_silent_but_for_one_notice_of_compiling(capsys):
    with showing_progress() as listen:
        for compiling in (False, True, True):
            listen(Progress(target="b", cost=9, lower_bound=1, seconds=5, compiling=compiling))
    assert capsys.readouterr() == ("", COMPILING + "\n")
