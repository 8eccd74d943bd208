"""Words for the engine's shared codes. An error is shown after the name of its field."""

from resurs_app.language import N_

NOTICE_TEXTS = {
    "empty": N_("At least one is needed."),
    "limits_crossed": N_("It must be above the lower limit, {lower:exact}."),
    "negative": N_("It cannot be negative, but is {value:exact}."),
    "no_limit": N_("Give a lower limit or an upper limit."),
    "not_a_choice": N_("“{value}” is not one of: {choices}."),
    "not_finite": N_("It must be an ordinary number, not too large to compute with."),
    "not_positive": N_("It must be above zero, but is {value:exact}."),
    "not_probability": N_("It must be above 0 % and below 100 %, but is {value:percent}."),
    "not_share": N_("It must be from 0 to 100 %, but is {value:percent}."),
    "out_of_bounds": N_("It must be from {least:exact} to {most:exact}, but is {value:exact}."),
    "reversed_range": N_("The range runs backwards: put {high:exact} first, then {low:exact}."),
    "too_many": N_("There are {count}, but at most {most} are allowed."),
}
