"""Elements that lack one of several parameters, as a shaft has a run-out but no clearance."""

import numpy as np

from resurs_app.language import _, say
from resurs_app.messages import Message, Reply
from resurs_app.register.faults import blank_subject
from resurs_app.register.register import Register
from resurs_app.tables.table import quoted
from resurs_engine.arrays import Bools

_NONE = "none"
_MOST_ASKED = 500


def exempt_from(register: Register, name: str) -> Bools:
    """By element. One that was only never read is refused, with the answers that would exempt it.

    Where each quantity has rows of its own, the sheet has said which an element has.
    """
    table, elements = register.table, register.elements
    read = {key: ~np.isnan(register.greatest(own.low)) for key, own in register.values.items()}
    lacking = ~read[name] & np.logical_or.reduce([*read.values()]) & read[name].any()
    if any(key.startswith("part: by ") and meant == "use" for key, meant in table.meanings.items()):
        return np.asarray(lacking)
    subjects = {
        element: blank_subject(name, elements.names[element])
        for element in np.flatnonzero(lacking).tolist()
    }
    open_ = {
        own: subject for own, subject in subjects.items() if table.meanings.get(subject) != _NONE
    }
    lacking[list(open_)] = False
    edits = {own: {(table.key, "meanings", subject): _NONE} for own, subject in open_.items()}
    label = say("Nor to any that lacks it ({count})", count=len(open_))
    of_all = Reply(label, {path: _NONE for own in edits.values() for path in own})
    text = say("There are no readings of {name}.", name=quoted(name))
    for element in open_ if len(open_) <= _MOST_ASKED else ():
        own = Reply(_("It does not apply to this element"), dict(edits[element].items()))
        replies = own, *[of_all] * (len(open_) > 1)
        elements.refuse(element, Message("too_few_times", text, ("data",), replies))
    return np.asarray(lacking)
