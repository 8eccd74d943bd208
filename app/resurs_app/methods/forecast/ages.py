"""The fleet moved onto the time axis of the unit to forecast, so that equal ages meet."""

import math
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.messages import Message, UserError
from resurs_app.methods.forecast.rows import Rows, fleet_rows, unit_rows
from resurs_app.tables.columns import Times
from resurs_app.tables.headings import fold
from resurs_app.tables.table import listed
from resurs_engine.arrays import Floats
from resurs_engine.forecast import Fleet, Readings


@dataclass(frozen=True)
class Aligned:
    """`unit` names the unit if it is picked from the fleet; `readings` are its own either way."""

    fleet: Fleet
    unit: str | None
    readings: Readings
    axis: Times
    notes: list[Message]


def aligned(task: Task) -> Aligned:
    fleet, choice = fleet_rows(task), task.values["time_origin"]
    if not fleet.units:
        raise UserError("missing", _("Enter or import the readings of the fleet."), ("fleet",))
    name = _picked_name(task.values["unit"], fleet)
    own = _given(task, fleet) if name is None else _picked(fleet, name)
    if choice == "common" and (own.axis.origin is None) != (fleet.axis.origin is None):
        text = _("One start for all units needs dates in both tables, or numbers in both.")
        raise UserError("mixed_times", text, ("time_origin",))

    by_dates = own.axis.origin is not None and choice != "common"
    commissioned = task.values["commissioned"] if by_dates else None
    if by_dates:
        own = _counted_from_start(task, own)
    shifted = choice == "first_reading" or (choice == "auto" and fleet.axis.origin is not None)
    time = fleet.time - _first_times(fleet) if shifted else fleet.time
    if choice == "first_reading" and not by_dates:
        time += own.time.min()
    if name is not None:
        time[np.array(fleet.units) == name] = own.time

    notes = [*fleet.notes, *own.notes]
    if choice == "auto":
        notes += _origin_notes(shifted, by_dates and not commissioned)
    if task.values["commissioned"] and not commissioned:
        text = _("The commissioning date is not used, as this unit's times are taken as they are.")
        notes.append(Message("commissioning_unused", text, ("commissioned",)))
    if name is not None and task.values["data"]:
        text = say("The unit “{unit}” is forecast, not the readings given beside it.", unit=name)
        notes.append(Message("data_unused", text, ("unit",)))
    readings = Readings(own.time, own.value)
    return Aligned(Fleet(fleet.units, time, fleet.value), name, readings, own.axis, notes)


def _picked_name(typed: str | None, fleet: Rows) -> str | None:
    names = list(dict.fromkeys(fleet.units))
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


def _picked(fleet: Rows, name: str) -> Rows:
    own = np.array(fleet.units) == name
    return Rows([name] * int(own.sum()), fleet.rows[own], fleet.value[own], fleet.axis, ())


def _given(task: Task, fleet: Rows) -> Rows:
    origin = fleet.axis.origin if task.values["time_origin"] == "common" else None
    own = unit_rows(task, origin) if task.values["data"] else None
    if own is None or not own.units:
        text = _("Enter this unit's readings, or pick a unit of the fleet to forecast.")
        raise UserError("missing", text, ("data",))
    return own


def _counted_from_start(task: Task, own: Rows) -> Rows:
    """Dated readings, with time 0 at commissioning or else at the first of them."""
    assert own.axis.moments is not None
    origin = task.values["commissioned"] or own.axis.moments[own.rows[own.time.argmin()]]
    axis = replace(own.axis, origin=origin, values=own.axis.values - own.axis.time_of(origin))
    if axis.values[own.rows].min() < 0:
        text = _("The commissioning date is after the first reading. Correct one of them.")
        raise UserError("before_commissioning", text, ("commissioned",))
    return replace(own, axis=axis)


def _first_times(fleet: Rows) -> Floats:
    """For each reading, the time of its unit's first."""
    owners = np.unique(fleet.units, return_inverse=True)[1]
    firsts = np.full(owners.max() + 1, math.inf)
    np.minimum.at(firsts, owners, fleet.time)
    return firsts[owners]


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
