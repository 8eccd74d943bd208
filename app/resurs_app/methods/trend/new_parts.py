"""A new part that is well worn at its first reading, and so cannot have the old part's rate."""

from dataclasses import replace

import numpy as np

from resurs_app.language import _, say
from resurs_app.messages import Message, Rank, Reply
from resurs_app.register.faults import question
from resurs_app.register.register import Register
from resurs_engine.arrays import Floats

_TOLERANCE = 0.125  # of the nominal, by which a mill may roll a wall thin
_WORN = 0.25  # of the wear allowed
_AS_FITTED = "as_fitted"


def rates_since_fitting(register: Register, name: str, initial: Floats, limit: Floats) -> Floats:
    """By element; NaN for all but such parts. One fitted at an unknown time is put in doubt."""
    elements, values = register.elements, register.values[name].low
    owner, rates = elements.of_reading, np.full(len(elements), np.nan)
    latest = (
        register.time == register.greatest(np.where(np.isnan(values), np.nan, register.time))[owner]
    )
    lost = np.sign(limit - initial)[owner] * (values - initial[owner])
    much = np.maximum(_TOLERANCE * abs(initial), _WORN * abs(limit - initial))[owner]
    for reading in np.flatnonzero(register.marks.replaced & latest & (lost > much)).tolist():
        element = int(owner[reading])
        served = register.time[reading] - register.marks.new_since[reading]
        subject = f"{elements.names[element]}: new part of {values[reading]:g}"
        if served > 0:
            rates[element] = np.fmax(rates[element], lost[reading] / served)
            text = say(
                "{name}: the new part's wear since it was fitted is assumed as its rate.",
                name=elements.names[element] or name,
            )
            register.notes.append(Message("rate_since_fitting", text, rank=Rank.ROUTINE))
        elif register.table.meanings.get(subject) != _AS_FITTED:
            doubt = _when_fitted(register, name, reading, float(initial[element]), subject)
            elements.doubts.setdefault(element, doubt)
    return rates


def _when_fitted(register: Register, name: str, reading: int, new: float, subject: str) -> Message:
    text = say(
        "The new part already reads {value}, against {new} when new. If that is wear, its life is "
        "shorter than shown. When was it fitted?",
        value=float(register.values[name].low[reading]),
        new=new,
    )
    field = (register.table.key, *register.cell(name, reading))
    doubt = Message("worn_new_part", text, field, rank=Rank.DOUBT)
    asked = question(doubt, register.table, subject, {_AS_FITTED: _("It was so when fitted")})
    mark = register.marking(name, reading, "replaced").edits
    cell = {path: value for path, value in mark.items() if "rows" in path}
    typed = Reply(_("Type when it was fitted…"), cell, prompt=_("When the part was fitted:"))
    return replace(asked, replies=(typed, *asked.replies))
