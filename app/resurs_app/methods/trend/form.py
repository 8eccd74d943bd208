"""The inputs of the gamma-percent method for a history of readings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from resurs_app.analysis.measurements import ParameterForm, SurveyForm
from resurs_app.forms import (
    Choice,
    Number,
    NumberList,
    Preset,
    Records,
    TableField,
    Text,
    common,
    suggestions,
)
from resurs_app.language import N_
from resurs_app.mapping import kinds
from resurs_app.register.request import Given
from resurs_app.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class TrendParameterForm(ParameterForm):
    lower_limit: Given | None
    upper_limit: Given | None
    initial: Given | None
    min_rate: Given | None
    powers: Sequence[float]


@dataclass(frozen=True, kw_only=True)
class TrendForm(SurveyForm):
    data: Table
    gamma: float
    parameters: Sequence[TrendParameterForm]
    horizon: float | None
    below_limit: str
    pool: bool | str
    model: Literal["log", "history"]
    max_interval: Given | None


_PARAMETERS = Records(
    "parameters",
    N_("Parameters"),
    N_("The properties that were measured at each inspection, with their limits."),
    fields=(
        common.NAME,
        common.UNIT,
        replace(common.LOWER_LIMIT, per_element=True, by_rule=True),
        replace(common.UPPER_LIMIT, per_element=True),
        Number(*common.INITIAL, per_element=True),
        Number(
            "min_rate",
            N_("Least rate"),
            N_("The least wear in a unit of time to assume, for points that show none."),
            per_element=True,
            advanced=True,
        ),
        NumberList(
            "powers",
            N_("Powers of time"),
            N_(
                "Leave it empty to have the published trend's formula chosen for you. To fix it, "
                "type its powers: 0; 1 is a line and 0; 0.5 a square root."
            ),
            default=(),
            hint=N_("chosen for you"),
            advanced=True,
        ),
    ),
    make=TrendParameterForm,
    presets=(
        Preset(N_("Pipe: wall thickness"), {"name": N_("Wall"), "unit": N_("mm")}),
        Preset(N_("Concrete: carbonation depth"), {"name": N_("Carbonation"), "unit": N_("mm")}),
        Preset(N_("Crack length"), {"name": N_("Crack"), "unit": N_("mm")}),
    ),
    required=True,
    hint=N_("Give each parameter a lower limit, an upper limit, or both."),
)

FIELDS = (
    common.GAMMA,
    _PARAMETERS,
    TableField(
        "data",
        N_("Readings"),
        N_("A row for each measurement: its date or the time in service, then the values."),
        roles=lambda entry: common.readings_roles(entry, time_is_optional=False),
        kind=kinds.READINGS,
        suggest=suggestions.of_readings,
        needs_times=True,
        required=True,
        hint=N_("Repeat a time for several spots. Leave a cell empty if it was not measured."),
    ),
    replace(common.COMMISSIONED, hint=N_("the first reading")),
    common.BY,
    common.REQUIRED_LIFE,
    Choice(
        "pool",
        N_("Elements learn from"),
        N_(
            "Five or more elements in like service show the gauge's noise and the usual rate. Type "
            "a column's name, such as that of the line, to keep its groups apart."
        ),
        options={True: N_("one another"), False: N_("their own readings only")},
        otherwise=Text("pool", "", ""),
        default=True,
        advanced=True,
    ),
    Choice(
        "model",
        N_("Model"),
        N_(
            "Projects of the first release keep its model, and so their numbers. It needs three "
            "readings, and uses no neighbours, value when new or least rate."
        ),
        options={"log": N_("for a log of few readings"), "history": N_("of the first release")},
        default="log",
        advanced=True,
    ),
    common.MAX_INTERVAL,
    common.HORIZON,
    common.BELOW_LIMIT,
    common.DETECTION_LIMIT,
)
