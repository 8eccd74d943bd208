"""Readings that are better than wear allows, named with the marks that would settle them."""

from dataclasses import replace

import numpy as np

from resurs_app.language import N_, say
from resurs_app.messages import Message
from resurs_app.register.marks import Kind
from resurs_app.register.register import Register
from resurs_engine.wear_log import LogResult

_STEP_BACK = N_(
    "{name} goes back from {before} to {value} ({time}), by more than gauge noise. Was the part "
    "replaced, or is a reading wrong?"
)
_MEANWHILE = N_("Until that is marked, the life counts from the worst reading.")


def step_backs(register: Register, result: LogResult, held: bool) -> dict[int, list[Message]]:
    """By element, the latest first. `held` says that the life does not believe them."""
    found: dict[int, list[Message]] = {}
    for side in result.sides:
        record = side.record
        for at in np.flatnonzero(record.suspect & record.present)[::-1].tolist():
            element = int(record.element[at])
            earlier, reading = record.source[at - 1 : at + 1].tolist()
            before, value = (side.sign * record.value[at - 1 : at + 1]).tolist()
            time = register.axis.name(float(record.time[at]))
            values = {"name": side.name, "before": before, "value": value, "time": time}
            choices: list[tuple[int, Kind, str]] = [
                (reading, "replaced", say("{value} is of a new part", value=value)),
                (reading, "ignore", say("Leave out {value}", value=value)),
                (earlier, "ignore", say("Leave out {value}", value=before)),
            ]
            owner = register.elements.names[element]
            replies = tuple(
                replace(
                    register.marking(side.name, own, kind),
                    label=f"{owner}: {text}" if owner else text,
                )
                for own, kind, text in choices
            )
            text = " ".join([say(_STEP_BACK, **values), *[say(_MEANWHILE)] * held])
            hint = say("Mark it in a column “replaced” or “ignore”.")
            field = (register.table.key, *register.cell(side.name, reading))
            found.setdefault(element, []).append(Message("step_back", text, field, replies, hint))
    return found
