"""The inputs of the chloride method."""

from dataclasses import dataclass, replace

from resurs_app.analysis.measurements import SurveyForm
from resurs_app.forms import (
    TIME,
    Choice,
    Entry,
    MeanAndDeviation,
    Number,
    Role,
    TableField,
    common,
    suggestions,
)
from resurs_app.forms.field import is_empty
from resurs_app.forms.names_and_dates import column_list
from resurs_app.forms.table import first_rows
from resurs_app.language import N_, _
from resurs_app.mapping import kinds
from resurs_app.mapping.guess.headings import topic_of
from resurs_app.register.request import Given
from resurs_app.tables.table import Table

UNITS = {"cement": N_("% of cement"), "concrete": N_("% of concrete"), "kg/m3": N_("kg/m³")}


@dataclass(frozen=True, kw_only=True)
class ChlorideForm(SurveyForm):
    data: Table
    age: Given | None
    cover: tuple[Given, Given]
    critical: tuple[Given, Given] | None
    content_unit: str | None
    critical_unit: str | None
    cement_content: float | None
    density: float | None
    gamma: float
    background: Given
    ageing: float
    propagation: float
    skip_depth: float | None
    max_interval: Given | None
    below_limit: str
    seed: int


def _roles(entry: Entry) -> list[Role]:
    table = first_rows(entry)
    topics = set(map(topic_of, table.columns))
    wide = len(table) > 0 and len(table.columns) > 2
    return [
        *(Role(name, name, bool(len(table))) for name in column_list(entry.get("by"))),
        Role("depth", _("Depth or slice"), wide or "depth" in topics),
        Role("chloride", _("Chloride"), wide or "chloride" in topics),
    ]


def _converts(entry: Entry) -> bool:
    return is_empty(entry.get("critical")) or not is_empty(entry.get("critical_unit"))


FIELDS = (
    Number(*common.AGE, unit=TIME, per_element=True),
    MeanAndDeviation(
        "cover",
        N_("Cover"),
        N_("The concrete over the steel, from a cover meter: 50 +- 6, or a column's name."),
        unit=N_("mm"),
        required=True,
        per_element=True,
    ),
    TableField(
        "data",
        N_("Chloride profiles"),
        N_("The lab's chloride content at each depth of each core."),
        roles=_roles,
        kind=kinds.CORES,
        suggest=lambda table: suggestions.of_any_table(table, "cover", "critical", "commissioned"),
        required=True,
        hint=N_("Give depths in mm, or slices such as 10-20."),
    ),
    Choice(
        "content_unit",
        N_("Unit of the chloride"),
        N_("From the lab's certificate. Left empty, it is read from the table's heading."),
        options=UNITS,
        hint=N_("as the table says"),
    ),
    MeanAndDeviation(
        "critical",
        N_("Critical content"),
        N_("The chloride at which corrosion begins, from your code; or a column's name."),
        per_element=True,
        hint=N_("0.6 ± 0.15 % of cement"),
    ),
    Choice(
        "critical_unit",
        N_("Unit of the critical content"),
        N_("Where it differs from that of the readings, it is converted."),
        options=UNITS,
        hint=N_("that of the chloride"),
        shown_if=lambda entry: not is_empty(entry.get("critical")),
    ),
    Number(
        "cement_content",
        N_("Cement content"),
        N_("From the mix design. It is needed to convert from or to % of cement."),
        unit=N_("kg/m³"),
        shown_if=_converts,
    ),
    Number(
        "density",
        N_("Density of the concrete"),
        N_("From the lab; about 2300. It is needed to convert from or to % of concrete."),
        unit=N_("kg/m³"),
        shown_if=_converts,
    ),
    common.GAMMA,
    replace(common.COMMISSIONED, hint=N_("instead of the age")),
    common.BY,
    common.REQUIRED_LIFE,
    Number(
        "background",
        N_("Background content"),
        N_("The chloride that was cast in: that of the deepest slices, in the readings' unit."),
        default=0.0,
        per_element=True,
        advanced=True,
    ),
    Number(
        "skip_depth",
        N_("Leave out slices above"),
        N_("Rain washes the outer layer, so it does not follow the law of diffusion."),
        unit=N_("mm"),
        hint=N_("the profile's peak"),
        advanced=True,
    ),
    Number(
        "ageing",
        N_("Ageing exponent"),
        N_(
            "How the concrete tightens with age, from tests: 0.3 is usual. 0 is the cautious value."
        ),
        default=0.0,
        advanced=True,
    ),
    Number(
        "propagation",
        N_("Time from corrosion to damage"),
        N_("Added to the life, where your code allows corrosion to run for a while."),
        unit=TIME,
        default=0.0,
        advanced=True,
    ),
    common.MAX_INTERVAL,
    common.BELOW_LIMIT,
    common.DETECTION_LIMIT,
    common.SEED,
)
