"""The two commonest jobs, from the start page to a signed report and on to next year."""

import json

import openpyxl
import pytest
from pypdf import PdfReader
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel, QTabBar

from resurs_app.charts.sizes import PIXELS_PER_POINT
from resurs_app.gui.dialogs.inspection import InspectionDialog
from resurs_app.gui.dialogs.report import ReportDialog
from resurs_app.presentation.action import Action
from resurs_app.presentation.status import Status
from tests.app.gui.user import plain

TITLE = "Wall thickness log;;;\nCrude unit, line 14;;;\n\n"
HEADER = "CML;Year built;Nominal, mm;t-min, mm;15.06.2012;20.06.2016;11.06.2020;03.06.2024"
POINTS = {
    "P1": "9,8;9,6;9,5;9,3",
    "P2": "9,7;9,5;9,2;9,0",
    "P3": "8,6;7,4;9,9;9,4",
    "P4": "9,9;-;9,6;9,4",
    "P5": "9,0;8,1;7,0;5,9",
    "P6": "9,7;9,6;9,3;9,2",
    "P7": "9,6;9,3;9,1;8,7",
    "P8": "9,8;9,7;9,4;9,3",
}
NEXT_YEAR = {"P1": "9,2", "P2": "7,4", "P3": "9,1", "P4": "9,3", "P6": "9,1", "P7": "8,6"}
PROTOCOL = """Протокол № 17 испытаний бетона;;;;
Путепровод на 12 км;;;;

Балка;Год постройки;Дата обследования;рН;Водопоглощение, %
Б-1;1998;{date};12,1;4,8
;;{date};12,2;5,1
Б-2;1998;{date};{ph};5,9
;;{date};11,9;6,2
Б-3;1998;{date};11,4;6,0
;;{date};11,8;6,4
"""


def sheet(path, new=None):
    rows = [f"{name};2008;10;6;{readings}" for name, readings in POINTS.items()]
    if new:
        rows = [f"{row};{new.get(name, '')}" for row, name in zip(rows, POINTS, strict=True)]
    path.write_text(TITLE + "\n".join([HEADER + ";10.06.2026" * bool(new), *rows]))
    return path


def open_table(user, path):
    """Three actions: the button, the file, and Enter on the proposal."""
    user.will_pick(path)
    user.will_import()
    user.click(user.window.tabs.overview.start.table_button)
    return user.answer()


def report(user, path):
    """Three actions: the button, Enter, and the file's name."""

    user.expect(ReportDialog, lambda dialog: user.press("Return"))
    user.will_pick(path)
    user.click(user.window.tools.buttons["report"])
    return [plain(page.extract_text()) for page in PdfReader(path).pages]


def add_inspection(user, path):
    user.expect(InspectionDialog, lambda dialog: user.click(dialog.file_button))
    user.will_pick(path)
    user.will_import()
    user.click(user.window.tools.buttons["inspection"])
    summary = user.window.tabs.overview.summary
    user.wait(lambda: summary.shown)
    assert summary.changes.isVisible()
    return {row[1]: row[2] for row in summary.changes.listing.rows}


def lives(user):
    user.answer()
    return {name: v.remaining for name, v in user.page.outcome.answer.verdicts().items()}


@pytest.fixture
def log(newcomer, tmp_path):
    open_table(newcomer, sheet(tmp_path / "Line 14.csv"))
    return newcomer


def test_a_thickness_sheet_reaches_a_report_in_seven_actions_and_shows_what_got_worse(
    log, tmp_path
):
    assert "The worst is P5" in log.answer()
    survey = log.page.result.survey
    assert "goes back from 7.4 to 9.9" in survey.work.items[0].message.text
    assert lives(log)["P3"] == 0
    log.click_tab(survey, 1)
    log.click_text("9.9 is of a new part", survey.work)
    assert lives(log)["P3"] > 5
    first, *rest = report(log, tmp_path / "2024.pdf")
    for words in ("The worst is P5", "Repair or derate: 1", "Fit for service: 7", "2024-06-03"):
        assert words in first
    assert "Signature" in first
    assert "First readings of new parts: P3, 2020-06-11" in rest[0]

    changed = add_inspection(log, sheet(tmp_path / "2026.csv", NEXT_YEAR))
    assert next(iter(changed.items())) == ("P2", "Life shortened")
    # P2 has worn further than P1 and then sped up, which P1's life now allows for.
    assert (changed["P1"], changed["P8"]) == ("Life shortened", "Not read")
    assert changed["P3"] == "New reading"
    assert "P2" in log.window.tabs.overview.summary.shown.standings[0].change
    log.press("Ctrl+Z")
    assert "added" not in log.window.session.project["tables"]["Line 14"]


def test_a_russian_concrete_protocol_does_too(launch, tmp_path):
    user = launch(language="ru", tab=0)
    user.window.resize(1280, 720)
    user.activate()
    for name, date, ph in (("2021", "14.05.2021", "12,0"), ("2025", "20.05.2025", "11,3")):
        text = PROTOCOL.format(date=date, ph=ph)
        (tmp_path / f"{name}.csv").write_text(text, encoding="cp1251")
    assert "заполните" in open_table(user, tmp_path / "2021.csv")
    user.fill_grid("parameters", "12,5\n3\n", column=4)
    assert "Б-3" in user.answer()
    first = report(user, tmp_path / "report.pdf")[0]
    assert "Худший элемент — «Б-3»" in first
    assert "14.05.2021" in first
    assert add_inspection(user, tmp_path / "2025.csv")["Б-2"] == "Состояние ухудшилось"
    assert user.window.tabs.overview.summary.shown.counts[Action.ACT] == 2


def test_next_years_column_can_be_typed(log):
    def respond(dialog):
        log.type("10.06.2026")
        log.click_text("Type it", dialog)

    log.expect(InspectionDialog, respond)
    log.click(log.window.tools.buttons["inspection"])
    log.activate()
    log.type("5,8\n")
    summary = log.window.tabs.overview.summary
    log.wait(lambda: summary.shown and summary.shown.counts[Action.ACT] == 3)
    assert "P1" in summary.shown.standings[0].change


def test_a_reading_is_marked_from_the_grid_and_unmarked_again(log):
    editor, before = log.editor("data"), lives(log)
    for text, spent in (("Leave this reading out", False), ("Use this reading again", True)):
        log.click_cell(editor.grid, 4, 7)
        editor.grid.menu.aboutToShow.emit()
        log.choose(editor.grid.menu, text)
        log.answer()
        assert (log.page.outcome.verdict.status is Status.SPENT) == spent
    assert lives(log) == before


def test_a_reading_is_marked_by_a_click_on_the_chart(log):
    panel = log.page.result
    log.click(panel.survey.search)
    panel.survey.search.setFocus()
    log.type("p3")
    log.wait(lambda: panel.element_headline.sentence.text().startswith("P3"))
    canvas = panel.chart_view.canvas
    canvas.repaint()
    marks = {mark.label: mark for mark in panel.chart.panels[0].marks}
    assert [len(marks[own].paths) for own in ("Neighbours", "Those that have worn further")] == [
        6,
        1,
    ]
    frame, view, suspect = canvas.drawing.frames[0], canvas.views[0], marks["Suspect"]
    x = frame.left + frame.width * view.x.place_finite(suspect.x)[0]
    y = frame.bottom + frame.height * view.y.place_finite(suspect.y)[0]
    at = QPoint(round(x * PIXELS_PER_POINT), round(canvas.height() - y * PIXELS_PER_POINT))
    QTest.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=at)
    assert canvas.point_menu.isVisible()
    QTest.keyClick(canvas.point_menu, Qt.Key.Key_Down)
    QTest.keyClick(canvas.point_menu, Qt.Key.Key_Return)
    assert lives(log)["P3"] > 5
    assert log.entry["data"]["columns"][-1] == "replaced"


def test_the_table_of_elements_filters_and_copies(log):
    panel = log.page.result
    panel.survey.action_filter.setFocus()
    log.press("Down")
    panel.survey.elements.setFocus()
    log.press("Ctrl+C")
    header, *rows = QGuiApplication.clipboard().text().splitlines()
    assert header.split("\t")[:2] == ["Action", "Element"]
    assert [row.split("\t")[1] for row in rows] == ["P5", "P3"]


def test_tab_from_the_required_life_stays_in_the_form(log):
    log.fill("required_life", "4\t")
    assert not isinstance(QApplication.focusWidget(), QTabBar)
    assert log.page.form.isAncestorOf(QApplication.focusWidget())


def test_a_revised_limit_in_next_years_file_is_offered_and_taken(newcomer, tmp_path):
    head = "Line;Component;Point;Nominal;t-min;2018;2022"
    old = ["A;Elbow;1;8;4;7.6;7.2", "A;Dead leg;2;8;4;6.1;5.6", "B;Elbow;1;8;4;7.7;7.5"]
    new = ["A;Elbow;1;8;4;7.7;7.2;6.9", "A;Deadleg;2;8;5.1;6.1;5.6;5.0", "B;Elbow;1;8;4,0;7.7;;7.3"]
    (tmp_path / "old.csv").write_text("\n".join([head, *old]))
    (tmp_path / "new.csv").write_text("\n".join([f"{head};2026", *new]))
    newcomer.will_import()
    newcomer.drop(tmp_path / "old.csv")
    newcomer.wait(lambda: newcomer.window.session.analyses)

    def keep_both(dialog):
        assert "A / 1, Thickness, 2018: 7.6 → 7.7" in dialog.read_back.text()
        assert "A / 2, t-min: 4 → 5.1" in dialog.read_back.text()
        newcomer.click_text("Both: the worse counts", dialog)

    newcomer.expect(InspectionDialog, lambda dialog: newcomer.press("Return"))
    newcomer.will_pick(tmp_path / "new.csv")
    newcomer.will_import(keep_both)
    newcomer.window.tabs.overview.add_inspection()
    newcomer.window.tabs.show_analysis(0)
    newcomer.answer()
    verdicts = newcomer.page.outcome.answer.verdicts()
    assert [verdict.status.value for verdict in verdicts.values()] == ["spent", "ok", "ok"]


def test_lives_that_ran_out_since_an_old_survey_are_pointed_out(newcomer, tmp_path):
    path = tmp_path / "old.csv"
    path.write_text("CML;t-min, mm;15.06.2001;20.06.2005\nP1;6;9;8\nP2;6;9;8,2")
    open_table(newcomer, path)
    assert newcomer.page.outcome.verdict.status is Status.OK
    summary = newcomer.window.tabs.overview.summary
    newcomer.window.tabs.setCurrentIndex(0)
    newcomer.wait(lambda: summary.shown and summary.cards[-1].isVisible())
    newcomer.click_text("Judge from today", summary)
    newcomer.wait(lambda: summary.shown and summary.shown.counts[Action.ACT] == 2)


def test_no_export_holds_a_result_of_older_inputs(log, tmp_path):
    panel, summary = log.page.result, log.window.tabs.overview.summary
    assert 9.0 in [row[2] for row in panel.listings[0].rows]
    add_inspection(log, sheet(tmp_path / "2026.csv", NEXT_YEAR))
    assert (panel.listings, panel.chart) == ([], None)
    assert log.window.tabs.in_view is summary
    assert 7.4 in [row[2] for row in summary.listings[1].rows]


def test_a_table_is_mapped_again_and_an_inspection_taken_out(log, tmp_path):
    add_inspection(log, sheet(tmp_path / "2026.csv", NEXT_YEAR))
    summary, session = log.window.tabs.overview.summary, log.window.session
    summary.parts.setCurrentWidget(summary.register)
    assert [text[:4] for text in summary.register.grid.cells.names[-2:]] == ["2024", "2026"]
    log.click(summary.register.remove_button)
    assert "added" not in session.project["tables"]["Line 14"]
    log.will_import(lambda dialog: dialog.view.picked.emit([2], "unused"))
    log.click(summary.register.roles_button)
    assert "initial" not in session.analyses[0]["parameters"][0]


def test_the_piping_log_reaches_a_report_and_takes_its_next_survey(newcomer, shared, tmp_path):
    def sound(dialog):
        newcomer.click(dialog.questions.buttons[0])

    for name in ("piping_log.xlsx", "piping_next_survey.xlsx"):
        newcomer.window.tabs.setCurrentIndex(0)
        newcomer.will_import(sound)
        newcomer.window.import_table(shared / "jobs" / name)
    summary = newcomer.window.tabs.overview.summary
    newcomer.wait(lambda: summary.shown)
    assert sum(summary.shown.counts.values()) == 121
    pages = " ".join(report(newcomer, tmp_path / "piping.pdf"))
    for words in ("CDU-103 / 12", "piping_log.xlsx", "piping_next_survey.xlsx"):
        assert words in pages


def test_the_overview_leads_with_the_action_list_and_exports_it(log, tmp_path):
    summary = log.window.tabs.overview.summary
    log.window.tabs.setCurrentIndex(0)
    log.wait(lambda: summary.shown)
    assert summary.action_list.isVisible()
    assert [row[1] for row in summary.action_list.listing.rows][:2] == ["P5", "P3"]
    log.will_pick(tmp_path / "plan.xlsx")
    log.click(summary.planner_button)
    log.wait((tmp_path / "plan.xlsx").exists)
    head, first, *_rest = openpyxl.load_workbook(tmp_path / "plan.xlsx").active.values
    assert (head[0], first[0], first[2]) == ("Action", "Repair or derate", "P5")


def test_a_saved_project_says_where_its_headlines_now_differ(log, launch, tmp_path):
    path = tmp_path / "p.resurs"
    log.will_pick(path)
    log.press("Ctrl+S")
    log.wait(path.exists)
    project = json.loads(path.read_bytes())
    assert project["saved"]["headlines"][0]["status"] == "spent"
    project["saved"] = {"version": "0.9", "headlines": [{"status": "ok", "remaining": 9}]}
    (tmp_path / "old.resurs").write_text(json.dumps(project))
    user = launch(tmp_path / "old.resurs", tab=0)
    summary = user.window.tabs.overview.summary
    user.wait(lambda: summary.shown)
    texts = " ".join(own.text() for card in summary.cards for own in card.findChildren(QLabel))
    assert "When version 0.9 saved this project" in texts
