import datetime
import json
import random
from pathlib import Path

import pytest

from resurs_app.cli import main
from resurs_app.methods.registry import METHODS
from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import load_example
from resurs_app.project.reporting import report_document
from resurs_app.report.pdf import write_report
from tests.app.gui.user import pdf_text, plain

WALL = {"name": "wall", "unit": "mm", "lower_limit": 6, "initial": 10}
YEARS = (2008, 2012, 2016, 2020, 2024)
SEEDS = range(12)


def run(method, columns, rows, date="2026-06-01", wall=None, **keys):
    data = {"columns": list(columns), "rows": rows}
    entry = {"method": method, "parameters": [WALL | (wall or {})], "data": data, **keys}
    if method != "trend" and "age" not in keys:
        entry.setdefault("commissioned", 2000)
    return run_analysis({"date": date}, entry, Path())


def verdicts(outcome):
    assert outcome.answer, outcome.errors
    return {element["name"]: element["verdict"] for element in outcome.record()["elements"]}


def log(seed):
    """A wall for each point and year; some surveys are skipped, and some points given up."""
    rng = random.Random(seed)
    walls = {}
    for point in range(rng.randint(2, 7)):
        rate = rng.choice([0.03, 0.08, 0.12, 0.2])
        years = sorted(rng.sample(YEARS, rng.randint(3, 5)))
        walls[f"P{point}"] = {
            y: round(10 - rate * (y - 2000) + rng.gauss(0, 0.05), 2) for y in years
        }
    return walls


def long_rows(walls, spell=int):
    return [[name, spell(year), wall] for name, own in walls.items() for year, wall in own.items()]


def long_form(method, walls, spell=int, **keys):
    return run(method, ("point", "date", "wall"), long_rows(walls, spell), by="point", **keys)


@pytest.mark.parametrize("method", ["trend", "interval"])
@pytest.mark.parametrize("seed", SEEDS)
def test_long_and_wide_forms_and_row_order_agree(method, seed):
    walls = log(seed)
    expected = verdicts(long_form(method, walls, required_life=8))
    years = random.Random(seed).sample(YEARS, len(YEARS))
    rows = [[name, *map(own.get, years)] for name, own in walls.items()]
    wide = run(method, ["point", *map(str, years)], rows, by="point", required_life=8)
    rows = long_rows(walls)
    random.Random(seed).shuffle(rows)
    shuffled = run(method, ("point", "year", "wall"), rows, by="point", required_life=8)
    for other in (verdicts(wide), verdicts(shuffled)):
        assert list(other) == list(expected)
        assert all(other[name] == pytest.approx(expected[name]) for name in expected)


@pytest.mark.parametrize("method", ["trend", "interval"])
@pytest.mark.parametrize("seed", SEEDS)
def test_dates_agree_with_the_equivalent_years(method, seed):
    years = verdicts(long_form(method, log(seed), required_life=8))
    dates = verdicts(long_form(method, log(seed), "01.01.{}".format, required_life=8))
    for name, verdict in years.items():
        assert dates[name]["status"] == verdict["status"]
        assert dates[name]["remaining"] == pytest.approx(verdict["remaining"], abs=0.01)
        assert abs(dates[name]["until"] - verdict["until"]).days <= 2


@pytest.mark.parametrize("method", ["trend", "interval"])
@pytest.mark.parametrize("seed", SEEDS)
def test_worsening_a_survey_never_passes_it_or_any_element(method, seed):
    walls = log(seed)
    before = long_form(method, walls, required_life=3)
    unreadable = {**walls, "X": {**walls["P0"], 2024: "8,o"}}
    worse = [
        long_form(method, walls, required_life=3, date="2033-01-01"),
        long_form(method, walls, required_life=3, wall={"lower_limit": 7}),
        long_form(method, unreadable, required_life=3),
    ]
    assert worse[-1].verdict.status != "ok"
    for after in worse:
        assert after.verdict.status != "ok" or before.verdict.status == "ok"
        for name, verdict in verdicts(before).items():
            assert verdicts(after)[name]["status"] != "ok" or verdict["status"] == "ok"


def test_a_life_is_judged_from_the_projects_date():
    outcome = run("interval", ("date", "wall"), [["2012-06-01", 8.5]], commissioned="2000-06-01")
    assert outcome.record()["safe_life"] == pytest.approx(20)
    assert outcome.verdict.remaining == pytest.approx(6, abs=0.01)
    assert outcome.verdict.until == datetime.date(2032, 6, 1)
    assert plain(outcome.answer.sentence()).endswith("years from 2026-06-01, until 2032-06-01.")
    assert "was due by 2017" in outcome.answer.remarks()[0]


def test_without_a_date_the_latest_in_the_table_stands_in():
    walls = {"new": {2016: 10, 2020: 9.9, 2024: 9.8}, "old": {2000: 10, 2002: 9, 2004: 8}}
    outcome = long_form("trend", walls, date=None)
    assert outcome.verdict.as_of == datetime.date(2024, 1, 1)
    assert (outcome.verdict.status, outcome.verdict.governing) == ("overdue", "old")


def test_a_reading_past_its_limit_is_spent_whatever_else_is_wrong():
    rows = [["A", 5.5], ["B", 8], ["B", 8.2], ["C", 4], ["C", "x"]]
    outcome = run("gamma", ("pipe", "wall"), rows, by="pipe", age=12, required_life=1)
    assert {name: v["status"] for name, v in verdicts(outcome).items()} == {
        "C": "spent",
        "A": "spent",
        "B": "ok",
    }
    assert (outcome.record()["safe_life"], outcome.record()["short_of_required"]) == (0, 2)


def test_a_reading_past_its_limit_is_not_said_to_be_possibly_so():
    outcome = run("interval", ("wall",), [[5.9], [8]], age=12)
    told = plain(" ".join([outcome.answer.sentence(), *(note.text for note in outcome.warnings)]))
    assert "wall is 5.9 mm, past its limit of 6.0 mm" in told
    assert "may be" not in told
    assert "reaches" not in told
    unsure = run("interval", ("wall",), [[6]], age=12, wall={"lower_limit": [5.5, 6.5]})
    assert unsure.verdict.status == "overdue"


@pytest.mark.parametrize(("age", "status"), [(12, "ok"), (0.5, "unknown")])
def test_no_visible_wear_vouches_only_for_so_long(age, status):
    assert run("interval", ("wall",), [[10]], age=age, required_life=30).verdict.status == status


@pytest.mark.parametrize("heading", ["element", "Tag", "Что"])
def test_unsplit_elements_give_the_worst_and_not_the_mean(heading):
    rows = [
        [n, t, 10 - rate * t]
        for n, rate in zip("ABCD", (0.3, 0.05, 0.05, 0.05), strict=True)
        for t in (0, 4, 8, 12)
    ]
    outcome = run("trend", (heading, "time", "wall"), rows)
    alone = run("trend", (heading, "time", "wall"), rows[:4])
    assert outcome.record()["gamma_life"] == alone.record()["gamma_life"]
    assert "the worst, A" in outcome.warnings[0].text


def test_a_line_has_the_life_of_its_worst_point():
    rows = [["L", n, t, 10 - rate * t] for n, rate in ((1, 0.02), (2, 0.3)) for t in (0, 4, 8, 12)]
    (line,) = run("trend", ("line", "no", "time", "wall"), rows, by="line").record()["elements"]
    assert (line["name"], line["worst_part"]) == ("L", "L / 2")
    assert line["models"]["wall"]["long_term"]["life"] == pytest.approx(0.4 / 0.3)


def test_unnamed_spots_count_by_the_worst_in_the_wear_rates():
    rows = [[t, 10 - rate * t] for rate in (0.02, 0.3) for t in (0, 4, 8, 12)]
    model = run("trend", ("time", "wall"), rows).record()["models"]["wall"]
    assert [model[rate]["life"] for rate in ("long_term", "short_term")] == pytest.approx(
        [4 / 3] * 2
    )


def test_samples_of_different_elements_are_not_pooled():
    rows = [
        [name, wall + step]
        for name, wall in (("A", 7), ("B", 9), ("C", 9))
        for step in (0, 0.1, 0.2)
    ]
    pooled, alone = (run("gamma", ("beam", "wall"), own, age=12) for own in (rows, rows[:3]))
    assert pooled.record()["safe_life"] == alone.record()["safe_life"]


def test_an_element_that_missed_the_latest_inspection_was_younger_then():
    rows = [["A", "2018-06-01", 8], ["B", "2018-06-01", 9], ["B", "2026-06-01", 8]]
    outcome = run("interval", ("pipe", "date", "wall"), rows, by="pipe", age=20)
    assert [e["safe_life"] for e in outcome.record()["elements"]] == pytest.approx([12, 20])


def test_one_campaign_is_one_inspection_and_a_dense_log_is_not():
    campaign = [[f"2026-05-{day:02}", 8 + day / 100] for day in range(1, 21)]
    assert run("interval", ("date", "wall"), campaign, age=12).record()[
        "safe_life"
    ] == pytest.approx(12 * 2.01 / 1.99)
    start = datetime.date(2020, 1, 1)
    daily = [[str(start + datetime.timedelta(day)), 10 - day / 1000] for day in range(800)]
    split = run("trend", ("date", "wall"), daily).record()["models"]["wall"]["split"]
    assert sum(split.values()) == 800


def test_a_worse_spot_that_was_skipped_still_counts():
    rows = [[spot, 2020, wall] for spot, wall in ((1, 6.5), (2, 9), (3, 9))]
    rows += [[2, 2024, 8.8], [3, 2024, 8.9]]
    outcome = run("gamma", ("spot", "year", "wall"), rows)
    assert outcome.record()["parameters"][0]["mean"] == pytest.approx((6.5 + 8.8 + 8.9) / 3)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_every_method_has_a_verdict_and_inputs_of_its_declared_type(method):
    project = {**load_example(next(iter(method.examples))), "date": "2026-01-01"}
    verdict = run_analysis(project, project["analyses"][0], Path()).record()["verdict"]
    assert {"status", "as_of", "remaining", "until", "next_inspection_date"} <= verdict.keys()
    assert ("actions" in verdict) == (verdict["remaining"] is None)
    assert set(method.inputs.__dataclass_fields__) == {field.key for field in method.fields}


def test_the_terminal_and_the_report_give_the_verdict(tmp_path, capsys):
    walls = {"OLD": {2004: 10, 2008: 9.2, 2012: 8.4}, "NEW": {2016: 10, 2020: 9.9, 2024: 9.8}}
    outcome = long_form("trend", walls)
    (tmp_path / "p.json").write_text(
        json.dumps({"format": 2, "date": "2026-06-01", "analyses": [outcome.entry]})
    )
    main(["run", str(tmp_path / "p.json")])
    write_report(report_document({}, [outcome]), tmp_path / "p.pdf")
    for text in (plain(capsys.readouterr().out), pdf_text(tmp_path / "p.pdf")):
        assert "Repair or derate · No life left · as of 2026-06-01" in text
        assert "The worst is OLD, whose computed life ended on 201" in text
        assert "Fit for service NEW" in text
