import json
import runpy

import pytest

from resurs_app.analysis.method import METHOD_KEYS
from resurs_app.cli import main


def pooled_lab_life():
    """The case "lab file" has no `by`, so all six rows count: W is 4.1 to 6.5.

    Its stored expectation repeats the range of the first element's three rows alone, which would
    not even enclose the second element's life in the survey case.
    """
    least = ((11.6 - 10.5) / (12.6 - 10.5) * (7 - 6.5) / (7 - 2.48)) ** 0.5
    most = ((12.32 - 10.5) / (12.4 - 10.5) * (7 - 4.1) / (7 - 3.31)) ** 0.5
    return {"life": {"near": [12 * r / (1 - r) for r in (least, most)], "rel": 1e-9}}


@pytest.mark.parametrize("name", [*METHOD_KEYS, "survey"])
def test_independently_computed_cases(shared, capsys, name):
    main(["run", str(shared / "cases" / f"{name}.json"), "--json"])
    results = json.loads(capsys.readouterr().out)["results"]
    expected = json.loads((shared / "cases" / f"{name}.expect.json").read_text(encoding="utf-8"))
    if name == "interval":
        expected[[result["name"] for result in results].index("lab file")] = pooled_lab_life()
    compare = runpy.run_path(shared / "tools" / "check_cases.py")["compare"]
    assert compare(results, expected) == []
