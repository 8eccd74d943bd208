import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QLocale, QPoint, Qt
from PySide6.QtTest import QTest

from tests.app.gui.user import plain

PUBLISHED = "At least 1.4 years, when W may reach its limit; by the state index, 3.8 to 36.5 years."
LAB = "Проба;рН;W, %\n1;11,6;6,5\n2;12,32;4,82\n3;11,95;5,6\n"


@pytest.mark.parametrize(
    ("language", "figures"), [("en", "3.8 to 36.5 years"), ("ru", "3,8–36,5 года")]
)
def test_the_concrete_case_typed_under_a_russian_locale_reaches_the_pdf(
    launch, tmp_path, language, figures
):
    QLocale.setDefault(QLocale("ru_RU"))
    user = launch(language=language)
    user.fill("age", "12\t")
    user.type("pH\t\t10.5\t\t12,4-12,6\t11.6 - 12,32\n")
    user.type("W\t%\t\t7\t2,48..3,31\t4.82-6.5\n")
    answer = user.answer()
    assert figures in answer
    assert answer in user.export_pdf(tmp_path / "report.pdf")


def test_a_lab_csv_is_imported_in_place_of_typed_values_and_undone(concrete, tmp_path):
    path = tmp_path / "лаборатория.csv"
    path.write_text(LAB.replace("6,5", "6,9"), encoding="cp1251")
    concrete.will_pick(path)
    concrete.will_import()
    concrete.click(concrete.editor("data").import_button)
    assert concrete.answer().startswith("At least 0.27 years")
    assert path.name in concrete.export_pdf(tmp_path / "report.pdf")
    concrete.press("Ctrl+Z")
    assert concrete.answer() == PUBLISHED


def test_a_file_dropped_on_an_empty_form_offers_its_columns_as_parameters(user, tmp_path):
    path = tmp_path / "lab.csv"
    path.write_text(LAB, encoding="utf-8")
    user.will_import()
    user.drop(path)
    user.wait(lambda: "data" in user.entry)
    assert user.entry["parameters"] == [
        {"name": "рН", "lower_limit": 11.5},
        {"name": "W", "unit": "%", "upper_limit": 7},
    ]


@pytest.mark.parametrize(
    ("typed", "sentence"),
    [
        ("", "Enter the age in service"),
        ("twelve", "Age in service: “twelve” is not a number"),
        ("NaN", "Age in service: “NaN” is not a number"),
        ("0", "Age in service: It must be above zero"),
        ("14-12", "Age in service: The range runs backwards"),
    ],
)
def test_a_bad_field_gets_a_sentence_and_keeps_its_text(concrete, typed, sentence):
    concrete.fill("age", typed)
    assert not concrete.page.result.current
    assert "At least" not in concrete.page.result.headline.sentence.text()
    assert concrete.answer().startswith(sentence)
    age = concrete.editor("age")
    assert age.control.text() == typed
    assert bool(age.problem) == bool(typed)
    assert not concrete.page.result.chart_view.isVisible()
    concrete.fill("age", "12")
    assert concrete.answer() == PUBLISHED
    assert age.problem == ""


@pytest.mark.parametrize(
    ("cells", "sentence", "marked"),
    [
        ("11.6\nx\n", "W, Now: “x” is not a number", True),
        ("11.6\n7.2\n", "No life is left: W is 7.2 %, past its limit", False),
        ("12.7\n2\n", "The life cannot be estimated", False),
    ],
)
def test_cells_get_a_sentence_too(concrete, cells, sentence, marked):
    concrete.fill_grid("parameters", cells, column=5)
    assert concrete.answer().startswith(sentence)
    cell = concrete.editor("parameters").grid.cells.index(1, 5)
    assert cell.data() == cells.split()[1]
    assert (cell.data(Qt.ItemDataRole.BackgroundRole) is not None) == marked


def test_go_to_the_field_finds_a_bad_reading(concrete):
    concrete.click_cell(concrete.editor("parameters").grid, 1, 5)
    concrete.press("Delete")
    concrete.paste("data", "5\n" * 40 + "5..5\n", column=1)
    assert "Row 41" in concrete.answer()
    concrete.click(concrete.page.result.reveal_button)
    grid = concrete.editor("data").grid
    assert grid.hasFocus()
    assert (grid.currentIndex().row(), grid.currentIndex().column()) == (40, 1)


def test_a_preset_gives_an_editable_limit(user):
    buttons = user.editor("parameters").findChildren(type(user.page.export_button))
    presets = next(filter(None, (own.menu() for own in buttons)))
    for _again in range(2):
        user.choose(presets, "Concrete: pH, at least 11.5")
    assert len(user.entry["parameters"]) == 1
    assert user.entry["parameters"] == [{"name": "pH", "lower_limit": 11.5}]
    user.fill_grid("parameters", "11,8\n", column=2)
    assert user.entry["parameters"][0]["lower_limit"] == 11.8


def test_a_survey_sorts_shows_the_chosen_element_and_exports(user, tmp_path):
    user.click(user.page.examples[1])
    assert "S-05" in user.answer()
    result, header = user.page.result, user.page.result.survey.elements.horizontalHeader()
    assert result.chart.title == "Trajectory"
    QTest.mouseClick(
        header.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(header.sectionPosition(1) + 9, 9)
    )
    user.click_cell(result.survey.elements, 2, 0)
    user.answer()
    assert plain(result.element_headline.sentence.text()).startswith("S-03: At least 35 years")
    assert result.chart.title == "Trajectory"
    assert "= 35" in result.working.toPlainText()
    user.will_pick(tmp_path / "survey")
    user.click_text("Export table…")
    rows = list(load_workbook(tmp_path / "survey.xlsx").active.values)
    assert [row[1] for row in rows[:3]] == ["Element", "S-05", "S-09"]


def test_names_stay_text(concrete, tmp_path):
    name = "<b>$x$ & ґ"
    concrete.fill_grid("parameters", name + "\n", row=1)
    assert name in concrete.answer()
    assert name in concrete.page.result.working.toPlainText()
    concrete.will_pick(tmp_path / "chart.svg")
    concrete.click_text("Save chart…")
    assert "&lt;b&gt;$x$ &amp; ґ" in (tmp_path / "chart.svg").read_text(encoding="utf-8")
