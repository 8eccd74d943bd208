"""The inputs of the gamma-percent method for one inspection."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from resurs_app.forms import TIME, Choice, Matrix, MeanAndDeviation, Number, common
from resurs_app.language import N_
from resurs_app.methods.interval_and_gamma import fields
from resurs_app.methods.interval_and_gamma.fields import InspectedParameter, InspectionForm
from resurs_app.register.request import Given


@dataclass(frozen=True, kw_only=True)
class GammaForm(InspectionForm):
    age: Given | None
    gamma: float
    parameters: Sequence[InspectedParameter]
    k: Given
    coefficient: float | Literal["normal", "cantelli"]
    below_limit: str
    samples: int | None
    seed: int
    correlation: Sequence[Sequence[float]] | None


def _scattering(limit: Number) -> MeanAndDeviation:
    return MeanAndDeviation(
        limit.key,
        limit.label,
        limit.tip,
        per_element=True,
        hint=" ",
        by_rule=limit is common.LOWER_LIMIT,
    )


FIELDS = (
    Number(*common.AGE, unit=TIME, per_element=True),
    common.GAMMA,
    fields.parameters_field(
        N_("Give each parameter one limit. Type a mean and standard deviation as 12.5 +- 0.2."),
        (
            _scattering(common.LOWER_LIMIT),
            _scattering(common.UPPER_LIMIT),
            MeanAndDeviation(*common.INITIAL, required=True, per_element=True),
            MeanAndDeviation(*fields.CURRENT, per_element=True),
        ),
        InspectedParameter,
    ),
    fields.READINGS,
    fields.CHECKS,
    fields.START,
    common.BY,
    common.REQUIRED_LIFE,
    Number(*fields.K, default=1.0, advanced=True, per_element=True),
    fields.COMBINE,
    fields.KIND_OF_READINGS,
    Choice(
        "coefficient",
        N_("Coefficient t"),
        N_("For the published, linearised bound only. Pick a rule, or type a number: 1.6."),
        options={
            "normal": N_("normal quantile of γ"),
            "cantelli": N_("any distribution (Cantelli)"),
        },
        otherwise=Number("coefficient", "", ""),
        default="normal",
        advanced=True,
    ),
    common.MAX_INTERVAL,
    common.BELOW_LIMIT,
    common.DETECTION_LIMIT,
    replace(common.SAMPLES, hint=N_("spread evenly, not at random")),
    common.SEED,
    Matrix(
        "correlation",
        N_("Correlation of the values now"),
        N_("From −1 to 1. Left empty, it is estimated from the readings, or else taken as 0."),
        over="parameters",
        advanced=True,
        shown_if=lambda entry: len(entry.get("parameters") or ()) > 1,
    ),
)
