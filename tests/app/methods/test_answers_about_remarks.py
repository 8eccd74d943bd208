"""What the user says of a remark reaches the verdict, in each method that reads a log."""

from pathlib import Path

import numpy as np
import pytest

from resurs_app.project.computing import run_analysis
from tests.app.stations import log_rows, station

REMARK = "knocks"


def with_remark(columns, rows, name, meant):
    last = max(place for place, row in enumerate(rows) if row[0] == name)
    rows = [[*row, REMARK if place == last else None] for place, row in enumerate(rows)]
    return {
        "columns": [*columns, "Remarks"],
        "rows": rows,
        "meanings": {f"{name}: {REMARK}": meant},
    }


def fleet(meant, with_failures):
    random, rows = np.random.default_rng(1), []
    for unit in range(14):
        rate, end = random.uniform(0.9, 1.1), 11 if unit < 12 else 3
        for age in range(end + 1):
            value = round(rate * age + random.normal(0, 0.03), 2)
            rows.append([f"U{unit}", age, value, *[int(age == 11)] * with_failures])
    columns = ["unit", "time", "value", *["failed"] * with_failures]
    return with_remark(columns, rows, "U13", meant)


def expansion(meant):
    return {"method": "forecast", "fleet": fleet(meant, False), "upper_limit": 9, "unit": "U13"}


def learnt(meant):
    parameters = [{"name": "value"}]
    return {"method": "forecast", "fleet": fleet(meant, True), "parameters": parameters}


def plan(meant):
    rows = [["U13" if name == "Gate valve" else name, *rest] for name, *rest in log_rows()]
    entry = station(records=with_remark(["unit", "time", "reading"], rows, "U13", meant))
    entry["subsystems"][2]["name"] = entry["system"]["of"][0] = "U13"
    return entry


def trend(meant):
    parameters = [{"name": "value", "upper_limit": 30}]
    return {"method": "trend", "data": fleet(meant, False), "by": "unit", "parameters": parameters}


@pytest.mark.parametrize(
    "entry",
    [expansion, learnt, lambda meant: {**learnt(meant), "unit": "U13"}, plan, trend],
    ids=["expansion", "learnt", "learnt of one", "plan", "trend"],
)
def test_a_remark_that_is_not_called_harmless_is_never_green(entry):
    actions = {}
    for meant in ("harmless", "unsure", "failed"):
        verdicts = run_analysis({}, entry(meant), Path()).verdicts()
        verdict = verdicts.get("U13") or verdicts.get("")
        actions[meant] = verdict.action.value if verdict else "out of service"
    assert actions["harmless"] in ("none", "inspect")
    assert actions["unsure"] == "measure"
    assert actions["failed"] in ("act", "out of service")
