"""Sheets as people keep them: what is proposed, what is asked, and what is never asked."""

import json

import openpyxl
import pytest
from openpyxl.styles import Font

from resurs_app.cli import main
from resurs_app.project.computing import run_analysis
from resurs_app.project.storage import read_project
from tests.app.intake import answered, computed, roles, taken

WIDE = "CML;Nominal;T-min;2016;2020;2024"
SOUND = "A;10;6;9,6;9,2;8,8|C;10;6;9,8;9,5;9,3"


def statuses(outcome):
    return {name: verdict.status.value for name, verdict in outcome.answer.verdicts().items()}


def code_life(outcome, name="B"):
    return next(e["code_life"] for e in outcome.record()["elements"] if e["name"].startswith(name))


@pytest.mark.parametrize(
    "text",
    [
        f"{WIDE}|{SOUND}|B;10;6;9;8,2;7",
        f"Log of line 4||№;{WIDE};Design pressure, MPa;WO|1;B;10;6;9;8,2;7;1,6;400123"
        "|2;A;10;6;9,6;9,2;8,8;1,6;400124",
        f"{WIDE};Mean;Loss|B;10;6;9;8,2;7;7;3|A;10;6;9,6;9,2;8,8;8,8;1,2",
        "CML;T-min;Date;Wall|B;6;2016;9|B;6;2020;8,2|B;6;2024;7",
        "CML;T-min;Date;Wall;Date;Wall|B;6;01.01.2020;8,2;01.01.2024;7|A;6;01.01.2020;9;01.01.2024;8,8",
        "CML;T-min;Previous date;Previous wall;Date;Wall|B;6;01.01.2020;8,2;01.01.2024;7",
        "Survey of 01.01.2020|CML;T-min;Wall|A;6;9|B;6;8,2||Survey of "
        "01.01.2024|CML;Wall;T-min|A;8,8;6|B;7;6",
        "Min wall: 6 mm|CML;2020;2024;CML;2020;2024|A;9;8,8;B;8,2;7",
        "CML;Nominal, mm;T-min, mm;Loss 2020;Loss 2024|A;10;6;1;1,2|B;10;6;1,8;3",
        "CML;Nominal, mm;T-min, mm;Wall 2020, %;Wall 2024, %|A;10;6;90;88|B;10;6;82;70",
        "All readings in mils|CML;T-min, in;2020;2024|A;0,24;360;352|B;0,24;328;280",
        *(
            f"{WIDE}|{SOUND}|B;10;6;9;8,2;{cell}"
            for cell in ("7*", "min 7", "7,2/7/7,4", "7,0-7,4", "7²", "7,2±0,2")
        ),
        "CML;T-min, in;2020, in;2024, in|B;1/4;0,3875;5/16|A;1/4;0,5;7/16",
        f"{WIDE}|{SOUND}|B;10;6;9;8,2;7||Inspector: (signature)",
    ],
)
def test_a_plain_sheet_gets_no_question_and_no_warning_about_its_reading(text):
    outcome = computed(taken(text))
    assert code_life(outcome) == pytest.approx(10 / 3, rel=0.01)
    told = {warning.code for warning in outcome.warnings}
    assert told <= {"converted", "sped_up"}


@pytest.mark.parametrize("name", ["Mean", "Средний", "Max", "Average"])
def test_a_row_is_a_summary_by_its_numbers_and_not_by_its_name(name):
    assert statuses(computed(taken(f"{WIDE}|{SOUND}|{name};10;6;9;8;5,5")))[name] == "spent"
    assert list(statuses(computed(taken(f"{WIDE}|{SOUND}|{name};;;9,7;9,35;9,05")))) == ["A", "C"]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        (f"{WIDE};Zork|B;10;6;9;8,2;7;5,5|{SOUND}", "reading"),
        (f"{WIDE};Zork|B;10;6;9;8,2;7;7,5|{SOUND}", "lower_limit"),
        (f"{WIDE};Zork|B;10;6;9;8,2;7;1,5|{SOUND}", "pit"),
        (f"{WIDE};Zork|B;10;6;9;8,2;-;seeping|{SOUND}", "failed"),
        (f"{WIDE}|B;10;6;9;8,2;seeping|{SOUND}", "failed"),
        (f"{WIDE}|A;10;6;0,4;0,8;1,2|B;10;6;1;3;4,5", "loss"),
        ("CML;T-min, mm;2020;2024|A;6;0,36;0,35|B;6;0,3;0,22", "in"),
        ("CML;T-min;Date;Wall|B;6;2016;9|B;6;2020;8|b;6;2024;5,5|A;6;2016;9|A;6;2024;8,8", "same"),
        (f"{WIDE}|{SOUND}|B;10;6;9;8,2;5,5|Total;1;1;1;1;1", "summary"),
    ],
)
def test_what_is_not_understood_is_asked(text, meant):
    found = statuses(computed(answered(taken(text), meant)))
    assert (found["B"], found["A"]) == ("spent", "ok")


def test_below_a_value_that_is_past_the_limit_is_spent_and_above_it_unknown():
    found = statuses(computed(taken(f"{WIDE}|{SOUND}|B;10;6;9;8;<3|D;10;6;9;8;<7")))
    assert (found["B"], found["D"]) == ("spent", "unknown")


def test_a_unit_of_time_that_is_not_known_is_asked():
    intake = answered(taken("CML;T-min;Time, wkz;Wall|A;6;0;10|A;6;26;9|A;6;52;8"), "week")
    assert code_life(computed(intake), "A") == pytest.approx(1, rel=0.01)


def test_a_grid_names_each_cell_and_takes_the_rest_from_its_title():
    head = ";".join(["Row", *map(str, range(1, 11))])
    title = "Boiler, wall (mm)|Survey date;20.04.2024|In service;20.04.2014|Nominal;5|Min wall;3|"
    rows = [";".join([str(row), *["4,5"] * 9, wall]) for row, wall in ((1, "4"), (2, "2,9"))]
    outcome = computed(taken("|".join([title, head, *rows])))
    assert (len(statuses(outcome)), outcome.verdict.governing) == (20, "2 / 10")
    assert code_life(outcome, "1 / 10") == pytest.approx(10, rel=0.01)


def test_sheets_are_surveys_or_more_points_and_a_strange_one_is_asked_about(book):
    years = {"2020": "CML;T-min;Wall|A;6;9|B;6;8,2", "2024": "CML;T-min;Wall|A;6;8,8|B;6;7"}
    assert code_life(computed(taken(book(**years)))) == pytest.approx(10 / 3)
    lines = {"East": f"{WIDE}|{SOUND}", "West": f"{WIDE}|A;10;6;9;8;5", "Cover": "Made by the lab"}
    covered = answered(taken(book(**lines)), "other")
    assert statuses(computed(covered))["West / A"] == "spent"
    strange = {"Log": f"{WIDE}|{SOUND}", "More": "Where;How thick|N1;5.5|N2;7"}
    assert taken(book(**strange)).questions[0].code == "part_left_out"


def test_a_struck_out_reading_is_asked_about(book):
    path = book(Log=f"{WIDE}|{SOUND}|B;10;6;9;7;7,1")
    workbook = openpyxl.load_workbook(path)
    workbook.active["F4"].font = Font(strike=True)
    workbook.save(path)
    assert code_life(computed(answered(taken(path), "absent"))) == pytest.approx(2)


def test_failures_that_cannot_be_used_are_left_out_in_one_answer_and_counted():
    rows = [f"P{n};15.01.{2005 + n};15.01.{2010 + 2 * n}" for n in range(6)]
    intake = taken("|".join(["Tag;Installed;Failed", *rows, "P8;;15.01.2019", "P9;;15.01.2020"]))
    outcome = computed(answered(intake, "leave_out"))
    assert outcome.record()["failures"] == 6
    assert "left out (2)" in " ".join(warning.text for warning in outcome.warnings)


def test_a_ledger_keeps_its_machines_apart_and_converts_a_second_currency():
    rows = [f"{y};{who};{100 + 10 * (y - 2015)};EUR" for who in "AB" for y in range(2015, 2023)]
    text = "|".join(["Year;Vehicle;Amount;Currency", *rows, "2023;A;90;GBP", "2023;B;90;GBP"])
    assert roles(taken(text))["Vehicle"] == "name"
    elements = computed(answered(taken(text), "2"), limit=400).record()["elements"]
    assert [element["slope"] for element in elements] == pytest.approx([10, 10])


@pytest.mark.parametrize("version", [1, 2, 3])
def test_a_newer_question_never_stops_an_older_project(tmp_path, version):
    def run(columns, row):
        wall = {"name": "wall", "lower_limit": 6, "initial": 10}
        entry = {"method": "interval", "age": 12, "parameters": [wall]}
        entry["data"] = {"columns": columns, "rows": [row]}
        (tmp_path / "a.json").write_text(json.dumps({"format": version, "analyses": [entry]}))
        project = read_project(tmp_path / "a.json")
        return run_analysis(project, project["analyses"][0], tmp_path)

    hot = run(["wall", "wall temperature"], [8, 90])
    assert (hot.verdict.remaining, hot.warnings) == (pytest.approx(12), [])
    doubted = run(["wall", "lowest"], [8, 5])
    assert bool(doubted.errors) == (version == 3)
    assert [*doubted.errors, *doubted.warnings][0].code == "column_in_doubt"


def test_the_command_asks_changes_nothing_and_takes_answers(tmp_path, capsys):
    def call(*words):
        status = main(["import", *map(str, words), "--json"])
        return status, json.loads(capsys.readouterr().out)

    log, later, project = (tmp_path / name for name in ("log.csv", "later.csv", "p.resurs"))
    log.write_text(f"{WIDE};Zork\nB;10;6;9;8,2;7;6,5\nA;10;6;9,6;9,2;8,8;")
    later.write_text("CML;Wall\nA;8,5\nB;5,9")
    status, asked = call(log, project)
    assert (status, asked["questions"][0]["key"], project.exists()) == (1, "Zork: role", False)
    assert call(log, project, "--answer", "Zork: role=other")[0] == 0
    saved = project.read_bytes()
    assert (call(later, project)[0], project.read_bytes()) == (1, saved)
    assert call(later, project, "--date", "2026-05-01")[1]["match"]["again"] == 2
    main(["run", str(project), "--json"])
    assert json.loads(capsys.readouterr().out)["results"][0]["verdict"]["governing"] == "B"
    assert main(["import", str(later), str(project), "--answer", "nonsense"]) == 2


@pytest.mark.parametrize(
    ("name", "method", "answers", "expected"),
    [
        (
            "jobs/piping_log.xlsx",
            "trend",
            ["harmless"],
            {"CML": "name", "Quad": "spot", "T-min": "lower_limit"},
        ),
        ("jobs/tank_shell.xlsx", "trend", [], {"Course": "name", "NW": "reading"}),
        (
            "jobs/boiler_tubes.xlsx",
            "trend",
            ["harmless", "failed"],
            {"24": "reading", "Min wall": "lower_limit"},
        ),
        (
            "jobs/vessel_protocol.csv",
            "trend",
            [],
            {"Элемент": "name", "Толщина по паспорту, мм": "initial"},
        ),
        ("jobs/chloride_cores.csv", "chloride", [], {"Захисний шар, мм": "cover"}),
        ("jobs/pump_failures.csv", "group", ["today"], {"Failed": "time", "WO": "unknown"}),
        ("jobs/pump_ledger.csv", "cost", ["year"], {"Total $": "cost", "Parts $": "unknown"}),
        ("jobs/trucks_ledger.xlsx", "cost", ["year"], {"Транспортное средство": "name"}),
        (
            "jobs/gearboxes.csv",
            "forecast",
            ["working"],
            {"Состояние": "failed", "Fe в масле, ppm": "reading"},
        ),
        ("jobs/station_wear.csv", "maintenance", [], {"Узел": "name", "Износ, мм": "reading"}),
        (
            "data/files/bridges_by_year.csv",
            "trend",
            ["other", "harmless", "harmless"],
            {"ID": "name", "2000": "reading"},
        ),
        ("data/files/pipe_thickness_grid.csv", "interval", [], {"row": "name", "0": "reading"}),
    ],
)
def test_whole_jobs_are_mapped_with_few_answers(shared, name, method, answers, expected):
    intake = answered(taken(shared / name), *answers)
    assert (intake.questions, intake.problem, intake.state.entry["method"]) == ([], "", method)
    assert roles(intake).items() >= expected.items()
