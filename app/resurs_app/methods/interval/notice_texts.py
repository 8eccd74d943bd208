"""Words for the interval engine's codes."""

from resurs_app.language import N_
from resurs_app.messages import Rank, ranked
from resurs_app.methods.interval_and_gamma import notice_texts

NOTICE_TEXTS = notice_texts.NOTICE_TEXTS | {
    "partly_past_limit": N_("The range of {name} reaches its limit."),
    "range_of_mean": ranked(
        Rank.UNSAFE,
        N_(
            "The range of the mean speaks of the average, not the worst spot. The worst reading "
            "gives {life:time_down}."
        ),
    ),
    "small_sample": N_(
        "{name} has too few readings ({count}) for a trustworthy range of the mean."
    ),
    "too_few_readings": N_("The range of the mean needs at least two readings."),
    "unbounded_top": ranked(
        Rank.ROUTINE,
        N_(
            "The ranges when new and now overlap, so there may be no wear at all: the life has no "
            "upper bound."
        ),
    ),
    "unworn_parameter": N_(
        "{name} shows no wear. That can lengthen the index's life, but never the safe life."
    ),
}
