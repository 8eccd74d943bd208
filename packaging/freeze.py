"""Build `dist/resurs`, a folder that runs without Python. Needs only Python 3.11 or later.

python packaging/freeze.py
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


def main() -> None:
    # An environment of its own, so that nothing else installed finds its way into the folder.
    venv.create(ENVIRONMENT, clear=True, with_pip=True)
    run("pip", "install", "--quiet", "--no-compile", ROOT, *TOOLS)
    (pyside,) = ENVIRONMENT.glob("[Ll]ib/**/site-packages/PySide6")
    qt = pyside if sys.platform == "win32" else pyside / "Qt"
    keep_only(qt / "plugins", QT_PLUGINS)
    keep_only(qt / "translations", QT_TRANSLATIONS)
    recipe = ROOT / "packaging" / "frozen" / "resurs.spec"
    places = ["--workpath", str(WORK), "--distpath", str(ROOT / "dist")]
    run("PyInstaller", "--clean", "--noconfirm", "--log-level", "WARN", *places, recipe)
    folder = ROOT / "dist" / "resurs"
    size = sum(file.lstat().st_size for file in folder.rglob("*"))
    print(f"Built {folder} ({size / 1e6:.0f} MB)")


def keep_only(folder: Path, patterns: list[str]) -> None:
    for file in folder.rglob("*"):
        name = file.relative_to(folder).as_posix()
        if file.is_file() and not any(fnmatch(name, pattern) for pattern in patterns):
            file.unlink()


def run(tool: str, *arguments: str | Path) -> None:
    if subprocess.call([PYTHON, "-m", tool, *arguments], cwd=WORK):
        sys.exit(f"The build stopped: {tool} failed, for the reason above.")


if __name__ == "__main__":
    main()
