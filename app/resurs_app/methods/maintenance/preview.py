"""The small chart beside a subsystem's fields."""

from resurs_app.forms import Values
from resurs_app.language import _, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.presentation.chart import Axis, Chart, Line, Mark, Panel, Paths
from resurs_engine.maintenance import Subsystem, preview
from resurs_engine.notices import InputError


def preview_chart(values: Values, unit: TimeUnit) -> Chart | None:
    if values["half_wear_time"] is None or values["law"] is None:
        return None
    keys = ("half_wear_time", "pace_cv", "weibull_scale", "weibull_shape", "law", "exponent")
    typed = {key: values[key] for key in keys if values[key] is not None or "weibull" in key}
    try:
        shown = preview(Subsystem("", actions=(), **typed))
    except InputError:
        return None
    marks: list[Mark] = [
        Paths([(shown.times, path) for path in shown.paths], _("Wear"), "second"),
        Line(shown.times, shown.survival, _("Not yet failed")),
    ]
    age = Axis(say("Age without maintenance, {unit}", unit=unit.label), (0, float(shown.times[-1])))
    return Chart(_("Without maintenance"), [Panel(age, Axis("", (0, 1.03), percent=True), marks)])
