"""The plain check, and who must do what by when."""

import datetime
import json
import math
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from scipy import optimize

from resurs_app.analysis.action_list import action_listing, planner_listing
from resurs_app.analysis.governing import governing_listing, judged_elements
from resurs_app.project.computing import run_analysis
from resurs_app.project.headlines import difference, with_headlines
from resurs_app.project.inspections import with_blank_inspection
from resurs_app.project.overview import overview
from resurs_app.project.storage import read_project, write_project
from resurs_app.project.term import assigned_term
from resurs_engine.progress import silent
from tests.app.gui.user import plain
from tests.app.intake import project_of, taken

TODAY = datetime.date(2026, 6, 1)
SURVEYS = ["2014-06-01", "2018-06-01", "2022-06-01", "2026-06-01"]
WALL = {"name": "wall", "unit": "mm", "lower_limit": 6}


def run(entry, **project):
    return run_analysis({"date": TODAY.isoformat(), **project}, entry, Path())


def table(columns, rows):
    return {"columns": columns, "rows": json.loads(json.dumps([*map(list, rows)]))}


def log(*rows, limit=6, **keys):
    data = table(["point", *SURVEYS], rows)
    parameters = [WALL | {"lower_limit": limit}]
    return {"method": "trend", "by": "point", "parameters": parameters, "data": data, **keys}


def spots(method, values, limit=8.1, **keys):
    parameters = [WALL | {"lower_limit": limit, "initial": 12}]
    data = table(["wall"], zip(values, strict=True))
    return {"method": method, "age": 28, "parameters": parameters, "data": data, **keys}


@pytest.mark.parametrize(
    ("readings", "keys", "action", "by"),
    [
        ((10, 9.8, 9.6, 9.4), {}, "none", None),
        ((9, 8, 7, 5.9), {}, "act", TODAY),
        ((9, 8.6, 8.2, "<3"), {}, "act", TODAY),
        ((10, 9.9, None, None), {}, "measure", TODAY),
        ((10, 9.5, 9, 9.9), {}, "measure", TODAY),
        ((10, None, None, "<7"), {}, "measure", TODAY),
        ((10, 9.2, 8.4, 7.6), {"required_life": 10}, "plan", "until"),
        ((8, 7.4, 6.8, 6.2), {}, "plan", "until"),
        ((10, 9.8, 9.6, None), {}, "inspect", "next_inspection_date"),
    ],
)
def test_the_first_action_that_applies(readings, keys, action, by):
    outcome = run(log(["A", *readings], ["B", 10, 9.9, 9.8, 9.7], **keys), notice=1.5)
    for verdict in (outcome.verdict, outcome.verdicts()["A"]):
        assert verdict.action == action
        assert verdict.action_by == (getattr(verdict, by) if isinstance(by, str) else by)
    assert (outcome.verdict.badge.colour == "#2e7d32") == (action == "none")


def test_the_next_inspection_is_never_on_the_last_day():
    verdict = run(log(["A", 10, 9.5, 8.4, 6.4])).verdict
    assert (verdict.next_inspection_date - TODAY) <= 0.81 * (verdict.until - TODAY)


def test_the_notice_of_running_time_is_a_tenth_of_the_age():
    def action(value):
        entry = spots("interval", [value], 8, age=1000, time_unit="hour", max_interval=500)
        return run(entry).verdict.action

    assert [*map(action, (8.3, 8.5, 9))] == ["plan", "inspect", "none"]


SOUND = [10.9, 10.6, 10.8, 11.1, 10.4, 10.7, 10.8] * 4


@pytest.mark.parametrize(("method", "keys"), [("gamma", {}), ("interval", {"range": "confidence"})])
def test_the_worst_spot_ends_the_life_unless_the_readings_are_repeats(method, keys):
    outcome = run(spots(method, [*SOUND, 8.2], **keys))
    assert outcome.verdict.remaining == pytest.approx(0.1 / (3.8 / 28))
    assert (outcome.verdict.bound_by, outcome.verdict.action) == ("worst_spot", "plan")
    assert outcome.record()["safe_life"] > 10
    assert plain(outcome.answer.sentence()).startswith("At least 0.73 years")
    assert run(spots(method, [*SOUND, 8.2], readings="repeats", **keys)).verdict.remaining > 10


def test_no_life_is_longer_than_by_the_codes_rule():
    random = np.random.default_rng(3)
    rows = [[f"P{n}", *random.normal([10, 9.8, 9.6, 9.4], 0.25).round(1)] for n in range(30)]
    elements = run(log(*rows, ["X", 10, 9.9, 10, 9.2])).record()["elements"]
    assert all(own["verdict"]["remaining"] <= own["code_life"] for own in elements)
    own = next(own for own in elements if own["name"] == "X")
    assert own["verdict"]["remaining"] == pytest.approx(3.2 / 0.2, rel=1e-3)
    assert own["verdict"]["bound_by"] == "code_life"


@pytest.mark.parametrize("method", ["interval", "gamma"])
def test_a_row_shows_a_reading_with_its_own_limit(method):
    parameter = {"name": "depth", "upper_limit": "cover", "initial": 0, "exponent": 0.5}
    data = table(["beam", "depth", "cover"], [["C", 14, 18], ["C", 25, 40]])
    entry = {"method": method, "age": 20, "by": "beam", "parameters": [parameter], "data": data}
    verdict = run(entry).verdict
    assert (verdict.reading.value, verdict.reading.limit) == (14, 18)
    by_hand = 20 * ((18 / 14) ** 2 - 1)
    assert verdict.remaining <= by_hand * (1 + 1e-9)
    assert method == "gamma" or verdict.remaining == pytest.approx(by_hand)


def test_an_element_that_cannot_be_computed_keeps_its_reading():
    entry = spots("gamma", [7.0])
    outcome = run(entry | {"parameters": [entry["parameters"][0] | {"initial": 5}]})
    assert outcome.errors
    assert (outcome.verdict.action, outcome.verdict.reading.value) == ("act", 7)


def test_a_far_life_is_more_than_so_many_years_and_has_no_date():
    outcome = run(spots("interval", [11.7]))
    assert outcome.verdict.remaining > 300
    assert plain(outcome.answer.sentence()) == "More than 50 years."
    listing = run(log(["A", 10, 9.99, 9.98, 9.97])).answer.brief_listing
    assert "Until" not in [column.title for column in listing.columns]


def test_inches_have_their_rates_in_mils_a_year():
    entry = log(["A", 0.3, 0.29, 0.28, 0.26], limit=0.2)
    entry["parameters"][0]["unit"] = "in"
    listing = run(entry).answer.brief_listing
    row = dict(zip((column.title for column in listing.columns), listing.rows[0], strict=True))
    assert row["Long-term, mils/yr"] == pytest.approx(40 / 12, rel=1e-3)
    assert row["Short-term, mils/yr"] == pytest.approx(5, rel=1e-3)
    assert row["Life by the codes, years"] == pytest.approx(12, rel=1e-3)


def pumps(ages, **keys):
    lives = (6 * np.random.default_rng(1).weibull(4, 20)).tolist()
    rows = [[f"F{n}", life, 1] for n, life in enumerate(lives)]
    rows += [[f"R{n}", age, 0] for n, age in enumerate(ages)]
    return {"method": "group", "data": table(["unit", "time", "failed"], rows), **keys}


@pytest.mark.parametrize("ages", [[0.5, 7], np.linspace(0.2, 7, 60).tolist()])
def test_each_running_unit_is_judged_at_its_own_age(ages):
    verdicts = run(pumps(ages, by="unit", distribution="weibull")).verdicts()
    assert len(verdicts) == len(ages)
    for number in (0, len(ages) // 2 - 1, len(ages) - 1):
        alone = run(pumps(ages, age=ages[number], distribution="weibull")).verdict
        assert verdicts[f"R{number}"].remaining == pytest.approx(alone.remaining, rel=0.01)
    assert verdicts[f"R{len(ages) - 1}"].action == "plan"


def test_the_life_of_a_new_unit_has_no_action():
    verdict = run(pumps([])).record()["verdict"]
    assert (verdict["status"], verdict["action"]) == ("ok", None)


def test_a_year_of_waiting_costs_its_upkeep_less_that_of_the_best_cycle():
    costs = table(["time", "cost"], [[year, 1000 * year] for year in range(1, 13)])
    entry = {"method": "cost", "data": costs, "replacement_cost": 32_000}
    record = run(entry | {"resale_loss": 1, "discount_rate": 0}).record()
    assert record["least_cost"] == pytest.approx(32_000 / 8 + 1000 * 4.5)
    assert record["cost_of_waiting"] == pytest.approx(13_000 - 8500)


def fleet(last, limit=10):
    random = np.random.default_rng(5)
    rows = [
        [f"U{unit}", time, rate * time + random.normal(0, 0.03)]
        for unit, rate in enumerate(random.uniform(0.8, 1.6, 14))
        for time in range(14)
    ]
    own = [[time, last * time / 6] for time in range(7)]
    tables = {
        "fleet": table(["unit", "time", "value"], rows),
        "data": table(["time", "value"], own),
    }
    return {"method": "forecast", "upper_limit": limit, "self_check": False, **tables}


def test_a_unit_of_a_fleet_that_got_better_is_in_doubt_and_lives_no_longer():
    entry = fleet(8)
    entry["data"]["rows"].append([7, 4.0])
    verdict = run(entry).verdict
    assert verdict.action == "measure"
    assert verdict.remaining <= run(fleet(8)).verdict.remaining


def core(share, limit=1):
    depths = np.array([5, 15, 25, 35, 45.0])
    reach = optimize.brentq(lambda x: 3 * math.erfc(40 / x) - 0.6 * share, 1, 1e4)
    data = table(["depth", "chloride"], [[x, 3 * math.erfc(x / reach)] for x in depths])
    keys = {"cover": {"mean": 40, "sd": 3}, "critical": 0.6 * limit, "skip_depth": 0}
    return {"method": "chloride", "age": 20, "data": data, **keys}


def ledger(share, limit=1):
    costs = [[n, 1000 * share * (0.4 + 0.06 * n) + 5 * (-1) ** n] for n in range(1, 11)]
    return {"method": "cost", "limit": 1000 * limit, "data": table(["time", "cost"], costs)}


def worn(method, seed):
    """An analysis in which `share` of the usual allowance is worn, and `limit` of it is allowed."""
    noise = np.random.default_rng(seed).normal(0, 0.02, 8)
    if method in ("interval", "gamma"):
        return lambda share, limit=1: spots(
            method, [*(11.5 + noise), 12 - 4 * share], 12 - 4 * limit
        )
    if method == "trend":
        return lambda share, limit=1: log(
            ["A", *(10 - 4 * share * np.arange(4) / 3 + [*noise[:3], 0])], limit=10 - 4 * limit
        )
    if method == "forecast":
        return lambda share, limit=1: fleet(10 * share, 10 * limit)
    return {"chloride": core, "cost": ledger}[method]


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("method", ["interval", "gamma", "trend", "forecast", "chloride", "cost"])
def test_worse_is_never_milder_and_the_life_nears_zero_at_the_limit(method, seed):
    entry = worn(method, seed)
    worse = [run(entry(share)).verdict for share in (0.5, 0.7, 0.85, 0.95, 0.999, 1.05)]
    tighter = [run(entry(0.6, limit)).verdict for limit in (1, 0.8, 0.7, 0.62, 0.6006, 0.55)]
    for verdicts in (worse, tighter):
        for before, after in pairwise(verdicts):
            # A doubt ranks above a plan, and a worse reading may settle it.
            assert after.action.rank <= max(before.action.rank, 2)
            assert after.remaining <= before.remaining
        assert verdicts[-2].remaining < 0.02 * verdicts[0].remaining
        assert verdicts[-1].action == "act"


def test_older_units_and_more_wear_are_never_milder():
    ages = [run(pumps([], age=age)).verdict.action.rank for age in (0.5, 2, 4, 6, 9)]
    actions = [
        {"name": "leave", "when": "working", "cost": 0, "removes": 0},
        {"name": "replace", "when": "working", "cost": 2, "removes": 1},
        {"name": "renew", "when": "failed", "cost": 2, "removes": 1},
    ]
    part = {"name": "liner", "law": "power", "half_wear_time": 5, "failure_cost": 20}
    entries = ([part | {"wear": wear, "actions": actions}] for wear in (0.05, 0.5, 0.95, 1))
    wears = [
        run({"method": "maintenance", "period": 1, "subsystems": own}).verdict.action.rank
        for own in entries
    ]
    for ranks in (ages, wears):
        assert ranks == sorted(ranks, reverse=True)
        assert ranks[0] > ranks[-1]
    assert wears[-2:] == [0, 0]


LINES = "Line;CML;T-min;15.06.2016;15.06.2020|L1;1;6;9;8,8|L1;2;6;9;7|L2 / east;1;6;9;5,9"


def test_the_planner_gets_a_column_for_each_naming_column():
    project = project_of(taken(LINES))
    elements = judged_elements([run_analysis(project, project["analyses"][0], Path())])
    rows = action_listing(elements).rows
    assert [row[1] for row in rows] == ["L2 / east / 1", "L1 / 2"]
    assert plain(rows[0][3]) == "Past its limit: Thickness 5.9, limit 6.0"
    sheet = planner_listing(elements)
    assert [column.title for column in sheet.columns[:5]] == [
        "Action",
        "By",
        "Full name",
        "Line",
        "CML",
    ]
    assert sheet.rows[0][:5] == [
        *("Repair or derate", datetime.date(2020, 6, 15), "L2 / east / 1", "L2 / east", "1")
    ]


def test_of_two_methods_one_governs_and_each_says_what_it_rests_on():
    trend = log(["A", 10, 9.9, 9.8, 8.5], name="Log")
    parameters = [WALL | {"initial": 10}]
    interval = trend | {"method": "interval", "age": 12, "parameters": parameters, "name": "Once"}
    ((_badge, name, governs, others),) = governing_listing(
        judged_elements([run(interval), run(trend)])
    ).rows
    assert (name, governs[:4], others[:5]) == ("A", "Log,", "Once,")
    assert "7.6 years, by the codes' rule" in plain(others)
    once = interval | {"data": log(["A", None, None, None, 8.5])["data"]}
    ((*_first, others),) = governing_listing(judged_elements([run(once), run(trend)])).rows
    assert "20 years, by the worst reading" in plain(others)


def test_what_has_fallen_due_since_is_told_without_moving_the_date():
    shown = overview(project_of(taken(LINES)), [None], Path(), silent)
    assert shown.due_since(datetime.date(2020, 7, 1)) == ""
    text = shown.due_since(datetime.date(2026, 1, 1))
    assert "run out since these verdicts (1): L1 / 2" in text
    assert "fallen due since (1): L1 / 1" in text


@pytest.mark.parametrize("dated", [{}, {"date": "2020-06-15"}])
def test_a_term_keeps_its_end_when_an_inspection_is_added(dated):
    project = project_of(taken(LINES)) | {"term": 8, **dated}
    from_file = project_of(taken("Line;CML;15.06.2024|L1;1;8,6|L1;2;6,5", project))
    typed = with_blank_inspection(project, *project["tables"], datetime.date(2024, 6, 15))
    for own in (project, from_file, typed):
        outcome = run_analysis(own, own["analyses"][0], Path())
        assert assigned_term(own, [outcome])[0].endswith("until 2028-06-15")


def test_a_saved_headline_tells_where_todays_differs(tmp_path):
    project = {"format": 3, "analyses": [spots("interval", [10])]}
    outcome = run_analysis(project, project["analyses"][0], Path())
    write_project(with_headlines(project, [outcome]), tmp_path / "p.resurs")
    saved = read_project(tmp_path / "p.resurs")["saved"]
    assert difference(saved, 0, outcome) == ""
    saved["headlines"][0]["remaining"] = 40
    assert "40 years. It now gives: Within its life, 26.6 years" in plain(
        difference(saved, 0, outcome)
    )


def test_machines_past_their_economic_life_are_ranked_by_what_waiting_costs():
    slopes = {"old": (1000, 14), "dear": (6000, 6)}
    rows = [
        [name, 2026 - age + year, slope * year]
        for name, (slope, age) in slopes.items()
        for year in range(1, age + 1)
    ]
    data = table(["truck", "year", "cost"], [row for row in rows if row[1] < 2026])
    answer = run({"method": "cost", "by": "truck", "data": data, "replacement_cost": 30_000}).answer
    assert [row.name for row in answer.rows] == ["dear", "old"]
    assert "The worst is dear: another year of waiting costs" in answer.sentence()
