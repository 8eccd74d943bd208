"""Writing reports, charts and tables from the window."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtGui import QStatusTipEvent
from PySide6.QtWidgets import QApplication, QWidget

from resurs_app.forms import Entry
from resurs_app.gui.dialogs.files import ask_save_path
from resurs_app.gui.session import Session
from resurs_app.gui.waiting import wait_for
from resurs_app.gui.widgets import tell
from resurs_app.language import _, say
from resurs_app.presentation.blocks import Listing
from resurs_app.presentation.chart import Chart
from resurs_app.project.computing import analysis_name, run_project
from resurs_engine.progress import Progress, stage


def export_report(parent: QWidget, session: Session, entries: Sequence[Entry]) -> None:
    project, folder = session.project, session.folder
    known = [session.outcome_of(entry) for entry in entries]

    def write(path: Path, progress: Progress) -> None:
        from resurs_app.project.reporting import report_document
        from resurs_app.report.pdf import write_report

        chosen = {**project, "analyses": entries}
        outcomes = run_project(chosen, known, folder, stage(progress, 0, 0.5))
        write_report(report_document(project, outcomes, folder), path, stage(progress, 0.5, 1))

    name = str(project.get("title") or analysis_name(entries[0]))
    _export(parent, _("Export the report"), name, ["PDF (*.pdf)"], write)


def export_chart(parent: QWidget, chart: Chart | None) -> None:
    if chart is None:
        tell(parent, _("There is no result to export yet."))
        return

    def write(path: Path, progress: Progress) -> None:
        from resurs_app.charts.export import save_chart

        save_chart(chart, path)

    kinds = ["PDF (*.pdf)", "SVG (*.svg)", "PNG (*.png)"]
    _export(parent, _("Save the chart"), chart.title, kinds, write)


def export_tables(parent: QWidget, listings: Sequence[Listing]) -> None:
    """Several tables go to the sheets of a workbook; one may also go to CSV."""
    if not listings:
        tell(parent, _("There is no result to export yet."))
        return

    def write(path: Path, progress: Progress) -> None:
        from resurs_app.report.spreadsheets import write_csv, write_xlsx

        if path.suffix.lower() == ".csv":
            write_csv(path, listings[0])
        else:
            write_xlsx(path, listings)

    kinds = ["Excel (*.xlsx)", "CSV (*.csv)"][: 2 if len(listings) == 1 else 1]
    _export(parent, _("Export the table"), listings[0].title or _("Results"), kinds, write)


def announce_saved(widget: QWidget, path: Path) -> None:
    """Say so in the window's status bar."""
    QApplication.sendEvent(widget.window(), QStatusTipEvent(say("Saved {path}", path=path)))


def _export(
    parent: QWidget,
    title: str,
    name: str,
    kinds: list[str],
    write: Callable[[Path, Progress], None],
) -> None:
    if path := ask_save_path(parent, title, name, kinds):
        text = say("Writing {name}…", name=path.name)
        wait_for(
            parent,
            text,
            lambda progress: write(path, progress),
            lambda _: announce_saved(parent, path),
        )
