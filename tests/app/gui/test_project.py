import subprocess
import sys
from pathlib import Path

from PySide6.QtWidgets import QApplication, QInputDialog

from resurs_app.gui.dialogs.details import DetailsDialog
from resurs_app.gui.preferences import recent_files
from resurs_app.project.storage import read_project

KILLED_WHILE_EDITING = """
import time
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from resurs_app.gui.application import start_window
application = QApplication([])
window = start_window(None, "en")
window.tabs.setCurrentIndex(1)
QTest.keyClicks(window.page.form.editors["age"].control, "17,5")
while not window.files.recovery.draft.path.exists():
    application.processEvents()
    time.sleep(0.01)
print("drafted", flush=True)
application.exec()
"""


def test_a_half_filled_form_is_saved_as_it_is_and_reopened(user, tmp_path):
    user.fill("age", "about 12")
    user.fill_grid("parameters", "wall\tmm\t6")
    user.will_pick(tmp_path / "Beam 3.2")
    user.press("Ctrl+S")
    path = tmp_path / "Beam 3.2.resurs"
    saved = read_project(path)["analyses"][0]
    assert saved["parameters"] == [{"name": "wall", "unit": "mm", "lower_limit": 6}]
    assert not user.window.isWindowModified()
    assert recent_files() == [path]
    user.press("Ctrl+N")
    user.press("Ctrl+1")
    assert user.editor("age").control.text() == ""
    user.will_pick(path)
    user.press("Ctrl+O")
    user.press("Ctrl+1")
    assert user.editor("age").control.text() == "about 12"


def test_closing_asks_about_unsaved_work(concrete, tmp_path):
    concrete.will_press("Cancel")
    assert not concrete.window.close()
    concrete.will_press("Save")
    concrete.will_pick(tmp_path / "kept")
    assert concrete.window.close()
    assert read_project(tmp_path / "kept.resurs")["analyses"][0]["age"] == 12


def test_a_failed_save_keeps_the_window_and_the_work(concrete, tmp_path):
    concrete.will_pick(tmp_path / "p")
    concrete.press("Ctrl+S")
    (tmp_path / "p.resurs").chmod(0o444)
    concrete.fill("age", "13")
    concrete.will_press("Save")
    concrete.will_press("OK")
    assert not concrete.window.close()
    assert "protected" in concrete.messages[-1]
    assert concrete.window.isWindowModified()


def test_a_newer_file_is_refused_and_the_open_project_stays(concrete, tmp_path):
    path = tmp_path / "next.resurs"
    path.write_text('{"format": 4, "analyses": []}')
    concrete.will_press("Discard")
    concrete.will_pick(path)
    concrete.will_press("OK")
    concrete.press("Ctrl+O")
    assert "format 4" in concrete.messages[-1]
    assert concrete.entry["age"] == 12


def test_work_is_offered_again_after_the_process_is_killed(launch, private_home):
    with subprocess.Popen(
        [sys.executable, "-c", KILLED_WHILE_EDITING], stdout=subprocess.PIPE
    ) as other:
        assert other.stdout.readline().strip() == b"drafted"
        beside = launch()
        beside.activate()
        QApplication.processEvents()
        assert not beside.window.files.offer_recovery(), "a running program's work is its own"
        beside.window.close()
        other.kill()
    beside.stop_watching()
    user = launch()
    user.will_press("Restore")
    user.wait(lambda: user.entry.get("age") == 17.5)
    assert user.window.isWindowModified()
    user.will_press("Discard")
    user.window.close()
    assert list((private_home / "recovery").iterdir()) == []


def test_analyses_are_added_renamed_deleted_and_all_undone(concrete):
    menu, session = concrete.page.bar.menu, concrete.window.session
    concrete.choose(menu, "Duplicate")
    concrete.expect(QInputDialog, lambda dialog: concrete.type("Beam 2\n"))
    concrete.choose(menu, "Rename…")
    concrete.fill("age", "24")
    assert concrete.answer().startswith("At least 2.9 years")
    assert [entry["age"] for entry in session.analyses] == [12, 24]
    concrete.choose(menu, "Delete")
    assert concrete.answer().startswith("At least 1.4 years")
    concrete.press("Ctrl+4")
    concrete.press("Ctrl+Z")
    assert concrete.entry["name"] == "Beam 2"
    for _ in range(4):
        concrete.press("Ctrl+Z")
    assert session.analyses == []
    assert not concrete.window.isWindowModified()


def test_the_inspection_date_reaches_the_answer_and_is_undone(concrete):
    def enter(dialog):
        concrete.fill("date", "31.05.2024\n", dialog.details.form)

    concrete.expect(DetailsDialog, enter)
    concrete.press("F4")
    concrete.answer()
    assert "2025-11-27" in concrete.page.result.headline.remarks.text()
    concrete.press("Ctrl+Z")
    concrete.answer()
    assert "2025" not in concrete.page.result.headline.remarks.text()


def test_a_table_file_is_saved_inside_the_project(launch, tmp_path):
    (tmp_path / "lab.csv").write_text("wall\n8.5\n")
    path = Path(tmp_path, "p.json")
    path.write_text(
        '{"format": 1, "analyses": [{"method": "interval", "age": 12, "data": "lab.csv",'
        '"parameters": [{"name": "wall", "lower_limit": 6, "initial": 10}]}]}'
    )
    user = launch(path)
    user.wait(lambda: user.window.session.path)
    user.press("Ctrl+1")
    assert user.answer().startswith("At least 20 years")
    user.press("Ctrl+S")
    assert read_project(path)["tables"]["lab"]["rows"] == [[8.5]]
