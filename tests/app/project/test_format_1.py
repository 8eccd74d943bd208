"""The fixture was saved by the window of the first release. It must never be edited."""

import json
from pathlib import Path

from resurs_app.analysis.method import METHOD_KEYS
from resurs_app.analysis.run import run_analysis
from resurs_app.project.storage import read_project, write_project

FIXTURES = Path(__file__).parent.parent.parent / "fixtures"
PROJECT = FIXTURES / "format-1.resurs"


def test_it_opens_whole_and_saves_again(tmp_path):
    write_project(read_project(PROJECT), tmp_path / "again.resurs")
    assert read_project(tmp_path / "again.resurs") == json.loads(PROJECT.read_bytes())


def test_every_analysis_computes_with_the_released_result_keys():
    project = read_project(PROJECT)
    released = json.loads((FIXTURES / "result-keys-1.json").read_text())
    records = [run_analysis(project, entry, FIXTURES).record() for entry in project["analyses"]]
    assert {record["method"] for record in records} == set(METHOD_KEYS)
    for record, keys in zip(records, released, strict=True):
        assert set(keys.split()) <= record.keys()
