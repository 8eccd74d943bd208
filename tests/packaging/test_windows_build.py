import re
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from resurs_app.language.catalog import LANGUAGES
from resurs_app.project.storage import SUFFIX


@pytest.fixture
def project(packaging_folder):
    return tomllib.loads((packaging_folder.parent / "pyproject.toml").read_text("utf-8"))["project"]


def pins(path):
    lines = [line for line in path.read_text("utf-8").splitlines() if not line.startswith("#")]
    return dict(re.fullmatch(r"(\S+)==(\S+) --hash=sha256:\w{64}", own).groups() for own in lines)


def test_the_least_versions_are_those_that_are_tried_and_shipped(project, packaging_folder):
    shipped = pins(packaging_folder / "windows" / "build.txt")
    for needed in map(Requirement, project["dependencies"]):
        assert needed.specifier == f">={shipped[canonicalize_name(needed.name)]}"
    for_tests = pins(packaging_folder / "windows" / "tests.txt")
    assert set(project["optional-dependencies"]["test"]) <= set(for_tests)
    assert set(shipped).isdisjoint(for_tests)


def test_the_installer_speaks_every_language_and_opens_our_files(packaging_folder):
    recipe = (packaging_folder / "windows" / "resurs.nsi").read_text("utf-8")
    spoken = re.findall(r"MUI_LANGUAGE (\w+)", recipe)
    texts = set(re.findall(r"LangString (\w+) \$\{LANG_(\w+)\}", recipe))
    used = re.findall(r"\$\((\w+)\)", recipe)
    assert len(spoken) == len(LANGUAGES)
    assert texts == {(name, language.upper()) for name in used for language in spoken}
    assert f'\\{SUFFIX}"' in recipe


@pytest.mark.skipif(sys.platform != "linux", reason="Wine is for Linux")
def test_without_wine_the_tests_say_so_and_are_no_failure(packaging_folder, tmp_path):
    call = [sys.executable, packaging_folder / "wine_tests.py", "--cache", tmp_path]
    done = subprocess.run(call, env={"PATH": str(tmp_path)}, capture_output=True, text=True)
    assert done.returncode == 77
    assert "cannot be had here" in done.stderr
    assert "apt-get install wine" in done.stderr
