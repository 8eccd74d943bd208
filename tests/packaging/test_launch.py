import os
import subprocess
import sys
import venv

import pytest


@pytest.fixture
def launch(script, tmp_path):
    """The launcher of an empty checkout."""
    launch = script("launch.py")
    root = tmp_path / "Иван и ресурс"
    launch.PYTHON = root / launch.PYTHON.relative_to(launch.ROOT)
    launch.ROOT, launch.ENVIRONMENT = root, root / ".venv"
    launch.ENVIRONMENT.mkdir(parents=True)
    (root / "pyproject.toml").write_text("first")
    return launch


@pytest.fixture
def installs(launch):
    """What pip is asked to install; every command succeeds without being run."""
    asked = []

    def succeeds(*command, quietly=False):
        if "--editable" in command:
            asked.append(command[-1])
        return True

    launch.succeeds = succeeds
    return asked


def test_the_network_is_needed_only_for_something_new(launch, installs):
    for extras in ("", "", "[test]", "", "[test]"):
        launch.install(extras)
    assert installs == [".", ".[test]"]
    (launch.ROOT / "pyproject.toml").write_text("second")
    launch.install("")
    assert installs == [".", ".[test]", "."]


def test_a_failed_installation_is_tried_again(launch):
    launch.succeeds = lambda *command, quietly=False: "install" not in command
    for _ in range(2):
        with pytest.raises(SystemExit, match="installation failed"):
            launch.install("")


def test_tests_without_system_libraries_give_the_line_to_run(launch, installs):
    launch.missing_packages = lambda platforms: ["libegl1", "libgl1"]
    launch.install_packages = lambda packages: False
    with pytest.raises(SystemExit, match=r"sudo apt-get install libegl1 libgl1$"):
        launch.main(["--test"])


def test_a_cyrillic_checkout_runs_under_any_code_page_and_after_a_move(launch):
    venv.create(launch.ENVIRONMENT, symlinks=sys.platform != "win32")
    (launch.ROOT / "app").mkdir()
    (launch.ROOT / "app" / "probe.py").write_text("print('found')")
    site = next(launch.ENVIRONMENT.rglob("site-packages"))
    (site / "_editable_impl_resurs.pth").write_text(str(launch.ROOT / "app"), "utf-8")
    launch.make_paths_relative()
    moved = launch.ROOT.rename(launch.ROOT.with_name("Інша тека"))
    call = [moved / launch.PYTHON.relative_to(launch.ROOT), "-c", "import probe"]
    assert subprocess.check_output(call, env=os.environ | {"LC_ALL": "C"}).strip() == b"found"
