"""The forecast from several parameters and failures, from sheets as users keep them."""

import datetime
import json
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader

from resurs_app.cli import main
from resurs_app.presentation.blocks import Listing
from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import example_path
from tests.app.intake import answered, computed, project_of, taken

COLUMNS = ["unit", "time", "play", "heat", "failed"]
LIVES = [900, 1000, 1100, 1200, 1300, 950, 1050, 1150, 1250, 1350]
RUNNING = {"worn": (1100, 1000), "half": (1200, 600), "young": (1300, 300)}


def history(name, life, age):
    """Play goes from 1 to 9, and the heat tells nothing."""
    rng = np.random.default_rng(life + age)
    return [
        [name, t, round(rng.normal(1 + 8 * (t / life) ** 2, 0.05), 2), int(rng.integers(55, 65)), 0]
        for t in [*range(0, age, 100), age]
    ]


def failure(name, life):
    *earlier, last = history(name, life, life)
    return [*earlier, [*last[:-1], 1]]


FAILED = [row for number, life in enumerate(LIVES, 1) for row in failure(f"M{number}", life)]
IN_SERVICE = [row for name, own in RUNNING.items() for row in history(name, *own)]
ROWS = FAILED + IN_SERVICE


def table(rows, columns=COLUMNS):
    return {"columns": columns, "rows": rows}


def run(rows=ROWS, columns=COLUMNS, project=(), **changes):
    entry = {"method": "forecast", "fleet": table(rows, columns), "time_unit": "day"}
    entry |= {"parameters": [{"name": "play"}, {"name": "heat"}], **changes}
    return run_analysis(dict(project), entry, Path())


def elements(outcome):
    return {element["name"]: element for element in outcome.record()["elements"]}


def lives(outcome):
    return {name: own["gamma_life"] for name, own in elements(outcome).items()}


def codes(record):
    return [warning["code"] for warning in record["warnings"]]


def day(offset):
    return (datetime.date(2015, 1, 1) + datetime.timedelta(offset)).strftime("%d.%m.%Y")


def sheet(heading, rows):
    return "|".join([heading, *(";".join(map(str, row)) for row in rows)])


@pytest.fixture(scope="module")
def plain():
    return run()


def test_the_units_in_service_are_ranked_with_what_governs_and_what_tells(plain):
    found, record = elements(plain), plain.record()
    assert list(found) == list(RUNNING)
    for name, (life, age) in RUNNING.items():
        assert found[name]["median_life"] == pytest.approx(life - age, rel=0.2)
        assert (found[name]["governing"], codes(found[name])) == ("play", [])
    assert record["tells"]["play"] > 0.5
    assert record["tells"]["heat"] == 0
    assert record["failure_levels"] == {"play": pytest.approx(9, abs=0.1), "heat": None}
    assert "Tells nothing: heat." in plain.answer.remarks()
    assert plain.answer.element(1).record()["gamma_life"] == found["half"]["gamma_life"]


@pytest.mark.parametrize(
    "rows",
    [
        ROWS[::-1],
        [[*row[:4], "failed" if row[4] else None] for row in ROWS],
        [[*row[:4], int(row[0] not in RUNNING)] for row in ROWS],
        [[row[0], day(row[1] + 31 * ord(row[0][-1])), *row[2:]] for row in ROWS],
        [
            *([*row[:4], 0] for row in ROWS),
            *([row[0], None, None, None, 1] for row in FAILED if row[4]),
        ],
    ],
    ids=["newest first", "in words", "on every row", "dates", "a row of its own"],
)
def test_every_way_of_marking_and_dating_gives_the_same_lives(plain, rows):
    assert lives(run(rows)) == pytest.approx(lives(plain))


def test_a_russian_sheet_is_proposed_whole_and_its_withdrawn_units_are_not_listed():
    ends = {("gone", 500): "снят", ("spare", 400): "на складе"}
    rows = [*ROWS, *history("gone", 1000, 500), *history("spare", 1100, 400)]
    rows = [[*row[:4], "отказ" if row[4] else ends.get(tuple(row[:2]), "")] for row in rows]
    intake = taken(sheet("Насос;Наработка, ч;Зазор, мм;Температура, °C;Состояние", rows))
    outcome = computed(answered(intake, "working", "withdrawn"))
    assert [row["name"] for row in outcome.entry["parameters"]] == ["Зазор", "Температура"]
    assert (list(elements(outcome)), outcome.record()["units"]) == (list(RUNNING), 15)
    assert "withdrawn_units" in codes(outcome.record())


def test_failures_among_the_remarks_are_found_and_the_next_inspection_joins_the_fleet():
    heading = "Pump;Hours;Play;Heat;Remarks"
    rows = [[*row[:4], "failed" * row[4]] for row in ROWS]
    assert list(elements(computed(taken(sheet(heading, rows))))) == list(RUNNING)
    project = project_of(taken(sheet(heading.replace("Remarks", "Failed"), ROWS)))
    later = [["worn", 1090, 9, 60, 1], ["half", 700, 3.7, 61, 0], ["young", 400, 1.8, 59, 0]]
    intake = taken(sheet(heading.replace("Remarks", "Failed"), later), project)
    outcome = computed(answered(intake, *["reading"] * len(intake.questions)))
    assert (list(elements(outcome)), outcome.record()["ended"]) == (["half", "young"], 11)


@pytest.mark.parametrize("restarts", [False, True])
def test_a_machine_that_was_renewed_after_its_failure_has_two_lives(plain, restarts):
    start = 0 if restarts else LIVES[0]
    again = [["M1", start + row[1], *row[2:]] for row in IN_SERVICE if row[0] == "half"]
    found = elements(run([*(r for r in ROWS if r[0] != "half"), *again[not restarts :]]))["M1"]
    assert found["gamma_life"] == pytest.approx(lives(plain)["half"], rel=0.1)
    assert found["verdict"]["action"] == ("none" if restarts else "measure")


def test_hours_run_since_the_last_reading_are_taken_off_the_life(plain):
    later = lives(run([*ROWS, ["half", 800, None, None, "running"]]))
    assert later["half"] == pytest.approx(lives(plain)["half"] - 200, abs=20)


def test_a_unit_unlike_the_fleet_is_not_green_and_one_past_its_limit_is_spent(plain):
    assert elements(plain)["young"]["verdict"]["action"] == "none"
    rows = [*ROWS[:-1], [*ROWS[-1][:3], 95, 0]]
    hot = elements(run(rows))["young"]
    assert (hot["verdict"]["action"], codes(hot)) == ("measure", ["outside_range"])
    limited = run(rows, parameters=[{"name": "play"}, {"name": "heat", "upper_limit": 90}])
    assert elements(limited)["young"]["verdict"]["status"] == "spent"


def test_a_column_of_limits_is_not_left_out():
    outcome = run([[*row, 7] for row in ROWS], [*COLUMNS, "play upper limit"])
    assert elements(outcome)["worn"]["verdict"]["status"] == "spent"


def test_a_reading_that_got_better_is_asked_about():
    outcome = run([*ROWS, ["worn", 1010, 3.0, 60, 0]])
    worn = elements(outcome)["worn"]
    assert "step_back" in codes(worn)
    assert worn["gamma_life"] < 100


def test_with_one_failure_no_unit_is_green():
    outcome = run(failure("M1", 900) + IN_SERVICE)
    assert {own["verdict"]["action"] for own in elements(outcome).values()} == {"measure"}
    assert all(0 < lives(outcome)[name] < life - age for name, (life, age) in RUNNING.items())
    assert outcome.answer.working()


def test_units_given_apart_are_forecast_and_a_failed_one_among_them_is_spent():
    found = elements(run(FAILED, data=table([*IN_SERVICE, *failure("dead", 700)])))
    assert [own["verdict"]["status"] for own in found.values()] == ["spent", "ok", "ok", "ok"]
    alone = run(FAILED, data=table([row[1:4] for row in history("", 1200, 600)], COLUMNS[1:4]))
    assert alone.record()["gamma_life"] == pytest.approx(found["half"]["gamma_life"])


def test_a_failed_unit_is_picked_cut_and_compared_with_what_happened():
    assert run(unit="m3").verdict.failed
    outcome = run(unit="m3", until=750, at=1500)
    record, answer = outcome.record(), outcome.answer
    assert record["median_life"] == pytest.approx(400, rel=0.1)
    assert (record["times"][0], record["probability_at"] < 0.01) == (700, True)
    assert "M3" not in [own["unit"] for own in record["alike"]]
    assert [chart.title for chart in answer.charts()] == [
        "Forecast",
        "heat",
        "What tells",
        "Self-check",
    ]
    listings = [block for block in answer.working() if isinstance(block, Listing)]
    assert "nan" not in str([listing.texts(row) for listing in listings for row in listing.rows])


def test_one_parameter_with_a_limit_and_no_failures_is_the_expansions():
    rows, keys = [row[:3] for row in ROWS], {"unit": "half", "samples": 1000}
    listed = run(rows, COLUMNS[:3], parameters=[{"name": "play", "upper_limit": 6}], **keys)
    typed = run(rows, COLUMNS[:3], parameters=None, upper_limit=6, **keys)
    assert listed.record()["order"] == 1
    assert listed.record()["gamma_life"] == typed.record()["gamma_life"]


def test_failures_short_of_the_limit_are_a_doubt_whose_reply_learns_from_them():
    keys = {"value_name": "play", "upper_limit": 20, "samples": 500, "self_check": False}
    keys |= {"rows": [[*row[:3], row[4]] for row in ROWS], "columns": [*COLUMNS[:3], "failed"]}
    outcome = run(parameters=None, **keys)
    assert elements(outcome)["young"]["verdict"]["action"] == "measure"
    (reply,) = outcome.warnings[0].replies
    assert list(elements(run(parameters=reply.edits["parameters",], **keys))) == list(RUNNING)
    assert list(elements(run(parameters=None, **keys | {"upper_limit": None}))) == list(RUNNING)


@pytest.mark.parametrize("role", ["reading", "unused"])
def test_naming_another_column_computes_that_column(role):
    project = project_of(taken(sheet(";".join(COLUMNS), ROWS)))
    (stored,) = project["tables"].values()
    stored["roles"][3] = {**stored["roles"][3], "role": role}
    keys = {"parameters": None, "value_name": "heat", "upper_limit": 50, "unit": "young"}
    outcome = run_analysis(project, project["analyses"][0] | keys, Path())
    assert outcome.verdict.reading.value == ROWS[-1][3]


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"rows": FAILED}, ("data",), "No unit of the fleet is in service"),
        ({"rows": IN_SERVICE}, ("parameters",), "where a life ends"),
        ({"upper_limit": 5}, ("upper_limit",), "in its own row"),
        ({"parameters": [{"name": "play"}] * 2}, ("parameters", 1, "name"), "Rename"),
        ({"rows": [*ROWS, ["half", 700, 4, 60, "?!"]]}, ("fleet", len(ROWS), 4), "whether"),
        ({"unit": "half", "until": -1}, ("until",), "the first is at 0"),
    ],
)
def test_bad_input_is_marked_at_its_place(changes, field, words):
    error = run(**changes).errors[0]
    assert (error.field, words in error.text) == (field, True)


def test_the_example_reaches_the_report(tmp_path, capsys):
    path = tmp_path / "a.pdf"
    assert main(["run", str(example_path("fan-fleet")), "--json", "--pdf", str(path)]) == 0
    (result,) = json.loads(capsys.readouterr().out)["results"]
    text = " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())
    assert {own["governing"] for own in result["elements"]} == {"Vibration", "Iron in oil"}
    assert "Tells nothing: Temperature." in text
    assert "The units most like it" in text


def test_the_gearboxes_give_their_three_running_units(shared):
    found = elements(computed(answered(taken(shared / "jobs/gearboxes.csv"), "working")))
    governing = [(name, own["governing"]) for name, own in found.items()]
    assert governing == [("Р-18", "Fe в масле"), ("Р-17", "Виброскорость"), ("Р-16", "Fe в масле")]
