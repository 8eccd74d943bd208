import datetime
import json
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader

from resurs_app.commands.strict_json import strict_json
from resurs_app.presentation.blocks import Formula, Listing
from resurs_app.presentation.chart import Points
from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import load_example
from resurs_app.project.reporting import report_document
from resurs_app.report.pdf import write_report

ROWS = [[0, 10.0], [4, 9.3], [8, 8.8], [10, 8.4], [12, 8.1]]
WALL = {"name": "wall", "unit": "mm", "lower_limit": 6}


def run(rows=ROWS, columns=("time", "wall"), parameters=(WALL,), project=None, **entry):
    """With the model of format 1; test_log.py has that for a log."""
    data = {"columns": list(columns), "rows": rows}
    entry = {"model": "history", **entry}
    entry = {"method": "trend", "data": data, "parameters": list(parameters), **entry}
    return run_analysis(project or {}, entry, Path())


def codes(outcome):
    return [warning.code for warning in outcome.warnings]


def dated(rows):
    start = datetime.date(2010, 1, 1)
    return [[f"{start + datetime.timedelta(365.25 * t):%d.%m.%Y}", *rest] for t, *rest in rows]


def test_the_example_reaches_the_report(tmp_path):
    project = load_example("vessel-history")
    outcome = run_analysis(project, project["analyses"][0], tmp_path)
    write_report(report_document(project, [outcome]), tmp_path / "report.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert not outcome.warnings
    assert " ".join(outcome.answer.sentence().split()) in " ".join(text.split())
    for words in ("Checking error", "short-term", "Survival curve", "√t"):
        assert words in text


def test_the_working_can_be_redone_by_hand():
    blocks = run().answer.working()
    steps = dict([block for block in blocks if isinstance(block, Listing)][1].rows)
    allowances = [value for name, value in steps.items() if name.startswith("Allowance")]
    rate = max(value for name, value in steps.items() if name.startswith("Rate"))
    assert steps["Wear w(h)"] == pytest.approx(rate * steps["Time h, years"])
    assert allowances[0] == pytest.approx(steps["Wear w(h)"] * (steps["Pace factor F"] - 1))
    assert 8.1 - steps["Wear w(h)"] - np.linalg.norm(allowances) == pytest.approx(6, abs=1e-4)


def test_the_working_names_the_rate_of_slowed_wear_where_it_is_used():
    rows = [[time, max(10 - time, 8.2 - 0.1 * time)] for time in range(9)]
    blocks = run(rows).answer.working()
    steps = dict([block for block in blocks if isinstance(block, Listing)][1].rows)
    assert steps["Rate of slowed wear"] == pytest.approx(1.35 * 0.1)
    assert steps["Wear w(h)"] == pytest.approx(0.135 * steps["Time h, years"])
    assert "clearly slowed" in str(blocks)
    assert "slowed" not in str(run().answer.working())


def test_the_formula_and_the_parts_of_the_record_are_shown():
    answer = run([[t, 10 - 0.002 * t**2] for t in range(18)]).answer
    assert Formula("m(t) = 10 − 0.002·t²") in answer.working()
    marks = answer.charts()[0].panels[0].marks
    assert [len(mark.x) for mark in marks if isinstance(mark, Points)] == [12, 4, 2]


def test_the_curve_in_the_record_falls_to_gamma_at_the_life():
    record = json.loads(strict_json(run(gamma=0.95).record()))
    times, probability = record["times"], record["probability"]
    assert (times[0], times[-1]) == (12, 72)
    assert np.interp(12 + record["gamma_life"], times, probability) == pytest.approx(0.95)
    assert (np.diff(probability) <= 0).all()


def test_dates_give_the_same_life_and_a_date():
    plain, record = run().record(), run(dated(ROWS)[::-1]).record()
    assert record["gamma_life"] == pytest.approx(plain["gamma_life"], rel=1e-3)
    days = (record["gamma_life_date"] - datetime.date(2022, 1, 1)).days
    assert days == int(record["gamma_life"] * 365.25)


def test_dates_count_from_commissioning():
    rows = dated([[t, 10 - (t + 4) ** 0.5] for t in range(0, 25, 4)])
    parameters = [{"name": "wall", "lower_limit": 3}]
    model = run(rows, parameters=parameters, commissioned="2006-01-01").record()["models"]["wall"]
    assert model["powers"] == (0, 0.5)
    assert model["coefficients"] == pytest.approx([10, -1])
    assert run(commissioned="2006-01-01").verdict.read_on == datetime.date(2018, 1, 1)
    assert "commissioning_unused" in codes(run(commissioned="2006-01-01", time_unit="km"))


def test_a_missing_reading_is_skipped_for_its_own_parameter_alone():
    rows = [[*row, crack] for row, crack in zip(ROWS, [1, "—", 1.1, None, 1.2], strict=True)]
    parameters = [WALL, {"name": "crack", "upper_limit": 50}]
    outcome = run(rows, ("time", "wall", "crack"), parameters)
    assert outcome.record()["models"]["wall"]["gamma_life"] == run().record()["gamma_life"]
    assert {"missing_readings", "few_times"} <= set(codes(outcome))


def test_a_survey_ranks_its_elements_and_goes_on_past_bad_ones():
    later = [[t + 4, value] for t, value in ROWS]
    histories = {
        "slow": (5, ROWS),
        "fast": (7, later),
        "twice": (6, ROWS[:2]),
        "typo": (6, [*ROWS, [13, "8,0.1"]]),
        "unread": (6, [[1, None]]),
        "spent": (6, [[3, 5.5]]),
    }
    rows = [[name, limit, *row] for name, (limit, own) in histories.items() for row in dated(own)]
    parameters = [{"name": "wall", "lower_limit": "least"}]
    outcome = run(rows, ("pipe", "least", "time", "wall"), parameters, by="pipe")
    elements = outcome.record()["elements"]
    assert [item["name"] for item in elements] == [
        "spent",
        "fast",
        "slow",
        "twice",
        "typo",
        "unread",
    ]
    reasons = [item["error"]["code"] for item in elements[3:]]
    assert reasons == ["too_few_times", "bad_cell", "too_few_times"]
    alone = run(dated(later), parameters=[{"name": "wall", "lower_limit": 7}]).record()
    for key in ("gamma_life", "classical_life", "last_time"):
        assert elements[1][key] == pytest.approx(alone[key])
    assert outcome.verdict.as_of == datetime.date(2026, 1, 1)
    assert outcome.answer.element(4).charts()[0].title == "wall"


@pytest.mark.parametrize(
    ("good", "cells"),
    [
        (ROWS, ["soon", "1,2.3.4", "01.02.2020", "<3"]),
        (dated(ROWS), ["soon", "31.02.2020", 7, "2020 Q1"]),
    ],
)
def test_a_bad_time_refuses_only_its_own_element(good, cells):
    rows = [["good", *row] for row in good]
    for number, cell in enumerate(cells):
        rows += [[f"bad {number}", *row] for row in [*good, [cell, 8]]]
    outcome = run(rows, ("pipe", "time", "wall"), by="pipe")
    first, *refused = outcome.record()["elements"]
    assert first["gamma_life"] == run(good).record()["gamma_life"]
    for number, (cell, item) in enumerate(zip(cells, refused, strict=True)):
        assert f"Row {11 + 6 * number}, column “Time or date”: “{cell}”" in item["error"]["message"]
    assert "missing_readings" not in codes(outcome)
    assert run([*good, [cells[0], 8]]).errors[0].field == ("data", 5, 0)


def test_many_bad_times_refuse_their_elements_alone():
    rows = [["good", *row] for row in ROWS] + [[f"e{n}", f"visit {n}", 8] for n in range(50)]
    elements = run(rows, ("pipe", "time", "wall"), by="pipe").record()["elements"]
    assert [item["error"]["code"] for item in elements[1:]] == ["bad_time"] * 50


def test_the_inspection_date_belongs_to_the_latest_reading_alone():
    rows = [["a", *row] for row in ROWS] + [["b", *row] for row in ROWS[:4]]
    outcome = run(rows, ("pipe", "time", "wall"), project={"date": "2024-01-01"}, by="pipe")
    has_date = {item["name"]: "gamma_life_date" in item for item in outcome.record()["elements"]}
    assert has_date == {"a": True, "b": False}


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ([10, 9.5, 9.1], "cautious"),
        ([8, 8, 8, 8, 8], "no limit is reached"),
        ([9, 8, 5], "No life is left"),
        ([5], "No life is left"),
        ([8, 7, 7.6, 6.4, 7, 6.1], "No safe life is left"),
        ([9, 8.9, 5, 8.7, 8.6], "earlier reading"),
        ([10, 9.9, 9.7, 9.3, 8.7, 7.9], "speeding up"),
        ([10, 9.5, 9, 8.5, 10, 9.5], "repair"),
        ([7, 7.5, 8, 8.5, 9], "not moving towards"),
    ],
)
def test_awkward_histories_are_explained_and_presented(values, words):
    outcome = run([[time, value] for time, value in enumerate(values)])
    section = report_document({}, [outcome]).sections[0]
    assert words in " ".join([section.answer, *section.warnings, *section.notes])


@pytest.mark.parametrize(
    ("change", "words", "field"),
    [
        ({"rows": ROWS[:2]}, "choose the model for a log", ("data",)),
        ({"rows": [*ROWS, [None, 8]]}, "Row 6 has a reading but no time", ("data", 5, 0)),
        ({"rows": dated(ROWS), "commissioned": "2011-01-01"}, "before the comm", ("data", 0, 0)),
        ({"parameters": [{"name": "wall"}]}, "Give a lower", ("parameters", 0, "lower_limit")),
        ({"parameters": [WALL | {"name": "time"}]}, "column of times", ("parameters", 0, "name")),
        ({"parameters": [WALL | {"powers": "-1; 0"}]}, "above zero", ("parameters", 0, "powers")),
    ],
)
def test_bad_input_is_named_and_placed(change, words, field):
    (error,) = run(**change).errors
    assert words in error.text
    assert error.field == field
