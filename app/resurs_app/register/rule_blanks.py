"""A rule's input whose column is blank, as where a line's pressure stands on its first row only."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from resurs_app.language import _, say
from resurs_app.messages import Message, Reply
from resurs_app.register.cells.units import stated_unit
from resurs_app.register.columns import labels, require_column
from resurs_app.register.faults import blank_subject
from resurs_app.register.rule_rivals import sized_diameters
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import Table, quoted


def about_blanks(
    fault: Message, table: Table, column: str, rows: Mapping[int, int], names: Sequence[str]
) -> Iterator[tuple[int, Message]]:
    """The fault for each element that `rows` has, with its row and the answers that would mend it.

    `names` are those of all the elements.
    """
    index = require_column(table, column)
    column, texts = table.columns[index], labels(table, index)
    above: list[int | None] = []
    for row, text in enumerate(texts):
        above.append(row if text else above[-1] if above else None)
    runs: dict[int | None, list[int]] = defaultdict(list)
    for element, row in rows.items():
        # What stands above a later source's new element is only the end of the first one.
        runs[above[row] if len(table.origins) < 2 else None].append(element)
    fillable = not (sized_diameters(texts) > 0).any()
    for source, run in runs.items():
        paths = {own: (table.key, "meanings", blank_subject(column, names[own])) for own in run}
        shared = []
        if source is not None and (given := parse_quantity(cell := texts[source] or "")):
            stated = cell if given.unit else f"{cell} {stated_unit(table, index)}".strip()
            label = say("Use {value}, as in row {row}", value=cell, row=str(table.lines[source]))
            label = say("{text} (blanks: {count})", text=label, count=len(set(paths.values())))
            shared.append(Reply(label, dict.fromkeys(paths.values(), stated)))
        for element in run:
            text = say(
                "“{column}” is blank in row {row}, and the rule needs it.",
                column=quoted(column),
                row=str(table.lines[rows[element]]),
            )
            replies = Reply(_("Type it…"), {paths[element]: ""}, prompt=column), *shared
            yield element, replace(fault, text=text, replies=replies * fillable)
