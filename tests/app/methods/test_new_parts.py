from pathlib import Path

import pytest

from resurs_app.project.computing import run_analysis
from resurs_app.project.editing import with_values


def log(last):
    columns = ["point", "2016-06-01", "2021-06-01", "2026-06-01", "replaced"]
    rows = [["A", 4.2, 3.3, last, "2026-06-01"], ["B", 5.2, 5.1, 5.0, None]]
    wall = {"name": "wall", "lower_limit": 2.8, "initial": 5.49}
    data = {"columns": columns, "rows": rows}
    return {"method": "trend", "by": "point", "parameters": [wall], "data": data}


def run(entry):
    return run_analysis({}, entry, Path())


def test_a_new_part_that_is_well_worn_asks_when_it_was_fitted():
    outcome = run(log(4.0))
    assert outcome.verdicts()["A"].action == "measure"
    (doubt,) = (own for own in outcome.warnings if own.code == "worn_new_part")
    dated = run(with_values(log(4.0), doubt.replies[0].typed("2024-06-01").edits))
    by_codes = next(own["code_life"] for own in dated.record()["elements"] if own["name"] == "A")
    assert dated.verdicts()["A"].remaining <= by_codes == pytest.approx(1.2 / (1.49 / 2), rel=0.01)
    assert run(with_values(log(4.0), doubt.replies[1].edits)).verdicts()["A"].action == "none"


def test_one_within_the_tolerance_of_a_mill_asks_nothing():
    assert run(log(4.9)).verdicts()["A"].action == "none"
