"""The fleet and the unit to forecast, on one axis so that equal ages meet."""

from dataclasses import replace

import numpy as np

from resurs_app.analysis.measurements import typed_numbers
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.messages import Message, UserError
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.register.fleet import read_fleet, read_unit
from resurs_app.register.histories import Histories
from resurs_app.register.register import Register
from resurs_app.register.request import Measured, Request
from resurs_app.register.time_axis import TimeAxis
from resurs_app.tables.headings import fold
from resurs_app.tables.table import listed
from resurs_engine.arrays import Floats
from resurs_engine.forecast import Fleet, Readings


class FleetAndUnit:
    """`unit` names the unit if it is picked from the fleet; `readings` are its own either way."""

    fleet: Fleet
    readings: Readings
    axis: TimeAxis

    def __init__(self, task: Task[ForecastForm]) -> None:
        form = self._form = task.inputs
        limits = typed_numbers([form.lower_limit, form.upper_limit])
        request = Request(
            unit=task.unit,
            inspected=None,
            measured=[Measured(form.value_name or "value", form.value_unit or "", limits)],
            history=True,
            below=form.below_limit,
            detection_limit=form.detection_limit,
        )
        fleet = read_fleet(form.fleet, request)
        if not fleet.read.any():
            raise UserError("missing", _("Enter or import the readings of the fleet."), ("fleet",))
        self.notes = list(fleet.notes)
        self.unit = _picked_name(form.unit, fleet.elements.names)
        if self.unit is None:
            (found,) = fleet.values.values()
            measured = replace(request.measured[0], unit=found.unit)
            own, element = (
                self._own(replace(request, inspected=task.inspected, measured=[measured])),
                0,
            )
        else:
            own, element = fleet, fleet.elements.names.index(self.unit)
            if form.data:
                text = say(
                    "The unit “{unit}” is forecast, not the readings given beside it.",
                    unit=self.unit,
                )
                self.notes.append(Message("data_unused", text, ("unit",)))
        self._align(fleet, own, element)
        # The project's date is that of the unit's latest reading.
        last = float(self.readings.time.max())
        self.axis = self.axis if self.axis.origin else self.axis.pinned(task.inspected, last)
        self.latest_day = own.latest_day

    def _own(self, request: Request) -> Register:
        own = read_unit(self._form.data, request) if self._form.data else None
        if own is None or not own.read.any():
            text = _("Enter this unit's readings, or pick a unit of the fleet to forecast.")
            raise UserError("missing", text, ("data",))
        if len(own.elements) > 1:
            text = say(
                "This unit's readings name several units: {units}. Keep the rows of one, or pick "
                "it from the fleet.",
                units=listed(own.elements.names, 5),
            )
            raise UserError("several_units", text, ("data",))
        self.notes += own.notes
        return own

    def _align(self, fleet: Register, own: Register, element: int) -> None:
        form, choice = self._form, self._form.time_origin
        if choice == "common" and own.axis.dated != fleet.axis.dated:
            text = _("One start for all units needs dates in both tables, or numbers in both.")
            raise UserError("mixed_times", text, ("time_origin",))
        by_dates = own.axis.dated and choice != "common"
        start = form.commissioned if by_dates else None
        history = Histories(own, start, keep_years=False).of(element)
        if reason := own.elements.errors.get(element):
            raise replace(reason, field=("commissioned",)).error()
        times, self.axis = history.times, history.axis
        if own.axis.dated and not by_dates:
            self.axis = fleet.axis
            times = np.array([fleet.axis.time_of(history.axis.moment(time)) for time in times])
        shifted = choice == "first_reading" or (choice == "auto" and fleet.axis.dated)
        owners, time = fleet.elements.of_reading, np.where(fleet.read, fleet.time, np.nan)
        if shifted:
            time -= fleet.least(time)[owners]
        if choice == "first_reading" and not by_dates:
            time += times.min()
        if own is fleet:
            time[history.readings] = times
        names = [fleet.elements.names[owner] for owner in owners[fleet.read].tolist()]
        self.fleet = Fleet(names, time[fleet.read], _values(fleet)[fleet.read])
        self.readings = Readings(times, _values(own)[history.readings])
        if choice == "auto":
            self.notes += _origin_notes(shifted, by_dates and not start)
        if form.commissioned and not start:
            text = _(
                "The commissioning date is not used, as this unit's times are taken as they are."
            )
            self.notes.append(Message("commissioning_unused", text, ("commissioned",)))


def _values(register: Register) -> Floats:
    (found,) = register.values.values()
    return found.low


def _picked_name(typed: str | None, names: list[str]) -> str | None:
    if typed is None or typed in names:
        return typed
    alike = [name for name in names if fold(name) == fold(typed)]
    if len(alike) != 1:
        text = say(
            "The fleet has no unit “{unit}”. Its units are: {units}.",
            unit=typed,
            units=listed(names),
        )
        raise UserError("unknown_unit", text, ("unit",))
    return alike[0]


def _origin_notes(fleet_from_first: bool, unit_from_first: bool) -> list[Message]:
    texts = []
    if fleet_from_first:
        texts.append(_("Each fleet unit is taken as new on the date of its first reading."))
    if unit_from_first:
        texts.append(
            _(
                "This unit is taken as new on the date of its first reading. If it was not, enter "
                "its commissioning date."
            )
        )
    return [Message("age_from_first_reading", " ".join(texts))] if texts else []
