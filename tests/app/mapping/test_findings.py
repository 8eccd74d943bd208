"""Findings that stand outside the readings: in words, grades, comments and colours."""

from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import Font, PatternFill

from resurs_app.project.computing import run_analysis
from resurs_app.project.storage import new_project
from tests.app.intake import answered, computed, project_of, taken
from tests.app.mapping.sheets import LOG, spent


@pytest.mark.parametrize(
    ("words", "failed"), [("Item;Befund|T2;Durchrostung", "failed"), ("Brine seeps at T2", "T2")]
)
def test_a_sheet_of_words_is_asked_about(book, words, failed):
    intake = taken(book(Log=LOG, Other=words))
    assert "T2" in intake.questions[0].text
    assert spent(answered(intake, "use", failed)) == {"T2"}
    assert spent(answered(intake, "other")) == set()


def test_a_project_that_names_such_a_file_is_computed_but_not_green(book):
    data = {"path": str(book(Log=LOG, Other="Brine seeps at T2"))}
    entry = {**project_of(taken(LOG))["analyses"][0], "data": data}
    assert run_analysis(new_project(), entry, Path()).verdict.action.value == "measure"


def test_words_in_brackets_after_a_reading_are_a_remark():
    sheet = "Point;Min allowed, mm;2021;2025|A;6;10;7.8 (pit 3.1)|B;6;10;5.9 (язва)|C;6;10;9.5"
    intake = taken(sheet)
    assert "pit 3.1" in intake.questions[0].text
    assert spent(answered(intake, "failed")) == {"A", "B"}


def test_a_remark_may_be_answered_with_a_replacement():
    sheet = "Point;T-min;2018;2021;2024;2026;Notes|A;4;9.5;9.3;9.1;9|B;4;7.5;4.4;9.5;9.3;new spool"
    verdict = computed(answered(taken(sheet), "replaced")).verdicts()["B"]
    assert (verdict.reading.value, verdict.status) == (9.3, "ok")


def test_a_date_and_a_limit_may_share_a_line_and_a_note_may_fail_a_whole_tube():
    title = "Ввод в эксплуатацию 2006|Дата замеров 15.09.2026. Отбраковочная толщина 2,0 мм"
    head = "Номинал: 3,5 мм|Отметка;" + ";".join(f"Труба {n}" for n in range(1, 11))
    rows = "|".join(f"+{level} м" + ";3,2" * 10 for level in (1, 2))
    intake = answered(taken(f"{title}|{head}|{rows}||Примечание: отдулина 5 см"), "Труба 15")
    assert "“Труба 15” is not an element's name" in intake.questions[0].text
    assert spent(answered(intake, "Труба 5")) == {"+1 м / Труба 5", "+2 м / Труба 5"}


@pytest.mark.parametrize(
    ("look", "cells", "asked"),
    [
        ({"fill": PatternFill("solid", fgColor="FFC7CE")}, ["A3", "D3"], True),
        ({"font": Font(color="FF0000")}, ["D3"], True),
        ({"fill": PatternFill("solid", fgColor="DDEBF7")}, ["A3"], False),
        ({"font": Font(color="FF0000")}, ["B2", "B3", "B4"], False),
    ],
)
def test_a_row_that_is_marked_in_red_is_asked_about(tmp_path, look, cells, asked):
    workbook = openpyxl.Workbook()
    for row in (["Point", "T-min", 2020, 2026], *([name, 6, 9, 8.5] for name in "ABC")):
        workbook.active.append(row)
    for cell in cells:
        setattr(workbook.active[cell], *next(iter(look.items())))
    workbook.save(tmp_path / "log.xlsx")
    intake = taken(tmp_path / "log.xlsx")
    assert len(intake.questions) == asked
    assert not asked or spent(answered(intake, "failed")) == {"B"}


@pytest.mark.parametrize(
    ("heading", "usual", "bad"),
    [
        ("Категория состояния", "работоспособное", "ограниченно работоспособное"),
        ("Category", "first", "fourth"),
        ("Condition (1 good - 5 failed)", 1, 5),
    ],
)
def test_a_grade_of_condition_is_never_passed_over(heading, usual, bad):
    rows = f"A;6;9;8.5;{usual}|B;6;9;8.6;{bad}|C;6;9.1;8.4;{usual}"
    asked = taken(f"Point;T-min;2020;2026;{heading}|{rows}").questions
    assert any(str(bad) in own.text for own in asked)


def test_a_numbered_list_of_defects_is_read_as_words(book):
    defects = "No;Place;Defect|1;Reducer T2;Crack in the weld L=40 mm"
    intake = taken(book(Log=LOG, Defects=defects))
    assert "Crack in the weld" in intake.questions[0].text
    intake = answered(intake, "use")
    while intake.questions:
        intake = answered(intake, "T2" if "Crack" in intake.questions[0].text else "harmless")
    assert spent(intake) == {"T2"}


def test_a_comment_in_a_grid_is_about_its_own_cell(tmp_path):
    workbook = openpyxl.Workbook()
    title = [["Date: 15.09.2025"], ["Built 2010"], ["T-min: 3 mm"], ["Nominal: 6 mm"]]
    head = ["Level", *(f"Tube {n}" for n in range(1, 11))]
    for row in (*title, head, *([name, *[5.5] * 10] for name in ("Upper", "Middle", "Lower"))):
        workbook.active.append(row)
    workbook.active["C7"].comment = Comment("Bulged; crack", "")
    workbook.save(tmp_path / "grid.xlsx")
    assert spent(answered(taken(tmp_path / "grid.xlsx"), "failed")) == {"Middle / Tube 2"}
