"""Words for the forecast engine's codes."""

from resurs_app.language import N_
from resurs_app.messages import Rank, ranked

NOTICE_TEXTS = {
    "at_outside_forecast": N_(
        "The probability cannot be given for the time you asked: the forecast runs from {start} "
        "to {end}, where the fleet's record ends."
    ),
    "beyond_record": N_(
        "The fleet's record ends at {end}, before the probability falls to γ. The life may be "
        "longer, but the fleet cannot show it."
    ),
    "cut_before_readings": N_("No reading would be left: the first is at {time}."),
    "extreme_numbers": N_("Its numbers are too large or too small to compute with. Check them."),
    "few_older": N_(
        "This unit, at {age:time}, is older than nearly all its fleet. Units read at a greater "
        "age: {count}, and at least {least} are needed. Add older units, or use a history of "
        "readings on the gamma-percent tab."
    ),
    "fleet_sampled": ranked(
        Rank.ROUTINE,
        N_("As the fleet is large, each unit is judged by an even sample of {count} older ones."),
    ),
    "fleet_too_small": N_(
        "The fleet is too small. Other units with two or more readings: {count}, and at least "
        "{least} are needed. Add units, or use a history of readings on the gamma-percent tab."
    ),
    "gamma_beyond_fleet": N_(
        "So high a γ speaks of rarer cases than the fleet's units ({count}) can show. The life "
        "rests on the assumed shape of the scatter."
    ),
    "grid_thinned": N_(
        "The fleet's readings were thinned to a smaller number of times ({steps}). Brief "
        "excursions past a limit between them are not counted."
    ),
    "limit_reached": N_("The last reading, {value:exact}, is at or past its limit."),
    "literal_form": ranked(
        Rank.UNSAFE,
        N_(
            "This is the published form, with no allowance for a small fleet. Unless the fleet has "
            "hundreds of units, its band is too narrow and its life too long."
        ),
    ),
    "no_scatter": ranked(
        Rank.DOUBT,
        N_(
            "All the fleet's units change alike, so the forecast has no scatter to go by. Check "
            "that they are real, separate records."
        ),
    ),
    "older_than_fleet": N_(
        "This unit, at {age:time}, is as old as the whole fleet or older: the fleet's record ends "
        "at {oldest:time}. Add older units, or use a history of readings on the gamma-percent tab."
    ),
    "outside_fleet": ranked(
        Rank.DOUBT,
        N_(
            "This unit's level or pace is outside anything the fleet showed at the same age, so "
            "the forecast is an extrapolation. Check the readings and their units, and inspect "
            "sooner."
        ),
    ),
    "passed_earlier": N_(
        "An earlier reading, at {time}, was at or past a limit. The forecast takes the unit as "
        "fit now."
    ),
    "picked_too_old": N_(
        "Too few of the other units were read beyond this one's age, {age:time}. Enter an earlier "
        "time here, or pick a younger unit."
    ),
    "repeated_times": N_(
        "Some readings ({count}) repeat an earlier time of the same unit. The mean at that time "
        "is used."
    ),
    "same_as_fleet_unit": N_(
        "These readings are the same as those of the fleet's unit “{unit}”. If it is the same "
        "unit, pick it under “Unit to forecast”, so that it is not judged by its own future."
    ),
    "self_check_failed": ranked(
        Rank.DOUBT,
        N_(
            "On this fleet the bound held for only {held} of {count}, too few to be chance. Do not "
            "rely on this life."
        ),
    ),
    "small_fleet": N_(
        "Few units ({count}) were read beyond this age. The band is widened for that, but a kind "
        "of wear that none of them showed is not foreseen."
    ),
    "thin_record": N_(
        "Only {watched} of the {count} units were read up to the end of this life. The others "
        "were continued after the most similar longer record."
    ),
    "too_many_units": N_("It has too many units ({count}); at most {most} are allowed."),
    "younger_than_fleet": N_(
        "This unit, at {age:time}, is younger than the fleet's first readings. Check that both "
        "tables count time from the same start, or change “Count age from”."
    ),
}

# Of the forecast that is learnt from how lives ended.
NOTICE_TEXTS |= {
    "at_failure_level": ranked(
        Rank.DOUBT,
        N_("{name} is at the level at which other units usually failed. Inspect it sooner."),
    ),
    "beyond_longest": N_(
        "The fleet's longest record is {length:time}. The life may be longer, but the fleet cannot "
        "show it."
    ),
    "few_ends": ranked(
        Rank.DOUBT,
        N_(
            "Too few lives have ended to learn from: {count}, and at least {least} are needed. The "
            "life is a rough one, from each unit's own pace. Add units that failed or reached a "
            "limit."
        ),
    ),
    "name_repeated": N_("Two parameters are called “{name}”. Rename one."),
    "no_end": N_(
        "Nothing says where a life ends. Give a parameter a limit, or mark the fleet's failures in "
        "a column “failed”."
    ),
    "not_read_lately": ranked(
        Rank.DOUBT, N_("{name} has not been read lately, and the life hangs on it. Measure it.")
    ),
    "nothing_tells": N_("No parameter tells more than age does, so the life rests on age alone."),
    "outlived_fleet": ranked(
        Rank.DOUBT, N_("This unit is well older than any other has been. Inspect it sooner.")
    ),
    "outside_range": ranked(
        Rank.DOUBT,
        N_(
            "This unit is unlike any in the fleet: {name} is outside all that the others have "
            "read. Check the reading and its unit, and inspect sooner."
        ),
    ),
    "repeated_rows": N_(
        "Some rows ({count}) repeat a time of the same unit. The reading nearest to a limit is "
        "used or, without one, the mean."
    ),
    "small_evidence": N_(
        "Few lives ({count}) were seen to end. The bound allows for that, but a kind of failure "
        "that none of them showed is not foreseen."
    ),
    "too_few_lives": N_(
        "The fleet is too small. Units that were read at two or more times: {count}, and at least "
        "{least} are needed."
    ),
    "unlike_fleet": ranked(
        Rank.DOUBT,
        N_(
            "This unit is unlike any in the fleet: none had such levels and paces together. The "
            "fleet is a poor guide to it, so inspect sooner."
        ),
    ),
    "was_past_limit": ranked(
        Rank.DOUBT,
        N_("It reached a limit at {time}, and is back within it. Was it repaired, or misread?"),
    ),
}
