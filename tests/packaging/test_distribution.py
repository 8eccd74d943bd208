import configparser
import os
import re
import subprocess
import sys
from importlib.metadata import distribution
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from resurs_app.project.storage import SUFFIX


def dependencies(name):
    for requirement in map(Requirement, distribution(name).requires or ()):
        if not requirement.marker or requirement.marker.evaluate({"extra": ""}):
            yield requirement.name
            yield from dependencies(requirement.name)


def licence_choices(name):
    metadata = distribution(name).metadata
    classifiers = [line for line in metadata.get_all("Classifier", []) if "License ::" in line]
    expression = "".join(metadata.get_all("License-Expression", []))
    if expression:
        return expression.split(" OR ")
    return classifiers or [text.splitlines()[0] for text in metadata.get_all("License", [])]


def test_no_run_time_dependency_is_under_the_gpl_alone():
    names = set(dependencies("resurs"))
    assert {"scipy", "shiboken6"} <= names
    for name in names:
        assert any(not re.search(r"\bA?GPL", choice) for choice in licence_choices(name)), name


@pytest.mark.parametrize("name", ["libreadline.so.8", "Qt6VirtualKeyboard.dll", "DarkGarden.sfd"])
def test_a_gpl_file_stops_the_frozen_build(script, tmp_path, name):
    with pytest.raises(SystemExit, match=re.escape(name)):
        script("frozen/notices.py").write_notices([Path(name)], tmp_path / "notices.txt")


@pytest.mark.skipif(sys.platform != "linux", reason="desktop entries are for Linux")
def test_the_desktop_entry_opens_project_files(packaging_folder, tmp_path):
    program = tmp_path / "Мой ресурс $1"
    program.touch(mode=0o755)
    call = ["sh", packaging_folder / "linux" / "install.sh", program]
    environment = os.environ | {"XDG_DATA_HOME": str(tmp_path)}
    subprocess.run(call, env=environment, check=True, capture_output=True)
    desktop = configparser.ConfigParser(interpolation=None)
    desktop.read(tmp_path / "applications" / "resurs.desktop", "utf-8")
    entry = desktop["Desktop Entry"]
    assert entry["Exec"] == rf'"{tmp_path}/Мой ресурс \\$1" %f'
    assert (tmp_path / "icons/hicolor/scalable/apps" / f"{entry['Icon']}.svg").is_file()
    mime = (tmp_path / "mime/packages/resurs.xml").read_text("utf-8")
    assert f'type="{entry["MimeType"].rstrip(";")}"' in mime
    assert f'pattern="*{SUFFIX}"' in mime
