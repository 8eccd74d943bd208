"""The fleet and the units to forecast, on one axis so that equal ages meet."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from resurs_app.analysis.life import Life
from resurs_app.analysis.measurements import typed_numbers
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.mapping.reading import read_fleet
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.register.faults import raise_first
from resurs_app.register.histories import Histories
from resurs_app.register.register import Register
from resurs_app.register.request import Measured, Request
from resurs_app.register.step_back import step_back
from resurs_app.register.timing.axis import TimeAxis
from resurs_app.tables.dates import parse_date
from resurs_app.tables.headings import fold
from resurs_app.tables.table import Table, listed
from resurs_engine.arrays import Floats
from resurs_engine.forecast import Fleet, Readings

_STEPS_OF_NOISE = 4


@dataclass(frozen=True)
class Subject:
    """A unit to forecast. `name` is its name in the fleet, if it is one of the fleet."""

    name: str | None
    readings: Readings
    axis: TimeAxis


class FleetAndUnits:
    """`own` holds the units to forecast, and `subjects` has them by their element there.

    In a survey those are all the units of the readings given or, without any, of the fleet.
    """

    def __init__(self, task: Task[ForecastForm]) -> None:
        form = self._form = task.inputs
        limits = typed_numbers([form.lower_limit, form.upper_limit])
        request = Request(
            unit=task.unit,
            inspected=None,
            measured=[
                Measured(
                    form.value_name or "value",
                    form.value_unit or "",
                    limits,
                    form.lower_limit,
                    form.upper_limit,
                )
            ],
            by=form.by,
            history=True,
            below=form.below_limit,
            detection_limit=form.detection_limit,
        )
        fleet = sound_register(form.fleet, request)
        if not fleet.read.any():
            raise UserError("missing", _("Enter or import the readings of the fleet."), ("fleet",))
        self.notes = list(fleet.notes)
        self.failures_unused = _failures_within_limits(form, fleet)
        self.notes += filter(None, [self.failures_unused])
        picked = picked_name(form.unit, fleet.elements.names)
        own = None
        if picked is None:
            (found,) = fleet.values.values()
            measured = replace(request.measured[0], unit=found.unit)
            own = self._own(replace(request, inspected=task.inspected, measured=[measured]))
        elif form.data:
            self.notes.append(unused_data(picked))
        self.own = own or fleet
        self.is_survey = picked is None and (own is None or len(own.elements) > 1 or bool(form.by))
        elements = (
            range(len(self.own.elements))
            if picked is None
            else [fleet.elements.names.index(picked)]
        )
        self.subjects: dict[int, Subject] = {}
        self.fleet = self._aligned(fleet, elements)
        if not self.is_survey:
            self.own.elements.raise_if_refused(elements[0])
            only = self.subjects[elements[0]]
            if not only.axis.origin:
                # The project's date is that of the unit's latest reading.
                axis = only.axis.pinned(task.inspected, float(only.readings.time.max()))
                self.subjects[elements[0]] = replace(only, axis=axis)

    def checked(self, element: int, life: Life) -> tuple[Life, list[Message]]:
        """A last reading that is better than an earlier one, beyond noise, lengthens no life."""
        form, own = self._form, self.own
        if (form.lower_limit is None) == (form.upper_limit is None):
            return life, []
        sign, limit = (-1, form.lower_limit) if form.upper_limit is None else (1, form.upper_limit)
        (name,), readings = own.values, own.elements.readings(element)
        readings = readings[own.read[readings]]
        readings = readings[np.argsort(own.time[readings], kind="stable")]
        renewed = np.flatnonzero(own.marks.replaced[readings])
        readings = readings[renewed.max(initial=0) :]
        wear, time = sign * _values(own)[readings], own.time[readings]
        worst = int(wear.argmax())
        if not worst or not wear[worst] - wear[-1] > _STEPS_OF_NOISE * self._noise:
            return life, []
        rate = (wear[worst] - wear[0]) / max(time[worst] - time[0], 1e-300)
        left = max((sign * (limit or 0.0) - wear[worst]) / rate - (time[-1] - time[worst]), 0)
        doubt = step_back(own, name, int(readings[worst]), int(readings[-1]), True)
        return replace(life, check=("worst_spot", float(left))), [doubt]

    @cached_property
    def _noise(self) -> float:
        """The usual size of a step in the fleet that wear does not explain."""
        unit = np.unique(np.asarray(self.fleet.unit), return_inverse=True)[1]
        order = np.lexsort((self.fleet.time, unit))
        bends = np.diff(np.asarray(self.fleet.value)[order], 2)[unit[order][2:] == unit[order][:-2]]
        return float(np.sqrt(np.mean(bends**2) / 3)) if bends.size else np.inf

    def _own(self, request: Request) -> Register | None:
        """None where no readings are given, or they are the fleet's own."""
        data = self._form.data
        if data is None or data.cells == self._form.fleet.cells:
            return None
        own = sound_register(data, request)
        if not own.read.any():
            return None
        self.notes += own.notes
        if not request.by:
            own.elements = own.elements.apart()
        return own

    def _aligned(self, fleet: Register, elements: Sequence[int]) -> Fleet:
        form, choice, own = self._form, self._form.time_origin, self.own
        if choice == "common" and own.axis.dated != fleet.axis.dated:
            text = _("One start for all units needs dates in both tables, or numbers in both.")
            raise UserError("mixed_times", text, ("time_origin",))
        by_dates = own.axis.dated and choice != "common"
        start = form.commissioned if by_dates else None
        histories = Histories(own, start, keep_years=False)
        shifted = choice == "first_reading" or (choice == "auto" and fleet.axis.dated)
        owners, time = fleet.elements.of_reading, np.where(fleet.read, fleet.time, np.nan)
        if shifted:
            time -= fleet.least(time)[owners]
        found = {element: histories.of(element) for element in elements}
        for element, reason in own.elements.errors.items():
            own.elements.errors[element] = replace(reason, field=("commissioned",))
        for element, history in found.items():
            if not len(history.readings):
                text = say("There are no readings of {name}.", name=own.elements.names[element])
                own.elements.refuse(element, Message("no_readings", text, (own.table.key,)))
            if element in own.elements.errors:
                continue
            times, axis = history.times, history.axis
            if own.axis.dated and not by_dates:
                axis = fleet.axis
                times = np.array([axis.time_of(history.axis.moment(time)) for time in times])
            if choice == "first_reading" and not by_dates:
                if self.is_survey:
                    axis, times = TimeAxis(axis.unit), times - times.min()
                else:
                    time += times.min()
            if own is fleet:
                time[history.readings] = times
            name = own.elements.names[element] if own is fleet else None
            self.subjects[element] = Subject(
                name, Readings(times, _values(own)[history.readings]), axis
            )
        if choice == "auto":
            self.notes += origin_notes(shifted, by_dates and not start)
        if form.commissioned and not start:
            text = _(
                "The commissioning date is not used, as this unit's times are taken as they are."
            )
            self.notes.append(Message("commissioning_unused", text, ("commissioned",)))
        names = [fleet.elements.names[owner] for owner in owners[fleet.read].tolist()]
        return Fleet(names, time[fleet.read], _values(fleet)[fleet.read])


def sound_register(table: Table, request: Request) -> Register:
    """The first bad cell is an error: every unit informs the rest."""
    register = read_fleet(table, request)
    raise_first(register.elements.errors)
    return register


def _failures_within_limits(form: ForecastForm, fleet: Register) -> Message | None:
    """The expansion knows only of limits, so it is too hopeful where units fail short of them."""
    values, (name,) = _values(fleet), fleet.values
    within = np.ones(len(fleet.elements), bool)
    for sign, limit in ((-1, form.lower_limit), (1, form.upper_limit)):
        if limit is not None:
            within &= ~(fleet.greatest(sign * values) >= sign * limit)
    if not (names := [fleet.elements.names[e] for e in sorted(fleet.unfit) if within[e]]):
        return None
    text = say(
        "These units failed without reaching the limit, and this forecast does not allow for "
        "that: {names}.",
        names=listed(names),
    )
    reply = Reply(_("Learn from the failures"), {("parameters",): [{"name": name}]}, value="learn")
    hint = say("To learn from them, name the parameter under “parameters”.")
    return Message("failures_unused", text, ("fleet",), (reply,), hint, rank=Rank.DOUBT)


def _values(register: Register) -> Floats:
    (found,) = register.values.values()
    return found.low


def picked_name(typed: str | None, names: list[str]) -> str | None:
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


def origin_notes(fleet_from_first: bool, unit_from_first: bool) -> list[Message]:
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


def typed_time(task: Task[object], axis: TimeAxis, typed: str | None, key: str) -> float | None:
    if typed is None:
        return None
    if (time := axis.parse(typed)) is not None:
        return time
    if parse_date(typed):
        text = task.say(
            "A date needs dated readings, or a calendar unit of time and the date of the "
            "inspection. Type an age in {unit} instead.",
            unit=task.unit.label,
        )
    else:
        text = say("“{text}” is neither an age nor a date. Type 12.5, or 31.05.2030.", text=typed)
    raise UserError("bad_time", f"{task.place((key,))}: {text}", (key,))


def unused_data(picked: str) -> Message:
    text = say("The unit “{unit}” is forecast, not the readings given beside it.", unit=picked)
    return Message("data_unused", text, ("unit",))
