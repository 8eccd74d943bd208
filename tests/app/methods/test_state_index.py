import datetime
from pathlib import Path

import pytest

from resurs_app.project.computing import run_analysis
from resurs_app.project.reporting import report_document

WALL = {"name": "wall", "lower_limit": 6, "initial": 10, "current": 8.5}


def run(method="interval", project=None, readings=None, wall=None, **keys):
    entry = {"method": method, "age": 12, "parameters": [WALL | (wall or {})], **keys}
    if readings:
        entry["data"] = {"columns": ["wall"], "rows": [[value] for value in readings]}
    return run_analysis(project or {}, entry, Path())


def codes(outcome):
    return [warning.code for warning in outcome.warnings]


@pytest.mark.parametrize("method", ["interval", "gamma"])
@pytest.mark.parametrize(
    ("keys", "sentence"),
    [
        ({}, "At least 20\xa0years"),
        ({"wall": {"current": 10.2}}, "cannot be estimated"),
        ({"wall": {"current": 5}}, "wall is 5, past its limit of 6"),
        ({"wall": {"lower_limit": 0}, "k": 0.5}, "At least 34\xa0years"),
    ],
)
def test_answers_are_sentences_and_can_be_reported(method, keys, sentence):
    section = report_document({}, [run(method, **keys)]).sections[0]
    assert sentence in section.answer
    assert section.charts
    assert section.working


@pytest.mark.parametrize(
    ("unit", "age", "longest"), [("year", 12, 5), ("month", 144, 60), ("km", 9000, 9000)]
)
def test_no_visible_wear_gets_the_longest_interval(unit, age, longest):
    outcome = run(wall={"current": 10}, time_unit=unit, age=age)
    assert outcome.record()["next_inspection"] == longest


def test_with_an_inspection_date_lives_are_dates_too():
    outcome = run(project={"date": "31.05.2020"})
    assert outcome.record()["safe_life_date"] == datetime.date(2040, 5, 31)
    assert "2040-05-31" in " ".join(outcome.answer.remarks())


def test_a_typed_value_says_that_it_hides_readings():
    assert codes(run(readings=[7, 7.5])) == ["readings_unused"]


def test_the_range_of_the_mean_shows_the_worst_reading_beside_it():
    keys = {"wall": {"current": None}, "range": "confidence"}
    outcome = run(readings=[8.5] * 30 + [7], **keys)
    assert outcome.record()["worst_reading_life"] == pytest.approx(4)
    assert outcome.record()["safe_life"] > 15
    assert codes(outcome) == ["range_of_mean"]
    assert run(readings=[8.5] * 30 + [5.9], **keys).record()["safe_life"] == 0
    assert "small_sample" in codes(run(readings=[8.5, 8.6], **keys))


def test_a_reading_below_the_detection_limit_is_a_range_or_a_question():
    chloride = {"lower_limit": None, "upper_limit": 0.4, "initial": 0, "current": None}
    readings = ["<0,05", 0.2, 0.12]
    assert run(readings=readings, wall=chloride).record()["life"] == pytest.approx(
        (12, float("inf"))
    )
    assert run("gamma", readings=readings, wall=chloride).errors[0].code == "below_limit"
    chosen = run("gamma", readings=readings, wall=chloride, below_limit="limit")
    assert chosen.record()["parameters"][0]["mean"] == pytest.approx(0.37 / 3)


@pytest.mark.parametrize(("heading", "cell"), [("wall, cm", 0.85), ("wall, мм", 8.5)])
def test_readings_are_converted_to_the_unit_of_their_limit(heading, cell):
    data = {"columns": [heading], "rows": [[cell]]}
    outcome = run(wall={"current": None, "unit": "mm"}, data=data)
    assert outcome.record()["safe_life"] == pytest.approx(20)
    assert ("converted" in codes(outcome)) == (cell != 8.5)
