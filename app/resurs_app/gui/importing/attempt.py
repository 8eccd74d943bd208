"""One reading of the source, and what must be asked before it can be used. No Qt here."""

import re
from dataclasses import dataclass
from pathlib import Path

from resurs_app.language import N_, _, formats, say
from resurs_app.messages import Message, UserError
from resurs_app.register.stored import StoredTable, embed
from resurs_app.tables.dates import meanings, possible_orders
from resurs_app.tables.numbers import DOUBT
from resurs_app.tables.options import ReadingOptions
from resurs_app.tables.reader import Findings, read_file, read_text
from resurs_app.tables.table import Table, quoted

DATE_ORDERS = {
    "dmy": N_("Day, month, year"),
    "mdy": N_("Month, day, year"),
    "ymd": N_("Year, month, day"),
}
# The reader's messages end by naming a flag and a project key; the window has its own controls.
_COMMAND_LINE_HINT = re.compile(r" \(--[^()]*\)")


@dataclass(frozen=True)
class Question:
    """`answers` maps each value of the reading option `option` to its label."""

    option: str
    text: str
    answers: dict[str, str]


@dataclass(frozen=True)
class Attempt:
    findings: Findings
    table: Table | None = None
    entry: StoredTable | None = None
    question: Question | None = None
    problem: str = ""
    notes: tuple[str, ...] = ()


def attempt(source: Path | str, options: ReadingOptions) -> Attempt:
    findings = Findings()
    try:
        if isinstance(source, Path):
            table = read_file(source, options, findings)
        else:
            table = read_text(source, options, findings)
    except UserError as error:
        if error.message.code != "ambiguous_separator":
            return Attempt(findings, problem=_worded(error.message))
        answers = {"none": _("One column"), "comma": _("Commas"), "spaces": _("Spaces")}
        return Attempt(findings, question=Question("separator", _worded(error.message), answers))
    doubts = [note for note in table.notes if note.code.startswith("ambiguous_")]
    question = _question(table, doubts[0]) if doubts else None
    notes = tuple(_worded(note) for note in table.notes if note not in doubts)
    problem = "" if len(table) else _("The table has a header but no rows.")
    return Attempt(findings, table, embed(table), question, problem, notes)


def _worded(message: Message) -> str:
    return _COMMAND_LINE_HINT.sub("", message.text)


def _question(table: Table, doubt: Message) -> Question:
    row, index = map(int, doubt.field[1:])
    cell = str(table.cells[index][row]).removesuffix(DOUBT)
    text = say(
        "What does “{cell}” in the column “{column}” mean?",
        cell=quoted(cell),
        column=quoted(table.columns[index]),
    )
    if doubt.code == "ambiguous_decimal":
        return Question("decimal", text, _decimal_answers(cell))
    dates = meanings(cell)
    orders = possible_orders(meanings(str(other)) for other in set(table.cells[index]))
    answers = {
        order: f"{_(DATE_ORDERS[order])}: {formats.date(dates[order]) if order in dates else '—'}"
        for order in orders
    }
    return Question("date_order", text, answers)


def _decimal_answers(cell: str) -> dict[str, str]:
    whole = int(re.sub(r"\D", "", re.findall(r"\d+[.,]\d{3}", cell)[0]))
    decimal, grouping = ("comma", "point") if re.search(r"\d,\d", cell) else ("point", "comma")
    return {
        decimal: say("A fraction: {number:exact}", number=whole / 1000),
        grouping: say("A whole number: {number}", number=whole),
    }
