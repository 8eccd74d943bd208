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
        "fleets",
        "systems",
    ],
)
def test_independently_computed_cases(shared, capsys, name):
    main(["run", str(shared / "cases" / f"{name}.json"), "--json"])
    results = json.loads(capsys.readouterr().out)["results"]
    expected = json.loads((shared / "cases" / f"{name}.expect.json").read_text(encoding="utf-8"))
    compare = runpy.run_path(shared / "tools" / "check_cases.py")["compare"]
    assert compare(results, expected) == []
