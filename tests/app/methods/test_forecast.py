"""The probability forecast from tables as users have them to the answer that they read."""

import datetime
import json
from pathlib import Path

import numpy as np
import pytest
from pypdf import PdfReader

from resurs_app.cli import main
from resurs_app.methods.forecast.answer import self_check_words
from resurs_app.methods.forecast.form import fleet_names
from resurs_app.methods.forecast.working import shown_probability
from resurs_app.presentation.blocks import Listing
from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import example_path
from resurs_engine.forecast import SelfCheck, Trial

AGES = list(range(0, 1500, 100))
RNG = np.random.default_rng(0)
WEAR = RNG.normal(RNG.lognormal(0, 0.15, (11, 1)), 0.2, (11, 15)).cumsum(axis=1).round(2).tolist()
OWN, *OTHERS = WEAR
NAMES = [f"Unit {number}" for number in range(1, 11)]


def table(columns, rows):
    return {"columns": columns, "rows": [list(row) for row in rows]}


def long_fleet(time=lambda unit, age: age, columns=("unit", "time", "value")):
    rows = [
        [name, time(unit, age), value]
        for unit, name in enumerate(NAMES)
        for age, value in zip(AGES, OTHERS[unit], strict=True)
    ]
    return table(list(columns), rows)


def own(time=lambda age: age, first=0):
    return table(["time", "value"], zip(map(time, AGES[first:5]), OWN[first:5], strict=True))


def day(offset):
    return (datetime.date(2010, 1, 1) + datetime.timedelta(offset)).strftime("%d.%m.%Y")


DATED = long_fleet(lambda unit, age: day(37 * unit + age))
WIDE = table(["Наработка", *NAMES], zip(AGES, *OTHERS, strict=True))


def run(project=(), **changes):
    entry = {"method": "forecast", "fleet": long_fleet(), "data": own(), "upper_limit": 10}
    entry |= {"samples": 2000, "self_check": False, **changes}
    return run_analysis({"time_unit": "day", **dict(project)}, entry, Path())


def life(**changes):
    return run(**changes).record()["gamma_life"]


@pytest.mark.parametrize(
    "changes",
    [
        {"fleet": WIDE},
        {"fleet": table([*WIDE["columns"], "unit", "value"], WIDE["rows"])},
        {"fleet": table(["time", *(f"Unit ({n})" for n in "ABCDEFGHIJ")], WIDE["rows"])},
        {"fleet": long_fleet(columns=["Образец", "Наработка", "Износ, мм"])},
        {"fleet": DATED},
        {"fleet": DATED, "data": own(lambda age: day(4000 + age))},
        {"data": own(lambda age: day(4000 + age))},
        {
            "fleet": long_fleet(lambda unit, age: day(age)),
            "data": own(day),
            "time_origin": "common",
        },
        {
            "fleet": long_fleet(lambda unit, age: 50 * unit + age),
            "data": own(lambda age: 2000 + age),
            "time_origin": "first_reading",
        },
        {
            "fleet": table(["time", "Mine", *NAMES], zip(AGES, *WEAR, strict=True)),
            "data": None,
            "unit": "mine",
            "until": 450,
        },
    ],
)
def test_every_way_of_writing_the_same_readings_gives_the_same_life(changes):
    assert life(**changes) == pytest.approx(life())


def test_dated_readings_count_from_commissioning_and_say_so_when_it_is_not_given():
    late = {"fleet": DATED, "data": own(lambda age: day(4000 + age), first=2)}
    assert life(**late, commissioned=day(4000)) == pytest.approx(life(data=own(first=2)))
    assert "commissioning date" in run(**late).warnings[-1].text


def test_a_dated_unit_is_picked_cut_and_asked_by_date():
    by_date = run(fleet=DATED, data=None, unit="Unit 3", until=day(74 + 400), at=day(74 + 900))
    by_age = run(data=None, unit="Unit 3", until=400, at="900").record()
    record = by_date.record()
    assert record["probability_at"] == by_age["probability_at"]
    assert record["gamma_life_date"].strftime("%d.%m.%Y") == day(474 + int(by_age["gamma_life"]))
    assert "until 2012-09-01 is" in " ".join(by_date.answer.remarks())


def test_a_date_is_reached_from_the_inspection_date_where_times_are_ages():
    record = run({"date": "2020-01-01"}, at="15.05.2021").record()
    assert record["at"] == 900
    assert record["probability_at"] == record["probability"][5]


def test_blank_cells_of_a_wide_fleet_are_counted_in_one_note():
    rows = [[row[0], *(value if value < 11 else None for value in row[1:])] for row in WIDE["rows"]]
    outcome = run(fleet=table(WIDE["columns"], rows))
    [note] = [warning for warning in outcome.warnings if warning.field[0] == "fleet"]
    assert f"{sum(row.count(None) for row in rows)} empty cells" in note.text


def test_the_units_of_either_layout_are_offered():
    assert fleet_names({"fleet": WIDE}) == fleet_names({"fleet": long_fleet()}) == NAMES
    assert fleet_names({"fleet": table(["a"], [[1]])}) == fleet_names({}) == []


def with_cell(column, cell):
    fleet = long_fleet()
    fleet["rows"][3][column] = cell
    return fleet


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"unit": "Unit 77"}, ("unit",), "no unit “Unit 77”"),
        ({"unit": "Unit 1", "upper_limit": 99}, ("until",), "earlier time"),
        ({"until": -5}, ("until",), "the first is at 0"),
        ({"at": "soon"}, ("at",), "neither an age nor a date"),
        ({"at": "31.05.2030"}, ("at",), "Type an age in days"),
        ({"data": own(lambda age: age + 2000)}, ("data",), "as old as the whole fleet"),
        ({"data": None, "until": "3"}, ("unit",), "one unit only"),
        (
            {"fleet": table(["unit", "time", "value"], long_fleet()["rows"][:30])},
            ("fleet",),
            "small",
        ),
        ({"fleet": with_cell(0, None)}, ("fleet", 3, 0), "row 4"),
        ({"fleet": with_cell(1, None)}, ("fleet", 3, 1), "Row 4"),
        ({"fleet": with_cell(2, "w0rn")}, ("fleet", 3, 2), "“w0rn” is not a number"),
        ({"fleet": DATED, "time_origin": "common"}, ("time_origin",), "dates in both"),
        (
            {"data": own(day), "commissioned": day(50)},
            ("commissioned",),
            "before the commissioning",
        ),
    ],
)
def test_bad_input_is_marked_at_its_place(changes, field, words):
    error = run(**changes).errors[0]
    assert error.field == field
    assert words in error.text


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"self_check": True, "at": 900}, "bound held for"),
        ({"upper_limit": 1}, "No life is left"),
        ({"upper_limit": OWN[4] + 0.01, "measurement_sd": 0.2}, "No safe life"),
        ({"upper_limit": 99, "at": 5000}, "record goes no further"),
        ({"lower_limit": -1, "order": 2, "regularise": False}, "published form"),
        ({"data": table(["time", "value"], [[0, 1]])}, "At least"),
        ({"unit": "Unit 2", "until": 300}, "not the readings given"),
    ],
)
def test_each_kind_of_answer_is_told_drawn_and_worked(changes, words):
    outcome = run(**changes)
    answer = outcome.answer
    told = [answer.sentence(), *answer.remarks(), *(warning.text for warning in outcome.warnings)]
    assert words in " ".join(told)
    for panel in answer.charts()[0].panels:
        assert np.diff([panel.x.limits, panel.y.limits]).min() > 0
    listings = [block for block in answer.working() if isinstance(block, Listing)]
    assert "nan" not in str([listing.texts(row) for listing in listings for row in listing.rows])


def test_a_probability_is_rounded_down_and_never_certain():
    shown = [" ".join(shown_probability(p).split()) for p in (0, 0.8999, 0.9, 1)]
    assert shown == ["< 0.1 %", "89.9 %", "90 %", "> 99.9 %"]


@pytest.mark.parametrize("name", ["liner-fleet", "crack-fleet"])
def test_an_example_reaches_the_report_with_its_self_check(name, tmp_path, capsys):
    assert main(["run", str(example_path(name)), "--json", "--pdf", str(tmp_path / "a.pdf")]) == 0
    check = json.loads(capsys.readouterr().out)["results"][0]["self_check"]
    text = " ".join(PdfReader(tmp_path / "a.pdf").pages[0].extract_text().split())
    assert f"held for {check['held']} of {check['of']} units" in text


def fleet_table(count=9, ends=(8, 8, 8, 8, 8, 8, 3, 4, 5)):
    rng = np.random.default_rng(5)
    paths = np.cumsum(rng.uniform(0.8, 1.3, (count, 1)) * rng.normal(1, 0.1, (count, 9)), axis=1)
    rows = [[f"U{n}", t, float(paths[n, t])] for n in range(count) for t in range(ends[n] + 1)]
    return {"columns": ["unit", "time", "value"], "rows": rows}


def test_every_unit_of_a_table_is_ranked_with_the_life_that_it_gets_alone():
    fleet = fleet_table()
    entry = {"method": "forecast", "fleet": fleet, "upper_limit": 7, "samples": 2000}
    outcome = run_analysis({}, entry, Path())
    elements = outcome.record()["elements"]
    assert [item["verdict"]["status"] for item in elements[:6]] == ["spent"] * 6
    for rank, item in enumerate(elements[6:], 6):
        alone = run_analysis({}, entry | {"unit": item["name"]}, Path()).record()
        assert item["gamma_life"] == alone["gamma_life"]
        assert outcome.answer.element(rank).record()["gamma_life"] == alone["gamma_life"]
    assert "Self-check on the fleet" in " ".join(outcome.answer.remarks())
    same = run_analysis({}, entry | {"data": fleet, "by": "unit"}, Path()).record()
    assert same["elements"] == elements


def test_units_in_service_are_each_forecast_from_a_separate_fleet():
    table = fleet_table()
    fleet, data = ({**table, "rows": rows} for rows in (table["rows"][:54], table["rows"][54:]))
    entry = {"method": "forecast", "fleet": fleet, "upper_limit": 7, "samples": 2000}
    record = run_analysis({}, entry | {"data": data}, Path()).record()
    alone = run_analysis({}, entry | {"data": {**data, "rows": data["rows"][:4]}}, Path()).record()
    assert {item["name"]: item["gamma_life"] for item in record["elements"]}["U6"] == alone[
        "gamma_life"
    ]
    assert record["self_check"]["of"] == 6


@pytest.mark.parametrize(
    ("held", "count", "words"), [(4, 6, "inspect again"), (6, 6, "too few"), (18, 20, "should be.")]
)
def test_a_self_check_says_what_to_conclude(held, count, words):
    trials = [Trial(f"U{n}", 3.0, 1.0, 2.0 if n < held else 0.5, True) for n in range(count)]
    assert words in self_check_words(SelfCheck(tuple(trials), False), 0.9)[0]
