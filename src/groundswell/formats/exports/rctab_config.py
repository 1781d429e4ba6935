"""The keys of an RCTab config that bear on a count. Numbers may be text, and "" is no value."""

from msgspec import Struct

from groundswell.errors import InputError

Setting = int | float | str | None


class _Table(Struct, rename="camel"):
    pass


class CvrSource(_Table):
    provider: str
    file_path: str
    contest_id: str | int | None = None
    first_vote_column_index: Setting = None
    first_vote_row_index: Setting = None
    id_column_index: Setting = None
    batch_column_index: Setting = None
    precinct_column_index: Setting = None
    overvote_delimiter: str | None = None
    overvote_label: str | None = None
    skipped_rank_label: str | None = None
    undervote_label: str | None = None
    undeclared_write_in_label: str | None = None
    treat_blank_as_undeclared_write_in: bool | None = None


class Candidate(_Table):
    name: str
    code: str | None = None
    aliases: tuple[str, ...] | None = None
    excluded: bool | None = None


class Rules(_Table):
    overvote_rule: str
    winner_election_mode: str = "singleWinnerMajority"
    number_of_winners: Setting = None
    max_rankings_allowed: Setting = None
    max_skipped_ranks_allowed: Setting = None
    exhaust_on_duplicate_candidate: bool | None = None
    continue_until_two_candidates_remain: bool | None = None
    tiebreak_mode: str | None = None
    minimum_vote_threshold: Setting = None
    does_first_round_determine_threshold: bool | None = None
    stop_tabulation_early_after_round: Setting = None
    # Early configs give these once, for all sources.
    overvote_label: str | None = None
    undervote_label: str | None = None
    undeclared_write_in_label: str | None = None
    treat_blank_as_undeclared_write_in: bool | None = None


class OutputSettings(_Table):
    contest_name: str | None = None


class Config(_Table):
    cvr_file_sources: list[CvrSource]
    candidates: list[Candidate]
    rules: Rules
    output_settings: OutputSettings | None = None


def whole(setting: Setting, key: str) -> int | None:
    """None where the config sets no number, or no limit."""
    text = "" if setting is None else str(setting).strip().lower()
    if text in ("", "max", "unlimited"):
        return None
    if not text.isdecimal() or len(text) > 12:
        raise InputError(f"{key} must be a whole number, but is {setting!r}")
    return int(text)
