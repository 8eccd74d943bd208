from pathlib import Path

import pytest

from resurs_app.project.computing import run_analysis

WALL = {"name": "wall", "lower_limit": 6, "initial": 10, "current": 8}


def run(wall=None, cells=None, **keys):
    entry = {"method": "interval", "age": 12, "parameters": [WALL | (wall or {})], **keys}
    if cells:
        entry["data"] = {"columns": ["wall"], "rows": [[cell] for cell in cells]}
    return run_analysis({}, entry, Path())


@pytest.mark.parametrize(
    ("typed", "meanings"),
    [
        ("12,000", [12, 12000]),
        ("1,250", [1.25, 1250]),
        ("10,000 - 12,000", [[10, 12], [10000, 12000]]),
    ],
)
def test_a_comma_that_may_group_thousands_is_asked_about(typed, meanings):
    (error,) = run(age=typed).errors
    assert [reply.edits["age",] for reply in error.replies] == meanings


@pytest.mark.parametrize(("typed", "age"), [("0,435", 0.435), ("12,5", 12.5), ("12 000", 12000)])
def test_other_commas_are_decimal(typed, age):
    assert run(age=typed).record()["safe_life"] == pytest.approx(age)


def test_among_values_near_it_a_fraction_keeps_its_comma():
    expected = pytest.approx(12 * 1.125 / 2.875)
    assert run({"current": "7,125"}).record()["safe_life"] == expected
    assert run({"current": None}, ["7,125"]).record()["safe_life"] == expected
    assert run({"current": None}, ["7,125", 7.5]).record()["safe_life"] == expected


def test_among_thousands_a_cell_is_asked_about():
    cycles = {"lower_limit": None, "upper_limit": 20000, "initial": 0, "current": None}
    assert run(cycles, [9500, "12,000"]).errors[0].code == "thousands_in_doubt"
