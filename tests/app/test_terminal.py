import ctypes
import json
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

from resurs_app.cli import main

NASTY = "T\x1b]0;title\x07\x1b[2J\x9b31m\x7f\u202e-1"
WALL = {"name": "wall", "lower_limit": 6, "initial": 10}
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2 * 1024**3,) * 2)
from resurs_app.cli import main
sys.exit(main(sys.argv[1:]))
"""


def survey(tmp_path, name):
    path = tmp_path / "project.json"
    data = {"columns": ["point", "wall"], "rows": [[name, 8], ["other", name]]}
    entry = {"method": "interval", "name": name, "age": 12, "by": "point", "data": data}
    path.write_text(json.dumps({"format": 1, "analyses": [{**entry, "parameters": [WALL]}]}))
    return str(path)


def obeyed(text):
    return set(text) & set("\x1b\x07\x9b\x7f\u202e")


def test_control_characters_never_reach_the_terminal(tmp_path, capsys):
    table, unknown = tmp_path / "table.csv", tmp_path / "unknown.json"
    table.write_text(f"{NASTY},wall\n" + f"{NASTY},8.5\n" + "a point,8.1\n" * 200, "utf-8")
    unknown.write_text(json.dumps({"format": 1, "analyses": [], NASTY: 1}))
    for call in (["run", survey(tmp_path, NASTY)], ["table", str(table)], ["run", str(unknown)]):
        for options in ([], ["--json"]):
            main([*call, *options])
            text = "".join(capsys.readouterr())
            assert "title" in text
            assert not obeyed(text)


def test_json_gives_such_a_name_back_whole(tmp_path, capsys):
    main(["run", survey(tmp_path, NASTY), "--json"])
    assert json.loads(capsys.readouterr().out)["results"][0]["name"] == NASTY


@pytest.mark.parametrize("page", ["cp866", "cp1251", "cp437"])
def test_a_legacy_code_page_stops_nothing_and_output_stays_utf_8(tmp_path, page):
    def run(*options):
        command = [sys.executable, "-m", "resurs_app", "run", survey(tmp_path, "Опора ґ γ")]
        environment = os.environ | {"PYTHONIOENCODING": page}
        return subprocess.run([*command, *options], env=environment, capture_output=True)

    plain = run("--language", "ru")
    assert (plain.returncode, plain.stderr) == (0, b"")
    assert "Опора ґ γ" in plain.stdout.decode()
    assert json.loads(run("--json").stdout.decode())["results"][0]["name"] == "Опора ґ γ"


def test_without_standard_error_windows_shows_a_native_message(monkeypatch):
    shown = []
    user32 = SimpleNamespace(MessageBoxW=lambda owner, text, title, icon: shown.append(text))
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(user32=user32), raising=False)
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    monkeypatch.setattr("resurs_app.cli._open_window", lambda *_: __import__("absent_library"))
    assert main([]) == 3
    assert "errors.log" in shown[0]


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
def test_a_project_of_empty_rows_is_refused_within_2_gb(tmp_path):
    path = tmp_path / "empty.resurs"
    with path.open("wb") as file:
        file.write(b'{"format": 2, "analyses": [], "tables": {"Log": {"columns": ["a"], "rows": [')
        file.write(b"[]," * 33_000_000 + b"[]]}}}")
    done = subprocess.run([sys.executable, "-c", CAPPED, "run", path], capture_output=True)
    path.unlink()
    assert done.returncode == 2
    assert b"too many rows" in done.stderr
