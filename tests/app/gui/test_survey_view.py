"""The room that a survey's answer has: folded inputs, groups, the list to check, and the map."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog

from tests.app.gui.user import plain

HEAD = "Circuit;CML;T-min, in;15.06.2016;15.06.2020;15.06.2024"


def wall(circuit, point, year):
    fast = 0.020 if (circuit, point) == ("B", 3) else 0.002 + point / 10_000
    return f"{0.32 - fast * (year - 2016):.3f}".replace(".", ",")


@pytest.fixture
def log(newcomer, tmp_path):
    """Three circuits of six points. B / 3 is spent, and C / 6 has no limit."""
    rows = [
        [
            c,
            str(p),
            "" if (c, p) == ("C", 6) else "0,2",
            *(wall(c, p, y) for y in (2016, 2020, 2024)),
        ]
        for c in "ABC"
        for p in range(1, 7)
    ]
    (tmp_path / "log.csv").write_text("\n".join([HEAD, *map(";".join, rows)]))
    newcomer.window.resize(1366, 730)
    newcomer.will_import()
    newcomer.drop(tmp_path / "log.csv")
    newcomer.wait(lambda: newcomer.window.session.analyses)
    newcomer.answer()
    return newcomer


def shown(table, column):
    model = table.model()
    return [plain(model.index(row, column).data()) for row in range(model.rowCount())]


def test_complete_inputs_fold_away_and_leave_table_and_chart_in_view(log):
    result = log.page.result
    assert not log.page.form.isVisible()
    for widget in (result.survey.elements, result.chart_view.canvas):
        assert widget.visibleRegion().boundingRect() == widget.rect()
    log.press("F3")
    log.wait(log.page.form.isVisible)
    log.fill("gamma", "95")
    log.answer()
    assert log.page.form.isVisible()


def test_groups_show_their_gravest_action_and_numbers_their_gauges_digits(log):
    table = log.page.result.survey.elements
    assert shown(table, 1) == ["▸ B (6)", "B / 3", "▸ C (6)", "C / 6", "▸ A (6)"]
    assert shown(table, 0)[::2] == ["✖ Repair or derate", "? Measure or check", "✔ Fit for service"]
    assert (shown(table, 2)[1], shown(table, 4)[1]) == ("0.160", "0.200")
    log.click_cell(table, 4, 1)
    assert len(shown(table, 1)) == 11


def test_a_click_on_the_map_chooses_its_element(log):
    result = log.page.result
    log.click_tab(result.survey, 2)
    canvas = result.survey.map.canvas
    assert (canvas.map.rows, len(canvas.map.columns)) == (["A", "B", "C"], 6)
    assert [place for place, cell in canvas.map.cells.items() if cell.shade.sign == "✖"] == [(1, 2)]
    at = canvas.cell_box(0, 4).center().toPoint()
    QTest.mouseClick(canvas, Qt.MouseButton.LeftButton, pos=at)
    log.wait(lambda: result.element_headline.sentence.text().startswith("A / 5"))
    QTest.keyClick(canvas, Qt.Key.Key_Down)
    log.wait(lambda: result.element_headline.sentence.text().startswith("B / 5"))


def test_a_blank_limit_is_typed_in_the_list_to_check(log):
    def respond(_dialog):
        log.type("0,31\n")

    survey = log.page.result.survey
    log.click_tab(survey, 1)
    log.expect(QInputDialog, respond)
    log.click_text("Type it…", survey.work)
    log.answer()
    assert log.page.outcome.verdicts()["C / 6"].status == "spent"


def test_the_report_states_its_basis_and_has_the_map(log, tmp_path):
    text = log.export_pdf(tmp_path / "log.pdf", title="Crude unit")
    conclusion, rest = text.split("Signature")
    for words in ("Crude unit", "γ = 90 %", "from the column “T-min, in”", "no value for this"):
        assert words in conclusion
    assert "Thickness, in ✖ Repair or derate ? Measure or check" in rest


@pytest.mark.parametrize(
    "job", ["Concrete survey", "Thickness log", "Chloride cores", "Fleet of machines"]
)
def test_a_job_opens_a_grid_to_type_into_and_no_error(newcomer, job):
    newcomer.click(newcomer.window.tabs.overview.start.starters[job])
    newcomer.answer()
    assert newcomer.page.form.tables()[0].grid.hasFocus()
    assert all(error.is_prompt for error in newcomer.page.outcome.errors)


def test_concrete_is_typed_from_a_notebook_and_weak_concrete_fails(newcomer):
    user = newcomer
    user.click(user.window.tabs.overview.start.starters["Concrete survey"])
    user.type("K1\t10\t30\t31\n\t12\t24\t25\nK2\t9\t30\t24,5\n\t8\t32\t33\n")
    user.fill("commissioned", "06/01/2004")
    user.fill_grid("checks", "25\n", column=2)
    assert "Which day" in user.answer()
    user.click_text("Day 1 of month 6, 2004")
    assert user.entry["commissioned"] == "2004-06-01"
    user.fill("commissioned", "")
    user.fill("age", "20")
    assert "K2, with Strength at 24.5 MPa against a limit of 25.0 MPa" in user.answer()
    # Carbonation goes as the root of time: 20 · (24 / 12)² − 20.
    assert user.page.outcome.verdicts()["K1"].remaining == pytest.approx(60)
