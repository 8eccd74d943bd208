"""Elements for which a column of limits or of values when new is blank."""

from dataclasses import replace

import numpy as np

from resurs_app.language import _, say
from resurs_app.messages import Message, Reply
from resurs_app.register.cells.units import unit_named
from resurs_app.register.columns import require_column
from resurs_app.register.faults import blank_subject
from resurs_app.register.register import Register
from resurs_app.tables.numbers import spell
from resurs_engine.arrays import Floats
from resurs_engine.notices import FieldPath

_MOST_ASKED = 500


def offer_values(
    register: Register, problem: Message, column: str, values: Floats, unit: str
) -> None:
    """Refuses each of them, with the answers that would give it its value."""
    table, elements = register.table, register.elements
    blank = np.flatnonzero(np.isnan(values)).tolist()
    if not len(register.rows) or len(blank) > _MOST_ASKED:
        return
    column = table.columns[require_column(table, column)]

    def path(element: int) -> FieldPath:
        name = elements.owner_names[elements.owners[element]]
        return table.key, "meanings", blank_subject(column, name)

    above = np.maximum.accumulate(np.where(np.isnan(values), -1, np.arange(len(values))))
    edits: dict[FieldPath, object] = {
        path(e): f"{spell(float(values[above[e]]))} {unit_named(unit)}".strip()
        for e in blank
        if above[e] >= 0
    }
    usual = set(values[~np.isnan(values)].tolist())
    label = _("Take each from the row above")
    if len(usual) == 1:
        label = say("Use {value:exact}, as the others have", value=min(usual))
    # What stands above a later source's new element is only the end of the first one.
    shared = [Reply(label, edits)] * bool(edits and (len(usual) == 1 or len(table.origins) < 2))
    for element in blank:
        typed = Reply(_("Type it…"), {path(element): ""}, prompt=column)
        elements.refuse(element, replace(problem, replies=(typed, *shared)))
