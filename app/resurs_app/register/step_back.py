"""A reading that is better than wear allows, named with the marks that would settle it."""

from dataclasses import replace

from resurs_app.language import N_, say
from resurs_app.messages import Message, Rank
from resurs_app.register.marks import Kind
from resurs_app.register.register import Register

_STEP_BACK = N_(
    "{name} goes back from {before} to {value} ({time}), by more than gauge noise. Was the part "
    "replaced, or is a reading wrong?"
)
_MEANWHILE = N_("Until that is marked, the life counts from the worst reading.")


def step_back(
    register: Register, name: str, earlier: int, reading: int, held: bool, named: bool = False
) -> Message:
    """`held` says that the life does not believe it; `named`, that the text names its element."""
    before, value = register.values[name].low[[earlier, reading]].tolist()
    time = register.axis.name(float(register.time[reading]))
    choices: list[tuple[int, Kind, str]] = [
        (reading, "replaced", say("{value} is of a new part", value=value)),
        (reading, "ignore", say("Leave out {value}", value=value)),
        (earlier, "ignore", say("Leave out {value}", value=before)),
    ]
    owner = register.elements.names[register.elements.of_reading[reading]]
    lead = f"{owner}: " if owner else ""
    replies = tuple(
        replace(register.marking(name, own, kind), label=lead + text) for own, kind, text in choices
    )
    said = [
        say(_STEP_BACK, name=name, before=before, value=value, time=time),
        *[say(_MEANWHILE)] * held,
    ]
    hint = say("Mark it in a column “replaced” or “ignore”.")
    field = (register.table.key, *register.cell(name, reading))
    return Message(
        "step_back", lead * named + " ".join(said), field, replies, hint, rank=Rank.UNSAFE
    )
