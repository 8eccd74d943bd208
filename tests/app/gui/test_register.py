"""The main job: a thickness log from its sheet to its verdicts, shared between the tabs."""

import pytest
from PySide6.QtWidgets import QInputDialog

from resurs_app.project.storage import read_project
from tests.app.gui.user import plain

SHEET = """Thickness log;;;
Plant 2;;;

Line;CML;Year built;Nominal, mm;t-min, mm;2008;2012;2020;2024
L1;1;2000;10;6;9,6;9,4;9,0;8,8
;2;2000;10;6;8,7;8,0;6,6;5,9
L2;1;2000;10;6;9,2;8,8;8,0;7,6
"""


@pytest.fixture
def log(newcomer, tmp_path):
    user = newcomer
    (tmp_path / "Log.csv").write_text(SHEET)
    user.will_import()
    user.drop(tmp_path / "Log.csv")
    user.wait(lambda: user.window.session.analyses)
    user.answer()
    return user


def statuses(user):
    user.answer()
    return [(row.name, row.verdict.status) for row in user.page.outcome.answer.rows]


def test_a_dropped_log_needs_no_typing(log, tmp_path):
    assert log.page.method.key == "trend"
    assert log.entry["parameters"] == [
        {"name": "Thickness", "unit": "mm", "initial": "Nominal, mm", "lower_limit": "t-min, mm"}
    ]
    assert statuses(log) == [("L1 / 2", "spent"), ("L2 / 1", "ok"), ("L1 / 1", "ok")]
    assert (
        plain(log.page.result.headline.status.text())
        == "✖ Repair or derate · Past its limit · as of 2024-01-01"
    )
    assert log.page.result.survey.elements.model().index(1, 1).data().strip() == "L1 / 2"
    assert log.answer() in log.export_pdf(tmp_path / "log.pdf")


def test_another_tab_takes_the_table_and_follows_its_edits_and_their_undoing(log, tmp_path):
    log.press("Ctrl+1")
    log.click_text("Use the table “Log”")
    assert statuses(log)[0] == ("L1 / 2", "spent")
    assert log.page.outcome.record()["elements"][1]["safe_life"] == pytest.approx(16)
    log.fill_grid("data", "6,2\n", row=1, column=8)
    assert statuses(log)[0] == ("L1 / 2", "ok")
    log.press("Ctrl+2")
    assert statuses(log)[0][1] != "spent"
    log.press("Ctrl+Z")
    assert statuses(log)[0] == ("L1 / 2", "spent")
    log.press("Ctrl+2")
    assert statuses(log)[0] == ("L1 / 2", "spent")

    log.expect(QInputDialog, lambda dialog: log.type("Walls\n"))
    log.choose(log.editor("data").grid.menu, "Rename the table…")
    log.will_pick(tmp_path / "p.resurs")
    log.press("Ctrl+S")
    project = read_project(tmp_path / "p.resurs")
    assert list(project["tables"]) == ["Walls"]
    assert [entry["data"] for entry in project["analyses"]] == [{"table": "Walls"}] * 2


def test_the_whole_report_is_not_stale_after_an_edit_on_another_tab(log):
    trend = log.page.bar.stored
    log.press("Ctrl+1")
    log.click_text("Use the table “Log”")
    assert log.window.session.outcome_of(trend) is not None
    log.fill_grid("data", "6,2\n", row=1, column=8)
    assert log.window.session.outcome_of(trend) is None


def test_importing_beside_a_shared_table_leaves_it_alone(log, tmp_path):
    log.press("Ctrl+1")
    log.click_text("Use the table “Log”")
    (tmp_path / "Other.csv").write_text(SHEET.replace("5,9", "6,3"))
    log.will_pick(tmp_path / "Other.csv")
    log.will_import()
    log.click(log.editor("data").import_button)
    tables = log.window.session.project["tables"]
    assert [table["rows"][1][-1] for table in tables.values()] == ["5,9", "6,3"]


def test_a_parameter_known_to_another_tab_needs_only_its_name(concrete):
    concrete.press("Ctrl+2")
    concrete.fill_grid("parameters", "W\n")
    assert concrete.entry["parameters"] == [{"name": "W", "unit": "%", "upper_limit": 7}]


def test_a_question_takes_one_click_and_is_not_asked_again(log):
    log.fill_grid("data", "-999\n", row=0, column=8)
    assert "“-999”" in log.answer()
    log.click_text("It is a missing value")
    assert len(statuses(log)) == 3
    log.fill_grid("data", "-999\n", row=2, column=8)
    assert len(statuses(log)) == 3


def test_a_typed_comma_is_asked_about_and_the_field_shows_what_was_understood(concrete):
    concrete.fill("age", "12,000")
    assert "a fraction or a whole number" in concrete.answer()
    concrete.click_text("A whole number: 12\xa0000")
    assert concrete.entry["age"] == 12000
    assert concrete.editor("age").control.text() == "12\xa0000"


def test_every_real_bridge_gets_a_verdict_on_two_tabs(newcomer, shared):
    user = newcomer

    def settle(dialog):
        for text in (
            "Something else",
            "Yes, judge it by its readings",
            "Yes, judge them by their readings",
        ):
            user.click_text(text, dialog)
            user.wait(lambda: not dialog.busy)

    user.will_import(settle)
    user.drop(shared / "data" / "files" / "bridges_by_year.csv")
    user.wait(lambda: user.window.session.analyses)
    user.fill_grid("parameters", "60\n", column=2)
    bridges = {" ".join(row[0].split()) for row in user.entry["data"]["rows"] if row[0]}
    assert bridges <= dict(statuses(user)).keys()
    user.press("Ctrl+1")
    user.click_text("Use the table “bridges_by_year”")
    user.fill_grid("parameters", "100\n", column=4)
    assert bridges <= dict(statuses(user)).keys()
    assert len(user.window.session.project["tables"]) == 1
