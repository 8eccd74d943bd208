import random
from pathlib import Path

import pytest

from resurs_app.messages import UserError
from resurs_app.project.computing import run_analysis

WALL = {"name": "wall", "lower_limit": 6, "initial": 10}
ROWS = [["A", 9.0], ["B", 8.0], ["A", 8.5], ["B", 7.5], ["C", 10.4], ["C", 10.5]]


def survey(rows, method="interval", columns=("pipe", "wall"), **keys):
    data = {"columns": list(columns), "rows": rows}
    entry = {"method": method, "age": 12, "parameters": [WALL], "by": "pipe", "data": data, **keys}
    return run_analysis({}, entry, Path())


def lives(outcome):
    return {e["name"]: e.get("safe_life") for e in outcome.record()["elements"]}


def test_elements_are_ranked_shortest_first_against_the_required_life():
    outcome = survey(ROWS, required_life=20)
    assert list(lives(outcome)) == ["B", "A", "C"]
    assert lives(outcome) == pytest.approx({"B": 7.2, "A": 20, "C": float("inf")})
    assert outcome.record()["short_of_required"] == 1
    assert "B: at least 7.2\xa0years" in outcome.answer.sentence()


@pytest.mark.parametrize("method", ["interval", "gamma"])
def test_each_element_equals_its_own_analysis_in_any_row_order(method):
    shuffled = random.Random(1).sample(ROWS, len(ROWS))
    outcome = survey(shuffled, method)
    for rank, (name, life) in enumerate(lives(outcome).items()):
        alone = survey([row for row in ROWS if row[0] == name], method, by=None)
        assert life == pytest.approx(alone.record()["safe_life"])
        assert outcome.answer.element(rank).sentence() == alone.answer.sentence()


@pytest.mark.parametrize("method", ["interval", "gamma"])
def test_bad_elements_are_listed_with_their_reason_and_stop_no_other(method):
    outcome = survey([*ROWS, ["D", "8,5.1"], ["D", 8], ["E", None], [None, 6.1]], method)
    errors = {e["name"]: e["error"]["message"] for e in outcome.record()["elements"][3:]}
    assert "8,5.1" in errors["D"]
    assert "no readings" in errors["E"]
    assert "row 10" in errors["(no name)"]
    assert {"elements_refused", "unnamed_rows"} <= {warning.code for warning in outcome.warnings}
    assert lives(outcome)["A"] == lives(survey(ROWS, method))["A"]
    with pytest.raises(UserError, match="no readings"):
        outcome.answer.element([row.name for row in outcome.answer.rows].index("E"))


@pytest.mark.parametrize("method", ["interval", "gamma"])
def test_age_limit_and_initial_value_may_come_from_columns(method):
    rows = [["A", 8.5, 12, 6, 10], ["A", 8.5], ["B", 11, 5, 8, 12], ["B", 11], ["C", 9], ["C", 9]]
    outcome = survey(
        rows,
        method,
        ("pipe", "wall", "served", "least", "nominal"),
        age="served",
        parameters=[{"name": "wall", "lower_limit": "least", "initial": "nominal"}],
    )
    assert lives(outcome) == pytest.approx({"B": 15, "A": 20, "C": None})


def test_a_fault_of_the_whole_form_is_one_error():
    assert survey(ROWS, age=0).errors[0].field == ("age",)
    assert survey(ROWS, by="beam").errors[0].field == ("by",)
    assert survey(ROWS, required_life=-1).errors[0].field == ("required_life",)


def test_a_survey_past_the_limit_is_refused():
    assert survey([[n, 8] for n in range(100_001)]).errors[0].code == "too_many"
