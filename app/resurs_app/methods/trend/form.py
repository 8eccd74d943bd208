"""The inputs of the gamma-percent method for a history of readings."""

from dataclasses import replace

from resurs_app.analysis.method import Method
from resurs_app.forms import Date, Entry, NumberList, Preset, Records, Role, TableField, common
from resurs_app.language import N_, _


def _roles(entry: Entry) -> list[Role]:
    time = Role("time", _("Time or date"))
    return [*common.element_roles(entry), time, *common.parameter_roles(entry)]


_PARAMETERS = Records(
    "parameters",
    N_("Parameters"),
    N_("The properties that were measured at each inspection, with their limits."),
    fields=(
        common.NAME,
        common.UNIT,
        replace(common.LOWER_LIMIT, per_element=True),
        replace(common.UPPER_LIMIT, per_element=True),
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
    presets=(
        Preset(N_("Pipe: wall thickness"), {"name": N_("Wall"), "unit": N_("mm")}),
        Preset(N_("Concrete: carbonation depth"), {"name": N_("Carbonation"), "unit": N_("mm")}),
        Preset(N_("Crack length"), {"name": N_("Crack"), "unit": N_("mm")}),
    ),
    required=True,
    hint=N_("Give each parameter a lower limit, an upper limit, or both."),
)

METHOD = Method(
    key="trend",
    title=N_("Gamma-percent life from a history of readings"),
    purpose=N_(
        "For one unit measured at three or more times: the life that is outlived with the "
        "probability γ."
    ),
    examples={
        "vessel-history": N_("Vessel wall and pits"),
        "pipe-history": N_("Pipe survey history"),
    },
    fields=(
        common.GAMMA,
        _PARAMETERS,
        TableField(
            "data",
            N_("Readings"),
            N_("A row for each measurement: its date or the time in service, then the values."),
            roles=_roles,
            after_import=common.with_parameters_of_table,
            required=True,
            hint=N_("Repeat a time for several spots. Leave a cell empty if it was not measured."),
        ),
        Date(
            "commissioned",
            N_("Commissioning date"),
            N_("Where the readings have dates, time in service counts from this day."),
            hint=N_("the first reading"),
        ),
        common.BY,
        common.REQUIRED_LIFE,
        common.HORIZON,
        common.BELOW_LIMIT,
        common.DETECTION_LIMIT,
    ),
)
