"""Sheets that hold their quantities, limits or points in another place than the usual one."""

from pathlib import Path

import openpyxl
import pytest

from resurs_app.analysis.verdict_texts import why
from resurs_app.project.computing import run_analysis
from resurs_app.project.editing import with_values
from resurs_app.project.named_tables import with_named_tables
from resurs_app.tables.reader import read_file
from tests.app.intake import answered, computed, project_of, roles, taken
from tests.app.mapping.sheets import LOG, spent


def test_a_stricter_limit_on_a_sheet_of_its_own_is_not_passed_over(book):
    intake = taken(book(Log=LOG, Limits="Point;Retire at, mm|T1;9.6|T2;6|T3;6"))
    verdicts = computed(answered(intake, "use")).verdicts()
    assert [name for name, own in verdicts.items() if own.status != "ok"] == ["T1"]


def test_a_column_of_a_few_rechecks_does_not_displace_the_readings():
    rows = "A;2018;10;6;|A;2024;9.6;6;|B;2018;9;6;|B;2024;8.6;6;5.6"
    intake = taken(f"Point;Year;Wall, mm;Min allowed, mm;Second reading, mm|{rows}")
    assert roles(intake)["Wall, mm"] == "reading"
    assert spent(answered(intake, "reading")) == {"B"}


def test_angles_name_spots():
    rows = "T1;6;2021;10;9.8;9.6;9.9|T1;6;2025;9;9.2;9.1;5.6"
    assert spent(taken(f"Point;Min allowed, mm;Year;0°;90°;180°;270°|{rows}")) == {"T1"}


@pytest.mark.parametrize(
    "sheet",
    [
        "Unit;Was;Limit;2021;2025|P1;Wall, mm;6;10;9.6|P1;Runout, µm;50;10;60"
        "|P2;Wall, mm;6;10;9.7|P2;Runout, µm;50;10;15",
        "Pump;Year;Was;Value;Limit|P1;2021;Noise;2;4.5|P1;2021;Gap;0.2;0.5|P1;2023;Noise;4.8;4.5"
        "|P1;2023;Gap;0.25;0.5|P2;2021;Noise;2;4.5|P2;2021;Gap;0.2;0.5|P2;2023;Noise;2.2;4.5"
        "|P2;2023;Gap;0.25;0.5",
    ],
)
def test_quantities_in_rows_are_read_each_by_itself(sheet):
    assert spent(answered(taken(sheet), "use")) == {"P1"}


@pytest.mark.parametrize(
    ("first", "then", "name"),
    [
        (LOG, "Point;01.06.2026|T1;9.5|T2;9.4|T3;9.6|T4;5.5", "T4"),
        ("Line;Point;Min allowed;2021;2025|A;1;6;10;9|A;2;;10;5.5|B;1;4;8;7|B;2;;8;5", "", "A / 2"),
    ],
)
def test_a_blank_limit_is_offered_that_of_its_neighbours(first, then, name):
    project = project_of(taken(first))
    project = project_of(taken(then, project)) if then else project
    entry = with_named_tables(project, project["analyses"][0])
    outcome = run_analysis(project, entry, Path())
    assert outcome.verdicts()[name].status == "unknown"
    reply = outcome.warnings[0].replies[1]
    assert reply.label.startswith("Use 6, as ")
    verdicts = run_analysis(project, with_values(entry, reply.edits), Path()).verdicts()
    assert [own for own, verdict in verdicts.items() if verdict.status == "spent"] == [name]


@pytest.mark.parametrize(
    ("sheet", "meant"),
    [
        (
            "Rope;Nominal dia, mm;Allowed Abnahme, %;2025;2026|A;24;7;23.9;23.8|B;24;7;23;21.8",
            "lost",
        ),
        ("Frame;Original, mm;Max dim. %;2025;2026|A;12;20;11.5;11.4|B;12;20;11.2;8.8", "lost"),
        ("Hook;Original, mm;Limit, %;2025;2026|A;2;5;2;2.01|B;2;5;2.05;2.11", "gained"),
    ],
)
def test_a_limit_in_per_cent_may_count_from_the_value_when_new(sheet, meant):
    assert spent(answered(taken(sheet), f"{meant}_share")) == {"B"}


@pytest.mark.parametrize(
    "sheet",
    [
        "Plate;Original, mm;Max allow. dim. mm;2021;2025|A;14;2.8;13.6;13.4|B;14;2.8;13;10.9",
        "Bore;Nominal, mm;Max allowed wear, mm;2021;2025|A;320;1.6;320.2;320.3|B;320;1.6;321;321.7",
        "Chain;Nominal, mm;Max allowed wear, %;2021;2025|A;231;3;231.2;231.8|B;231;3;233;238.6",
        "Bearing;Max clearance mm;2021;2025|A;0.4;0.15;0.17|B;0.4;0.3;0.45",
    ],
)
def test_the_wear_allowed_runs_the_way_that_the_readings_go(sheet):
    assert spent(taken(sheet)) == {"B"}


def test_rows_with_names_of_their_own_are_not_one_history_unasked():
    rows = "T1;2026-05-02;4;8|T2;2026-05-02;4;7.9|T3;2026-05-03;4;3.9|T4;2026-05-03;4;7.8"
    assert (
        taken(f"Site;Date;Min allowed, mm;Wall, mm|{rows}").questions[0].code == "groups_in_doubt"
    )


def test_readings_of_the_size_of_years_do_not_hide_a_header_of_dates():
    rows = "A;100;2100;2050;2000|B;100;1800;700;85"
    assert spent(taken(f"Motor;Min allowed;2023-04-01;2024-04-03;2025-04-02|{rows}")) == {"B"}


def test_months_with_two_digit_years_may_head_surveys():
    sheet = "Hoist;Max allowed, mm;Jun-24;Jun-25|A;238;231.2;231.5|B;238;236;238.6"
    assert spent(answered(taken(sheet), "mon-yy")) == {"B"}


def test_a_content_in_per_cent_is_no_time_that_would_hide_the_titles_date():
    rows = "К1;0-10;0,9|К1;10-20;0,5|К1;20-30;0,2"
    intake = taken(f"Протокол від 12.10.2026|Керн;Глибина, мм;Хлориди, % від маси цементу|{rows}")
    assert roles(intake)["Inspection date"] == "time"


def test_words_where_long_records_end_are_taken_for_a_fleets_failures():
    rows = [
        f"K{unit};{500 * step};{80 + step};{20 - step / 9:.2f};{'Havarie' * (step == 6 + unit)}"
        for unit in range(7)
        for step in range(7 + unit if unit < 5 else 6)
    ]
    intake = taken("|".join(["Kompressor;Hours;Temperature, °C;Flow, m3/min;Vermerk", *rows]))
    assert (intake.state.entry["method"], roles(intake)["Vermerk"]) == ("forecast", "failed")
    assert set(computed(answered(intake, "failed")).verdicts()) == {"K5", "K6"}


def test_of_spots_with_the_same_life_the_thinnest_speaks():
    sheet = "Survey 12.08.2026|Built 2020|Part;Nominal;T-min;P1;P2;P3|Shell;12;8.5;11.9;11.8;11.95"
    assert computed(taken(sheet)).verdicts()["Shell"].reading.value == 11.8


def test_per_cent_may_be_written_in_the_cells_or_head_next_years_readings():
    hooks = "Hook;Original mm;Discard at;2024;2026|A;120;+5%;120.2;120.5|B;60;+5%;60.9;63.4"
    assert spent(answered(taken(hooks), "gained_share")) == {"B"}
    chains = "Chain;Nominal mm;Max allowed mm;2024;2025|A;1000;1030;1002;1004|B;1000;1030;1004;1007"
    later = "Check 2026-03-15|Chain;Elongation %|A;0.6|B;3.2"
    assert spent(answered(taken(later, project_of(taken(chains))), "same")) == {"B"}


def test_numbered_tubes_over_heights_are_a_grid():
    head = "Отметка;" + ";".join(f"Труба {n}" for n in range(1, 11))
    rows = [
        f"+{h} м;" + ";".join("3,2" if (h, n) == (10, 7) else f"5,{n}" for n in range(1, 11))
        for h in (8, 10, 12)
    ]
    intake = taken(
        "|".join(
            ["Замер 15.05.2025|Год ввода 2010|Номинал: 6 мм|Отбраковочная: 3,5 мм", head, *rows]
        )
    )
    assert spent(intake) == {"+10 м / Труба 7"}


@pytest.mark.parametrize(
    "headings",
    [
        "Head wear;Side wear;Head wear limit;Side wear limit",
        "Вертикальный износ;Боковой износ;Допуск верт.;Допуск бок.",
        "Head wear;Side wear;Max head;Max side",
    ],
)
def test_each_quantity_gets_the_limit_that_names_it(headings):
    rows = "A;2024;3.1;8.8;12;9|A;2026;3.9;9.4;12;9|B;2024;3;2;12;9|B;2026;3.5;2.6;12;9"
    intake = taken(f"Point;Year;{headings}|{rows}")
    assert spent(answered(intake, "upper_limit") if intake.questions else intake) == {"A"}


def test_a_diameter_is_read_where_nothing_else_was_measured():
    head = "Rope;Date;Nominal diameter, mm;Discard diameter, mm;Measured diameter, mm"
    rows = "A;2023-03-01;22;20.5;22|A;2025-03-04;22;20.5;20.4"
    rows += "|B;2023-03-01;16;14.9;16|B;2025-03-04;16;14.9;15.9"
    assert spent(taken(f"{head}|{rows}")) == {"A"}


def test_sides_under_one_heading_are_no_units():
    head = "Date: 14.03.2026|Built: 2006|Plate;Org. thk mm;Max allow. dim. mm;Gauged;|;;;P;S"
    assert spent(taken(f"{head}|D-1;14;2.8;13.1;13|D-2;14;2.8;12.9;11|D-3;12;2.4;11;11")) == {"D-2"}


def test_a_limit_merged_over_rows_holds_for_each(tmp_path):
    workbook = openpyxl.Workbook()
    for row in (["Point", "T-min", 2020, 2026], ["A", 6, 9, 8.5], ["B", None, 8, 5.9]):
        workbook.active.append(row)
    workbook.active.merge_cells("B2:B3")
    workbook.save(tmp_path / "log.xlsx")
    assert spent(taken(tmp_path / "log.xlsx")) == {"B"}


def test_a_title_with_two_values_under_one_label_keeps_both():
    intake = taken("Survey 12.08.2026|Built 2010|T-min;8;6|Point;Nominal;Wall|A;10;7.5|B;10;9.5")
    assert spent(answered(intake, "other") if intake.questions else intake) == {"A"}


def test_levels_in_metres_are_no_unit_and_the_spent_spot_is_named():
    head = "Date: 15.09.2025|Built 2010|Tube;Nominal, mm;T-min, mm;El. +2.0 m;El. +4.0 m;El. +6.0 m"
    verdicts = computed(
        taken(f"{head}|A;4;2.2;3.4;2.0;3.5|B;4;2.2;3.5;3.6;3.3|C;4;2.2;3.4;3.3;3.5")
    ).verdicts()
    assert (verdicts["A"].reading.value, verdicts["A"].part) == (2.0, "A / El. +4.0 m")


def test_every_parameter_that_is_past_its_limit_is_told():
    head = "Point;Year;Head wear;Side wear;Head wear limit;Side wear limit"
    rows = "A;2024;9;8.8;12;9|A;2026;13;9.4;12;9|B;2024;3;2;12;9|B;2026;3.5;2.6;12;9"
    outcome = computed(taken(f"{head}|{rows}"))
    told = why(outcome.verdicts()["A"], outcome.unit)
    assert "Head wear 13" in told
    assert "Side wear 9.4" in told
    assert "B has the least life" in " ".join(outcome.answer.remarks())


def test_hours_of_the_clock_head_spots():
    head = "Дата 18.06.2026|Год ввода 2008|Элемент;Sном, мм;Sотбр, мм;12 ч;3 ч;6 ч;9 ч"
    assert spent(taken(f"{head}|Труба;8;4;7,4;7,3;7,2;7,4|Отвод;8;4;7;6,9;3,7;6,8")) == {"Отвод"}


def test_wear_is_rejected_at_an_upper_limit():
    rows = "A;2020;0.2;0.8|A;2026;0.85;0.8|B;2020;0.1;0.8|B;2026;0.3;0.8"
    assert spent(taken(f"Point;Year;Bore wear, mm;Reject at, mm|{rows}")) == {"A"}


@pytest.mark.parametrize("when", ["", " 2025", " 2025-10-07", " Oct 2025"])
def test_pits_are_taken_off_however_their_heading_is_dated(when):
    head = f"Tag;Nom WT;MAWT;WT 2020-10-05;WT 2025-10-07;Max pit depth{when}"
    rows = "A;9.5;5;9.3;9.1;0.5|B;9.5;5;9.2;9;4.8|C;9.5;5;9.4;9.2;0"
    assert spent(answered(taken(f"{head}|{rows}"), "pit")) == {"B"}


def test_an_hour_meter_that_starts_again_is_asked_about():
    old = [f"Mixer;{1000 * n};{0.3 + 0.06 * n:.2f};1.5" for n in range(7)]
    new = [f"Mixer;{1000 * n};{0.3 + 0.31 * n:.2f};1.5" for n in range(5)]
    other = [f"Mill;{1000 * n};{0.3 + 0.05 * n:.2f};1.5" for n in (3, 4, 5, 0, 1, 2)]
    intake = taken("|".join(["Unit;Hours;Clearance, mm;Max allowed, mm", *old, *new, *other]))
    assert [own.code for own in intake.questions] == ["meter_reset"]
    assert spent(answered(intake, "reset")) == {"Mixer"}


def test_a_first_column_that_crosses_the_names_is_a_name_too():
    head = "Date: 2025-07-02|Built 1978|Girder;Location;As-built, mm;T-min, mm;Measured, mm"
    rows = "G1;Web;12;9.6;11.4|G2;Web;12;9.6;9.1|G1;Flange;25;20;24.5|G2;Flange;25;20;24.3"
    assert spent(taken(f"{head}|{rows}")) == {"G2 / Web"}


@pytest.mark.parametrize("numbers", [("№;", "1;", "2;", "3;"), ("",) * 4])
def test_pipes_of_one_name_and_other_sizes_share_no_limit(numbers):
    rows = "Элемент;Sном, мм;Sотбр, мм;Sфакт, мм", "Труба;8;4;7,1", "Отвод;8;4;6,4", "Труба;12;;8,7"
    sheet = "|".join(["Ввод 2004", "Замер 20.05.2025", *map(str.__add__, numbers, rows)])
    project = taken(sheet).applied()
    outcome = run_analysis(project, project["analyses"][0], Path())
    assert [own.action for own in outcome.verdicts().values()].count("measure") == 1
    offers = [reply.label for own in outcome.warnings for reply in own.replies]
    assert not [label for label in offers if label.startswith("Use 4")]


@pytest.mark.parametrize(
    ("head", "scale"),
    [
        ("Wall, mm;Limit;Runout, mm;Limit", 1),
        ("Wall;Limit;Runout;Limit|;;mm;mm;µm;µm", 1000),
        ("Wall, mm;Limit (mm);Runout, mm;Limit (mm)", 1),
    ],
)
def test_two_limits_under_one_heading_stay_apart(head, scale):
    rows = [("2021-06-01", 10, 0.1), ("2025-06-01", 9, 0.6)]
    body = "|".join(f"T1;{day};{wall};6;{run * scale};{0.5 * scale}" for day, wall, run in rows)
    assert spent(answered(taken(f"Point;Date;{head}|{body}"), "upper_limit")) == {"T1"}


def test_a_second_minimum_that_is_stricter_is_asked_about():
    found = taken("Point;Min;2021;Min;2025|T1;6;9;8.5;8.2|T2;6;9;6;8.8")
    assert "past its limit" in found.questions[0].text


@pytest.mark.parametrize(("written", "shown"), [("MΩ", "MΩ"), ("МОм", "MΩ"), ("мОм", "mΩ")])
def test_megohms_are_not_milliohms(written, shown):
    found = taken(f"Motor;Limit, {written};Date;R, {written}|A;2;2021-06-01;90|A;2;2025-06-01;60")
    assert f"R, {shown}:" in " ".join(found.review.read_back)


@pytest.mark.parametrize("heading", ["Ррасч, кгс/см2", "ID, mm", "[σ], МПа", "φ"])
def test_a_design_value_merged_over_rows_holds_for_each(tmp_path, heading):
    workbook = openpyxl.Workbook()
    for row in (["Point", heading, 2020, 2026], ["A", 160, 9, 8.5], ["B", None, 8, 5.9]):
        workbook.active.append(row)
    workbook.active.merge_cells("B2:B3")
    workbook.save(tmp_path / "log.xlsx")
    assert [float(cell) for cell in read_file(tmp_path / "log.xlsx").cells[1]] == [160, 160]
