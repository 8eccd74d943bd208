"""An analysis's inputs as the report lists them: enough to redo the calculation."""

import re
from collections.abc import Sequence
from itertools import starmap

from resurs_app.analysis.run import Outcome
from resurs_app.forms import Cards, Entry, Field, Matrix, Records, TableField
from resurs_app.forms.common import BELOW_LIMIT
from resurs_app.forms.field import is_empty
from resurs_app.forms.lists import item_name, place_of
from resurs_app.forms.names_and_dates import column_list
from resurs_app.forms.rule import RULE_FIELDS, TYPED, is_rule
from resurs_app.language import N_, _, formats, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.presentation.blocks import Block, Column, Listing, Text
from resurs_app.register.records.meters import REPEATED
from resurs_app.tables.numbers import spell
from resurs_app.tables.table import Table
from resurs_app.tables.uses import NAMING, ROLES

_MOST_ROWS = 1000
_SAMPLE_ROWS = 10
_ABOUT = re.compile(r": (?:role|pair|rows|share|size|unit|typed|words)$")
_ANSWERS = {
    "harmless": N_("harmless"),
    "unsure": N_("Not sure: list it to be checked"),
    "other": N_("Something else"),
    "working": N_("It did not fail"),
    "meter": N_("Readings of its meter, from new"),
    "new": N_("Yes, it is new"),
}


def list_inputs(outcome: Outcome) -> list[Block]:
    entry = {**outcome.entry, "time_unit": outcome.unit.key}
    blocks = _form(outcome.method.all_fields, entry, outcome.unit, "")
    for path, table in outcome.tables.items():
        for source in (table, *table.added):
            title = place_of(outcome.method.fields, entry, path)
            blocks += _table(title, source, column_list(entry.get("by")), _rule_inputs(entry))
    return blocks


def _rule_inputs(entry: Entry) -> dict[str, str]:
    """The label of each input of a rule, by what is typed for it, which may name a column."""
    limits = (row.get("lower_limit") for row in entry.get("parameters") or ())
    rules = (
        own
        for rule in limits
        if is_rule(rule)
        for own in (rule, *rule.get("elements", {}).values())
    )
    return {str(own[f.key]): f.label for own in rules for f in RULE_FIELDS if f.key in own}


def _form(fields: Sequence[Field], entry: Entry, unit: TimeUnit, title: str) -> list[Block]:
    lines = []
    lists: list[Block] = []
    for field in fields:
        stored = entry.get(field.key)
        if isinstance(field, TableField) or not field.is_shown(entry):
            continue
        if isinstance(field, Cards):
            for index, card in enumerate(stored or ()):
                lists += _form(field.fields, card, unit, item_name(card, index))
        elif isinstance(field, Records):
            lists += [_records(field, stored, unit, title)] if stored else []
            for index, row in enumerate(stored or ()):
                if is_rule(rule := row.get("lower_limit")):
                    name = f"{item_name(row, index)}: {_('Limit from a rule')}"
                    lists += _form([*RULE_FIELDS, TYPED], rule, unit, name)
        elif isinstance(field, Matrix):
            lists += [_matrix(field, stored, entry)] if stored else []
        elif field is BELOW_LIMIT and is_empty(stored):
            continue
        elif text := field.in_unit(unit).text(field.default if is_empty(stored) else stored):
            # A value may state a unit of its own, or be a column's name.
            worded = isinstance(stored, str) and any(map(str.isalpha, stored))
            text = (
                say("from the column “{column}”", column=text) if text == _(field.label) else text
            )
            lines.append([_(field.label) if worded else field.title(unit), text])
    columns = [Column(_("Input")), Column(_("Value"))]
    return [Listing(title, columns, lines), *lists] if lines else lists


def _records(field: Records, rows: Sequence[Entry], unit: TimeUnit, owner: str) -> Listing:
    used = [item for item in field.fields if any(not is_empty(row.get(item.key)) for row in rows)]
    return Listing(
        f"{owner}: {_(field.label)}" if owner else _(field.label),
        [Column(item.title(unit)) for item in used],
        [
            [item.in_unit(unit).text(row.get(item.key, item.default)) for item in used]
            for row in rows
        ],
    )


def _matrix(field: Matrix, rows: Sequence[Sequence[object]], entry: Entry) -> Listing:
    items = entry.get(field.over) or []
    size = max(len(rows), *map(len, rows))
    names = [item_name(items[i] if i < len(items) else {}, i) for i in range(size)]
    cells = [
        [name, *map(field.cell.text, row), *[""] * (size - len(row))]
        for name, row in zip(names, rows, strict=False)
    ]
    return Listing(_(field.label), [Column(name) for name in ["", *names]], cells)


def _as_written(number: float) -> str:
    """The number of a work order has no thousands."""
    return spell(number).replace(".", formats.decimal_mark())


def _answer(subject: str, meant: str) -> str:
    """In words, where it is one of the usual keys."""
    words = _ANSWERS.get(meant) or ROLES.get(meant)
    subject = re.sub(r"… \d{3}$", "…", subject.removeprefix("note: ").removeprefix("name: "))
    subject = _("Units that are listed again") if subject == REPEATED else subject
    return f"{_ABOUT.sub('', subject)} → {_(words) if words else meant}"


def _table(title: str, table: Table, by: Sequence[str], ruled: dict[str, str]) -> list[Block]:
    headings = [(table.titles.get(name, name), table.units.get(name)) for name in table.columns]
    codes = {name for name, use in table.chosen if use.role in (*NAMING, "unknown", "unused")}
    columns = [
        Column(
            ", ".join(filter(None, parts)),
            _as_written if name in codes else formats.as_in_column(cells),
        )
        for name, parts, cells in zip(table.columns, headings, table.cells, strict=True)
    ]
    names = {name for name, use in table.chosen if use.role in NAMING}
    names |= set(by)
    naming = [index for index, name in enumerate(table.columns) if name in names] or [0]
    shown = len(table) if len(table) <= _MOST_ROWS else _SAMPLE_ROWS
    rows = [
        [formats.local_dates(cell) if isinstance(cell, str) else cell for cell in row]
        for row in zip(*(column[:shown] for column in table.cells), strict=True)
    ]
    # What the title block said stands once, not in every row.
    titled = {name for name, use in table.chosen if use.titled} - names
    once = [
        index
        for index, name in enumerate(table.columns)
        if name in titled and rows and len(set(table.cells[index])) == 1 and index > max(naming)
    ]
    kept = [index for index in range(len(columns)) if index not in once]
    cells = [[row[index] for index in kept] for row in rows]
    blocks: list[Block] = [Listing(title, [columns[index] for index in kept], cells, naming)]
    said = Listing("", columns, rows).texts(rows[0]) if once else []
    blocks += [Text(f"{columns[index].title}: {said[index]}") for index in once]
    if shown < len(table):
        text = say(
            "Only the first {shown} rows of {count} are listed.", shown=shown, count=len(table)
        )
        blocks.append(Text(text))
    if used := [f"{name} → {_(ruled.get(name, ROLES[use.role]))}" for name, use in table.chosen]:
        blocks.append(Text(say("The columns are read as: {columns}.", columns="; ".join(used))))
    if table.meanings:
        answers = "; ".join(starmap(_answer, table.meanings.items()))
        blocks.append(Text(say("Answers given about this table: {answers}.", answers=answers)))
    if (source := table.source) and source.name:
        text = say("From the file {name}, SHA-256 {sum}.", name=source.name, sum=source.sha256)
        edited = _("The table was changed after import; the project file holds it as used.")
        blocks.append(Text(f"{text} {edited}" if source.edited else text))
    elif shown < len(table):
        blocks.append(Text(_("The project file holds the whole table.")))
    return blocks
