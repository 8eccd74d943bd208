"""The preview, driven as a user drives it."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QDialog, QLabel

from resurs_app.gui.importing.dialog import ImportDialog
from resurs_app.project.computing import run_analysis
from resurs_app.project.intake import Intake, destinations
from resurs_app.project.storage import new_project

LOG = "CML;Nominal;T-min;2016;2020;2024|A;10;6;9,6;9,2;8,8|B;10;6;9;8,2;7"


@pytest.fixture
def opened(qtbot):
    def opened(source, project=None):
        project = project or new_project()
        source = source.replace("|", "\n") if isinstance(source, str) else source
        dialog = ImportDialog(None, Intake(project, source), destinations(project))
        qtbot.addWidget(dialog)
        dialog.show()
        dialog.settle = lambda: qtbot.waitUntil(lambda: not dialog.busy, timeout=20_000)
        dialog.settle()
        return dialog

    return opened


def choose(dialog, box, text):
    """By the keyboard, from the open list."""
    box.showPopup()
    box.view().setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(box.view(), Qt.Key.Key_Return)
    dialog.settle()


def answer(dialog, words):
    chosen = next(button for button in dialog.questions.buttons if words in button.text())
    QTest.mouseClick(chosen, Qt.MouseButton.LeftButton)
    dialog.settle()


def click_cell(dialog, row, column):
    place = dialog.view.visualRect(dialog.view.sheet.index(row, column)).center()
    QTest.mouseClick(dialog.view.viewport(), Qt.MouseButton.LeftButton, pos=place)


def imported(dialog):
    QTest.mouseClick(dialog.ok_button, Qt.MouseButton.LeftButton)
    assert dialog.result() == QDialog.DialogCode.Accepted
    return dialog.intake.applied()


def statuses(project):
    outcome = run_analysis(project, project["analyses"][0], None)
    return {name: verdict.status.value for name, verdict in outcome.answer.verdicts().items()}


def test_the_sheet_is_shown_with_its_roles_and_read_back(opened, tmp_path):
    path = tmp_path / "замеры.csv"
    text = (
        "Сосуд В-1\nТочка;Отбраковочная, мм;Дата;Толщина, мм\n1;6;31.05.2018;8,4\n1;6;31.05.2022;8"
    )
    path.write_bytes(text.encode("cp1251"))
    dialog = opened(path)
    assert dialog.settings.boxes["separator"].currentText() == "Semicolon (found)"
    pickers = [dialog.view.header.picker(column) for column in range(4)]
    assert [box.currentText() for box in pickers] == [
        "Name",
        "Lower limit",
        "Date or age",
        "Reading",
    ]
    assert all(box.isVisible() for box in pickers)
    assert dialog.view.sheet.index(0, 3).data() == "8,4"
    assert "Inspections: 2" in dialog.read_back.text()
    assert "with 8 against 6" in dialog.read_back.text()
    project = imported(dialog)
    assert (project["title"], project["analyses"][0]["method"]) == ("Сосуд В-1", "trend")


def test_a_picker_corrects_a_role_and_the_read_back_follows(opened):
    dialog = opened(LOG.replace("T-min", "Zork"))
    assert not dialog.ok_button.isEnabled()
    choose(dialog, dialog.view.header.picker(2), "Lower limit")
    assert "lower limit: “Zork”" in dialog.read_back.text()
    assert imported(dialog)["analyses"][0]["parameters"][0]["lower_limit"] == "Zork"


def test_a_row_gets_another_role_and_a_column_another_unit(opened):
    dialog = opened("CML;T-min, mm;2016;2024|A;6;9,6;8,8|B;6;9;5|C;6;9,2;8,1")
    click_cell(dialog, 1, 0)
    choose(dialog, dialog.details.row_role, "Not used")
    assert "Elements: 2" in dialog.read_back.text()
    click_cell(dialog, 0, 1)
    line = dialog.details.lines["unit"]
    line.setFocus()
    line.selectAll()
    QTest.keyClicks(line, "cm")
    QTest.keyClick(line, Qt.Key.Key_Return)
    dialog.settle()
    assert dialog.isVisible()
    assert dialog.intake.state.in_view["roles"][1]["unit"] == "cm"


def test_all_questions_come_together_and_say_what_hangs_on_them(opened):
    dialog = opened("CML;T-min;2016;2024;Zork;Remarks|A;6;9,6;8,8;5,5;|B;6;9;-;;seeping|C;6;9;8;;")
    texts = [question.text for question in dialog.questions.asked]
    assert len(texts) == 2
    assert "it would put A past its limit" in texts[0]
    dialog.accept()
    assert dialog.isVisible()
    answer(dialog, "More readings")
    answer(dialog, "it has failed")
    assert statuses(imported(dialog)) == {"A": "spent", "B": "spent", "C": "ok"}


def test_each_ambiguity_of_the_file_must_be_answered(opened):
    dialog = opened("time\tvalue|03/04/2020\t1,250|05/06/2021\t1,240")
    assert not dialog.ok_button.isEnabled()
    for words in ("2020-03-04", "1250"):
        answer(dialog, words)
    (table,) = imported(dialog)["tables"].values()
    assert table["rows"][0] == ["2020-03-04", 1250]


def test_one_column_or_two_is_asked(opened):
    dialog = opened("8,4|8,6")
    assert "--" not in dialog.questions.asked[0].text
    answer(dialog, "One column")
    (table,) = imported(dialog)["tables"].values()
    assert len(table["columns"]) == 1


def test_all_sheets_are_read_unless_one_is_chosen(opened, tmp_path):
    book = openpyxl.Workbook()
    for sheet, name in ((book.active, "A"), (book.create_sheet("June"), "B")):
        sheet.append(["CML", "T-min", "2016", "2024"])
        sheet.append([name, 6, 9, 8])
    book.save(tmp_path / "a.xlsx")
    dialog = opened(tmp_path / "a.xlsx")
    assert "Elements: 2" in dialog.read_back.text()
    dialog.reading.click()
    choose(dialog, dialog.settings.boxes["sheet"], "June")
    assert list(statuses(imported(dialog))) == ["B"]


def test_a_ledger_is_not_offered_as_an_inspection_of_a_log(opened):
    project = imported(opened(LOG))
    assert "new inspection" in opened("CML;2026|A;8,5|B;6,5", project).destinations.currentText()
    ledger = opened("Year;Cost|2020;100|2021;120|2022;150", project)
    assert ledger.destinations.currentText() == "Cost-based life"


def test_an_unreadable_file_says_why_in_plain_text_within_a_small_screen(opened, tmp_path):
    dialog = opened(tmp_path / "<b>absent.csv")
    assert "cannot be read" in dialog.problem.text()
    assert not dialog.ok_button.isEnabled()
    marked = [label for label in dialog.findChildren(QLabel) if "<b>" in label.text()]
    assert {label.textFormat() for label in marked} == {Qt.TextFormat.PlainText}
    assert dialog.minimumSizeHint().width() <= 1200
    assert dialog.minimumSizeHint().height() <= 640


def test_one_answer_serves_for_many_columns(newcomer, tmp_path):
    rows = "A;6;9.5;9;5.5;5.4;5.9\nB;6;9.5;9.2;8.1;8.7;8.3"
    (tmp_path / "s.csv").write_text(f"Point;T-min;2020;2025;Eins;Zwei;Drei\n{rows}")

    def respond(dialog):
        QTest.keyClick(dialog.questions.findChild(QCheckBox), Qt.Key.Key_Space)
        other = next(own for own in dialog.questions.buttons if own.text() == "Something else")
        QTest.mouseClick(other, Qt.MouseButton.LeftButton)

    newcomer.will_import(respond)
    newcomer.drop(tmp_path / "s.csv")
    newcomer.wait(lambda: newcomer.window.session.analyses)
    assert [*newcomer.entry["data"]["meanings"].values()] == ["other"] * 3
