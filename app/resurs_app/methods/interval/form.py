"""The inputs of the interval method."""

from dataclasses import replace

from resurs_app.analysis.method import Method
from resurs_app.forms import TIME, Choice, Number, Range, common
from resurs_app.language import N_
from resurs_app.methods.interval_and_gamma import fields


def _as_range(limit: Number) -> Range:
    return Range(limit.key, limit.label, limit.tip, per_element=True, hint=" ")


METHOD = Method(
    key="interval",
    title=N_("Interval life"),
    purpose=N_("For one inspection with few readings, when you know each value only as a range."),
    examples={"concrete": N_("Concrete, as published"), "pipe": N_("Pipe wall survey")},
    fields=(
        Range(*fields.AGE, unit=TIME, required=True, per_element=True, hint=" "),
        fields.parameters_field(
            N_("Give each parameter one limit. Type a range as 12.4 - 12.6."),
            (
                _as_range(common.LOWER_LIMIT),
                _as_range(common.UPPER_LIMIT),
                Range(*fields.INITIAL, required=True, per_element=True),
                Range(*fields.CURRENT, per_element=True),
            ),
        ),
        fields.READINGS,
        common.BY,
        common.REQUIRED_LIFE,
        Range(*fields.K, default=(1.0, 1.0), advanced=True, per_element=True),
        fields.COMBINE,
        Choice(
            "range",
            N_("Range from readings"),
            N_("The extremes cover the worst spot. The range of the mean needs many readings."),
            options={
                "extremes": N_("least to greatest reading"),
                "confidence": N_("confidence interval of the mean"),
            },
            default="extremes",
            advanced=True,
        ),
        replace(common.CONFIDENCE, shown_if=lambda entry: entry.get("range") == "confidence"),
        fields.MAX_INTERVAL,
        common.DETECTION_LIMIT,
    ),
)
