from unittest.mock import ANY

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QInputDialog


def rows(user):
    return user.entry["data"]["rows"]


def test_enter_returns_to_the_first_column_of_a_new_row(concrete):
    concrete.fill_grid("data", "11,6\t6,5\n12\t5\n")
    assert rows(concrete) == [["11,6", "6,5"], ["12", "5"]]
    assert concrete.editor("data").grid.cells.rowCount() == 3


def test_blocks_paste_copy_clear_and_undo(concrete):
    concrete.paste("data", "11,6\t6,5\r\n12\t\r\n")
    assert rows(concrete) == [["11,6", "6,5"], ["12"]]
    concrete.press("Shift+Down")
    concrete.press("Shift+Right")
    concrete.press("Ctrl+C")
    assert QGuiApplication.clipboard().text() == "11,6\t6,5\n12\t\n"
    concrete.press("Delete")
    assert rows(concrete) == []
    concrete.press("Ctrl+Z")
    assert len(rows(concrete)) == 2
    concrete.press("Ctrl+Z")
    assert "data" not in concrete.entry
    concrete.press("Ctrl+Y")
    assert len(rows(concrete)) == 2


def test_a_block_too_wide_is_refused_whole(concrete):
    concrete.will_press("OK")
    concrete.paste("data", "1\t2\n3\t4\n", column=1)
    assert "data" not in concrete.entry


def test_a_block_with_headings_goes_by_name_through_the_preview(concrete):
    concrete.will_import()
    concrete.paste("data", "W\tpH\n6,5\t11,6\n4,82\t12,32\n")
    assert "3.8 to 36.5" in concrete.answer()


def test_thousands_from_excel_are_asked_about(concrete):
    def refuse(dialog):
        concrete.wait(lambda: not dialog.busy)
        assert not dialog.ok_button.isEnabled()
        dialog.reject()

    concrete.expect(object, refuse)
    concrete.paste("data", "1,250\n2,500\n")
    assert "data" not in concrete.entry


def test_rows_and_columns_can_be_added_and_removed(concrete):
    concrete.paste("data", "1\t2\n3\t4\n")
    menu = concrete.editor("data").grid.menu
    concrete.choose(menu, "Insert row")
    assert rows(concrete) == [[], ["1", "2"], ["3", "4"]]
    concrete.press("Shift+Down")
    concrete.press("Ctrl+-")
    concrete.expect(QInputDialog, lambda dialog: concrete.type("beam\n"))
    concrete.choose(menu, "Add column…")
    concrete.choose(menu, "Delete column")
    assert concrete.entry["data"] == {"columns": ["W", "beam"], "rows": [["4"]], "table": ANY}


@pytest.mark.parametrize("keys", [["Esc"], ["Tab"] * 2])
def test_the_keyboard_can_leave_a_grid(concrete, keys):
    concrete.click_cell(concrete.editor("data").grid, 0, 0)
    for key in keys:
        concrete.press(key)
    assert concrete.editor("data").import_button.hasFocus()


def test_a_result_arriving_does_not_disturb_the_cell_being_typed(concrete):
    concrete.fill_grid("parameters", "x\n5", column=5)
    concrete.answer()
    concrete.type(",5\n")
    assert concrete.entry["parameters"][1]["current"] == 5.5


def test_dates_show_in_the_local_form_and_can_be_retyped_so(launch):
    user = launch(language="ru")
    user.click(user.window.tabs.show_method("trend").examples[0])
    answer = user.answer()
    assert user.editor("data").grid.cells.text(1, 0) == "15.06.2011"
    user.fill_grid("data", "15.6.2011\n", row=1)
    assert rows(user)[1][0] == "15.6.2011"
    assert user.answer() == answer


def test_enter_goes_straight_down_from_a_cell_that_was_jumped_to(concrete):
    concrete.fill_grid("parameters", "pH\t\tx\t")
    concrete.answer()
    concrete.click(concrete.page.result.reveal_button)
    concrete.type("10,5\n")
    cursor = concrete.editor("parameters").grid.currentIndex()
    assert (cursor.row(), cursor.column()) == (1, 2)
