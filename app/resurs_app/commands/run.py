"""`resurs run`: compute a project's analyses without the window."""

import argparse
import gc
import sys
from pathlib import Path

from resurs_app.analysis.fallen_due import due_today
from resurs_app.analysis.run import Outcome
from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.commands.strict_json import json_pieces
from resurs_app.forms import Entry
from resurs_app.language import _, say
from resurs_app.messages import UserError
from resurs_app.methods.registry import METHODS
from resurs_app.presentation.blocks import Listing
from resurs_app.project.computing import run_analysis
from resurs_app.project.headlines import SAVED, difference
from resurs_app.project.named_tables import with_named_tables
from resurs_app.project.storage import read_project
from resurs_app.stored.saving import with_file
from resurs_app.terminal import printable

_ELEMENTS_SHOWN = 20
_OBJECTS_BETWEEN_SWEEPS = 200_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", metavar="PROJECT", type=Path, help=_("the project file"))
    parser.add_argument("--json", action="store_true", help=_("print the results as JSON"))
    parser.add_argument("--pdf", metavar="FILE", type=Path, help=_("also write the report"))
    parser.add_argument(
        "--no-appendix", action="store_true", help=_("leave inputs and working out of the report")
    )
    parser.add_argument(
        "--data", metavar="FILE", type=Path, help=_("use this table as each analysis's data")
    )


def run(arguments: argparse.Namespace) -> int:
    # A large survey makes millions of small objects and few cycles; sweeping them took a third.
    gc.set_threshold(_OBJECTS_BETWEEN_SWEEPS)
    project = read_project(arguments.project)
    _protect_inputs(arguments)
    entries = project["analyses"]
    if arguments.data:
        entries = [
            _with_data(with_named_tables(project, entry), arguments.data.absolute())
            for entry in entries
        ]
    outcomes = [run_analysis(project, entry, arguments.project.parent) for entry in entries]
    if arguments.pdf:
        from resurs_app.project.reporting import report_document
        from resurs_app.report.pdf import write_report

        shown = {**project, "appendix": False} if arguments.no_appendix else project
        write_report(report_document(shown, outcomes, arguments.project.parent), arguments.pdf)
    if arguments.json:
        sys.stdout.writelines(json_pieces({"results": [outcome.record() for outcome in outcomes]}))
        print()
    else:
        saved = None if arguments.data else project.get(SAVED)
        lines = ([*_summary(own), difference(saved, i, own)] for i, own in enumerate(outcomes))
        summaries = ["\n  ".join(map(printable, filter(None, own))) for own in lines]
        print("\n\n".join(summaries) or _("The project has no analyses."))
    sys.stdout.flush()
    return int(any(outcome.errors for outcome in outcomes))


def _protect_inputs(arguments: argparse.Namespace) -> None:
    inputs = [path.resolve() for path in (arguments.project, arguments.data) if path]
    if arguments.pdf and arguments.pdf.resolve() in inputs:
        text = say("The report would replace the input file {path}.", path=arguments.pdf)
        raise UserError("same_file", text)


def _with_data(entry: Entry, path: Path) -> Entry:
    if all(field.key != "data" for field in METHODS[entry["method"]].tables):
        return entry
    return {**entry, "data": with_file(entry.get("data"), path)}


def _summary(outcome: Outcome) -> list[str]:
    answer = outcome.answer
    if answer is None:
        return [outcome.name, say("Not computed. {reason}", reason=outcome.errors[0].with_hint)]
    lines = [outcome.name, answer.status_line(), answer.sentence(), *answer.remarks()]
    for block in () if isinstance(answer, SurveyAnswer) else answer.figures():
        lines += _table(block) if isinstance(block, Listing) else [block.text]
    warnings = [due_today(answer), *(warning.with_hint for warning in outcome.warnings)]
    lines += [say("Warning: {text}", text=text) for text in warnings if text]
    if isinstance(answer, SurveyAnswer):
        lines += _ranking(answer)
    return lines


def _ranking(survey: SurveyAnswer) -> list[str]:
    notes = [f"{note.mark}. {note.explanation()}" for note in survey.notes]
    return _table(survey.brief_listing) + notes


def _table(listing: Listing) -> list[str]:
    rows = [[column.title for column in listing.columns]]
    rows += [listing.texts(row) for row in listing.rows[:_ELEMENTS_SHOWN]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    if len(listing.rows) > _ELEMENTS_SHOWN:
        lines.append(_("… The report and --json list all the elements."))
    return lines
