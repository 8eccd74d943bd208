"""An hour meter that starts again, so that two parts' readings would be sorted into one record."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from resurs_app.language import _, say
from resurs_app.mapping.audit.doubts import Doubt
from resurs_app.messages import Message, Reply
from resurs_app.register.columns import labels
from resurs_app.register.faults import question
from resurs_app.register.marks import is_mark
from resurs_app.register.register import Register
from resurs_engine.arrays import Ints
from resurs_engine.notices import FieldPath

_SHORTEST_RUN = 3
_APART = 0.15  # of the range of the readings


def restarts(register: Register) -> dict[int, tuple[Ints, Ints]]:
    """By element: its readings before the last start, and those since, in the order of the rows."""
    if not register.timed or register.axis.dated or len(register.layout.slots) != 1:
        return {}
    owner, time = register.elements.of_reading, register.time
    order = np.flatnonzero(register.read & ~np.isnan(time))
    order = order[np.lexsort((register.places[order], owner[order]))]
    same = np.diff(register.places[order]) == 0
    backs = np.bincount(owner[order[1:]], same & (np.diff(time[order]) < 0), len(register.elements))
    sizes = np.bincount(owner[order], minlength=len(backs))
    values, found = next(iter(register.values.values())).low, {}
    for element in np.flatnonzero((backs > 0) & (sizes >= _SHORTEST_RUN * (backs + 1))).tolist():
        own = order[owner[order] == element]
        runs = np.split(own, np.flatnonzero(np.diff(time[own]) < 0) + 1)
        old, new = runs[-2:]
        if len(set(register.places[own])) > 1 or min(map(len, runs)) < _SHORTEST_RUN:
            continue
        if np.array_equal(time[old], time[new]):  # spots, one after another
            continue
        # Rows that are only out of order lie on one curve.
        shared = new[(time[new] >= time[old[0]]) & (time[new] <= time[old[-1]])]
        gaps = abs(values[shared] - np.interp(time[shared], time[old], values[old]))
        again = time[new[0]] == time[old[0]] and time[new[-1]] < time[old[-1]]
        if again or (gaps > _APART * np.ptp(values[own])).any():
            found[element] = np.concatenate(runs[:-1]), new
    return found


def audit_resets(register: Register) -> Iterator[Doubt]:
    table = register.table
    for element, (old, new) in restarts(register).items():
        name, row = register.elements.names[element], int(register.rows[new[0]])
        ended = any(
            is_mark(labels(table, i)[register.rows[old[-1]]]) for i in table.having("failed")
        )
        if register.request.lives_in_turn and (ended or register.marks.replaced[new[0]]):
            continue
        if (subject := f"{name}: time starts again") in table.meanings:
            continue
        text = say(
            "Row {row}: the time of {name} starts again. Was a new part fitted, and its meter "
            "reset?",
            row=table.lines[row],
            name=name or _("the table"),
        )
        doubt = Message("meter_reset", text, (table.key, row, table.having("time")[0]))
        asked = question(doubt, table, subject, {"order": _("No, the rows are out of order")})
        edits: dict[FieldPath, object] = {}
        for earlier in register.rows[old].tolist():
            edits |= register.leaving_out(earlier).edits
        yes = Reply(_("Yes: leave out the old part's rows"), edits, value="reset")
        yield Doubt(replace(asked, replies=(yes, *asked.replies)), [element], warns=True)
