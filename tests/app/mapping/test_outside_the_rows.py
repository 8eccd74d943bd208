"""What a sheet says beside its readings: second limits, notes, comments and scales."""

import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment

from resurs_app.cli import main
from resurs_app.project.computing import run_analysis
from resurs_app.project.editing import with_values
from resurs_app.project.named_tables import with_named_tables
from tests.app.intake import answered, computed, project_of, roles, taken

LOG = "CML;T-min;2018;2026|1;3;6;5,6|2;3;6;5,4|3;3;6;5,5"


def statuses(outcome):
    return {name: verdict.status for name, verdict in outcome.verdicts().items()}


@pytest.mark.parametrize("heading", ["Pressure t-min", "Pressure design, mm", "Stress minimum"])
def test_a_second_limit_is_asked_about_whatever_else_its_heading_says(heading):
    text = f"CML;{heading};Structural t-min, mm;2018;2026|A;1,1;2,5;5,4;4,9|B;4,6;2,8;6;4,5"
    outcome = computed(answered(taken(text), "lower_limit"))
    assert statuses(outcome) == {"B": "spent", "A": "ok"}


@pytest.mark.parametrize(
    ("heading", "allowed"), [("Corrosion allowance, mm", 2.4), ("Допустимый износ, %", 20)]
)
def test_a_limit_may_be_the_wear_that_is_allowed(heading, allowed):
    text = f"Point;Nominal, mm;{heading};2016;2026|A;12;{allowed};11,7;9,5|B;12;{allowed};11,9;11"
    verdict = computed(taken(text)).verdicts()["A"]
    assert (verdict.status, verdict.reading.limit) == ("spent", 9.6)


@pytest.mark.parametrize(
    "text",
    [
        "Date;Inlet;Drain;Inspector|Min. allowed;4;2,8;|14.02.2017;8;5;AB|17.02.2026;7,1;2,7;KM",
        "Hours;Wear, mm|1000;1|3000;2|5000;2,7|Allowed wear;2,5",
    ],
)
def test_limits_may_stand_in_a_row(text):
    verdict = computed(taken(text)).verdict
    assert (verdict.status, verdict.reading.value) == ("spent", 2.7)


@pytest.mark.parametrize(
    "note",
    [
        "|Note: CML 2 through-wall leak - clamp fitted",
        "|Примечание: в районе точки 2 обнаружено утонение до 2,4 мм",
        "|Xqz: the second one wibbles badly under its glorp",
        "# CML 2 weeps at the support",
    ],
)
def test_a_note_under_the_table_is_asked_about(note):
    intake = taken(f"{LOG}|{note}")
    assert [question.code for question in intake.questions] == ["note_in_doubt"]
    assert statuses(computed(answered(intake, "2"))) == {"2": "spent", "1": "ok", "3": "ok"}
    assert set(statuses(computed(answered(intake, "harmless"))).values()) == {"ok"}
    assert answered(intake, "no such point").questions


@pytest.mark.parametrize(
    "footer", ["Inspector: A. B. Xyz", "Gauge: 38DL", "All readings in mm", "Склав;;(підпис)"]
)
def test_a_signature_is_not(footer):
    assert taken(f"{LOG}||{footer}").questions == []


def commented_xlsx(path):
    book = openpyxl.Workbook()
    for row in LOG.split("|"):
        book.active.append(row.split(";"))
    book.active["D3"].comment = Comment("Thin spot 2.9 mm nearby", "")
    book.save(path.with_suffix(".xlsx"))
    return path.with_suffix(".xlsx")


def commented_ods(path):
    note = (
        "<o:annotation><d:date>2026-01-01</d:date><x:p>Thin spot 2.9 mm nearby</x:p></o:annotation>"
    )
    rows = "".join(
        "<t:table-row>"
        + "".join(
            f"<t:table-cell>{note * (cell == '5,4')}<x:p>{cell}</x:p></t:table-cell>"
            for cell in row.split(";")
        )
        + "</t:table-row>"
        for row in LOG.split("|")
    )
    spaces = " ".join(f'xmlns:{letter}="urn:{letter}"' for letter in "odxt")
    with zipfile.ZipFile(path.with_suffix(".ods"), "w") as archive:
        archive.writestr("content.xml", f"<o:body {spaces}><t:table>{rows}</t:table></o:body>")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
    return path.with_suffix(".ods")


@pytest.mark.parametrize("write", [commented_xlsx, commented_ods])
def test_a_comment_on_a_cell_is_a_remark(tmp_path, write):
    intake = taken(write(tmp_path / "log"))
    assert "2 has the remark “Thin spot 2.9 mm nearby”" in intake.questions[0].text
    assert statuses(computed(answered(intake, "failed")))["2"] == "spent"


def test_the_command_takes_several_answers_under_one_key(tmp_path):
    (tmp_path / "a.csv").write_text(
        "CML;T-min;2018;2026;Remarks\n1;3;6;5,6;aaa bbb\n2;3;6;5,4;ccc ddd\n3;3;6;5,5;eee fff\n"
    )
    answers = ["remarks=1: aaa bbb", "remarks=2: ccc ddd", "3: eee fff=harmless"]
    files = [str(tmp_path / name) for name in ("a.csv", "a.resurs")]
    assert main(["import", *files, *(f"--answer={answer}" for answer in answers)]) == 0
    assert (tmp_path / "a.resurs").read_text("utf-8").count('"failed"') == 2


@pytest.mark.parametrize("heading", ["Ремонт, тыс. руб.", "Contractor (thousands)"])
def test_a_cost_in_thousands_is_asked_about_and_scaled(heading):
    rows = "2020;55;32000|2021;80;51000|2022;120;78000|2023;170;110000"
    intake = answered(taken(f"Год;{heading};Запчасти, руб.|{rows}"), "cost")
    verdict = computed(intake, limit=250_000).verdict
    assert (verdict.status, verdict.reading.value) == ("spent", 280_000)


@pytest.mark.parametrize(("last", "action"), [(18_000, "act"), (5500, "measure"), (100, "none")])
def test_an_unfinished_year_has_cost_at_least_what_it_has(last, action):
    years = [f"{year}-03-01;{900 + year % 10 * 50}|{year}-12-20;500" for year in range(2020, 2025)]
    intake = answered(taken("|".join(["Date;Cost", *years, f"2025-02-10;{last}"])), "year")
    assert computed(intake, limit=6000).verdict.action == action


def test_three_dates_each_with_its_reading():
    head = "CML;Tmin in;Baseline date;Baseline in;Previous date;Previous in;Last date;Last in"
    row = "2;0.120;2006-06-01;0.237;2024-06-14;0.215;2026-06-15;0.150"
    outcome = computed(taken(f"{head}|{row}|{row.replace('2;', '3;', 1)}"))
    assert outcome.verdict.remaining == pytest.approx(0.03 / 0.0325, abs=0.01)


def test_a_choice_outlasts_the_answer_about_dates():
    intake = taken("CML;T-min;Date;Wall;Xyz|A;6;03/04/20;9;1|A;6;03/04/24;8;1")
    intake = answered(intake.become(intake.state.with_role([4], "remark")), "mdy")
    assert roles(intake)["Xyz"] == "remark"


def test_a_name_that_is_said_to_be_an_old_one_lands_on_it():
    log = "Point;Element;T-min;2018;2022|1;Shell;8;12;11|2;Shell;8;12;11,5|1;Head;9;13;12"
    intake = taken("Point;Element;Date;Wall|p.1;Head;10.12.2026;8,8", project_of(taken(log)))
    found = statuses(computed(answered(intake, "Head / 1")))
    assert (len(found), found["Head / 1"]) == (3, "spent")


def test_a_title_names_the_line_that_its_sheet_lacks():
    log = "Line;CML;T-min;2018;2022|T-1;1;4,5;7;6|T-1;2;4,5;7;6|T-2;1;4,5;7;5|T-2;2;4,5;7;6"
    intake = taken("Line T-2, survey of 15.12.2026|CML;Wall|1;4,4|2;5", project_of(taken(log)))
    assert statuses(computed(intake))["T-2 / 1"] == "spent"


def test_running_hours_in_thousands_join_hours():
    held = project_of(taken("Time, h;Wear, mm;Max allowed, mm|500;3;30|1500;9;30|2500;15;30"))
    verdict = computed(taken("Time, тыс. ч;Wear, mm|3,0;19|3,5;24", held)).verdict
    assert 3500 < verdict.end < 4500


def test_next_years_failures_replace_the_units_that_were_running():
    first = "Unit;Installed;Failed on|F1;10.01.2019;04.03.2022|F2;11.02.2019;|F3;12.05.2019;"
    held = project_of(answered(taken(f"{first}|F4;15.01.2020;02.02.2024"), "today"))
    assert held["date"] == datetime.date.today().isoformat()
    later = "Unit;Installed;Failed on|F2;11.02.2019;04.04.2025|F3;12.05.2019;|F2;10.04.2025;"
    record = computed(taken(later, held)).record()
    assert (record["units"], record["failures"]) == (5, 3)


@pytest.mark.parametrize(
    ("text", "units", "failures"),
    [
        ("Age, years;Number failed;Number still running|2;1;0|3;2;5|4;4;3", 15, 7),
        ("Motor;Run hours;Still in service?|M1;22000;N|M2;31000;Y|M3;18500;N", 3, 2),
        ("Вузол;Напрацювання, год;Стан|Р-1;12400;відмова|Р-2;15100;працює|Р-3;9800;відмова", 3, 2),
    ],
)
def test_failure_records_of_other_shapes(text, units, failures):
    record = computed(taken(text)).record()
    assert (record["units"], record["failures"]) == (units, failures)


def test_a_life_is_the_difference_of_two_readings_of_an_hour_meter():
    meter = "Pump;Installed, h;Time, h;Failed|A;12000;16500;1|B;16500;20100;1|C;8000;13200;1"
    plain = "Pump;Time, h;Failed|A;4500;1|B;3600;1|C;5200;1"
    assert computed(taken(meter)).verdict.remaining == computed(taken(plain)).verdict.remaining


PUMP = "Date;Vibration, mm/s;Limit, mm/s;{}|01.06.2026;2;7,1;{}|01.12.2026;2,3;7,1;{}"


@pytest.mark.parametrize(
    ("heading", "before", "now", "limit"),
    [
        ("Bearing temp, °C;Max temp, °C", "60;85", "96;85", "upper_limit"),
        ("Футеровка, мм;Мин. футеровка, мм", "25;20", "17;20", "lower_limit"),
    ],
)
def test_a_second_quantity_with_its_limit_is_asked_about(heading, before, now, limit):
    outcome = computed(answered(taken(PUMP.format(heading, before, now)), limit))
    assert outcome.verdict.status == "spent"
    assert [row["name"] for row in outcome.entry["parameters"]][1] == heading.partition(",")[0]


@pytest.mark.parametrize(
    "heading", ["Rebar section loss, %", "Хлориды, % от массы цемента", "Xqz, ppm"]
)
def test_so_is_one_without(heading):
    head = f"Beam;Age, years;Cover, mm;Carbonation, mm;{heading}"
    intake = taken(f"{head}|B1;30;34;9;1,2|B1;30;36;8;1,6")
    intake = answered(intake, "quantity") if intake.questions else intake
    assert len(intake.state.entry["parameters"]) == 2


def test_a_lone_number_that_matches_a_figure_by_chance_is_not_taken_for_it():
    text = "CML;Nominal;T-min;2019;2026;Xqz|1;8,2;4;8;7,7;|2;8,2;4;8;7,6;4,2|3;8,2;4;8;7,5;"
    assert statuses(computed(answered(taken(text), "pit")))["2"] == "spent"


def test_words_after_the_readings_are_asked_about_whatever_their_heading():
    text = "CML;T-min;2018;2026;Xqz|1;3;6;5,6;wibbles|2;3;6;5,4;glorped|3;3;6;5,5;zonked"
    intake = answered(taken(text), "remark", "2: glorped", "unsure")
    actions = {name: own.action for name, own in computed(intake).verdicts().items()}
    assert actions == {"2": "act", "1": "measure", "3": "measure"}


def test_an_answer_about_groups_leaves_a_columns_words_in_question():
    rows = ["01.03.2026;20;150;Normal", "01.06.2026;22;150;Normal", "01.09.2026;24;150;Normal"]
    intake = taken("|".join(["Date;Fe, ppm;Fe limit;Lab", *rows, "01.12.2026;25;150;CRITICAL"]))
    (groups,) = (question for question in intake.questions if question.code == "groups_in_doubt")
    assert "remark_in_doubt" in [own.code for own in intake.replied(groups.replies[0]).questions]


def test_a_faster_rate_in_the_sheet_is_a_doubt():
    head = "CML;T-min, mm;2016;2026;Corrosion rate (mpy)"
    verdicts = computed(taken(f"{head}|1;4;8;7;4|2;4;6;5;40")).verdicts()
    assert {name: own.action for name, own in verdicts.items()} == {"1": "none", "2": "measure"}


@pytest.mark.parametrize("title", ["Tmin: 6.8 mm (re-rated 2026)", "The wall must keep 6.8 mm now"])
def test_a_limit_in_next_years_title_is_taken_or_asked_about(title):
    held = project_of(taken("CML;Tmin, mm;01.01.2018;01.01.2022|1;4;8;7,5|3;4;8;7,1"))
    intake = taken(f"{title}|CML;Date;Wall|1;01.01.2026;7,2|3;01.01.2026;6,5", held)
    assert intake.questions or computed(intake).verdicts()["3"].reading.limit == 6.8


def test_readings_may_stand_before_their_dates():
    head = "CML;T-min (in);Previous (in);Previous date;Current (in);Current date"
    rows = "1;0.14;0.27;2021-03-04;0.26;2026-06-15|2;0.14;0.265;2025-11-03;0.19;2026-06-15"
    found = computed(taken(f"{head}|{rows}")).record()["elements"][0]
    assert (found["name"], found["code_life"]) == ("2", pytest.approx(0.41, abs=0.01))


def test_a_sheet_of_findings_speaks_of_the_logs_own_points(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "UT"
    for row in LOG.split("|"):
        book.active.append(row.split(";"))
    findings = book.create_sheet("Visual")
    for row in (["CML", "Finding"], [2, "Crack at the weld"]):
        findings.append(row)
    book.save(tmp_path / "log.xlsx")
    intake = answered(taken(tmp_path / "log.xlsx"), "use", "failed")
    assert statuses(computed(intake)) == {"2": "spent", "1": "ok", "3": "ok"}


def test_a_tolerance_limits_by_the_end_that_is_approached():
    outcome = computed(taken("Date;Gap, mm;Tolerance, mm|2023;0,12;0,10-0,25|2026;0,2;0,10-0,25"))
    assert outcome.verdict.reading.limit == 0.25


@pytest.mark.parametrize("readings", ["0,10;0,11;0,12", "0,22;0,19;0,16"])
def test_the_other_end_is_asked_about(readings):
    rows = f"A;0,15-0,30;0,16;0,18;0,2|B;0,15-0,30;0,17;0,19;0,21|C;0,15-0,30;{readings}"
    intake = taken(f"Bearing;Tolerance, mm;2024;2025;2026|{rows}")
    (asked,) = (own.text for own in intake.questions if "other end" in own.text)
    assert "C is past" in asked


@pytest.mark.parametrize(("later", "asked"), [("", True), ("ok", False)])
def test_a_remark_stands_until_a_later_one(later, asked):
    rows = f"A;2021;8;5;|B;2021;8;5;|A;2025;7,8;5;|B;2025;7,8;5;weeping|B;2026;7,7;5;{later}"
    intake = taken(f"Point;Date;Wall, mm;Tmin, mm;Remarks|{rows}|A;2026;7,8;5;")
    assert any("weeping" in own.text for own in intake.questions) == asked


def test_a_failure_outlasts_next_years_reading():
    first = taken("CML;Tmin;2021;2025;Remarks|1;4;7,9;7,7;|2;4;7,8;7,5;laminated|3;4;7,8;7,6;")
    held = project_of(answered(first, "failed"))
    outcome = computed(taken("CML;15.12.2026|1;7,7|2;7,5|3;7,6", held))
    assert statuses(outcome) == {"2": "spent", "1": "ok", "3": "ok"}


def test_the_command_tells_of_a_life_that_has_run_out_since(tmp_path, capsys):
    (tmp_path / "old.csv").write_text("Point,Tmin mm,2012-05-01,2017-05-01\nA,5,8,6.9\nB,5,8,7.8")
    main(["import", str(tmp_path / "old.csv"), str(tmp_path / "old.resurs")])
    main(["run", str(tmp_path / "old.resurs")])
    assert "have run out since these verdicts (1): A" in capsys.readouterr().out


@pytest.mark.parametrize(("aside", "asked"), [("course 1: 9.5 mm", True), ("0.236 in", False)])
def test_brackets_in_the_title_may_hold_another_limit(aside, asked):
    rows = "Course;2018;2022;2026|1;10;9,6;9,3|2;9;8,8;8,6"
    intake = taken(f"Minimum thickness: 6.0 mm ({aside})|{rows}")
    assert any(aside in own.text for own in intake.questions) == asked


@pytest.mark.parametrize(
    ("heading", "asked"), [("Remaining thickness mm", True), ("Rest mm", True), ("Wear mm", False)]
)
def test_what_remains_does_not_join_a_log_of_wear_unasked(heading, asked):
    rows = "1;2020;0,5;6|1;2023;1;6|2;2020;1;6|2;2023;3;6"
    held = project_of(taken(f"Point;Date;Wall loss mm;Max loss mm|{rows}"))
    intake = taken(f"Point;Date;{heading}|2;2026;3,5|1;2026;1,5", held)
    assert bool(intake.questions) == asked


@pytest.mark.parametrize(("more", "cell", "asked"), [("", "", True), (";Pit, mm", ";0,8", False)])
def test_a_deduction_that_next_years_sheet_lacks_is_asked_about(more, cell, asked):
    first = taken("CML;Date;Tmin, mm;Wall, mm;Pit, mm|1;2020;6;8;0,8|1;2023;6;7,4;0,8")
    held = project_of(answered(first, "pit") if first.questions else first)
    intake = taken(f"CML;Date;Wall, mm{more}|1;2026;6,7{cell}", held)
    assert [own.code for own in intake.questions] == ["no_deduction"] * asked


def test_a_limit_in_a_note_that_fails_one_element_leaves_the_others_in_doubt():
    rows = "CML;Tmin, mm;2020;2026|1;3;5;4,3|2;3;5;4,4"
    outcome = computed(answered(taken(f"Tmin revised: 4.5 mm for all tubes|{rows}"), "1"))
    assert [own.action.value for own in outcome.verdicts().values()] == ["act", "measure"]


@pytest.mark.parametrize("answer", ["lower_limit", "upper_limit"])
def test_an_allowed_diminution_in_per_cent_is_a_limit_of_the_wall(answer):
    head = "Plate;Original thk mm;Max diminution %;Gauged 2021;Gauged 2026"
    intake = taken(f"{head}|A;14;20;13,6;13,2|B;12;20;11,5;9")
    intake = intake.become(intake.state.with_role([2], answer))
    verdict = computed(intake).verdicts()["B"]
    assert (verdict.status.value, verdict.reading.limit) == ("spent", pytest.approx(9.6))


@pytest.mark.parametrize("method", ["interval", "gamma"])
def test_a_life_from_the_latest_inspection_is_held_to_the_wear_since_the_one_before(method):
    rows = "A;16;12.8;2024;15.1|B;16;12.8;2024;15.1|A;16;12.8;2025;13.6|B;16;12.8;2025;15"
    rows += "|A;16;12.8;2025;13.7|B;16;12.8;2025;15.1"
    intake = taken(f"Built: 2005||Plate;Nominal;T-min;Year;Wall|{rows}", method=method)
    fast, slow = (computed(intake).verdicts()[name] for name in "AB")
    assert (fast.action, fast.bound_by) == ("plan", "code_life")
    assert fast.remaining == pytest.approx(0.8 / 1.5, rel=0.01)
    assert slow.bound_by != "code_life"


def test_a_limit_does_not_go_to_a_quantity_of_another_size_past_its_own():
    head = "Date;Pump;Velocity mm/s RMS;Alarm;Trip;Bearing temp C;Temp limit C"
    rows = "2025;A;2.1;4.5;7.1;58;85|2025;B;2.9;4.5;7.1;60;85|2026;A;2.3;4.5;7.1;61;85"
    intake = taken(f"{head}|{rows}|2026;B;6.2;4.5;7.1;63;85")
    outcome = computed(answered(intake, "upper_limit"))
    assert statuses(outcome) == {"B": "spent", "A": "ok"}
    head = "Pump;Date;Velocity, in/s RMS;Bearing temp (F)"
    later = taken(
        f"{head}|A;2027;0.1;149|B;2027;0.1;150", project_of(answered(intake, "upper_limit"))
    )
    later = answered(later, "Bearing temp (F)")
    assert "B, with 65.5556 against 85" in " ".join(later.review.read_back)
    assert "with 2.54 against 4.5" in " ".join(later.review.read_back)


def test_each_element_may_have_quantities_and_worded_limits_of_its_own():
    rows = "Bearing;Clearance;0,10-0,25;0,19;0,26|Shaft;Run-out;not over 0,08;0,03;0,04"
    text = f"Part;Parameter;Limit, mm;2024;2025|{rows}|Blade;Thickness;≥ 4;7,8;6,8"
    verdicts = computed(answered(taken(text), "use")).verdicts()
    assert verdicts["Bearing"].status == "spent"
    assert 0 < verdicts["Blade"].remaining <= 2.8 + 1e-2
    assert 0 < verdicts["Shaft"].remaining <= 4 + 1e-2


def test_an_element_that_lacks_a_parameter_is_unknown_until_that_is_said_not_to_apply():
    head = "Pump;Date;Wall;Wall limit;Play;Play limit"
    rows = "A;2020;9;6;0.1;0.5|A;2024;8.8;6;0.15;0.5|B;2020;9;6;;|B;2024;8;6;;"
    project = project_of(answered(taken(f"{head}|{rows}"), "upper_limit"))
    entry = with_named_tables(project, project["analyses"][0])
    (fault,) = (row.error for row in run_analysis({}, entry, Path()).answer.rows if row.error)
    outcome = run_analysis({}, with_values(entry, fault.replies[0].edits), Path())
    assert 0 < outcome.verdicts()["B"].remaining <= 8.01


def test_readings_without_a_unit_are_not_silently_given_that_of_a_later_survey():
    first = project_of(taken("Bearing;Max allowed;2023;2024|A;0,25;0,14;0,15|B;0,25;0,15;0,19"))
    later = taken("Bearing;Date;Reading, µm|A;2025;170|B;2025;280", first)
    while later.questions:
        values = [reply.value for reply in later.questions[0].replies]
        later = answered(later, "earlier mm" if "earlier mm" in values else "same")
    assert statuses(computed(later)) == {"B": "spent", "A": "ok"}


def test_degrees_round_a_pipe_are_a_header():
    text = "Vessel;Position;Date;0°;90°;180°;270°;Units|V-3;Shell;2026-04-21;12.4;12.3;12.4;12.5;mm"
    assert roles(taken(text))["90°"] == "reading"


@pytest.mark.parametrize(
    ("heading", "answers"),
    [("T-min (in) rerated", []), ("Required in (new)", []), ("T-min zoll", ["in"])],
)
def test_a_limit_in_another_unit_is_converted_or_asked_about(heading, answers):
    rows = "1;2020;7.9;0.157|2;2020;4.2;0.157|1;2025;7.7;0.157|2;2025;3.9;0.157"
    first = taken(f"CML;Year;Thickness (mm);{heading}|{rows}")
    assert statuses(computed(answered(first, *answers))) == {"2": "spent", "1": "ok"}
    held = project_of(taken("CML;T-min, mm;2015;2020|1;3;8;7.9|2;3;4.4;4.2"))
    later = taken(f"CML;Year;Thickness (mm);{heading}|1;2025;7.7;0.157|2;2025;3.9;0.157", held)
    asked = [question for question in later.questions if question.code == "limit_unit"]
    later = (
        later.replied(next(r for r in asked[0].replies if r.value == "in")) if answers else later
    )
    assert statuses(computed(later)) == {"2": "spent", "1": "ok"}


@pytest.mark.parametrize("sides", ["PS", ("Port", "Stbd")])
@pytest.mark.parametrize("answer", ["same", "new"])
def test_the_latest_step_counts_however_the_next_survey_lays_out_its_spots(sides, answer):
    rows = "A;14;11.2;12.8;12.9|B;14;11.2;13.1;13"
    first = taken(f"Built: 2005|Date: 2025-03-11||Plate;Nominal;T-min;Gauged P;Gauged S|{rows}")
    walls = [("A", 0, 11.9), ("A", 1, 12.8), ("B", 0, 13), ("B", 1, 12.9)]
    rows = "|".join(f"{name};{sides[side]};2026-03-11;{wall}" for name, side, wall in walls)
    later = taken(f"Plate;Side;Date;Gauged|{rows}", project_of(first))
    verdicts = computed(answered(later, *[answer] * len(later.questions))).verdicts()
    assert verdicts["A"].remaining == pytest.approx(0.7 / 0.9, rel=0.01)
    assert verdicts["B"].remaining > 10


def test_a_spot_that_was_not_read_does_not_hide_the_short_life_of_another():
    rows = "1;2;3.5;-;2.1;3|2;2;3.5;2.9;3;3.1"
    head = "Built: 2008|Date: 2026-06-01||Tube;T-min;Nominal;N;E;S"
    outcome = computed(taken(f"{head}|{rows}", method="trend"))
    verdict = outcome.verdicts()["1"]
    assert (verdict.status, verdict.action) == ("unknown", "measure")
    assert 0 < verdict.remaining <= 0.1 / 1.4 * 18.5
    assert outcome.verdict.governing == "1"


def test_a_meter_read_at_each_repair_gives_the_times_between_failures():
    events = {"A": [4100, 9300, 15200], "B": [7000, 11500, 13900, 15000], "C": [6000]}
    rows = [f"{name};{time};1" for name, times in events.items() for time in times]
    metered = "|".join(["Pump;Hours;Failed", *rows, "A;20100;0"])
    metered = metered.replace("A;15200;1", "A;12000;0|A;15200;1")
    lives = "|".join(f"{life};1" for life in (4100, 5200, 5900, 7000, 4500, 2400, 1100, 6000))
    found = computed(answered(taken(metered, method="group"), "meter"), by=None)
    each = computed(answered(taken(metered, method="group"), "meter"), by="Pump")
    assert statuses(each) == {"A": "ok", "B": "spent", "C": "spent"}
    plain = computed(taken(f"Hours;Failed|{lives}|4900;0", method="group"))
    assert found.record()["gamma_life"] == pytest.approx(plain.record()["gamma_life"])
    assert [w.text for w in found.warnings if w.code == "failing_faster" and "“B”" in w.text]


def test_a_title_row_of_two_dates_is_no_header_and_a_sentence_may_end_in_a_year():
    title = (
        "Built:;1998;Surveyed:;2026-11-03|Ввод в эксплуатацию 1998 г. Отбраковочная толщина 2,0 мм"
    )
    found = roles(taken(f"{title}||Course;Nominal;N;E|1;5;4.7;4.6|2;5;4.1;4.4"))
    assert (found["E"], found["Отбраковочная толщина, мм"]) == ("reading", "lower_limit")


@pytest.mark.parametrize("heading", ["Renewal thk", "Renewal thk (mm)"])
def test_a_limit_in_millimetres_may_follow_one_in_per_cent(heading):
    text = "Plate;Nominal, mm;Max allow. dim. %;2020;2025|A;32;20;27;25.8|B;32;20;31;30.8"
    held = project_of(answered(taken(text), "lost_share"))

    def later(limit):
        return taken(f"Plate;Date;Measured;{heading}|A;2026;25.5;{limit}|B;2026;30.7;{limit}", held)

    assert statuses(computed(later(25.6))) == {"A": "spent", "B": "ok"}
    assert [question.code for question in later(24).questions] == ["milder_limits"]


def test_sentences_under_a_heading_that_only_describes_are_asked_about():
    rows = "A;6;10;9.8;cleaned|B;6;10;9.7;pads wiped, no spares, refitted"
    intake = taken(f"Part;T-min;2020;2025;Work done|{rows}")
    assert [question.code for question in intake.questions] == ["words_in_doubt"]


def test_columns_that_are_answered_to_be_more_readings_keep_their_own_rates():
    rows = "1;2016;0.16;0.205;0.275|1;2021;0.16;0.204;0.270|1;2026;0.16;0.204;0.200"
    intake = taken(f"CML;Year;T-min, in;Wall, in;Zorb, in|{rows}")
    verdict = computed(answered(intake, "reading")).verdicts()["1"]
    assert 0 < verdict.remaining <= 0.04 / 0.014 + 0.01
