"""Words for the trend engine's codes."""

from resurs_app.language import N_
from resurs_app.messages import Rank, ranked

NOTICE_TEXTS = {
    "no_limit": N_(
        "Give a lower limit or an upper limit. For a wall under pressure, “Limit from a rule” "
        "works it out."
    ),
    "already_at_risk": N_(
        "By the published trend, a reading of {name} is within its limits today with a "
        "probability of only {probability:percent}. The published life leaves that risk out."
    ),
    "classical_life_shorter": N_(
        "The published trend gives a shorter life, {life:time_down}. Its formula can swing far "
        "from the readings: look at the chart, and plan by that life if such a course is plausible."
    ),
    "code_life_shorter": ranked(
        Rank.ROUTINE,
        N_("By the codes' rule {name} reaches its limit sooner, in {life:time_down}."),
    ),
    "earlier_reading_past_limit": ranked(
        Rank.DOUBT,
        N_(
            "An earlier reading of {name} is at or past its limit, though the last is not. Check "
            "it."
        ),
    ),
    "extreme_column": N_(
        "The column “{name}” reaches {value}, which is too large or too small to compute with. "
        "Check it, or use another unit."
    ),
    "far_extrapolation": ranked(
        Rank.ROUTINE,
        N_(
            "The life is longer than the whole record, {span:time}. Inspect again well before it "
            "ends."
        ),
    ),
    "few_times": ranked(
        Rank.ROUTINE,
        N_(
            "{name} was read at only {count} times, so this is a cautious answer. Each further "
            "inspection makes it firmer."
        ),
    ),
    "jump_back": ranked(
        Rank.DOUBT,
        N_(
            "{name} jumps back to {value}, as after a repair or replacement. If there was one, "
            "keep only the readings taken since."
        ),
    ),
    "last_reading_past_limit": ranked(
        Rank.ROUTINE, N_("The last reading of {name} is at or past its limit.")
    ),
    "may_be_at_limit": N_(
        "Given the scatter of its readings and the time since the last one, {name} cannot be "
        "shown to be within its limits now with a probability of {gamma:percent}. Measure it again."
    ),
    "name_taken": N_("The name “{name}” is already in use. Choose another."),
    "no_readings_column": N_("There are no readings of {name}."),
    "no_wear_in_history": N_(
        "{name} is not moving towards its limit. That does not mean safe for ever: check whether "
        "the limit is a lower or an upper one, and keep to the inspection interval."
    ),
    "not_read_lately": N_(
        "{name} was last read {gap:time} before the last inspection. Its wear since then is "
        "forecast, not measured."
    ),
    "short_term_life_shorter": ranked(
        Rank.UNSAFE,
        N_(
            "At the rate between its last two readings, {name} reaches its limit sooner, in "
            "{life:time_down}. Check the last reading; if it is right, plan by that figure."
        ),
    ),
    "sped_up": ranked(
        Rank.UNSAFE,
        N_(
            "The last step of {name} is too large for its earlier rate and for gauge noise, so the "
            "life uses that step's rate. Check the reading, and look for the cause."
        ),
    ),
    "speeding_up": ranked(
        Rank.UNSAFE,
        N_(
            "The wear of {name} seems to be speeding up, here or on elements like this one. The "
            "life takes a rate {ratio:about} times the earlier one; look for the cause."
        ),
    ),
    "too_few_times": N_(
        "A trend needs readings at three or more different times, and {name} has {count}. With "
        "fewer, choose the model for a log under the rare options."
    ),
    "too_many_powers": N_(
        "There must be fewer powers ({terms}) than different times ({times}). Remove some."
    ),
    "uneven_columns": N_("The column “{name}” must have a row for each time."),
    "unfittable_powers": N_(
        "These powers cannot be fitted. A negative power needs all times above zero, a fractional "
        "one needs no negative time, and many powers need times spread far from each other."
    ),
}
