"""The fleet and the units to forecast, as the engine's logs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from resurs_app.analysis.measurements import measured
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.mapping.reading import measured_in
from resurs_app.messages import Message, Rank, UserError
from resurs_app.methods.forecast.fleet import (
    origin_notes,
    picked_name,
    sound_register,
    typed_time,
    unused_data,
)
from resurs_app.methods.forecast.form import FleetParameterForm, ForecastForm
from resurs_app.register.columns import FromColumn
from resurs_app.register.faults import raise_first
from resurs_app.register.records.services import Service, Services
from resurs_app.register.register import Register
from resurs_app.register.request import Request, Start
from resurs_app.register.timing.axis import TimeAxis
from resurs_app.tables.table import listed
from resurs_engine.fleet_log import FleetLog, Parameter
from resurs_engine.forecast.paths import just_after


class Logs:
    """`subjects` are the present spells of the elements of `own` that are to be forecast.

    The `evidence` among its elements is not listed. `set_aside` is what followed `until`.
    """

    def __init__(self, task: Task[ForecastForm], rows: Sequence[FleetParameterForm]) -> None:
        self._task, form = task, task.inputs
        request = Request(
            unit=task.unit,
            inspected=None,
            measured=[
                measured(n, row, row.lower_limit, row.upper_limit, None)
                for n, row in enumerate(rows)
            ],
            by=form.by,
            history=True,
            lives_in_turn=True,
            below=form.below_limit,
            detection_limit=form.detection_limit,
        )
        self._fleet = fleet = sound_register(form.fleet, request)
        if not fleet.read.any():
            raise UserError("missing", _("Enter or import the readings of the fleet."), ("fleet",))
        self.notes = list(fleet.notes)
        self.units = {name: found.unit for name, found in fleet.values.items()}
        self._picked = picked_name(form.unit, fleet.elements.names)
        self.own = self._own(request) or fleet
        self._served = self._services(fleet)
        self._own_served = self._served if self.own is fleet else self._services(self.own)
        self.parameters = [self._parameter(row) for row in rows]
        self.is_survey = self._picked is None and (
            self.own is fleet or len(self.own.elements) > 1 or bool(form.by)
        )
        self.subjects: dict[int, Service] = {}
        self.evidence: set[int] = set()
        self.set_aside: Service | None = None

    @property
    def tells_of_ends(self) -> bool:
        return any(own.state != "running" for spells in self._served for own in spells)

    @property
    def has_failures(self) -> bool:
        return any(own.state == "failed" for spells in self._served for own in spells)

    def name(self, element: int) -> str:
        return self.own.elements.names[element]

    def logs(self) -> tuple[FleetLog, FleetLog | None]:
        """The fleet, and the units to forecast unless those are all the fleet's in service."""
        self._choose_subjects()
        fleet, own = self._fleet, self.own
        served: dict[str, Service] = {}
        for name, spells in zip(fleet.elements.names, self._served, strict=True):
            served |= {f"{name} [{number}]": own for number, own in enumerate(spells[:-1], 1)}
            if spells and name != self._picked:
                served[name] = spells[-1]
        subjects = {self.name(element): spell for element, spell in self.subjects.items()}
        if own is fleet and self._picked is None:
            return _log(fleet, served | subjects), None
        return _log(fleet, served), _log(own, subjects)

    def later(self) -> FleetLog | None:
        return _log(self.own, {"": self.set_aside}) if self.set_aside else None

    def _own(self, request: Request) -> Register | None:
        """None where no readings are given, or they are the fleet's own."""
        form = self._task.inputs
        if form.data is None or form.data.cells == form.fleet.cells:
            return None
        if self._picked is not None:
            self.notes.append(unused_data(self._picked))
            return None
        same_units = [replace(m, unit=self.units[m.name]) for m in request.measured]
        request = replace(request, inspected=self._task.inspected, measured=same_units)
        own = sound_register(form.data, request)
        if not own.read.any():
            return None
        if form.time_origin == "common" and (own.axis.dated or self._fleet.axis.dated):
            text = _("With dates, one start for all units needs them all in one table.")
            raise UserError("mixed_times", text, ("time_origin",))
        self.notes += own.notes
        if not request.by:
            own.elements = own.elements.apart()
        return own

    def _services(self, register: Register) -> list[list[Service]]:
        form, table = self._task.inputs, register.table
        start: Start | None = form.commissioned if register is self.own else None
        start = start or next(
            (FromColumn(table.columns[i]) for i in table.having("commissioned")), None
        )
        services = Services(register, start, form.time_origin)
        raise_first(register.elements.errors)
        self.notes += [*services.notes, *(n for n in register.notes if n not in self.notes)]
        if register.axis.dated and start is None and form.time_origin == "auto":
            self.notes += origin_notes(register is self._fleet, register is not self._fleet)
        return services.of

    def _parameter(self, row: FleetParameterForm) -> Parameter:
        """Where none is typed, the strictest limit that the tables give holds for all units."""
        limits = {"lower_limit": row.lower_limit, "upper_limit": row.upper_limit}
        for key, sign in (("lower_limit", 1), ("upper_limit", -1)):
            found = [
                np.fmax.reduce(sign * own.column(column, self.units[row.name]).lo)
                for own in dict.fromkeys([self._fleet, self.own])
                for mapped in measured_in(own.table)
                if mapped.name == row.name and (column := getattr(mapped, key))
            ]
            if limits[key] is None and not math.isnan(
                strictest := np.fmax.reduce([math.nan, *found])
            ):
                limits[key] = sign * float(strictest)
                text = say(
                    "The strictest limit that the table gives for {name}, {limit:exact}, is used "
                    "for all units.",
                    name=row.name,
                    limit=limits[key],
                )
                self.notes.append(Message("strictest_limit", text, ("parameters",)))
        return Parameter(row.name, **limits)

    def _choose_subjects(self) -> None:
        form, own = self._task.inputs, self.own
        if self.is_survey and form.until is not None:
            text = _("Later readings can be set aside for one unit only.")
            raise UserError("missing", text, ("unit",))
        withdrawn = []
        for element, spells in enumerate(self._own_served):
            spell, name = spells[-1] if spells else None, self.name(element)
            state = spell.state if spell else "failed" if element in own.unfit else "running"
            own.unfit.pop(element, None)
            if self._picked not in (None, name):
                self.evidence.add(element)
            elif state != "running" and own is self._fleet and self._picked is None:
                self.evidence.add(element)
                withdrawn += [name] * (state == "withdrawn")
            elif spell is None or not own.read[spell.readings].any():
                text = say("There are no readings of {name}.", name=name)
                own.elements.refuse(element, Message("no_readings", text, (own.table.key,)))
                own.unfit |= {element: ""} if state == "failed" else {}
            else:
                self.subjects[element] = spell = self._as_asked(spell)
                own.unfit |= {element: ""} if spell.state == "failed" else {}
        if withdrawn:
            text = say(
                "Taken out of service without failing, and so not listed: {names}.",
                names=listed(withdrawn),
            )
            self.notes.append(Message("withdrawn_units", text, ("fleet",), rank=Rank.ROUTINE))
        if not self.subjects:
            raise_first(own.elements.errors)
            text = _(
                "No unit of the fleet is in service. Enter the readings of one that is, or pick "
                "one under “Unit to forecast”."
            )
            raise UserError("missing", text, ("data",))

    def _as_asked(self, spell: Service) -> Service:
        """Without the readings after `until`, or without the latest inspection."""
        task, end = self._task, float(spell.ages[-1])
        if not self.is_survey and not spell.axis.origin:
            # The project's date is that of the unit's latest reading.
            spell = replace(spell, axis=spell.axis.pinned(task.inspected, spell.start + end))
        kept = np.ones(len(spell.ages), bool)
        if (until := typed_time(task, spell.axis, task.inputs.until, "until")) is not None:
            kept = spell.start + spell.ages <= just_after(until)
            if not kept.any():
                first = spell.axis.name(spell.start + float(spell.ages[0]))
                text = say("No reading would be left: the first is at {time}.", time=first)
                raise task.placed(Message("cut_before_readings", text, ("until",))).error()
            if not kept.all():
                self.set_aside = replace(
                    spell, readings=spell.readings[~kept], ages=spell.ages[~kept]
                )
                spell = spell if spell.axis.dated else replace(spell, axis=TimeAxis(task.unit))
        elif task.without_latest and self.name(spell.element) not in self.own.unread:
            kept = spell.ages < end
        if kept.all() or not kept.any():
            return spell
        return replace(spell, readings=spell.readings[kept], ages=spell.ages[kept], state="running")


def _log(register: Register, spells: Mapping[str, Service]) -> FleetLog:
    counts = [len(spell.ages) for spell in spells.values()]
    readings = np.concatenate([np.zeros(0, np.intp), *(own.readings for own in spells.values())])
    states = np.repeat([spell.state for spell in spells.values()], counts)
    return FleetLog(
        np.repeat(np.array(list(spells), object), counts).tolist(),
        np.concatenate([np.zeros(0), *(spell.ages for spell in spells.values())]),
        {name: found.low[readings] for name, found in register.values.items()},
        failed=states == "failed",
        withdrawn=states == "withdrawn",
    )
