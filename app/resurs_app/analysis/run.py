"""Computing one analysis of a project."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.method import method_named
from resurs_app.analysis.task import Task
from resurs_app.forms import Entry, TableField
from resurs_app.forms.field import Reading, is_empty, read_fields
from resurs_app.language import _
from resurs_app.messages import Message, UserError
from resurs_app.project.details import inspection_date, unit_of
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress, silent


@dataclass(frozen=True)
class Outcome:
    """An answer with its warnings, or the errors that prevent one, the first to mend first."""

    task: Task
    answer: Answer | None = None
    warnings: Sequence[Message] = ()
    errors: Sequence[Message] = ()

    @property
    def name(self) -> str:
        return analysis_name(self.task.entry)

    def record(self) -> Record:
        head = {"method": self.task.method.key, "name": self.name, "time_unit": self.task.unit.key}
        warnings = [warning.record() for warning in self.warnings]
        if self.answer is not None:
            return {**head, **self.answer.record(), "warnings": warnings}
        error = {**self.errors[0].record(), "field": self.errors[0].field}
        return {**head, "error": error, "warnings": warnings}


def analysis_name(entry: Entry) -> str:
    name = entry.get("name")
    return _(method_named(entry["method"]).title) if is_empty(name) else str(name)


def run_analysis(
    project: Entry, entry: Entry, folder: Path, progress: Progress = silent
) -> Outcome:
    """`folder` is where the paths of tables start. Bad input is an outcome, not an exception."""
    method = method_named(entry["method"])
    task = Task(method, entry, {}, unit_of(project, entry), progress=progress)
    reading = Reading(folder)
    try:
        task = replace(task, inspected=inspection_date(project))
        # Tables come first, because other fields may name their columns.
        for field in method.fields:
            if isinstance(field, TableField) and not is_empty(entry.get(field.key)):
                field.load(entry[field.key], reading)
        task = replace(task, values=read_fields(method.fields, entry, reading))
        if reading.problems:
            problems = sorted(reading.problems, key=lambda problem: problem.code == "missing")
            return Outcome(task, errors=[task.placed(problem) for problem in problems])
        answer = method.analyse(task)
    except InputError as error:
        return Outcome(task, errors=[task.error(error.notice)])
    except UserError as error:
        return Outcome(task, errors=[error.message])
    notes = [note for table in reading.tables.values() if table for note in table.notes]
    return Outcome(task, answer, warnings=list(dict.fromkeys([*answer.warnings, *notes])))
