"""Words for the codes of the engine of similar units."""

from resurs_app.language import N_
from resurs_app.messages import Rank, ranked

_ERRORS = {
    "failed_at_zero": N_(
        "A unit that failed at time 0 tells nothing about wear. Remove it, or give the time it ran."
    ),
    "impossible_celsius": N_("A temperature must be above −273.15 °C, but is {value:exact}."),
    "impossible_load": N_("A load must be above zero, but is {value:exact}."),
    "late_entry": N_("The record must begin before the unit's failure or its last time."),
    "life_out_of_scale": N_(
        "The life comes out too large or too small to compute. Check the times, and the "
        "temperature and load in use."
    ),
    "low_confidence": N_("It must be above 50 %, but is {value:percent}."),
    "negative_time": N_("A time in service cannot be negative, but is {value:exact}."),
    "no_celsius_column": N_("The table has no temperatures. Add them, or clear this field."),
    "no_convergence": N_(
        "No distribution could be fitted to these lives. Check the table for a mistyped number."
    ),
    "no_failures": N_(
        "No unit has failed, so the scatter of lives cannot be estimated. Enter a shape known "
        "from experience to get a lower bound."
    ),
    "no_load_column": N_("The table has no loads. Add them, or clear this field."),
    "no_rise_with_age": N_(
        "In these records old units fail no more often than young ones, so no law of life can be "
        "fitted. Add records, or enter a shape known from experience."
    ),
    "no_scatter": ranked(
        Rank.UNSAFE,
        N_(
            "Every failure is at one time and no unit has run longer, so the scatter of lives "
            "cannot be estimated. Add more units, or enter a shape known from experience."
        ),
    ),
    "no_scatter_under_stress": N_(
        "The failures are too few to tell the effect of temperature or load from the scatter of "
        "lives. Add more failures, or enter a shape known from experience."
    ),
    "no_service": N_("Enter at least one unit with a time in service above zero."),
    "no_time": N_("A failure needs the time at which it happened or was found."),
    "no_use_celsius": N_("The table has several temperatures: enter the one your unit works at."),
    "no_use_load": N_("The table has several loads: enter the one your unit works at."),
    "none_seen_working": N_(
        "Every unit had failed by the first look, so nothing says how long they last."
    ),
    "not_a_count": N_(
        "A count must be a whole number from 0 to a thousand million, but is {value:exact}."
    ),
    "one_inspection_interval": N_(
        "All the failures could have happened at one age, so the scatter of lives cannot be "
        "estimated. Add more inspections, or enter a shape known from experience."
    ),
    "one_stress_level": N_(
        "Every unit in the table ran at {level:exact}, so the life at another level cannot be "
        "told. Add units tested at a second level, or clear this field."
    ),
    "shape_needs_weibull": N_(
        "A shape belongs to the Weibull distribution. Choose that one, or clear this field."
    ),
    "stress_effect_unbounded": N_(
        "The effect of temperature or load cannot be estimated: it needs failures at two or more "
        "levels of each. Add them, or keep only the units that ran as yours does."
    ),
    "stresses_confounded": N_(
        "Temperature and load change together, so their effects cannot be told apart. Add units "
        "tested at another combination, or clear one of the two columns."
    ),
    "working_after_failure": N_("A unit cannot be seen working after it was found failed."),
}
_WARNINGS = {
    "before_records": N_(
        "No unit was watched before the age of {youngest:time}. For younger ones, the answer rests "
        "on the distribution alone."
    ),
    "beyond_experience": N_(
        "No unit has been seen to serve longer than {longest:time} in these conditions. Past "
        "that, the answer rests on the distribution alone."
    ),
    "bound_only": N_(
        "No unit has failed, so there is only a lower bound. It is no better than the assumed "
        "shape, {shape:exact}."
    ),
    "celsius_untested": N_(
        "The test ran at {low:exact} to {high:exact} °C. The answer holds at {use:exact} °C only "
        "if units fail there in the same way."
    ),
    "early_failures": N_(
        "The Weibull shape is {shape:about}, below 1: failures grow rarer with age. That points "
        "to defects or to a mix of unlike units, not to wear."
    ),
    "few_failures": N_(
        "With few failures ({count}), the standard bound holds less often than it states. The "
        "answer allows for that."
    ),
    "heat_lengthens_life": N_(
        "In this fit units last longer when hotter, which is unusual. Check the temperatures."
    ),
    "little_scatter": N_(
        "The failures lie closer together than real lives usually do, which flatters the answer. "
        "Check that these are times of failure, not of inspection or planned replacement."
    ),
    "load_lengthens_life": N_(
        "In this fit units last longer under more load, which is unusual. Check the loads."
    ),
    "load_untested": N_(
        "The test ran at loads of {low:exact} to {high:exact}. The answer holds at {use:exact} "
        "only if units fail there in the same way."
    ),
    "lognormal_not_fitted": N_("The lognormal distribution could not be fitted; Weibull is used."),
    "other_fits_better": N_(
        "The other distribution fits clearly better. Its best estimate is {life:time}."
    ),
    "other_is_shorter": N_(
        "The other distribution fits about as well, and its best estimate is only {life:time}."
    ),
    "poor_fit": ranked(
        Rank.UNSAFE,
        N_(
            "The fit is too hopeful at the ages that matter: it expects {expected:about} failures "
            "there, and the table has {seen}. There may be more than one cause of failure."
        ),
    ),
    "unsure_bound": N_(
        "The life depends much on the fit and on the choice of distribution, so the answer is "
        "well below the standard bound."
    ),
    "weibull_not_fitted": N_("The Weibull distribution could not be fitted; lognormal is used."),
}
NOTICE_TEXTS = _ERRORS | _WARNINGS
