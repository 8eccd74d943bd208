import datetime
from pathlib import Path

import pytest
from pypdf import PdfReader

from resurs_app.methods.cost.method import METHOD
from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import load_example
from resurs_app.project.reporting import report_document
from resurs_app.report.pdf import write_report
from tests.app.intake import taken

COSTS = [102, 108, 107, 118, 116, 126, 125, 134, 133, 143, 141, 150]
QUARTERS = [(2022 + index // 4, index % 4 + 1) for index in range(12)]
LABELS = [f"{year} Q{quarter}" for year, quarter in QUARTERS]
SPELLINGS = {
    "numbers": list(range(1, 13)),
    "labels": LABELS,
    "russian": [f"{['I', 'II', 'III', 'IV'][q - 1]} кв. {year}" for year, q in QUARTERS],
    "last days": [f"{31 if q in (1, 4) else 30}.{3 * q:02}.{year}" for year, q in QUARTERS],
    "first days": [f"{year}-{3 * q - 2:02}-01" for year, q in QUARTERS],
}
LEDGER = [
    (f"{year}-{3 * quarter - back:02}-{day}", share * cost)
    for (year, quarter), cost in zip(QUARTERS, COSTS, strict=True)
    for back, day, share in ((2, 11, 0.25), (0, 20, 0.75))
]


def run(periods=LABELS, costs=COSTS, project=None, **entry):
    data = {"columns": ["time", "cost"], "rows": list(map(list, zip(periods, costs, strict=True)))}
    entry = {"method": "cost", "time_unit": "quarter", "limit": 180, "data": data, **entry}
    return run_analysis(project or {}, entry, Path())


def run_ledger(rows=LEDGER, **entry):
    return run(*zip(*rows, strict=True), **{"sum_by": "quarter", **entry})


def life(outcome):
    return outcome.record()["gamma_life"]


def warning(outcome, code):
    return next(each.text for each in outcome.warnings if each.code == code)


@pytest.mark.parametrize(
    ("name", "listed"), [("upkeep", "Periods left out"), ("ledger", "Cost of each period")]
)
def test_the_examples_reach_the_report(tmp_path, name, listed):
    assert name in METHOD.examples
    project = load_example(name)
    outcome = run_analysis(project, project["analyses"][0], tmp_path)
    write_report(report_document(project, [outcome]), tmp_path / "report.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert " ".join(outcome.answer.sentence().split()) in " ".join(text.split())
    assert listed in text
    assert "Life against limit" in text


@pytest.mark.parametrize("periods", SPELLINGS.values(), ids=SPELLINGS)
def test_every_spelling_of_the_periods_gives_one_life(periods):
    outcome = run(periods[::-1], COSTS[::-1])
    assert life(outcome) == pytest.approx(life(run(range(1, 13))))
    assert not outcome.warnings


@pytest.mark.parametrize("periods", SPELLINGS.values(), ids=SPELLINGS)
def test_an_outlier_is_left_out_by_the_name_that_the_warning_gives(periods):
    costs = [*COSTS[:5], 400, *COSTS[6:]]
    name = warning(run(periods, costs), "outlier").split(" type ")[1].split(" under ")[0]
    without = run(periods[:5] + periods[6:], COSTS[:5] + COSTS[6:])
    for exclude in (name, [periods[5]]):
        outcome = run(periods, costs, exclude=exclude)
        assert life(outcome) == pytest.approx(life(without))
        assert outcome.record()["excluded"] == [{"period": name, "cost": 400}]


@pytest.mark.parametrize("typed", ["2019 Q1", "6", "2023-05", "soon"])
def test_a_period_that_is_not_there_is_an_error_at_its_field(typed):
    error = run(exclude=f"2022 Q2; {typed}").errors[0]
    assert error.field == ("exclude",)
    assert f"“{typed}”" in error.text


def test_whole_periods_and_the_date_do_not_depend_on_the_unit():
    exact = [100 + 5 * number for number in range(1, 13)]
    for unit, length in (("quarter", 4), ("year", 1), ("month", 12)):
        record = run(costs=exact, time_unit=unit).record()
        assert record["gamma_life"] == pytest.approx(length)
        assert record["total_life"] == pytest.approx(4 * length)
        assert record["whole_periods"] == 4
        assert record["gamma_life_date"] == datetime.date(2025, 12, 31)


def test_calendar_years_keep_their_digits_and_date_from_the_end_of_the_last():
    outcome = run(range(2013, 2025), time_unit="year", project={"date": "2024-12-31"})
    assert f"ends at {int(10 * (2024 + life(outcome))) / 10:g}." in outcome.answer.remarks()[-1]
    record = outcome.record()
    for day, key in (
        (record["gamma_life_date"], "gamma_life"),
        (outcome.verdict.until, "cautious_life"),
    ):
        days = (day - datetime.date(2024, 12, 31)).days
        assert days == pytest.approx(365.25 * record[key], abs=3)


def test_a_ledger_is_summed_and_its_unfinished_period_left_out():
    assert life(run_ledger(ledger_end="31.12.2024")) == pytest.approx(life(run()))
    unfinished = run_ledger()
    assert life(unfinished) == pytest.approx(life(run(LABELS[:-1], COSTS[:-1])))
    assert "2024 Q4" in warning(unfinished, "unfinished_period")


def test_labels_are_summed_into_longer_periods():
    years = run(["2022-12-31", "2023-12-31", "2024-12-31"], [435, 501, 567], limit=700)
    assert life(run(sum_by="year", limit=700)) == pytest.approx(life(years))
    assert "2024" in run(LABELS[:-1], COSTS[:-1], sum_by="year").errors[0].text


def test_a_ledger_period_without_expenses_is_zero_with_a_note():
    outcome = run_ledger(LEDGER[:4] + LEDGER[6:], ledger_end="2024-12-31")
    assert "2022 Q3" in warning(outcome, "empty_periods")
    assert life(outcome) == pytest.approx(life(run(costs=[*COSTS[:2], 0, *COSTS[3:]])))


def test_a_ledger_that_is_not_summed_or_starts_late_is_pointed_out():
    assert run_ledger(sum_by=None).errors[0].code == "uneven_dates"
    assert run_ledger(sum_by="none").answer
    assert "2022 Q1" in warning(run_ledger(LEDGER[1:]), "late_start")


def test_errors_are_plain_sentences_at_their_place():
    negative = run_ledger(
        [("2021-12-30", None), ("2022-01-05", -7), *LEDGER], sum_by="none"
    ).errors[0]
    assert (negative.field, "-7" in negative.text) == (("data", 1, 1), True)
    assert "three periods" in run([1, 2], [5, 6]).errors[0].text
    assert run(range(12), sum_by="month").errors[0].field == ("sum_by",)
    assert run(range(12), time_unit="km", inflation=0.1).errors[0].field == ("inflation",)


def test_sentences_for_a_limit_at_risk_and_one_far_away():
    at_risk = run(limit=151, currency="₴")
    assert life(at_risk) == 0
    assert "151\N{NO-BREAK SPACE}₴" in at_risk.answer.sentence()
    assert warning(at_risk, "limit_at_risk")
    assert run(limit=9000, horizon=8).answer.sentence().startswith("More than 8")


STEADY = [100 + 4 * n for n in range(1, 13)]


def run_machines(rows, **entry):
    data = {"columns": ["machine", "time", "cost"], "rows": rows}
    return run(**{"data": data, "by": "machine", **entry})


MACHINES = [
    [name, label, factor * cost]
    for name, factor in (("A", 1), ("B", 1.1))
    for label, cost in zip(LABELS, COSTS, strict=True)
]


def test_machines_are_ranked_each_with_the_life_that_it_has_alone():
    record = run_machines(MACHINES).record()
    assert [element["name"] for element in record["elements"]] == ["B", "A"]
    assert record["elements"][1]["cautious_life"] == pytest.approx(run().record()["cautious_life"])
    assert run_machines(MACHINES, by=None).verdict.remaining == record["verdict"]["remaining"]


def test_a_period_is_left_out_for_one_machine_only():
    assert run_machines(MACHINES, exclude="2022 Q2").errors[0].code == "whose_period"
    elements = run_machines(MACHINES, exclude="A: 2022 Q2").record()["elements"]
    assert [len(element["excluded"]) for element in elements] == [0, 1]


def test_a_bad_cell_stops_only_its_own_machine():
    outcome = run_machines([*MACHINES, ["B", "2025 Q1", "lots"]])
    assert outcome.verdict.status.value == "unknown"
    assert ["error" in element for element in outcome.record()["elements"]] == [False, True]


def test_orders_at_running_hours_are_asked_about_and_then_summed():
    hours = [500 * k + at for k in range(12) for at in (130, 210 + 20 * k)] + [6010]
    costs = [share * cost for cost in COSTS for share in (0.25, 0.75)] + [5]
    question = run(hours, costs, time_unit="hour").errors[0]
    assert question.replies[0].edits == {("sum_by",): 500}
    assert life(run(hours, costs, time_unit="hour", sum_by=500)) == pytest.approx(500 * life(run()))


def test_the_economic_life_counts_from_commissioning():
    price = {"costs": STEADY, "limit": None, "replacement_cost": 1250}
    as_new, older = run(**price), run(**price, commissioned="01.01.2020")
    assert (as_new.verdict.remaining, older.verdict.remaining) == pytest.approx((13, 5))
    assert "commissioning date" in warning(as_new, "taken_as_new")
    assert " ".join(older.answer.sentence().split()).endswith(
        "in 5 quarters, at an age of 25 quarters."
    )


def test_with_neither_a_limit_nor_a_price_one_is_asked_for():
    assert run(limit=None).errors[0].code == "missing"


def test_a_machine_respelt_in_case_is_the_same_machine():
    respelt = [["a ", *MACHINES[0][1:]], *MACHINES[1:]]
    lives = [
        [e["life"] for e in run_machines(rows).record()["elements"]] for rows in (respelt, MACHINES)
    ]
    assert lives[0] == lives[1]


@pytest.mark.parametrize("heading", ["Item", "Part", "Деталь"])
def test_what_was_bought_is_not_taken_for_a_machine(heading):
    rows = [[day, "ab"[row % 2], cost] for row, (day, cost) in enumerate(LEDGER)]
    text = "|".join(";".join(map(str, row)) for row in [["date", heading, "cost"], *rows])
    assert "by" not in taken(text).state.entry


def test_numbered_periods_of_an_older_machine_count_from_its_commissioning():
    old = {"limit": None, "replacement_cost": 1250, "commissioned": "01.01.2020"}
    assert run(range(1, 13), STEADY, **old).errors[0].field == ("commissioned",)
    dated = run(range(1, 13), STEADY, {"date": "2024-12-31"}, **old)
    assert dated.verdict.remaining == pytest.approx(5, abs=0.05)
