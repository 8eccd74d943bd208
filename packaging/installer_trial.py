"""Trying the Windows installer under Wine, on a Windows that has nothing else."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from smoke import COMMAND_LINE_CHECKS, PATIENCE_SECONDS, Desktop, Installation, require, running
from wine import Wine, started

CLASSES = r"HKCU\Software\Classes"
OUR_KEYS = [
    rf"{CLASSES}\Resurs.Project",
    rf"{CLASSES}\.resurs",
    r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Resurs",
]
REFUSED = 2


class Trial:
    def __init__(self, wine: Wine, setup: Path) -> None:
        self.wine, self.setup = wine, setup
        self.root = wine.drive_c / "Мои программы" / "Ресурс 1"
        self.documents = wine.drive_c / "Проверка ресурса"
        self.documents.mkdir()
        self.project = self.documents / "Опора 3.resurs"
        program = ["wine", str(self.root / "resurs.exe")]
        self.installation = Installation(program, self.root, self.documents, wine.environment)

    def install(self, folder: Path | None = None) -> int:
        # NSIS takes the rest of the line for the folder, and Wine would quote a word with spaces.
        place = f"/D={self.wine.path(folder)}".split(" ") if folder else []
        return self.wine.call(self.setup, "/S", *place)

    def keys(self) -> list[str]:
        return [key for key in OUR_KEYS if self.registry("query", key)]

    def registry(self, *arguments: str) -> bool:
        call = ["wine", "reg", *arguments]
        done = subprocess.run(call, env=self.wine.environment, input=b"", capture_output=True)
        return done.returncode == 0

    def shortcuts(self) -> list[Path]:
        return list(self.wine.drive_c.glob("users/*/AppData/Roaming/**/Resurs.lnk"))

    @contextmanager
    def project_opened(self) -> Iterator[tuple[Desktop, str]]:
        """As by a double click. The window must then close on Ctrl+Q."""
        # Windows looks for a file's type among the user's classes too, and Wine does not.
        self.registry("copy", CLASSES, r"HKLM\Software\Classes", "/s", "/f")
        call: list[str | Path] = ["wine", "start", "/wait", self.wine.path(self.project)]
        with running(call, self.wine.environment) as process:
            desktop = Desktop(self.wine.environment["DISPLAY"], process)
            title = re.escape(self.project.name)
            window = desktop.wait_for(lambda: desktop.find(title), "the window")
            yield desktop, window
            desktop.close(window)


def try_installer(setup: Path) -> None:
    with tempfile.TemporaryDirectory() as prefix, started(Path(prefix)) as wine:
        trial = Trial(wine, setup)
        report(check_installing(trial))
        for check in COMMAND_LINE_CHECKS:
            report(check(trial.installation))
        for step in (check_window, check_upgrading, check_uninstalling, check_foreign_folder):
            report(step(trial))


def report(result: str) -> None:
    print("ok under Wine:", result, flush=True)


def check_installing(trial: Trial) -> str:
    require(b'level="asInvoker"' in trial.setup.read_bytes(), "it asks for an administrator")
    require(trial.install(trial.root) == 0, "the installer failed")
    require((trial.root / "resurs-window.exe").is_file(), "the program is not in its folder")
    require(trial.keys() == OUR_KEYS, "the program is not registered for this user")
    require(bool(trial.shortcuts()), "the Start menu has no entry")
    return f"it installs silently into {trial.wine.path(trial.root)}, for this user alone"


def check_window(trial: Trial) -> str:
    example = (trial.installation.resources / "examples" / "concrete.json").read_bytes()
    # Saving lays the file out anew, and so drops these lines.
    trial.project.write_bytes(before := example + b"\n\n\n")
    with trial.project_opened() as (desktop, window):
        desktop.wait_for(
            lambda: trial.project.read_bytes() != before,
            "the project to be saved",
            partial(desktop.press, window, "ctrl+s"),
        )
        require(trial.install() == REFUSED, "the installer did not wait for the open window")
    require("1.4" in trial.installation.run("run", trial.project.name), "the saved project differs")
    for log in trial.wine.drive_c.glob("users/*/AppData/Local/Resurs/errors.log"):
        require(False, log.read_text(encoding="utf-8"))
    return "a .resurs file opens in the window and is saved; an upgrade is refused meanwhile"


def check_upgrading(trial: Trial) -> str:
    stale = trial.root / "_internal" / "of an earlier version.dll"
    stale.touch()
    shutil.copy(trial.project, trial.root)
    require(trial.install() == 0, "the upgrade failed")
    require(not stale.exists(), "a library of the earlier version is left")
    require((trial.root / trial.project.name).exists(), "the upgrade removed the user's project")
    trial.installation.run("run", trial.project.name, "--pdf", "upgraded.pdf")
    return "it upgrades over itself, in the folder chosen before"


def check_uninstalling(trial: Trial) -> str:
    (settings,) = trial.wine.drive_c.glob("users/*/AppData/Local/Resurs/settings.ini")
    users_files = [trial.project, trial.root / trial.project.name, settings]
    before = [file.read_bytes() for file in users_files]
    # The uninstaller hands over to a copy of itself, which keeps the output open until it ends.
    call = ["wine", str(trial.root / "uninstall.exe"), "/S"]
    environment = trial.wine.environment
    subprocess.run(call, env=environment, input=b"", capture_output=True, timeout=PATIENCE_SECONDS)
    left = [file.name for file in trial.root.iterdir()]
    require(left == [trial.project.name], f"the program's folder holds {left}")
    require(not trial.keys() and not trial.shortcuts(), "the program is still registered")
    require([file.read_bytes() for file in users_files] == before, "the user's files changed")
    return "it uninstalls, and leaves the user's projects and settings"


def check_foreign_folder(trial: Trial) -> str:
    library = trial.documents / "_internal" / "of another program.dll"
    library.parent.mkdir()
    library.touch()
    require(trial.install(trial.documents) == REFUSED and library.exists(), "it harms a neighbour")
    return "it refuses the folder of another program"
