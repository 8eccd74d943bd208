"""Computing an analysis as part of its project."""

from collections.abc import Sequence
from pathlib import Path

from resurs_app.analysis.changes import Change, changes
from resurs_app.analysis.run import Outcome, compute, name_of
from resurs_app.forms import Entry
from resurs_app.messages import UserError
from resurs_app.methods.registry import METHODS
from resurs_app.project.details import inspection_date, notice_in, term_in, unit_of
from resurs_app.project.named_tables import with_named_tables
from resurs_engine.progress import Progress, silent, stage


def analysis_name(entry: Entry) -> str:
    return name_of(METHODS[entry["method"]], entry)


def run_analysis(
    project: Entry, entry: Entry, folder: Path, progress: Progress = silent
) -> Outcome:
    """`folder` is where the paths of tables start. Bad input is an outcome, not an exception."""
    method, unit = METHODS[entry["method"]], unit_of(project, entry)
    entry = with_named_tables(project, entry)
    try:
        inspected, notice = inspection_date(project), notice_in(project, unit)
    except UserError as error:
        return Outcome(method, entry, unit, errors=[error.message])
    return compute(method, entry, unit, inspected, folder, progress, notice, term_in(project, unit))


def run_project(
    project: Entry, known: Sequence[Outcome | None], folder: Path, progress: Progress = silent
) -> list[Outcome]:
    """`known` has the outcome of each analysis that need not be computed again."""
    step = 1 / max(len(known), 1)
    return [
        outcome or run_analysis(project, entry, folder, stage(progress, i * step, (i + 1) * step))
        for i, (entry, outcome) in enumerate(zip(project["analyses"], known, strict=True))
    ]


def latest_changes(
    outcome: Outcome, folder: Path, progress: Progress = silent
) -> list[Change] | None:
    """None where the table holds no earlier inspection to compare with."""
    if outcome.answer is None or not outcome.answer.has_history:
        return None
    method, as_of = outcome.method, outcome.verdict.as_of
    before = compute(
        method,
        outcome.entry,
        outcome.unit,
        as_of,
        folder,
        progress,
        outcome.notice,
        without_latest=True,
    )
    return changes(
        before.answer.verdicts() if before.answer else {},
        outcome.answer.verdicts(),
        outcome.answer.unread,
    )
