import json
import os
import signal
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resurs_app.messages import UserError
from resurs_app.project.editing import with_value
from resurs_app.project.examples import load_example
from resurs_app.project.storage import read_project, with_tables_inside, write_project

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and limits")
numbers = st.floats(allow_nan=False, allow_infinity=False) | st.integers()
cells = st.none() | numbers | st.text()
parameters = st.fixed_dictionaries(
    {}, optional={"name": st.text(), "initial": cells | st.lists(numbers, min_size=2, max_size=2)}
)
tables = st.fixed_dictionaries(
    {"columns": st.just(["a", "b"]), "rows": st.lists(st.lists(cells, max_size=2), max_size=4)}
)
analyses = st.fixed_dictionaries(
    {"method": st.just("interval")},
    optional={"age": cells, "parameters": st.lists(parameters, max_size=3), "data": tables},
)
SAVE_A_LARGE_PROJECT = """
import os, sys
from pathlib import Path
from resurs_app.messages import UserError
from resurs_app.project.storage import write_project
entry = {{"method": "interval", "data": {{"columns": ["a"], "rows": [[1.5]] * 50_000}}}}
{mishap}
try:
    write_project({{"format": 1, "analyses": [entry]}}, Path(sys.argv[1]))
except UserError as error:
    print(error)
"""


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "опора 3.resurs"
    write_project(load_example("pipe"), path)
    return path


def save_over(path, mishap):
    before = path.read_bytes()
    script = SAVE_A_LARGE_PROJECT.format(mishap=mishap)
    call = [sys.executable, "-X", "utf8", "-c", script, path]
    done = subprocess.run(call, capture_output=True, encoding="utf-8")
    assert path.read_bytes() == before
    return done


@given(title=st.text(), entries=st.lists(analyses, max_size=3))
def test_half_filled_projects_round_trip(tmp_path_factory, title, entries):
    path = tmp_path_factory.getbasetemp() / "round trip.resurs"
    project = {"format": 3, "title": title, "analyses": entries}
    write_project(project, path)
    assert read_project(path) == project


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: "", "cut short"),
        (lambda text: "[" * 100_000, "not a Resurs project"),
        (lambda text: "[]", "no “format” key"),
        (lambda text: text.replace('"format": 2', '"format": 4, "new": 1'), "format 4"),
        (lambda text: text.replace('"age"', '"aeg"'), "aeg"),
        (lambda text: text.replace('"unit"', '"units"'), "units"),
        (lambda text: text.replace('"title"', '"titel"'), "titel"),
        (lambda text: text.replace('"age": 14', '"age": 14, "age": 41'), "“age” is given twice"),
        (lambda text: text.replace('"interval"', '"intervals"'), "intervals"),
        (lambda text: text.replace('"rows": [', '"rows": [7, '), "rows"),
    ],
)
def test_a_damaged_file_is_refused_by_name_and_left_alone(saved, damage, words):
    text = damage(saved.read_text(encoding="utf-8"))
    saved.write_text(text, encoding="utf-8")
    with pytest.raises(UserError, match=words) as caught:
        read_project(saved)
    assert saved.name in str(caught.value)
    assert saved.read_text(encoding="utf-8") == text


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_project_saved_by_notepad_opens(saved, encoding):
    project = read_project(saved)
    saved.write_text(json.dumps(project), encoding=encoding)
    assert read_project(saved) == project


def test_an_oversized_file_is_refused(tmp_path):
    path = tmp_path / "huge.resurs"
    with path.open("wb") as file:
        file.truncate(101_000_000)
    with pytest.raises(UserError, match="100 MB"):
        read_project(path)


@posix_only
def test_being_killed_while_saving_keeps_the_old_file(saved):
    done = save_over(saved, "os.fsync = lambda descriptor: os.kill(os.getpid(), 9)")
    assert done.returncode == -signal.SIGKILL


@posix_only
def test_running_out_of_space_keeps_the_old_file_and_leaves_no_litter(saved):
    done = save_over(
        saved, "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000))"
    )
    assert done.stdout.startswith("Cannot write")
    assert list(saved.parent.iterdir()) == [saved]


@posix_only
def test_a_read_only_folder_keeps_the_old_file(saved):
    saved.parent.chmod(0o555)
    # Root may write anywhere, so the saving process gives that up.
    done = save_over(saved, "os.geteuid() or os.seteuid(65534)")
    saved.parent.chmod(0o755)
    assert "protected" in done.stdout


def test_a_read_only_file_is_not_replaced(saved):
    saved.chmod(0o444)
    assert "protected" in save_over(saved, "").stdout


def test_tables_move_inside_and_a_missing_one_keeps_its_path(tmp_path):
    (tmp_path / "lab.csv").write_text("pH;W\n11,6;6,5\n")
    entries = [{"method": "interval", "data": name} for name in ("lab.csv", "gone.csv")]
    found, gone = with_tables_inside({"format": 1, "analyses": entries}, tmp_path)[
        "tables"
    ].values()
    assert found["columns"] == ["pH", "W"]
    assert found["rows"] == [["11,6", "6,5"]]
    assert gone == {"path": str(tmp_path / "gone.csv")}


def test_an_edit_leaves_the_old_project_as_it_was():
    old = load_example("pipe")
    new = with_value(old, ("analyses", 0, "age"), None)
    assert "age" not in new["analyses"][0]
    assert old == load_example("pipe")
    assert new["analyses"][0]["data"] is old["analyses"][0]["data"]
