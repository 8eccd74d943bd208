"""A next survey that is laid out or named otherwise than its log."""

from pathlib import Path

import pytest

from resurs_app.analysis.changes import summary
from resurs_app.project.computing import latest_changes
from tests.app.intake import answered, computed, project_of, taken
from tests.app.mapping.sheets import LOG, spent


@pytest.mark.parametrize(
    "sheet",
    ["Point;T1;T2;T3|01.06.2026;9.5;5.5;9.6", "Survey 01.06.2026|No;t 3;t 2|Wall, mm;9.5;5.5"],
)
def test_a_next_survey_may_have_its_points_across_the_top(sheet):
    assert spent(taken(sheet, project_of(taken(LOG)))) == {"T2"}


def test_a_sheet_that_names_the_logs_points_anywhere_is_not_taken_for_another_job():
    intake = taken("Was;Wo;Wie viel|rost;T2;5.5|rost;T3;9", project_of(taken(LOG)))
    assert intake.state.adding


def test_a_recheck_on_a_second_sheet_continues_the_history(book):
    sheets = book(Main="Point;01.06.2026|T1;9.5|T2;9.4|T3;9.6", Again="Point;01.06.2026|T2;7.4")
    verdict = computed(taken(sheets, project_of(taken(LOG)))).verdicts()["T2"]
    assert (verdict.reading.value, verdict.part) == (7.4, "")
    assert verdict.remaining <= 1.4 / 2.1


def test_three_readings_of_a_point_may_continue_its_one():
    sheet = "Point;Date;Reading 1;Reading 2;Reading 3|T2;01.06.2026;9.4;7.4;9.3"
    verdict = computed(answered(taken(sheet, project_of(taken(LOG))), "same")).verdicts()["T2"]
    assert verdict.remaining <= 1.4 / 2.1


def test_points_across_the_top_may_be_respelt():
    log = project_of(taken(LOG.replace("T1", "Shell").replace("T2", "Bottom head")))
    intake = taken("Date;Shell;Bottom hd.|20.07.2026;9.5;5.5", log)
    assert spent(answered(intake, "Bottom head")) == {"Bottom head"}


def test_a_column_of_least_readings_need_not_replace_the_limits():
    log = project_of(taken(LOG.replace("Min allowed, mm", "Min mm")))
    sheet = "Point;Date;Avg;Min|T1;2026-06-18;9.5;9.4|T2;2026-06-18;9.3;5.8|T3;2026-06-18;9.6;9.4"
    verdicts = computed(answered(taken(sheet, log), "reading")).verdicts()
    assert (verdicts["T2"].status, verdicts["T2"].reading.limit) == ("spent", 6)


@pytest.mark.parametrize("name", ["T2 (nochmal)", "re-shoot T2", "# T2 extrados"])
def test_an_old_name_with_a_word_added_is_asked_about(name):
    intake = taken(f"Point;01.06.2026|T1;9.5|T2;9.4|{name};5.5|T3;9.6", project_of(taken(LOG)))
    assert spent(answered(intake, "T2")) == {"T2"}


def test_a_sheet_of_another_kind_that_names_the_logs_points_is_asked_about():
    sheet = "ID;Date;Total;Amount|T1;2026-06-02;10.3;9.7|T2;2026-06-02;6.5;5.8|T3;2026-06-02;10;9.6"
    intake = taken(sheet, project_of(taken(LOG)))
    assert intake.questions[0].code == "known_elements"
    assert answered(intake, "inspection").state.adding
    assert not answered(intake, "other").state.adding


def test_numbers_in_rows_without_a_reading_are_asked_about(book):
    sheets = book(A="Point;Date;Wall|T1;01.06.2026;9.5", B="Point;Date;Bogen|No. 2;01.06.2026;3.8")
    intake = taken(sheets, project_of(taken(LOG)))
    if intake.questions[0].code == "part_left_out":
        intake = answered(intake, "use")
    assert spent(answered(intake, "T2", "reading")) == {"T2"}


def test_a_respelt_name_without_a_reading_is_asked_about():
    later = "Date: 2026-05-20|Point;Wall;Remarks|T1;9.5;|2;;through-wall hole|T3;9.6;"
    intake = answered(answered(taken(later, project_of(taken(LOG))), "T2"), "failed")
    assert (spent(intake), len(computed(intake).verdicts())) == ({"T2"}, 3)


def test_roman_numbers_find_their_courses_and_a_coating_is_not_the_wall():
    head = "Date: 2026-05-20|Point;Coating thickness, mm;Metal thickness, mm"
    intake = taken(f"{head}|I;0.5;9.5|II;0.6;5.9|III;0.5;9.6", project_of(taken(LOG)))
    assert [own.replies[0].value for own in intake.questions[:3]] == ["T1", "T2", "T3"]
    assert spent(answered(intake, "T1", "T2", "T3", "other")) == {"T2"}


def test_a_grids_row_can_be_renamed():
    head = "T-min: 6|Built 2010|Row;" + ";".join(f"Tube {n}" for n in range(1, 11))
    grid = "Date: {}|" + head + "|Upper" + ";9.5" * 10 + "|{}" + ";9.4" * 9 + ";{}"
    log = project_of(taken(grid.format("2022-05-20", "Lower", 9)))
    intake = answered(taken(grid.format("2026-05-20", "Bottom", 5.9), log), "Lower")
    assert spent(intake) == {"Lower / Tube 10"}


def test_names_with_the_same_numbers_take_one_answer():
    log = "|".join(["Point;T-min;2020;2023", *(f"Tube {n};6;9;8.8" for n in range(1, 31))])
    rows = (f"No. {n};{5.9 if n == 17 else 8.6}" for n in range(30, 0, -1))
    intake = taken("|".join(["Date: 2026-05-20|Point;Wall", *rows]), project_of(taken(log)))
    assert spent(answered(intake, "same")) == {"Tube 17"}


def test_a_stricter_limit_in_the_next_survey_draws_no_comfort():
    later = "Date: 2026-05-20|Point;Wall;Min allowed, mm|T1;9.5;9.7|T2;9.4;6|T3;9.6;6"
    found = latest_changes(computed(taken(later, project_of(taken(LOG)))), Path())
    assert "T1" in summary(found)


def test_courses_across_the_top_of_the_next_survey_are_turned():
    log = "Элемент;Отбраковочная, мм;2019;2025|Пояс 1;7,5;9,9;9,6|Пояс 2;6,5;8,9;8,6"
    later = "Дата 03.08.2026|Сторона;I пояс;II пояс|Север;9,5;8,5|Юг;7,2;8,4|Запад;9,4;8,5"
    intake = answered(taken(later, project_of(taken(log))), "Пояс 1", "Пояс 2")
    assert spent(answered(intake, "same") if intake.questions else intake) == {"Пояс 1"}
