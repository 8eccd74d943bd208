"""Words for the cost engine's codes. `time` is a period's name, and amounts carry the currency."""

from resurs_app.language import N_
from resurs_app.messages import Rank, ranked

_ERRORS = {
    "costs_out_of_scale": N_(
        "These numbers are too large or too small to compute with. Check the periods, the costs "
        "and the inflation."
    ),
    "discount_needs_calendar": N_(
        "A yearly rate needs a calendar unit of time, such as months or years. Choose one, or "
        "clear this field."
    ),
    "impossible_inflation": N_(
        "It must be from {least:percent} to {most:percent} a year, but is {value:percent}."
    ),
    "inflation_needs_calendar": N_(
        "Inflation needs a calendar unit of time, such as months or years. Choose one, or clear "
        "this field."
    ),
    "too_few_periods": N_("The costs of at least three periods are needed; given: {count}."),
    "too_many_excluded": N_("At least three periods must remain. Leave fewer out."),
}
_WARNINGS = {
    "cost_over_limit": N_("The latest cost, {cost}, has already reached the limit."),
    "curving_down": N_(
        "The costs are levelling off rather than following a line, so the life may be longer "
        "than shown."
    ),
    "curving_up": ranked(
        Rank.UNSAFE,
        N_(
            "The costs are rising ever faster rather than following a line, so the published and "
            "economic lives are too long. Try the recent periods alone."
        ),
    ),
    "exact_line": N_(
        "The costs lie exactly on a line, so the band has no width. Check that they are actual "
        "costs, not planned ones."
    ),
    "falling_costs": N_(
        "The costs are falling, so they say nothing about when wear ends the life."
    ),
    "far_forecast": N_(
        "The answer lies further ahead than the records reach back ({span:time}). Repeat the "
        "calculation as new costs come in."
    ),
    "flat_costs": N_(
        "No rise of the costs stands out from their scatter, so the life is only a rough guide."
    ),
    "limit_at_risk": N_(
        "The limit is already at risk: a period's cost now stays within it with a probability of "
        "only {probability:percent}."
    ),
    "limit_beyond_horizon": N_(
        "The limit is not at risk within the {horizon:time} looked ahead, so the life is given "
        "as that length."
    ),
    "long_history": N_(
        "A straight line is known to suit up to {most} periods; these are {count}. The oldest may "
        "no longer describe the object."
    ),
    "outlier": N_(
        "The cost of period {time}, {cost}, is far from the trend's {usual}. If it was a one-off, "
        "such as an overhaul, type {typed} under “Periods to leave out”."
    ),
    "repeated_periods": N_(
        "Period {time} has more than one row, and each is taken as a whole period's cost. If they "
        "are parts of it, sum them."
    ),
    "serial_correlation": N_(
        "Dear and cheap periods come in runs, so the band is too narrow and the life less sure "
        "than stated. Longer periods may help."
    ),
    "still_worth_keeping": N_(
        "The costs rise too slowly for replacing to pay within the {horizon:time} looked ahead, so "
        "the life is given as that length."
    ),
    "short_history": N_(
        "A straight line needs at least {least} periods to be trusted; these are only {count}."
    ),
}
NOTICE_TEXTS = _ERRORS | _WARNINGS
