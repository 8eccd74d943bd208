"""Words for the maintenance engine's codes."""

from resurs_app.language import N_
from resurs_app.messages import Rank, ranked

NOTICE_TEXTS = {
    "bad_needs": N_("A group of {count} cannot need {value} of its members."),
    "empty_group": N_("A group has no members."),
    "groups_too_deep": N_("Groups may lie within one another at most {most} deep."),
    "member_repeated": N_("“{name}” has two places in the system. Give it one."),
    "mended_in_no_time": ranked(
        Rank.UNSAFE,
        N_(
            "A failure of {name} is mended in no time, so it never stops the system. Enter the "
            "downtime."
        ),
    ),
    "not_in_system": N_("“{name}” has no place in the system, so its failures would not count."),
    "nothing_on_standby": N_("A standby group of {count} must need fewer than all its members."),
    "rare_stoppages": N_(
        "Stoppages here are rare but dear, so the result is sure only to ± {error:up}."
    ),
    "stoppages_are_free": ranked(
        Rank.UNSAFE,
        N_("No loss from a stoppage is given, so the plan does nothing to prevent one."),
    ),
    "unknown_member": N_("There is no subsystem “{name}”."),
    "bad_records": N_("Each reading needs a time that is not before the unit was new."),
    "better_than_new": N_(
        "The reading of {name} is better than its value when new, so its wear is taken as 0. "
        "Check both numbers."
    ),
    "cannot_leave": N_(
        "{name} gets work done at every inspection, because no action leaves it as it is. If it "
        "may be left, add an action that removes 0 % of the wear."
    ),
    "downtime_too_long": N_(
        "The downtime, {downtime:time_exact}, must be shorter than the shortest period, "
        "{period:time_exact}. Check its unit, or consider longer periods."
    ),
    "exponent_needs_power": N_(
        "It applies only to wear that fails at the limit. Choose that law, or clear this field."
    ),
    "few_levels": N_(
        "Wear is divided too coarsely for these inputs (levels: {states}), so the income may be "
        "off by {error:up} or more."
    ),
    "fully_worn": N_(
        "{name} is at or past its limit of wear. The plan weighs only money: follow your code on "
        "whether it may stay in service."
    ),
    "limit_equals_new": N_("It must differ from the reading when new."),
    "loses_money": N_(
        "Even the best plan costs more than the equipment earns. Check that all the sums are in "
        "one currency, and that incomes are per unit of time."
    ),
    "often_idle": N_(
        "Under this plan {name} runs only {availability:percent} of the time. Standing idle "
        "costs only its income: check that you have entered it, and an action that renews it "
        "after a failure."
    ),
    "name_repeated": N_("“{name}” is used twice. Give each its own name."),
    "no_failed_action": N_(
        "Add an action for when it has failed, such as a repair that removes wear."
    ),
    "no_wear_in_records": N_(
        "The readings do not move towards the limit. Check the reading when new and the limit."
    ),
    "no_weibull": N_(
        "Enter both the typical life and the rise of failures with age. Only wear that fails at "
        "the limit can do without them."
    ),
    "no_working_action": N_("Add an action for when it is working, such as leaving it as it is."),
    "not_confirmed": N_(
        "A simulation of this plan earned {simulated}, not the calculated {income}. Trust the "
        "simulated figure, and try more levels of wear."
    ),
    "not_converged": N_(
        "The best actions could not be found with certainty. Check for a cost or a time that is "
        "far larger or smaller than the rest."
    ),
    "period_at_longest": N_(
        "The best period is the longest one considered. A longer one may be better."
    ),
    "period_at_shortest": N_(
        "The best period is the shortest one considered. A shorter one may be "
        "better; check the cost of an inspection too."
    ),
    "reading_without_scale": N_("Fill this in, so that today's reading can be turned into wear."),
    "times_far_apart": N_(
        "It is over a million times longer or shorter than the typical life of {name}, "
        "{life:time}. Check the units."
    ),
    "too_few_records": N_(
        "Wear shows only in a reading at a known age, or in two readings of one unit."
    ),
    "too_scattered": N_("It must be from 0 to {most:percent}, but is {value:percent}."),
    "wear_given_twice": N_("Give today's wear or today's reading, not both."),
}
