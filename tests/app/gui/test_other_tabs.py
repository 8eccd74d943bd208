import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollArea

from resurs_app.gui.application import report_unexpected
from resurs_app.gui.dialogs.report import ReportDialog
from resurs_app.language.catalog import LANGUAGES
from resurs_app.methods.registry import METHODS
from resurs_app.project.examples import example_path
from tests.app.gui.user import pdf_text, plain


def block(rows):
    return "".join("\t".join(map(str, row)) + "\r\n" for row in rows)


def test_one_inspection_with_scatter(user):
    user.press("Ctrl+2")
    user.fill("age", "12")
    user.fill_grid("parameters", "wall\tmm\t6\t\t10\n")
    user.fill_grid("data", "8,4\n8,7\n8,5\n8,2\n8,6\n")
    assert user.answer().startswith("At least 14 years with probability 90 %")
    user.fill("gamma", "50")
    assert user.answer() == "At least 14.6 years."
    assert "At least 19.5 years" in plain(user.page.result.headline.remarks.text())


def test_a_correlation_is_typed_once_for_both_cells(user):
    user.press("Ctrl+2")
    user.click(user.page.examples[0])
    user.click(user.page.form.more)
    user.fill_grid("correlation", "-0,6\n", column=1)
    assert user.entry["correlation"] == [[1, -0.6], [-0.6, 1]]
    assert user.answer().startswith("At least")


def test_a_history_typed_with_dates(user, tmp_path):
    user.press("Ctrl+2")
    user.click_text("A history of readings")
    user.fill_grid("parameters", "wall\tmm\t6\n")
    user.fill_grid("data", "01.06.2010\t10\n01.06.2014\t9,5\n01.06.2018\t9,1\n01.06.2022\t8,5\n")
    assert user.answer().startswith("At least")
    assert user.answer() in user.export_pdf(tmp_path / "history.pdf")


def test_a_weibull_fit_is_taken_over_by_the_maintenance_tab(user):
    user.press("Ctrl+2")
    user.click_text("Failures of similar units")
    user.paste("data", block([(3, "F"), (4.5, "F"), (5, "F"), (6.5, "F"), (7, "S"), (7, "S")]))
    assert user.answer().startswith("At least")
    fit = user.page.outcome.record()
    user.press("Ctrl+5")
    user.click(user.page.examples[0])
    user.click(user.editor("subsystems").form.more)
    user.click(user.editor("subsystems").borrow)
    pump = user.entry["subsystems"][0]
    assert user.entry["time_unit"] == "month"
    assert pump["weibull_scale"] == pytest.approx(12 * fit["scale"], rel=1e-4)
    assert pump["weibull_shape"] == pytest.approx(fit["shape"], rel=1e-4)
    assert "Inspect every" in user.answer()


def test_a_unit_of_a_pasted_fleet_is_forecast(user):
    paths = np.random.default_rng(0).normal(1, 0.2, (8, 10)).cumsum(axis=1).round(2)
    user.press("Ctrl+3")
    user.paste("fleet", block((f"U{u}", t, x) for (u, t), x in np.ndenumerate(paths)))
    user.fill("upper_limit", "8")
    user.fill("unit", "U3")
    user.fill("until", "3")
    assert user.answer().startswith("At least 3")


def test_costs_go_from_an_excel_block_to_a_pdf(user, tmp_path):
    quarters = [f"{q} кв. {year}" for year in range(2020, 2024) for q in ("I", "II", "III", "IV")]
    costs = [f"1\xa0{40 * n + 100},00" for n in range(16)]
    user.press("Ctrl+4")
    user.fill("time_unit", "quarters")
    user.will_import()
    user.paste("data", block([("Квартал", "Затраты, руб."), *zip(quarters, costs, strict=True)]))
    user.fill("limit", "2 060")
    assert "9 quarters" in user.answer()
    assert user.answer() in user.export_pdf(tmp_path / "cost.pdf")


def test_a_subsystems_fault_is_marked_at_its_own_field(user):
    user.press("Ctrl+5")
    user.click(user.page.examples[0])
    cards = user.editor("subsystems")
    cards.names.setCurrentRow(1)
    user.fill("income_loss", "130", cards.form)
    cards.names.setCurrentRow(0)
    assert user.answer().startswith("Motor")
    assert cards.form.editors["income_loss"].problem == ""
    user.click(user.page.result.reveal_button)
    assert "130" in cards.form.editors["income_loss"].problem


def test_long_work_shows_progress_can_be_cancelled_and_closes_cleanly(user):
    user.press("Ctrl+5")
    user.click(user.page.examples[0])
    user.page.bar.replace({**user.entry, "subsystems": many(user.entry["subsystems"][0], 100)})
    result = user.page.result
    user.wait(lambda: result.cancel_button.isVisible() and result.progress.value() > 0)
    user.click(result.cancel_button)
    assert "stopped" in result.headline.sentence.text()
    assert not result.chart_view.isVisible()
    user.click(result.retry_button)
    assert user.busy()
    user.will_press("Discard")
    assert user.window.close()
    assert not user.busy()


def many(subsystem, count):
    return [{**subsystem, "name": str(n), "weibull_scale": 50 + n} for n in range(count)]


def test_the_report_holds_the_chosen_analyses_a_logo_and_a_conclusion(concrete, tmp_path):
    concrete.click(concrete.page.examples[1])
    concrete.page.export_button.grab().save(str(tmp_path / "logo.png"))

    def compose(dialog):
        concrete.fill("organisation", "Lab & Co", dialog.details.form)
        concrete.will_pick(tmp_path / "logo.png")
        concrete.click(dialog.logo_button)
        dialog.analyses.setCurrentRow(1)
        QTest.keyClick(dialog.analyses, Qt.Key.Key_Space)
        QTest.keyClicks(dialog.conclusion, "Repair by spring.")
        concrete.will_pick(tmp_path / "all.pdf")
        concrete.fill("place", "Yard\n", dialog.details.form)

    concrete.expect(ReportDialog, compose)
    concrete.press("Ctrl+P")
    text = pdf_text(tmp_path / "all.pdf")
    assert all(words in text for words in ("Lab & Co", "Repair by spring.", "3.8 to 36.5"))
    assert "S-05" not in text
    assert b"/Image" in (tmp_path / "all.pdf").read_bytes()


def test_exporting_onto_a_read_only_file_harms_nothing(concrete, tmp_path):
    path = tmp_path / "signed.pdf"
    path.write_bytes(b"signed")
    path.chmod(0o444)
    concrete.will_report(path)
    concrete.will_press("Yes")
    concrete.will_press("OK")
    concrete.press("Ctrl+R")
    assert "protected" in concrete.messages[-1]
    assert path.read_bytes() == b"signed"


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_example_answers_and_fits_1280_by_720_with_its_help(launch, language):
    user = launch(language=language)
    user.window.resize(1280, 690)
    for key in METHODS:
        page = user.window.tabs.show_method(key)
        for example in page.examples:
            user.click(example)
            user.answer()
            assert page.outcome.answer, page.outcome.errors
            for area in page.findChildren(QScrollArea):
                user.wait(lambda area=area: area.horizontalScrollBar().maximum() == 0)
        user.press("F1")
        assert user.window.help.contents.currentRow() == 1 + list(METHODS).index(key)
        assert len(user.window.help.text.toPlainText()) > 500
        user.window.help.close()
    assert user.window.width() == 1280


def test_changing_the_language_keeps_the_work_and_its_history(concrete):
    concrete.fill("age", "24")
    concrete.window.language_requested.emit("uk")
    concrete.wait(lambda: concrete.window.tabs.tabText(1) != "Interval resource")
    assert "2,9 року" in concrete.answer()
    concrete.press("Ctrl+Z")
    assert "1,4 року" in concrete.answer()


def test_the_chart_follows_a_dark_theme(concrete):
    light = QApplication.palette()
    QApplication.setPalette(QPalette(QColor(40, 40, 40)))
    try:
        QApplication.processEvents()
        corner = concrete.page.result.chart_view.canvas.grab().toImage().pixelColor(1, 1)
    finally:
        QApplication.setPalette(light)
    assert corner.lightness() < 100


def test_the_interval_calculator(user):
    user.press("F9")
    calculator = user.window.calculator
    QTest.keyClicks(calculator.lines, "12*[0.08; 0.23]/([0.31; 0.36]-[0.08; 0.23])")
    user.wait(lambda: plain(calculator.results.toPlainText()).endswith("= [3.42857; 34.5]"))


def test_an_unexpected_error_is_logged_and_reported_with_the_work_kept(concrete, private_home):
    concrete.will_press("OK")
    report_unexpected(KeyError, KeyError("lost"), None)
    concrete.wait(lambda: concrete.messages)
    assert "errors.log" in concrete.messages[0]
    assert "KeyError: 'lost'" in (private_home / "errors.log").read_text()
    assert concrete.entry["age"] == 12


def test_a_plan_is_typed_from_an_empty_form_with_the_cursor_in_sight(user, tmp_path):
    user.press("Ctrl+5")
    cards = user.editor("subsystems")
    user.fill("inspection_cost", "3")
    user.click(cards.add_button)
    user.click(cards.form.more)
    user.fill("half_wear_time", "4", cards.form)
    user.fill("failure_cost", "150", cards.form)
    user.click_cell(cards.form.editors["actions"].grid, 1, 2)
    user.type("60\n80\n")
    grid = cards.form.editors["actions"].grid
    assert user.answer().startswith("Inspect every")
    cursor = grid.visualRect(grid.currentIndex()).center()
    user.wait(lambda: grid.viewport().visibleRegion().contains(cursor))
    assert "Subsystem 1: leave below" in user.export_pdf(tmp_path / "plan.pdf")


def test_liner_records_go_from_a_dropped_file_to_a_plan(user, shared, tmp_path):
    user.press("Ctrl+5")
    user.will_import()
    user.drop(shared / "data" / "field_liners.csv")
    cards = user.editor("subsystems")
    user.wait(lambda: "tables" in user.window.session.project)
    user.fill("inspection_cost", "1")
    user.fill("limit", "4", cards.form)
    user.click_cell(cards.form.editors["actions"].grid, 1, 2)
    user.type("30\n45\n")
    user.fill("failure_cost", "300", cards.form)
    assert "Inspect every" in user.answer()
    assert 1.8 < user.page.outcome.record()["subsystems"][0]["fitted"]["half_wear_time"] < 2.4
    assert "Records: Subsystem 1" in user.export_pdf(tmp_path / "plan.pdf")


def test_a_ledger_of_machines_and_a_price_give_a_ranking(user):
    rows = [
        (name, year, 900 + rise * year)
        for name, rise in (("A", 100), ("B", 400))
        for year in range(1, 7)
    ]
    user.press("Ctrl+4")
    user.will_import()
    user.paste("data", block([("Machine", "Year", "Amount"), *rows]))
    user.fill("replacement_cost", "20000")
    assert "that of B: at least 4" in user.answer()


def test_the_viaduct_says_what_governs_each_beam(launch):
    user = launch(example_path("viaduct"), tab=0)
    summary = user.window.tabs.overview.summary
    user.wait(lambda: summary.shown)
    assert summary.action_list.isVisible()
    summary.parts.setCurrentWidget(summary.governing)
    assert summary.governing.isVisible()
    rows = summary.governing.listing.rows
    governs = {row[1]: row[2].rpartition(":")[0].rpartition(", ")[2] for row in rows}
    assert [governs[beam] for beam in ("B2", "B3", "B4")] == [
        "chloride at the steel",
        "Carbonation",
        "pH",
    ]


def test_pasted_cores_are_ranked(user):
    slices = ("0-10", "10-20", "20-30", "30-40")
    cores = {"K1": (2.1, 0.8, 0.2, 0.05), "K2": (2.4, 1.4, 0.7, 0.3)}
    rows = [(core, *pair) for core, own in cores.items() for pair in zip(slices, own, strict=True)]
    user.press("Ctrl+2")
    user.click_text("Chloride cores")
    user.will_import()
    user.paste("data", block([("Core", "Depth, mm", "Chloride, % of cement"), *rows]))
    user.fill("age", "20")
    user.fill("cover", "50 +- 6")
    assert "The shortest life is that of K2" in user.answer()
    assert user.page.result.survey.elements.listing.columns[2].title.startswith(
        "Chloride at the steel"
    )
