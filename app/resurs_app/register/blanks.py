"""Elements for which a column of limits or of values when new is blank."""

from dataclasses import replace

import numpy as np

from resurs_app.language import _, say
from resurs_app.language.vocabulary import mentions
from resurs_app.messages import Message, Reply
from resurs_app.register.cells.units import unit_named
from resurs_app.register.columns import labels, require_column
from resurs_app.register.faults import blank_subject
from resurs_app.register.register import Register
from resurs_app.tables.numbers import spell
from resurs_app.tables.table import quoted
from resurs_engine.arrays import Bools, Floats
from resurs_engine.notices import FieldPath

SIZE_WORDS = ("diameter", "nps", "bore", "size")
_MOST_ASKED = 500


def offer_values(
    register: Register, problem: Message, column: str, values: Floats, unit: str, asked: Bools
) -> None:
    """Refuses each element that is `asked`, with the answers that would give it its value."""
    table, elements = register.table, register.elements
    blank = np.flatnonzero(asked).tolist()
    if not len(register.rows) or len(blank) > _MOST_ASKED:
        return
    column = table.columns[require_column(table, column)]

    def path(element: int) -> FieldPath:
        name = elements.owner_names[elements.owners[element]]
        return table.key, "meanings", blank_subject(column, name)

    usual = set(values[~np.isnan(values)].tolist())
    above = np.maximum.accumulate(np.where(np.isnan(values), -1, np.arange(len(values)))).tolist()
    kinds = _kinds(register)
    for element in blank:
        replies = [Reply(_("Type it…"), {path(element): ""}, prompt=column)]
        source = above[element]
        # What stands above a later source's new element is only the end of the first one.
        alike = source >= 0 and kinds[element] in (kinds[source], ())
        if alike and (len(usual) == 1 or len(table.origins) < 2):
            run = [own for own in blank if above[own] == source and kinds[own] == kinds[element]]
            value = float(values[source])
            label = say(
                "Use {value:exact}, as {name} has",
                value=value,
                name=quoted(elements.names[source], 30),
            )
            label = (
                say("{text} (blanks: {count})", text=label, count=len(run)) if run[1:] else label
            )
            stated = f"{spell(value)} {unit_named(unit)}".strip()
            replies.append(Reply(label, dict.fromkeys(map(path, run), stated)))
        elements.refuse(element, replace(problem, replies=tuple(replies)))


def _kinds(register: Register) -> list[tuple[str, ...]]:
    """Each element's nominal, size and pressure: a neighbour's limit serves only its like."""
    table = register.table
    firsts = np.unique(register.elements.of_reading, return_index=True)[1]
    columns = [
        labels(table, index)
        for index, name in enumerate(table.columns)
        if table.uses[index].role == "initial"
        or (table.uses[index].role != "reading" and mentions(name, *SIZE_WORDS, "pressure"))
    ]
    rows = register.rows[firsts].tolist()
    return [tuple(filter(None, (texts[row] for texts in columns))) for row in rows]
