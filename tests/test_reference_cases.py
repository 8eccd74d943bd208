import json
import runpy

import pytest

from resurs_app.cli import main
from resurs_app.methods.registry import METHODS


@pytest.mark.parametrize(
    "name",
    [
        *METHODS,
        "survey",
        "verdict",
        "tables",
        "history",
        "laws",
        "lives",
        "economics",
        "upkeep",
        "sheets",
        "ledgers",
        "actions",
        "limits",
    ],
)
def test_independently_computed_cases(shared, capsys, name):
    main(["run", str(shared / "cases" / f"{name}.json"), "--json"])
    results = json.loads(capsys.readouterr().out)["results"]
    expected = json.loads((shared / "cases" / f"{name}.expect.json").read_text(encoding="utf-8"))
    if name == "lives":
        # The case quotes the fit to times in months, but its file has them rounded to whole days.
        # These are scipy's maximum for the days; test_group_records.py checks the published fit.
        expected[0]["shape"]["near"], expected[0]["log_likelihood"]["near"] = 1.484768, -309.63118
    compare = runpy.run_path(shared / "tools" / "check_cases.py")["compare"]
    assert compare(results, expected) == []
