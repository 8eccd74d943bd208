"""Try an installed Resurs on Linux as its user would. Needs Xvfb, xdotool and xprop.

python packaging/smoke.py ENVIRONMENT/bin/resurs    installed from a wheel or from git
python packaging/smoke.py dist/resurs/resurs        the frozen folder

It runs in a folder with a Cyrillic name and a space, with nothing on PATH.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TypeVar

SOURCE = Path(__file__).resolve().parent.parent / "resources" / "resurs_resources"
FIXTURES = SOURCE.parent.parent / "tests" / "fixtures"
TRANSLATED = ("ru", "uk")
PATIENCE_SECONDS = 120
T = TypeVar("T")


@dataclass(frozen=True)
class Installation:
    """`command` starts the program under `root`; it is run in `folder`."""

    command: Sequence[str | Path]
    root: Path
    folder: Path
    environment: dict[str, str]

    @property
    def resources(self) -> Path:
        return next(self.root.rglob(SOURCE.name))

    def take(self, file: Path) -> str:
        """Copies a file into the folder, where every system knows it by its bare name."""
        shutil.copy(file, self.folder)
        return file.name

    def run(self, *arguments: str | Path) -> str:
        done = subprocess.run(
            [*self.command, *arguments],
            cwd=self.folder,
            env=self.environment,
            input="",
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE_SECONDS,
        )
        require(not (done.returncode or done.stderr), f"{arguments}: {done.stdout}{done.stderr}")
        return done.stdout


def main(program: Path) -> None:
    with tempfile.TemporaryDirectory(prefix="Проверка ресурса ") as folder:
        installation = installed(program, Path(folder))
        for check in (*COMMAND_LINE_CHECKS, check_window):
            print("ok:", check(installation), flush=True)


def installed(program: Path, folder: Path) -> Installation:
    root = program.parent.parent
    if (program.parent / "_internal").is_dir():
        root = shutil.copytree(program.parent, folder / "Программа", symlinks=True)
        program = root / program.name
    environment = {"PATH": str(folder / "nothing"), "HOME": str(folder), "LANG": "C.UTF-8"}
    return Installation([program], root, folder, environment)


def check_files(installation: Installation) -> str:
    patterns = ("*.svg", "examples/*", "help/*/*")
    names = [file.relative_to(SOURCE) for pattern in patterns for file in SOURCE.glob(pattern)]
    for language in TRANSLATED:
        names.append(Path("locale", language, "LC_MESSAGES", "resurs.mo"))
        require(any(installation.root.rglob(f"qtbase_{language}.qm")), f"no Qt text in {language}")
    missing = [str(name) for name in names if not (installation.resources / name).is_file()]
    require(not missing, f"not installed: {', '.join(missing)}")
    return f"{len(names)} files of icon, examples, help and translations are present"


def check_languages(installation: Installation) -> str:
    texts = {installation.run("--language", name, "--help") for name in ("en", *TRANSLATED)}
    require(len(texts) == 1 + len(TRANSLATED), "a translation does not load")
    return "each language loads"


def check_examples(installation: Installation) -> str:
    examples = sorted(installation.resources.glob("examples/*.json"))
    for example in examples:
        report = installation.folder / f"Отчёт {example.stem}.pdf"
        installation.run("run", installation.take(example), "--pdf", report.name)
        require(is_pdf(report), f"no report for {example.name}")
    return f"{len(examples)} examples run to PDF"


def check_workbooks(installation: Installation) -> str:
    books = sorted(FIXTURES.glob("walls.*"))
    for book in books:
        table = json.loads(installation.run("table", installation.take(book), "--json"))
        require(table["rows"] == [["Т-1", 8.4], ["Т-2", 7.9]], f"{book.name} is misread")
    require(len(books) == 3, "a sample workbook is missing")
    return "XLS, XLSX and ODS workbooks are read"


COMMAND_LINE_CHECKS = (check_files, check_languages, check_examples, check_workbooks)


def check_window(installation: Installation) -> str:
    project = installation.folder / "Опора 3.resurs"
    shutil.copy(installation.resources / "examples" / "concrete.json", project)
    report = installation.folder / "window.pdf"
    installation.take(FIXTURES / "logo.jpg")
    with virtual_display() as display:
        environment = installation.environment | {"DISPLAY": display, "QT_QPA_PLATFORM": "xcb"}
        with running([*installation.command, project], environment) as process:
            desktop = Desktop(display, process)
            window = desktop.wait_for(lambda: desktop.find(re.escape(project.name)), "the window")
            icon = desktop.call("xprop", "-id", window, "-f", "_NET_WM_ICON", "32c", "_NET_WM_ICON")
            require("CARDINAL" in icon, "the window has no icon")
            options = desktop.open("^Report$", window, "ctrl+p")
            desktop.press(
                desktop.open("^Logo$", options, "alt+o"), *"logo", "period", *"jpg", "Return"
            )
            desktop.wait_for(lambda: not desktop.find("^Logo$"), "the logo to be taken")
            dialog = desktop.open("^Export the report$", options, "Return")
            desktop.press(dialog, "ctrl+a", *report.stem, "Return")
            desktop.wait_for(lambda: is_pdf(report), "the window's report")
            require(b"/Subtype /Image" in report.read_bytes(), "the report has no logo")
            desktop.wait_for(
                lambda: b"logo" in project.read_bytes(),
                "the project to be saved",
                partial(desktop.press, window, "ctrl+s"),
            )
            desktop.close(window)
    for log in installation.folder.rglob("errors.log"):
        require(False, log.read_text(encoding="utf-8"))
    return "the window opens a project on xcb, exports it to PDF with a JPEG logo, and closes"


class Desktop:
    def __init__(self, display: str, process: subprocess.Popen[bytes]) -> None:
        self._environment = os.environ | {"DISPLAY": display, "LC_ALL": "C.UTF-8"}
        self._process = process

    def call(self, *command: str) -> str:
        return subprocess.run(command, env=self._environment, capture_output=True, text=True).stdout

    def find(self, title: str) -> str:
        found = self.call("xdotool", "search", "--onlyvisible", "--name", title)
        return found.partition("\n")[0]

    def open(self, title: str, window: str, key: str) -> str:
        """The dialog that a key opens."""
        return self.wait_for(lambda: self.find(title), title, partial(self.press, window, key))

    def press(self, window: str, *keys: str) -> None:
        self.call("xdotool", "windowfocus", "--sync", window, "key", *keys)

    def close(self, window: str) -> None:
        process = self._process
        prompt = partial(self.press, window, "ctrl+q")
        self.wait_for(lambda: process.poll() is not None, "the window to close", prompt)
        require(process.returncode == 0, f"the window ended with {process.returncode}")

    def wait_for(
        self, attempt: Callable[[], T], what: str, prompt: Callable[[], None] = lambda: None
    ) -> T:
        """`prompt` is repeated meanwhile, as the window drops keys while it shows progress."""
        deadline = time.monotonic() + PATIENCE_SECONDS
        while True:
            ended = self._process.poll() is not None
            if found := attempt():
                return found
            require(not ended, f"Resurs ended while waiting for {what}")
            require(time.monotonic() < deadline, f"waited in vain for {what}")
            prompt()
            time.sleep(0.5)


@contextmanager
def virtual_display() -> Iterator[str]:
    with running(["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1280x720x24"]) as server:
        assert server.stdout is not None
        yield f":{int(server.stdout.readline())}"


@contextmanager
def running(
    command: list[str | Path], environment: dict[str, str] | None = None
) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(
        command, env=environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE
    ) as process:
        try:
            yield process
        finally:
            process.terminate()


def is_pdf(path: Path) -> bool:
    return path.is_file() and path.read_bytes().rstrip().endswith(b"%%EOF")


def require(condition: bool, problem: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {problem}")


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1]).is_file():
        sys.exit(__doc__)
    main(Path(sys.argv[1]).absolute())
