"""The life from a log, from the table to the verdict."""

from pathlib import Path

import numpy as np
import pytest

from resurs_app.presentation.blocks import Listing
from resurs_app.project.computing import run_analysis
from resurs_app.project.migration import migrated
from resurs_app.project.reporting import report_document

WALL = {"name": "wall", "unit": "mm", "lower_limit": 6}
RENEWED = "point;2012;2016;2020;2024;{heading}|A;9;7;10;9.6;{mark}"


def entry(text, wall=None, **more):
    columns, *rows = ([cell or None for cell in line.split(";")] for line in text.split("|"))
    data = {"columns": columns, "rows": rows}
    return {"method": "trend", "data": data, "parameters": [WALL | (wall or {})], **more}


def run(text, wall=None, **more):
    return run_analysis({}, entry(text, wall, **more), Path())


def survey(count, lines="a"):
    rng = np.random.default_rng(count)
    walls = 10 - rng.uniform(0.2, 0.5, (count, 1)) * np.arange(4) + rng.normal(0, 0.1, (count, 4))
    rows = (
        f"{lines[n % len(lines)]};P{n};" + ";".join(f"{value:.1f}" for value in wall)
        for n, wall in enumerate(walls)
    )
    return "|".join(["line;point;2012;2016;2020;2024", *rows])


def test_the_figures_to_quote():
    outcome = run("date;wall|01.01.2016;9|01.01.2020;8.8|01.01.2024;8", max_interval=3)
    record = outcome.record()
    assert [
        record[f"{kind}_rate"] for kind in ("long_term", "short_term", "code")
    ] == pytest.approx([0.125, 0.2, 0.2])
    assert (record["code_governing"], record["code_life"]) == ("short_term", pytest.approx(10))
    assert str(record["verdict"]["next_inspection_date"]) == "2026-12-31"
    assert record["models"]["wall"]["long_term"]["life"] == pytest.approx(16)
    assert "short-term rate governs" in " ".join(outcome.answer.remarks())


def test_a_nominal_needs_an_age():
    table, wall = "built;date;wall|2004;01.06.2024;8", {"initial": 10}
    assert run(table, wall, commissioned="built").record()["code_life"] == pytest.approx(20)
    assert "one reading" in run(table, wall).errors[0].text


@pytest.mark.parametrize(
    "table",
    [
        RENEWED.format(heading="Replaced", mark="2020"),
        RENEWED.format(heading="Замена", mark="заменён 14.03.2018"),
        "year;wall;replaced|2012;9;no|2016;7;0|2020;10;x|2024;9.6;",
        "year;wall;Date replaced|2024;9.6;2019|2012;9;2019|2016;7;2019|2020;10;2019",
    ],
)
def test_a_replacement_is_marked_in_many_ways(table):
    outcome = run(table)
    assert outcome.record()["code_life"] == pytest.approx(36)
    assert "step_back" not in [warning.code for warning in outcome.warnings]
    assert "First readings of new parts" in " ".join(
        report_document({}, [outcome]).sections[0].notes
    )


def test_a_replacement_without_a_date_is_not_believed():
    outcome = run(RENEWED.format(heading="Replaced", mark="yes"))
    assert outcome.verdict.status == "overdue"
    assert {"step_back", "replacement_undated"} <= {warning.code for warning in outcome.warnings}


def test_one_inspection_counts_a_new_parts_age_from_its_replacement():
    def life(mark):
        table = RENEWED.format(heading="Replaced", mark=mark)
        return run(table, {"initial": 10}, method="interval", commissioned=2000)

    assert life("2019").record()["safe_life"] == pytest.approx(5 * 3.6 / 0.4)
    assert [life(mark).errors[0].code for mark in ("2024", "yes")] == ["replaced_part"] * 2


@pytest.mark.parametrize(
    "table",
    [
        "point;2016;2020;2024;ignore|A;9;3.1;8;2020",
        "year;wall;Не учитывать|2016;9;|2020;3.1;да|2024;8;",
    ],
)
def test_an_ignored_reading_is_left_out_and_listed(table):
    outcome = run(table)
    assert outcome.record()["gamma_life"] == run("year;wall|2016;9|2024;8").record()["gamma_life"]
    assert "2020 (3.1)" in " ".join(report_document({}, [outcome]).sections[0].notes)


def test_a_column_keeps_pools_apart_and_a_row_equals_its_own_page():
    def pooled(**more):
        outcome = run(survey(9, "ab"), by="point", **more)
        return outcome, sum(item["pooled"] for item in outcome.record()["elements"])

    assert [pooled(pool=pool)[1] for pool in (True, False, "line")] == [9, 0, 5]
    outcome = pooled()[0]
    for rank, item in enumerate(outcome.record()["elements"]):
        assert outcome.answer.element(rank).record()["gamma_life"] == item["gamma_life"]
    assert run(survey(9), by="point", pool="shop").errors[0].field == ("pool",)


def test_the_working_can_be_redone_by_hand():
    blocks = run(survey(12), by="point").answer.element(0).working()
    steps = dict([block for block in blocks if isinstance(block, Listing)][1].rows)
    allowances = [value for name, value in steps.items() if name.startswith("Allowance")]
    level = steps["Level at the last reading"]
    assert level - steps["Wear w(h)"] - np.linalg.norm(allowances) == pytest.approx(6, abs=1e-6)


def test_format_1_is_given_its_old_defaults():
    (old,) = migrated({"format": 1, "analyses": [entry(survey(9), by="point")]})["analyses"]
    assert (old["pool"], old["model"]) == (False, "history")


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ("8;8;8", "no limit is reached"),
        ("5", "No life is left"),
        ("9;5", "No life is left"),
        ("9;8.9;5;8.7;8.6", "from 5 to 8.7"),
        ("8.4;9.5", "from 8.4 to 9.5"),
        ("10;9.9;9.7;9.3;8.7;7.9", "speeding up"),
        ("7;7.5;8;8.5;9", "not moving towards"),
    ],
)
@pytest.mark.parametrize("upper", [None, 12])
def test_awkward_histories_are_explained_and_presented(values, words, upper):
    rows = [f"{time};{value}" for time, value in enumerate(values.split(";"))]
    outcome = run("|".join(["time;wall", *rows]), {"upper_limit": upper})
    section = report_document({}, [outcome]).sections[0]
    if upper is None:
        assert words in " ".join([section.answer, *section.warnings])
    assert outcome.record()["verdict"]["status"] != "ok" or min(map(float, values.split(";"))) > 6
