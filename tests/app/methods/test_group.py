import datetime
import json
from pathlib import Path

import pytest
from pypdf import PdfReader

from resurs_app.commands.strict_json import strict_json
from resurs_app.methods.group.method import METHOD
from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import load_example
from resurs_app.project.reporting import report_document
from resurs_app.report.pdf import write_report

TIMES = [3, 5, 6, 8, 9, 11, 12]
FAILED = [1, 1, 0, 1, 0, 1, 0]


def run(columns, project=None, **entry):
    data = {"columns": list(columns), "rows": list(map(list, zip(*columns.values(), strict=True)))}
    return run_analysis(project or {}, {"method": "group", "data": data, **entry}, Path())


def usual(**entry):
    return run({"time": TIMES, "failed": FAILED}, **entry)


def life(outcome):
    return outcome.record()["gamma_life_lower"]


def codes(outcome):
    return [warning.code for warning in outcome.warnings]


@pytest.mark.parametrize("name", METHOD.examples)
def test_the_examples_reach_the_report(tmp_path, name):
    project = load_example(name)
    outcome = run_analysis(project, project["analyses"][0], tmp_path)
    write_report(report_document(project, [outcome]), tmp_path / "report.pdf")
    text = " ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages)
    assert " ".join(outcome.answer.sentence().split()) in " ".join(text.split())
    assert "Probability plot" in text
    assert ("Life against temperature" in text) == (name == "insulation")


@pytest.mark.parametrize(
    ("heading", "failed", "working"),
    [
        ("failed", "F", "s"),
        ("Status", "Failed", "Suspended"),
        ("failed", "1,0", "C"),
        ("Отказ", "да", "нет"),
        ("Состояние", "Вышел из строя", "в работе"),
        ("Стан", "відмова", "Працює"),
        ("Відмова", "так", "ні"),
        ("Censored", 0, 1),
        ("Censored", "failed", "censored"),
        ("Работает", "нет", "да"),
    ],
)
def test_status_in_the_usual_words(heading, failed, working):
    outcome = run({"time": TIMES, heading: [failed if each else working for each in FAILED]})
    assert life(outcome) == life(usual())


@pytest.mark.parametrize(
    ("column", "cell", "code"),
    [
        ("failed", "maybe", "bad_status"),
        ("failed", 2, "bad_status"),
        ("failed", None, "empty_cell"),
        ("time", -4, "negative_time"),
        ("count", 1.5, "not_a_count"),
        ("celsius", -300, "impossible_celsius"),
        ("celsius", None, "empty_cell"),
    ],
)
def test_a_bad_cell_is_marked_past_a_skipped_row(column, cell, code):
    columns = {"time": [None, *TIMES[1:]], "failed": [*FAILED], "count": [1] * 7}
    columns["celsius"] = [20] * 7
    columns[column][3] = cell
    error = run(columns).errors[0]
    assert (error.code, error.field) == (code, ("data", 3, list(columns).index(column)))
    assert error.text.startswith("Row 4")


def test_empty_columns_and_counts_of_the_grid_change_nothing():
    blank = [None] * 7
    outcome = run({"time": TIMES, "failed": blank, "Status": FAILED, "count": [1, *blank[1:]]})
    assert life(outcome) == life(usual())
    assert codes(outcome) == ["status_counts", *codes(usual())]


def test_nothing_is_assumed_or_ignored_silently():
    plain = run({"No": range(1, 8), "time": TIMES})
    assert (plain.record()["failures"], codes(plain)) == (7, ["no_status", "few_failures"])
    (question,) = run({"time": TIMES, "How many": [2] * 7}).errors
    assert "How many" in question.text
    assert "count" in [reply.value for reply in question.replies]


def test_dates_are_not_lives():
    assert run({"time": ["2020-01-01", "2021-03-05"]}).errors[0].code == "dates_for_lives"


def test_the_weibull_fit_is_recorded_whichever_is_chosen():
    weibull, lognormal = (usual(distribution=name).record() for name in ("weibull", "lognormal"))
    assert (lognormal["scale"], lognormal["shape"]) == (weibull["scale"], weibull["shape"])
    assert lognormal["mu"] != weibull["mu"]


def test_a_unit_in_service_gets_its_date():
    outcome = usual(project={"date": "2024-01-01"}, age=4)
    assert "have served 4" in outcome.answer.sentence()
    cautious = outcome.record()["cautious_life"]
    end = datetime.date(2024, 1, 1) + datetime.timedelta(days=int(365.25 * cautious))
    assert cautious < life(outcome)
    assert outcome.answer.remarks()[0] == f"That is until {end}."


def test_an_age_that_no_unit_reaches_is_said_plainly():
    outcome = usual(age=1e6, distribution="weibull")
    assert outcome.answer.sentence().startswith("No life can be counted on")
    assert [chart.title for chart in outcome.answer.charts()] == ["Probability plot"]


def test_no_failures_give_a_bound_alone():
    columns = {"time": [1000], "failed": [0], "count": [20]}
    assert run(columns).errors[0].field == ("shape",)
    outcome = run(columns, shape=2)
    record = json.loads(strict_json(outcome.record()))
    assert (record["gamma_life"], record["scale"], record["shape"]) == (None, None, 2)
    assert outcome.answer.finding().startswith("At least 956")
    assert [chart.title for chart in outcome.answer.charts()] == ["Survival curve"]
    assert "2947.18" in outcome.answer.working()[2].text


INSPECTED = [
    ["01.05.2010", "01.05.2012", "01.05.2024", None],
    ["01.05.2011", "01.05.2012", "01.05.2017", "01.05.2019"],
    ["01.05.2012", "01.05.2012", "0", "01.05.2016"],
    ["01.05.2013", "01.05.2012", None, None],
    ["01.05.2010", "01.05.2012", "01.05.2018", "01.05.2020"],
]


@pytest.mark.parametrize(
    "columns",
    [
        ["Installed", "Record began", "Last seen working", "Found failed"],
        ["Дата ввода", "Начало наблюдения", "Последний раз исправен", "Дата отказа"],
        ["Дата встановлення", "Початок спостереження", "Востаннє працездатний", "Дата відмови"],
    ],
)
def test_dates_give_the_life_that_their_ages_do(columns):
    def outcome(project, names, rows):
        data = {"columns": names, "rows": rows}
        return run_analysis(project, {"method": "group", "data": data}, Path())

    ages = [[2, 14, None], [1, 6, 8], [0, 0, 4], [0, 11, None], [2, 8, 10]]
    by_ages = outcome({}, ["entry", "last_working", "time"], ages).record()
    by_dates = outcome({"date": "2024-05-01"}, columns, INSPECTED).record()
    assert by_dates["gamma_life"] == pytest.approx(by_ages["gamma_life"], rel=2e-3)
    assert (by_dates["units"], by_dates["failures"]) == (5, 3)
    assert outcome({}, columns, INSPECTED).errors[0].code == "no_inspection_date"


def test_a_late_start_of_the_records_is_read_or_asked_about():
    def outcome(heading, mapping=None, **entry):
        rows = [
            [f"01.06.{1995 + n}", f"01.06.{2013 + 5 * n % 11}", "01.06.2012"] for n in range(12)
        ]
        columns = ["Installed", "Failure date", heading][: 3 if heading else 2]
        data = {
            "columns": columns,
            "rows": [row[: len(columns)] for row in rows],
            "mapping": mapping or {},
        }
        return run_analysis({}, {"method": "group", "data": data, **entry}, Path())

    late = outcome("In register since").record()["gamma_life"]
    assert late < outcome(None).record()["gamma_life"]
    assert outcome(None, records_began="01.06.2012").record()["gamma_life"] == pytest.approx(late)
    assert outcome("Handover").errors[0].replies[0].edits == {
        ("data", "meanings", "Handover: role"): "entry"
    }
    assert outcome("Handover", {"entry": "Handover"}).record()["gamma_life"] == pytest.approx(late)
