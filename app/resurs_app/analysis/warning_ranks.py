"""Which warnings to read first, and which are routine notes."""

from collections.abc import Iterable

from resurs_app.messages import Message

# What may make the answer too hopeful, or leaves part of the object unjudged.
_UNSAFE_CODES = """
implausible_life after_inspection elements_refused unnamed_rows worst_part step_back jump_back
sped_up replacement_undated speeding_up short_term_life_shorter earlier_reading_past_limit
range_of_mean readings_unused curving_up self_check_failed outside_fleet literal_form poor_fit
no_status no_scatter decimal_conflict uncalculated_formulas cracked never_critical fit_too_shallow
exact_cover taken_as_new records_past_limit unlike_units
"""
# How the table was read where its meaning was plain, and what the status says already.
_ROUTINE_CODES = """
title_rows units_row limits_row comment_rows repeated_header footer_rows blank_rows unit_in_cells
dates_from_numbers converted filled_down wide_table wide_fleet numbering_row summary_rows
group_titles missing_readings latest_inspection refunds elements_spent few_times past_limit
last_reading_past_limit beyond_horizon far_extrapolation unbounded_top other_sheets unused_column
multiline_cells below_detection_limit marked_replaced marked_ignored initial_unused
working_today slices_left_out at_the_steel
"""
_UNSAFE, _ROUTINE = (frozenset(codes.split()) for codes in (_UNSAFE_CODES, _ROUTINE_CODES))


def is_routine(warning: Message) -> bool:
    return warning.code in _ROUTINE and not warning.replies


def ranked(warnings: Iterable[Message]) -> list[Message]:
    return sorted(warnings, key=lambda w: (not w.replies, w.code not in _UNSAFE, is_routine(w)))
