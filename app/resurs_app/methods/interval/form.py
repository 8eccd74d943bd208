"""The inputs of the interval method."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from resurs_app.forms import TIME, Choice, Number, Range, common
from resurs_app.language import N_
from resurs_app.methods.interval_and_gamma import fields
from resurs_app.methods.interval_and_gamma.fields import InspectedParameter, InspectionForm, Pair


@dataclass(frozen=True, kw_only=True)
class IntervalForm(InspectionForm):
    age: Pair | None
    parameters: Sequence[InspectedParameter]
    k: Pair
    range: Literal["extremes", "confidence"]
    confidence: float


def _as_range(limit: Number) -> Range:
    return Range(
        limit.key,
        limit.label,
        limit.tip,
        per_element=True,
        hint=" ",
        by_rule=limit is common.LOWER_LIMIT,
    )


FIELDS = (
    Range(*common.AGE, unit=TIME, per_element=True, hint=" "),
    fields.parameters_field(
        N_("Give each parameter one limit. Type a range as 12.4 - 12.6."),
        (
            _as_range(common.LOWER_LIMIT),
            _as_range(common.UPPER_LIMIT),
            Range(*common.INITIAL, required=True, per_element=True),
            Range(*fields.CURRENT, per_element=True),
        ),
        InspectedParameter,
    ),
    fields.READINGS,
    fields.CHECKS,
    fields.START,
    common.BY,
    common.REQUIRED_LIFE,
    Range(*fields.K, default=(1.0, 1.0), advanced=True, per_element=True),
    fields.COMBINE,
    fields.KIND_OF_READINGS,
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
    common.MAX_INTERVAL,
    common.DETECTION_LIMIT,
)
