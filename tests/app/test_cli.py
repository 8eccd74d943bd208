import json
import math
import os
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from resurs_app.cli import main
from resurs_app.commands.strict_json import strict_json
from resurs_app.project.examples import example_path

WALL = {"name": "wall", "lower_limit": 6, "initial": 10}


@pytest.fixture
def project(tmp_path):
    def write(*analyses):
        path = tmp_path / "project.json"
        path.write_text(json.dumps({"format": 1, "analyses": analyses}))
        return str(path)

    return write


def wall(current, **keys):
    return {"method": "interval", "age": 12, "parameters": [{**WALL, "current": current}], **keys}


def test_summary_and_pdf_give_the_same_sentence(tmp_path, capsys):
    pdf = tmp_path / "report.pdf"
    assert main(["run", str(example_path("concrete")), "--pdf", str(pdf)]) == 0
    sentence = "At least 1.4 years, when W may reach its limit; by the state index, 3.8 to 36.5"
    for text in (capsys.readouterr().out, PdfReader(pdf).pages[0].extract_text()):
        assert sentence in " ".join(text.split())


def test_a_failed_analysis_stops_no_other_and_exits_with_1(project, capsys):
    assert main(["run", project(wall(math.nan), wall(10.2)), "--json"]) == 1
    failed, unworn = json.loads(capsys.readouterr().out, parse_constant=pytest.fail)["results"]
    assert failed["error"]["message"].startswith("wall, Now: “NaN” is not a number")
    assert failed["error"]["field"] == ["parameters", 0, "current"]
    assert unworn["life"] == [None, None]


def test_data_replaces_the_table_of_each_analysis(project, tmp_path, capsys, monkeypatch):
    (tmp_path / "lab").mkdir()
    (tmp_path / "lab" / "may.csv").write_text("Wall, mm;note\n8,5;a\n9;b\n")
    path = project(wall(None, data="absent.csv"))
    monkeypatch.chdir(tmp_path / "lab")
    assert main(["run", path, "--json", "--data", "may.csv"]) == 0
    assert json.loads(capsys.readouterr().out)["results"][0]["life"] == pytest.approx([20, 36])


@pytest.mark.parametrize(
    "call",
    [["run"], ["run", "absent.json"], ["run", "a", "--jsn"], ["--language", "de"], ["a", "b"]],
)
def test_a_wrong_call_exits_with_2_and_one_line(call, capsys):
    assert main(call) == 2
    printed = capsys.readouterr()
    assert printed.out == ""
    assert printed.err.count("\n") == 1


def test_the_report_never_replaces_the_project(project):
    path = project(wall(8.5))
    assert main(["run", path, "--pdf", path]) == 2
    assert main(["run", path]) == 0


def test_run_loads_neither_qt_nor_matplotlib(project):
    script = (
        "import sys; from resurs_app.cli import main; main(sys.argv[1:]);"
        "print(*{'PySide6', 'matplotlib', 'scipy'} & set(sys.modules), file=sys.stderr)"
    )
    call = [sys.executable, "-c", script, "run", project(wall(8.5, name="Опора")), "--json"]
    done = subprocess.run(call, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.stderr.strip() == b""
    assert json.loads(done.stdout.decode("utf-8"))["results"][0]["name"] == "Опора"


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_without_a_display_the_example_is_written(tmp_path, monkeypatch, capsys):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)
    assert main([]) == 0
    (pdf,) = tmp_path.glob("*.pdf")
    assert str(pdf) in capsys.readouterr().out
    assert "36.5" in PdfReader(pdf).pages[0].extract_text()


@given(st.lists(st.floats() | st.text() | st.sampled_from(["NaN", '"-Infinity', "\\"])))
def test_json_is_strict_and_keeps_text(items):
    expected = [None if isinstance(x, float) and not math.isfinite(x) else x for x in items]
    assert json.loads(strict_json(items), parse_constant=pytest.fail) == expected
