import json
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

import resurs_engine.maintenance
from resurs_app.analysis.borrowing import borrowed_values
from resurs_app.forms.field import Reading, read_fields
from resurs_app.language.time_units import YEAR
from resurs_app.methods.maintenance import phrases
from resurs_app.methods.maintenance.actions import ACTIONS
from resurs_app.methods.maintenance.method import METHOD
from resurs_app.presentation.blocks import Text
from resurs_app.presentation.chart import Line
from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import load_example
from resurs_app.project.named_tables import with_analysis, with_table_renamed
from resurs_app.project.reporting import report_document
from resurs_app.report.pdf import write_report

CARDS = next(field for field in METHOD.fields if field.key == "subsystems")
AGEING = {"half_wear_time": 4, "weibull_scale": 6, "weibull_shape": 3, "pace_cv": 0.4}


def pump(prices=(0, 12, 60, 35, 80), **changes):
    """A new card, filled in as a user would, under the published model."""
    usual = [preset.entry for preset in ACTIONS.presets]
    actions = [{**row, "cost": cost} for row, cost in zip(usual, prices, strict=False)]
    money = {"income": 100, "income_loss": "30 %", "failure_cost": 150}
    return {"name": "Pump", **AGEING, **money, "actions": actions, **changes}


def run(*subsystems, project=None, **entry):
    entry = {"method": "maintenance", "period": 0.75, "subsystems": list(subsystems), **entry}
    return run_analysis(project or {}, entry, Path())


def words(outcome):
    texts = [block.text for block in outcome.answer.figures() if isinstance(block, Text)]
    return " ".join(" ".join([outcome.answer.sentence(), *texts]).split())


def units(outcome):
    table = outcome.answer.figures()[0]
    return [" ".join(" | ".join(table.texts(row)).split()) for row in table.rows]


def test_the_example_reaches_the_report(tmp_path):
    project = load_example("pumping-station")
    outcome = run_analysis(project, project["analyses"][0], tmp_path)
    assert not outcome.warnings
    assert len(outcome.record()["subsystems"]) == 3
    write_report(report_document(project, [outcome]), tmp_path / "report.pdf")
    pages = PdfReader(tmp_path / "report.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert " ".join(outcome.answer.sentence().split()) in text
    for shown in ("Nearly as good", "Pump, failed", "Wear: Valve", "drawn anew for each period"):
        assert shown in text


def test_the_answer_words_the_policy_in_the_record():
    outcome = run(pump(), currency="EUR")
    policy = outcome.record()["subsystems"][0]["policy"]
    assert [rule["when"] for rule in policy] == ["working"] * 3 + ["failed"] * 2
    assert [rule["from"] for rule in policy] == [
        0,
        policy[0]["to"],
        policy[1]["to"],
        0,
        policy[3]["to"],
    ]
    assert policy[2]["to"] == policy[4]["to"] == 1
    leave, service, _, repair, _ = (round(100 * rule["to"]) for rule in policy)
    assert words(outcome).startswith(
        f"Inspect every 9 months, for a net income of {outcome.record()['income']:.1f} EUR a year. "
    )
    assert (
        f"Pump: leave below {leave} % wear, service up to {service} %, planned replacement above; "
        f"after a failure, emergency repair below {repair} % wear, otherwise emergency replacement."
    ) in words(outcome)


def test_without_an_income_the_answer_is_a_cost_in_the_users_unit():
    outcome = run(pump(income=None), time_unit="starts")
    cost = -outcome.record()["income"]
    assert f"every 0.75 starts, at a cost of {cost:.1f} per starts in all." in words(outcome)
    assert outcome.record()["failures_a_year"] is None
    answer = run(pump(income=None), period=[0.5, 1], states=20).answer
    (line,) = (mark for mark in answer.charts()[1].panels[0].marks if isinstance(mark, Line))
    assert answer.charts()[1].title == "Cost"
    assert min(line.y) == pytest.approx(-answer.record()["income"])
    assert "ncome" not in str([answer.figures(), answer.working()[:-4], answer.assumptions()])


@pytest.mark.parametrize(
    ("today", "said"),
    [
        ({"wear": "10 %"}, "Pump | 10 % | service from"),
        ({"reading": "8,4", "new_value": 10, "limit": 6}, "Pump | 40 % | service | now"),
        ({"wear": 0.6, "failed": True}, "Pump | 60 %, failed | emergency replacement | now"),
        ({"failed": True}, "Pump | failed | enter its wear | now"),
    ],
)
def test_todays_wear_gives_todays_action(today, said):
    (row,) = units(run(pump(**today)))
    assert row.startswith(said)


def test_a_new_card_asks_for_what_only_the_user_knows():
    errors = run(CARDS.new(2)).errors
    assert {error.code for error in errors} == {"missing"}
    asked = {error.field[-1] for error in errors}
    assert asked == {"records", "cost"}
    assert errors[0].field == ("records",)


def with_service(**changes):
    leave, service, *rest = pump()["actions"]
    return pump(actions=[leave, {**service, **changes}, *rest])


@pytest.mark.parametrize(
    ("card", "field", "said"),
    [
        (pump(prices=(0, 12, 60)), ("actions",), "Add an action for when it has failed"),
        (with_service(downtime=2), ("actions", 1, "downtime"), "service, Downtime: The downtime"),
        (with_service(removes=[0.2, 1.5]), ("actions", 1, "removes"), "but is 150"),
        (pump(pace_cv=40), ("pace_cv",), "but is 4000"),
        (pump(reading=3, new_value=1), ("limit",), "Reading at the limit: Fill this in"),
    ],
)
def test_an_error_names_its_subsystem_and_marks_its_field(card, field, said):
    (error,) = run(card).errors
    assert error.field == ("subsystems", 0, *field)
    assert error.text.startswith("Pump, ")
    assert said in error.text


def test_every_code_of_the_engine_has_words():
    folder = Path(resurs_engine.maintenance.__file__).parent
    source = "".join(path.read_text(encoding="utf-8") for path in folder.glob("*.py"))
    codes = set(re.findall(r'(?:notice|InputError)\(\s*"(\w+)"', source)) - {"unequal_columns"}
    assert codes | {"no_working_action", "no_failed_action"} == set(METHOD.notice_texts)


def test_the_preview_needs_only_the_wear_and_the_life():
    def preview(**card):
        return CARDS.preview(read_fields(CARDS.fields, card, Reading(Path())), YEAR)

    assert [mark.label for mark in preview(**AGEING).panels[0].marks] == ["Wear", "Not yet failed"]
    assert preview(half_wear_time=4) is None
    assert preview(**{**AGEING, "weibull_scale": -1}) is None


def test_many_subsystems_are_spread_over_charts():
    outcome = run(*(pump(name=f"P{n}", failure_cost=50 * n) for n in range(7)), states=30)
    titles = [chart.title for chart in outcome.answer.charts()]
    assert titles[:2] == ["Actions 1–6", "Actions 7"]
    assert titles[2:] == ["Wear: P4", "Wear: P5", "Wear: P6"]


@pytest.mark.parametrize(
    ("share", "shown"),
    [(0.264, "26"), (0.00437, "0.44"), (0.99962, "99.962"), (0, "0"), (1, "100")],
)
def test_wear_near_either_end_keeps_its_digits(share, shown):
    assert phrases.wear(share).split() == [shown, "%"]


def test_the_reference_plant(shared):
    entry = json.loads((shared / "cases/maintenance.json").read_bytes())["analyses"][0]
    expected = json.loads((shared / "cases/maintenance.expect.json").read_bytes())[0]
    record = run_analysis({}, entry, Path()).record()
    assert record["income"] == pytest.approx(expected["income"]["near"], rel=0.001)


def test_a_weibull_fit_is_taken_over_in_the_cards_unit():
    data = {"columns": ["time", "failed"], "rows": [[time, 1] for time in (40, 55, 63, 71, 90)]}
    entry = {"method": "group", "time_unit": "month", "distribution": "weibull", "data": data}
    fit = run_analysis({}, entry, Path())
    scale, shape = fit.record()["scale"], fit.record()["shape"]
    expected = {"weibull_scale": scale / 12, "weibull_shape": shape}
    assert borrowed_values(CARDS, fit, YEAR) == pytest.approx(expected, rel=1e-4)


def wall(columns, rows, **changes):
    actions = [row for row in pump()["actions"] if row["removes"] in (0, 1)]
    records = {"columns": columns, "rows": rows}
    card = {"name": "Wall", "records": records, "new_value": 10, "limit": 6, "failure_cost": 900}
    return {**CARDS.new(1), **card, "actions": actions, **changes}


def fitted(card, **entry):
    outcome = run(card, states=40, **entry)
    assert not outcome.errors
    return outcome.record()["subsystems"][0]["fitted"]


LONG = ["unit", "time", "reading"]
READ = {"A": (9.4, 9.0, 8.3), "B": (9.6, 8.9, 8.5), "C": (9.5, 9.2, 8.6), "D": (9.3, 8.7, 8.4)}
ROWS = [[name, year, value] for name, own in READ.items() for year, value in enumerate(own, 1)]


def test_records_give_the_same_fit_however_they_are_laid_out():
    expected = fitted(wall(LONG, ROWS))["half_wear_time"]
    assert expected == pytest.approx(3.9, rel=0.05)
    years = ["01.01.2021", "01.01.2022", "01.01.2023"]
    log = wall(
        ["CML", "Commissioned", "Nominal, mm", "t-min, mm", *years],
        [
            [name, "01.01.2020", 10 * k, 6 * k, *(k * x for x in own)]
            for k, (name, own) in enumerate(READ.items(), 1)
        ],
        new_value=None,
        limit=None,
    )
    side_by_side = wall(
        ["time", *READ], [[t, *own] for t, own in enumerate(zip(*READ.values(), strict=True), 1)]
    )
    for card in (wall(LONG, ROWS[::-1]), log, side_by_side):
        assert fitted(card)["half_wear_time"] == pytest.approx(expected, rel=0.005)


def test_a_typed_value_overrules_its_fit():
    free, typed = (run(wall(LONG, ROWS, **more), states=40) for more in ({}, {"half_wear_time": 2}))
    assert typed.record()["income"] < 1.8 * free.record()["income"] < 0
    assert "As typed" in [mark.label for mark in typed.answer.charts()[1].panels[0].marks]
    assert fitted(wall(LONG, ROWS, exponent=2))["exponent"] == 2


@pytest.mark.parametrize("mark", ["x", None])
def test_a_replacement_never_slows_the_fitted_wear(mark):
    rows = [[*row, None] for row in ROWS] + [["A", 4, 9.8, mark], ["A", 5, 9.3, None]]
    outcome = run(wall([*LONG, "replaced"], rows), states=40)
    assert outcome.record()["subsystems"][0]["fitted"]["half_wear_time"] == pytest.approx(
        3.9, rel=0.05
    )
    assert ("step_back" in [warning.code for warning in outcome.warnings]) == (mark is None)


@pytest.mark.parametrize(
    ("heading", "no", "yes"),
    [("failed", 0, 1), ("Still working", 1, 0), ("Состояние", "работает", "отказ")],
)
def test_failures_in_the_records_give_the_weibull_values(heading, no, yes):
    rows = [[*row, no] for row in ROWS] + [["A", 3.5, None, yes], ["B", 3.8, None, yes]]
    found = fitted(wall([*LONG, heading], rows))
    assert found["failures"] == 2
    assert 3 < found["weibull_scale"] < 5


def test_ones_and_zeros_under_an_unknown_heading_are_asked_about():
    rows = [[*row, 0] for row in ROWS] + [["A", 3.5, None, 1]]
    (error,) = run(wall([*LONG, "Mark X"], rows)).errors
    assert ("subsystems", 0, "records", "meanings", "Mark X") in error.replies[0].edits


def test_a_unit_past_its_limit_is_named_and_a_bad_cell_is_placed():
    outcome = run(wall(LONG, [*ROWS, ["D", 8, 5.9]]), states=40)
    assert "“D”" in outcome.warnings[0].text
    assert outcome.verdict.status.value == "spent"
    assert words(outcome).startswith("Now: D — planned replacement.")
    assert len(units(outcome)) == 4
    (error,) = run(wall(LONG, [*ROWS, ["D", 8, "thin"]])).errors
    assert error.field == ("subsystems", 0, "records", len(ROWS), 2)
    (error,) = run(wall(LONG, ROWS, new_value=6, limit=10)).errors
    assert error.code == "no_wear_in_records"


def test_records_are_held_once_by_name():
    entry = {"method": "maintenance", "period": 1, "states": 40, "subsystems": [wall(LONG, ROWS)]}
    project = with_analysis({"analyses": []}, 0, entry)
    project = with_table_renamed(project, *project["tables"], "Walls")
    (stored,) = project["analyses"]
    assert stored["subsystems"][0]["records"] == {"table": "Walls"}
    assert (
        run_analysis(project, stored, Path()).record()["income"]
        == run_analysis({}, entry, Path()).record()["income"]
    )
