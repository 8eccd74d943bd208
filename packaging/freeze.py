"""Build `dist/resurs`, a folder that runs without Python. Needs only Python 3.11 or later.

python packaging/freeze.py

On Windows it takes the pinned libraries, which are for Python 3.11.
"""

import subprocess
import sys
import venv
from fnmatch import fnmatch
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "build" / "frozen"
ENVIRONMENT = WORK / "environment"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
RECIPE = ROOT / "packaging" / "frozen" / "resurs.spec"
BUILD_PINS = ROOT / "packaging" / "windows" / "build.txt"
PYINSTALLER = ["PyInstaller", "--clean", "--noconfirm", "--log-level", "WARN"]
# spdx supplies the licence texts that Qt's wheels lack.
TOOLS = ["pyinstaller>=6.11", "spdx==2.5.1"]
# Each plug-in left out takes its libraries with it: GTK, Qt Quick, the GPL virtual keyboard.
QT_PLUGINS = [
    "iconengines/*qsvgicon.*",
    "imageformats/*qjpeg.*",
    "imageformats/*qsvg.*",
    "platforminputcontexts/*compose*",
    "platforminputcontexts/*ibus*",
    "platforms/*qoffscreen.*",
    "platforms/*qwayland*",
    "platforms/*qwindows.*",
    "platforms/*qxcb.*",
    "platformthemes/*xdgdesktopportal*",
    "wayland-decoration-client/*",
    "wayland-shell-integration/*xdg-shell*",
]
QT_TRANSLATIONS = ["qtbase_ru.qm", "qtbase_uk.qm"]


def freeze() -> Path:
    # An environment of its own, so that nothing else installed finds its way into the folder.
    venv.create(ENVIRONMENT, clear=True, with_pip=True)
    install = ["pip", "install", "--quiet", "--no-compile"]
    if sys.platform == "win32":
        run(*install, "--requirement", BUILD_PINS)
        run(*install, "--no-deps", ROOT)
    else:
        run(*install, ROOT, *TOOLS)
    trim_qt(*ENVIRONMENT.glob("[Ll]ib/**/site-packages/PySide6"))
    run(*PYINSTALLER, "--workpath", WORK, "--distpath", ROOT / "dist", RECIPE)
    return ROOT / "dist" / "resurs"


def trim_qt(pyside: Path) -> None:
    qt = pyside if (pyside / "plugins").is_dir() else pyside / "Qt"
    keep_only(qt / "plugins", QT_PLUGINS)
    keep_only(qt / "translations", QT_TRANSLATIONS)


def keep_only(folder: Path, patterns: list[str]) -> None:
    for file in folder.rglob("*"):
        name = file.relative_to(folder).as_posix()
        if file.is_file() and not any(fnmatch(name, pattern) for pattern in patterns):
            file.unlink()


def run(*call: str | Path) -> None:
    if subprocess.call([PYTHON, "-m", *call], cwd=WORK):
        sys.exit(f"The build stopped: {call[0]} failed, for the reason above.")


def announce(built: Path) -> None:
    size = sum(file.lstat().st_size for file in (built, *built.rglob("*")))
    print(f"Built {built} ({size / 1e6:.0f} MB)", flush=True)


if __name__ == "__main__":
    announce(freeze())
