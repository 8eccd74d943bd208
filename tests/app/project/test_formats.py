"""Each project was saved by the first release of its format. Never edit one.

Its results change only where a method is corrected.
"""

import json
from pathlib import Path

import pytest

from resurs_app.commands.strict_json import strict_json
from resurs_app.project.computing import run_analysis
from resurs_app.project.named_tables import with_named_tables
from resurs_app.project.storage import read_project, write_project

FIXTURES = Path(__file__).parent.parent.parent / "fixtures"


def fixture(name):
    return json.loads((FIXTURES / name).read_bytes())


def records(project):
    outcomes = [run_analysis(project, entry, FIXTURES) for entry in project["analyses"]]
    return json.loads(strict_json([outcome.record() for outcome in outcomes]))


def holds(now, then):
    """Whether everything released is still there; keys may have been added."""
    if isinstance(then, dict):
        return all(key in now and holds(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(holds, now, then))
    return now == (pytest.approx(then, rel=1e-6, abs=1e-9) if isinstance(then, float) else then)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_it_opens_whole_and_saves_again(tmp_path, version):
    write_project(read_project(FIXTURES / f"format-{version}.resurs"), tmp_path / "again.resurs")
    project, saved = read_project(tmp_path / "again.resurs"), fixture(f"format-{version}.resurs")
    if version == 1:
        entries = [with_named_tables(project, entry) for entry in project["analyses"]]
        project = {**project, "analyses": entries}
    assert holds({**project, "format": version}, saved)


def test_migration_gives_every_table_a_name_of_its_own():
    project = read_project(FIXTURES / "format-1.resurs")
    used = [
        entry[key] for entry in project["analyses"] for key in ("data", "fleet") if key in entry
    ]
    assert project["format"] == 3
    assert used == [{"table": name} for name in project["tables"]]


def test_format_1_keeps_its_result_keys():
    found = records(read_project(FIXTURES / "format-1.resurs"))
    for record, keys in zip(found, fixture("result-keys-1.json"), strict=True):
        assert set(keys.split()) <= record.keys()


@pytest.mark.parametrize("version", [1, 2, 3])
def test_it_keeps_its_numbers(version):
    found = records(read_project(FIXTURES / f"format-{version}.resurs"))
    for now, then in zip(found, fixture(f"results-{version}.json"), strict=True):
        assert holds(now, then), then["name"]


def test_the_keys_that_release_1_2_added_open_whole():
    name = "format-3-release-1.2.resurs"
    project = read_project(FIXTURES / name)
    assert holds(project, fixture(name))
    walls, fleet = records({**project, "analyses": project["analyses"][:2]})
    assert [own["verdict"]["status"] for own in walls["elements"]] == ["spent", "ok"]
    assert [own["name"] for own in fleet["elements"]] == ["U5"]
