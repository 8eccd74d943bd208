"""Computing one analysis."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field
from pathlib import Path
from typing import Any

from resurs_app.analysis.answer import Answer, Record, Refused
from resurs_app.analysis.method import Inputs, Method
from resurs_app.analysis.task import Task, Term
from resurs_app.analysis.verdict import Verdict
from resurs_app.forms import Entry
from resurs_app.forms.field import Reading, is_empty, read_fields
from resurs_app.forms.table import column_names
from resurs_app.language import _, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, Rank, UserError
from resurs_app.tables.table import Table
from resurs_engine.notices import FieldPath, InputError
from resurs_engine.progress import Progress

_LONGEST_YEARS = 1000


@dataclass(frozen=True)
class Outcome:
    """An answer with its warnings, or the errors that prevent one, the first to mend first.

    `entry` is the analysis with its named tables put in, and `tables` are those as they were read.
    `refusal` is the verdict on an element that was read, but could not be computed.
    """

    method: Method[Any]
    entry: Entry
    unit: TimeUnit
    inspected: datetime.date | None = None
    tables: Mapping[FieldPath, Table] = dataclass_field(default_factory=dict)
    answer: Answer | None = None
    warnings: Sequence[Message] = ()
    errors: Sequence[Message] = ()
    notice: float | None = None
    refusal: Verdict | None = None

    @property
    def name(self) -> str:
        return name_of(self.method, self.entry)

    @property
    def verdict(self) -> Verdict:
        if self.answer:
            return self.answer.verdict
        if self.refusal and self.refusal.status.fails:
            return self.refusal
        unknown = Verdict.unknown(self.inspected, self.errors[0].text)
        return replace(unknown, reading=self.refusal.reading if self.refusal else None)

    def verdicts(self) -> dict[str, Verdict]:
        return self.answer.verdicts() if self.answer else {"": self.verdict}

    def record(self) -> Record:
        name = _(self.method.title) if is_empty(self.entry.get("name")) else self.name
        head = {"method": self.method.key, "name": name, "time_unit": self.unit.key}
        warnings = [warning.record() for warning in self.warnings]
        if self.answer is not None:
            rating = self.answer.rating
            body = self.answer.record() | (rating.record() if rating else {})
        else:
            body = {"error": {**self.errors[0].record(), "field": self.errors[0].field}}
        return {**head, "verdict": self.verdict.record(), **body, "warnings": warnings}


def name_of(method: Method[Any], entry: Entry) -> str:
    """Without a name of its own, it is called after its table, unless that has only a number."""
    if not is_empty(name := entry.get("name")):
        return str(name)
    tables = (stored for _path, _field, stored in method.tables_in(entry))
    named = (str(stored.get("table", "")) for stored in tables if isinstance(stored, dict))
    numbered = say("Table {number}", number="").strip()
    return next((n for n in named if n and n.rstrip("0123456789 ") != numbered), _(method.title))


def compute(
    method: Method[Inputs],
    entry: Entry,
    unit: TimeUnit,
    inspected: datetime.date | None,
    folder: Path,
    progress: Progress,
    notice: float | None = None,
    term: Term | None = None,
    without_latest: bool = False,
) -> Outcome:
    """`folder` is where the paths of tables start. Bad input is an outcome, not an exception."""
    outcome, reading = Outcome(method, entry, unit, inspected, notice=notice), Reading(folder)
    try:
        for path, field, stored in method.tables_in(entry):
            field.load(stored, path, entry, reading)
    except UserError as error:
        return replace(outcome, errors=[error.message])
    outcome = replace(
        outcome, tables={path: table for path, table in reading.tables.items() if table}
    )
    for field in (own for own in method.tables if own.key == "data"):
        reading.waiting = [*column_names(entry), *(role.key for role in field.roles(entry))]
    inputs = method.inputs(**read_fields(method.fields, entry, reading))
    task = Task(
        inputs,
        entry,
        method.all_fields,
        method.notice_texts,
        unit,
        inspected,
        progress,
        without_latest,
        notice,
        method.remedy,
        term,
    )
    if reading.problems:
        problems = sorted(reading.problems, key=lambda problem: problem.code == "missing")
        return replace(outcome, errors=[task.placed(problem) for problem in problems])
    try:
        answer = method.analyse(task)
    except Refused as refused:
        return replace(outcome, errors=_errors(task, refused.cause), refusal=refused.verdict)
    except (InputError, UserError) as error:
        return replace(outcome, errors=_errors(task, error))
    warnings = dict.fromkeys([*_implausible(answer.verdict, unit), *answer.warnings])
    shown = [warning for warning in warnings if warning.rank is not Rank.LAYOUT]
    shown.sort(key=lambda warning: (not warning.replies, warning.rank))
    for doubt in [warning for warning in shown if warning.is_doubt][:1]:
        answer.verdict = answer.verdict.doubted(doubt.text)
    return replace(outcome, answer=answer, warnings=shown)


def _errors(task: Task[object], error: InputError | UserError) -> list[Message]:
    if isinstance(error, InputError):
        return [task.error(error.notice)]
    return [error.message, *error.others]


def _implausible(verdict: Verdict, unit: TimeUnit) -> list[Message]:
    years = (verdict.remaining or 0) / (unit.per_year or float("inf"))
    if not _LONGEST_YEARS < years < float("inf"):
        return []
    text = say(
        "A life of {life:time} is not plausible. Check that the times are in {unit}, and that the "
        "readings are in the unit of their limits.",
        unit,
        life=verdict.remaining,
        unit=unit.label,
    )
    return [Message("implausible_life", text, rank=Rank.DOUBT)]
