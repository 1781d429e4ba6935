"""An RCTab config's rules as our options, and a warning for each that no option can state."""

from collections import Counter
from dataclasses import replace
from functools import partial

from groundswell.errors import InputError, unknown
from groundswell.formats.box import BallotBox
from groundswell.formats.exports.rctab_config import Rules, whole
from groundswell.model.election import Election

ONE_CONTINUING = "exhaustIfMultipleContinuing"
_OVERVOTES = {"exhaustImmediately": "stop", "alwaysSkipToNextRank": "skip", ONE_CONTINUING: "stop"}
BY_ORDER = "useCandidateOrder"


def apply(rules: Rules, box: BallotBox) -> None:
    """What the user has said stands above the config, with a note."""
    if rules.overvote_rule not in _OVERVOTES:
        raise InputError(unknown("overvoteRule", rules.overvote_rule, _OVERVOTES))
    stated = {
        "overvotes": _OVERVOTES[rules.overvote_rule],
        "skipped_ranks": whole(rules.max_skipped_ranks_allowed, "maxSkippedRanksAllowed"),
        "repeats": "stop" if rules.exhaust_on_duplicate_candidate else "skip",
    }
    for option, value in stated.items():
        if (given := getattr(box.options, option)) is None:
            box.options = replace(box.options, **{option: value})  # type: ignore[arg-type]
        elif given != value:
            box.notes.append(
                f"--{option.replace('_', '-')} {given} replaces the config's own rule."
            )
    box.rule = "irv"
    box.seats = whole(rules.number_of_winners, "numberOfWinners") or 1
    _warn(rules, box)


def _warn(rules: Rules, box: BallotBox) -> None:
    if rules.overvote_rule == ONE_CONTINUING:
        instead = "ends the ballot" if box.options.overvotes == "stop" else "is passed over"
        box.warnings.append(
            f"The overvote rule {ONE_CONTINUING} is no fixed ranking: it counts an overvote for"
            f" its one continuing candidate. Here an overvote {instead}, so the count may differ."
        )
    if rules.winner_election_mode != "singleWinnerMajority" and box.seats == 1:
        box.warnings.append(
            f"The mode {rules.winner_election_mode} fills several seats; here there is one winner."
        )
    if floor := whole(rules.minimum_vote_threshold, "minimumVoteThreshold"):
        box.warnings.append(
            f"minimumVoteThreshold drops all with fewer than {floor:,} votes at once. Here they go"
            " out one by one, so the count may differ."
        )
    if last := whole(rules.stop_tabulation_early_after_round, "stopTabulationEarlyAfterRound"):
        box.warnings.append(
            f"stopTabulationEarlyAfterRound ends the official count after round {last}. Here it"
            " goes on to a winner."
        )
    if rules.does_first_round_determine_threshold:
        box.notes.append("doesFirstRoundDetermineThreshold only says when RCTab stops counting.")
    if rules.tiebreak_mode != BY_ORDER:
        box.checks.append(partial(_tie_warning, rules))


def _tie_warning(rules: Rules, election: Election) -> str | None:
    if not _meets_a_tie(election, bool(rules.continue_until_two_candidates_remain)):
        return None
    return (
        f"A tie comes up in this count. RCTab breaks it by its tiebreakMode, {rules.tiebreak_mode},"
        " and here --tie-break does, so the rounds may differ."
    )


def _meets_a_tie(election: Election, past_a_majority: bool) -> bool:
    """A tie among those who, all together, cannot catch the next candidate changes nothing."""
    standing = set(range(len(election.candidates)))
    while len(standing) > 1:
        tally = Counter(dict.fromkeys(standing, 0))
        for ballot, voters in election.ballots.items():
            for candidate in ballot:
                if candidate in standing:
                    tally[candidate] += voters
                    break
        rising = sorted(standing, key=tally.__getitem__)
        votes = [tally[candidate] for candidate in rising]
        if 2 * votes[-1] > sum(votes) and not past_a_majority:
            return False
        hopeless = [n for n in range(1, len(votes)) if sum(votes[:n]) < votes[n]]
        if not hopeless:
            return True
        standing.difference_update(rising[: hopeless[-1]])
    return False
