"""Conflicts, drafts and mailed projects, in the real window."""

import json
import stat
import sys
import threading

import pytest
from PySide6.QtCore import QLockFile, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog

from resurs_app.files import fingerprint
from resurs_app.gui import project_files
from resurs_app.gui.recovery import Draft
from resurs_app.gui.session import Origin
from resurs_app.project.storage import read_project, write_project

WALL = {"name": "wall", "lower_limit": 6, "initial": 10}


def project(age, **keys):
    entry = {"method": "interval", "age": age, "parameters": [WALL], **keys}
    return {"format": 2, "analyses": [entry]}


def age_in(path):
    return read_project(path)["analyses"][0]["age"]


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "job" / "pipe.resurs"
    path.parent.mkdir()
    write_project(project(12), path)
    return path


@pytest.fixture
def opened(launch):
    def open_project(path, *presses):
        user = launch(path)
        for text in presses:
            user.will_press(text)
        user.wait(lambda: user.window.session.analyses)
        user.press("Ctrl+1")
        return user

    return open_project


def left_by_a_crash(home, origin=None):
    (home / "recovery").mkdir()
    draft = Draft(home / "recovery" / "left.resurs")
    draft.write(project(17), origin and Origin(origin, fingerprint(origin)))
    return draft


def test_a_file_that_a_colleague_changed_is_not_overwritten_unasked(opened, path):
    user = opened(path)
    user.fill("age", "13")
    write_project(project(30), path)
    user.will_press("Cancel")
    user.press("Ctrl+S")
    assert "has changed" in user.messages[-1]
    assert user.window.isWindowModified()
    user.will_press("Save a copy…")
    user.will_pick(path.with_name("mine"))
    user.press("Ctrl+S")
    assert (age_in(path), age_in(path.with_name("mine.resurs"))) == (30, 13)
    user.fill("age", "14")
    user.press("Ctrl+S")
    assert (age_in(path), age_in(path.with_name("mine.resurs"))) == (30, 14)


def test_an_old_draft_asks_before_it_replaces_newer_work(opened, path, private_home):
    left_by_a_crash(private_home, path)
    write_project(project(30), path)
    user = opened(None, "Restore")
    user.will_press("Save over it")
    user.press("Ctrl+S")
    assert "has changed" in user.messages[-1]
    assert age_in(path) == 17


def test_the_project_asked_for_opens_beside_a_restored_draft(opened, path, private_home):
    left_by_a_crash(private_home)
    user = opened(path, "Restore")
    user.wait(lambda: user.window.beside and user.window.beside.session.path == path)
    assert user.entry["age"] == 17
    assert user.window.beside.close()


def test_a_slow_save_cannot_be_left_by_escape(opened, path, monkeypatch):
    user, tried, still_there = opened(path), threading.Event(), []
    user.fill("age", "13")

    def slowly(*arguments):
        tried.wait(30)
        return write_project(*arguments)

    def try_to_leave():
        if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
            watch.stop()
            QTest.keyClick(dialog, Qt.Key.Key_Escape)
            dialog.close()
            still_there.append(QApplication.activeModalWidget() is dialog)
            tried.set()

    monkeypatch.setattr(project_files, "write_project", slowly)
    watch = QTimer(interval=20, timeout=try_to_leave)
    watch.start()
    user.press("Ctrl+S")
    assert still_there == [True]
    user.press("Ctrl+N")
    assert (user.window.session.path, age_in(path)) == (None, 13)


def test_a_draft_with_an_empty_lock_is_offered(opened, private_home):
    left_by_a_crash(private_home).path.with_suffix(".lock").touch()
    assert opened(None, "Restore").entry["age"] == 17


def test_a_draft_is_offered_while_the_disk_has_no_room_for_a_lock(
    opened, private_home, monkeypatch
):
    left_by_a_crash(private_home)
    monkeypatch.setattr(QLockFile, "tryLock", lambda *_: False)
    monkeypatch.setattr(QLockFile, "error", lambda _: QLockFile.LockError.UnknownError)
    assert opened(None, "Restore").entry["age"] == 17


@pytest.mark.parametrize("grid", ["parameters", "data"])
def test_the_private_draft_holds_an_open_cell_and_escape_still_drops_it(opened, path, grid):
    write_project(project(12, data={"columns": ["wall"], "rows": [[8]]}), path)
    user = opened(path)
    draft, before = user.window.files.recovery.draft.path, json.dumps(user.window.session.project)
    user.fill_grid(grid, "half typed")
    user.wait(lambda: draft.exists() and "half typed" in draft.read_text(encoding="utf-8"))
    assert QApplication.focusWidget().text() == "half typed"
    if sys.platform != "win32":
        assert stat.S_IMODE(draft.stat().st_mode) == 0o600
    user.press("Escape")
    user.wait(lambda: not draft.exists())
    assert json.dumps(user.window.session.project) == before
    user.fill("age", "13")
    assert "half typed" not in json.dumps(user.window.session.project)


@pytest.mark.parametrize(("press", "read"), [("Open without them", False), ("Read them", True)])
def test_a_file_outside_the_folder_is_read_only_if_allowed(opened, path, press, read):
    (path.parent.parent / "private.csv").write_text("wall\n8.125\n")
    write_project(project(12, data="../private.csv"), path)
    user = opened(path, press)
    assert "../private.csv" in user.messages[-1]
    user.fill("age", "13")
    user.wait(lambda: not user.busy())
    user.press("Ctrl+S")
    assert ("8.125" in path.read_text(encoding="utf-8")) == read


@pytest.mark.parametrize("name", ["//share.invalid/lab/a.csv", r"\\share.invalid\lab\a.csv"])
def test_a_network_path_is_not_even_looked_at(opened, path, monkeypatch, name):
    write_project(project(12, data=name), path)
    touched = []

    def guarded(call):
        def instead(target, *more, **options):
            if "share.invalid" in str(target):
                touched.append(target)
                raise FileNotFoundError(target)
            return call(target, *more, **options)

        return instead

    for module, call in (("os", "stat"), ("os", "lstat"), ("io", "open")):
        monkeypatch.setattr(f"{module}.{call}", guarded(getattr(sys.modules[module], call)))
    user = opened(path, "Open without them")
    user.wait(lambda: "was not read" in user.page.result.headline.sentence.text())
    user.press("Ctrl+S")
    assert touched == []


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege there")
def test_a_link_that_leads_out_of_the_folder_is_asked_about(opened, path):
    (path.parent / "lab").symlink_to(path.parent.parent)
    write_project(project(12, data="lab/private.csv"), path)
    assert "lab/private.csv" in opened(path, "Open without them").messages[-1]
