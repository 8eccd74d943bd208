from pathlib import Path

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLabel

from resurs_app.forms import Role
from resurs_app.gui.importing.dialog import ImportDialog
from resurs_app.register.columns import find_column
from resurs_app.stored.loading import load_table

ROLES = [Role("time", "Time"), Role("value", "Reading")]


@pytest.fixture
def opened(qtbot):
    def opened(source, roles=ROLES, existing=None):
        dialog = ImportDialog(None, source, roles, existing)
        qtbot.addWidget(dialog)
        dialog.show()
        assert not dialog.ok_button.isEnabled() or not dialog.busy
        return settled(qtbot, dialog)

    return opened


def settled(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.busy, timeout=20_000)
    return dialog


def imported(dialog):
    dialog.ok_button.click()
    assert dialog.result() == QDialog.DialogCode.Accepted
    return dialog.entry


def test_a_file_is_previewed_matched_and_imported(opened, tmp_path):
    path = tmp_path / "замеры.csv"
    path.write_bytes("Отчёт\nДата;Прим.;Значение, мм\n31.05.2018;x;8,4\n".encode("cp1251"))
    dialog = opened(path)
    assert dialog.settings.boxes["separator"].currentText() == "Semicolon (found)"
    assert dialog.model.index(0, 2).data() == "8.4"
    assert "skipped" in dialog.notes.toPlainText()
    entry = imported(dialog)
    assert entry["columns"] == ["time", "Прим.", "value"]
    assert entry["rows"] == [["2018-05-31", "x", "8,4"]]
    source = load_table(entry, Path(), "data").source
    assert (source.name, source.mapping) == (path.name, {"time": "Дата", "value": "Значение, мм"})


def test_each_ambiguity_must_be_answered(opened, qtbot):
    dialog = opened("time\tvalue\n03/04/2020\t1,250\n")
    for cell, answer in (("03/04/2020", "2020-03-04"), ("1,250", "1250")):
        assert cell in dialog.message.text()
        qtbot.keyClick(dialog, Qt.Key.Key_Return)
        dialog.accept()
        assert dialog.entry is None
        next(button for button in dialog.answer_buttons if answer in button.text()).click()
        settled(qtbot, dialog)
    assert imported(dialog)["rows"] == [["2020-03-04", 1250]]


def test_one_column_or_two_is_asked(opened, qtbot):
    dialog = opened("8,4\n8,6\n")
    assert not dialog.ok_button.isEnabled()
    assert "--" not in dialog.message.text()
    dialog.answer_buttons[0].click()
    assert len(imported(settled(qtbot, dialog))["columns"]) == 1


def test_a_column_plays_one_role_and_choices_outlast_a_new_reading(opened, qtbot):
    dialog = opened("time;depth\n1;2\n")
    dialog.roles.boxes["value"].setCurrentText("time")
    assert dialog.roles.boxes["time"].currentIndex() == 0
    dialog.settings.choose("decimal", "point")
    assert imported(settled(qtbot, dialog))["columns"] == ["value", "depth"]


def test_a_column_left_unmapped_is_kept_but_not_used(opened):
    dialog = opened("Дата;value\n1;2\n")
    dialog.roles.boxes["time"].setCurrentIndex(0)
    table = load_table(imported(dialog), Path(), "data")
    assert (find_column(table, "time"), table.rows()) == (None, [[1, 2]])


@pytest.mark.parametrize(("append", "rows"), [(False, [[4, 3]]), (True, [[1, 2], [3, 4]])])
def test_replace_or_append(opened, append, rows):
    existing = {"columns": ["time", "value"], "rows": [[1, 2]]}
    dialog = opened("value;time\n4;3\n", existing=existing)
    dialog.append_button.setChecked(append)
    assert imported(dialog)["rows"] == rows
    assert existing["rows"] == [[1, 2]]


def test_another_sheet(opened, qtbot, tmp_path):
    book = openpyxl.Workbook()
    for sheet, value in ((book.active, 1), (book.create_sheet("June"), 2)):
        sheet.append(["value"])
        sheet.append([value])
    book.save(tmp_path / "a.xlsx")
    dialog = opened(tmp_path / "a.xlsx")
    dialog.settings.choose("sheet", "June")
    entry = imported(settled(qtbot, dialog))
    assert (entry["rows"], entry["source"]["reading"]) == ([[2]], {"sheet": "June"})


def test_an_unreadable_file_says_why_in_plain_text_within_a_small_screen(opened, tmp_path):
    roles = [Role(f"p{number}", f"<b>p{number}</b>") for number in range(50)]
    dialog = opened(tmp_path / "absent.csv", roles)
    assert "no such file" in dialog.message.text()
    assert not dialog.ok_button.isEnabled()
    marked = [label for label in dialog.findChildren(QLabel) if "<b>" in label.text()]
    assert {label.textFormat() for label in [*marked, dialog.message]} == {Qt.TextFormat.PlainText}
    assert dialog.minimumSizeHint().width() <= 1200
    assert dialog.minimumSizeHint().height() <= 640
