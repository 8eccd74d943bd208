"""Words for the gamma engine's codes."""

from resurs_app.language import N_
from resurs_app.messages import Rank, ranked
from resurs_app.methods.interval_and_gamma import notice_texts

NOTICE_TEXTS = notice_texts.NOTICE_TEXTS | {
    "correlation_form": N_("It must be symmetric, with ones on its diagonal."),
    "correlation_impossible": N_("These correlations contradict one another. Make them weaker."),
    "correlation_size": N_("It needs one row and one column for each parameter ({size})."),
    "few_readings": N_(
        "{name} has few readings ({count}), so the bound is cautious. More would lengthen it."
    ),
    "few_samples": N_("With fewer than {least} simulated cases the bound is rough."),
    "linearisation_off": N_(
        "The published linearised bound, {linearised:time_down}, disagrees with the simulated "
        "one for the index, {simulated:time_down}. Trust the simulated one."
    ),
    "no_scatter": ranked(
        Rank.UNSAFE,
        N_(
            "No value has any scatter, so this is only the life at the given values and γ has no "
            "effect. Enter standard deviations or readings."
        ),
    ),
    "scatter_reaches_limit": N_(
        "No value found is past its limit, but with this much scatter an unmeasured spot may be. "
        "Take more readings."
    ),
    "too_few_readings": N_(
        "The scatter needs at least two readings. With one, use the interval life."
    ),
    "unworn_on_average": N_(
        "{name} shows no wear on average; any bound on its life comes from scatter alone."
    ),
}
