"""Build the Windows installer, `dist/resurs-VERSION-setup.exe`.

python packaging/installer.py [--cache FOLDER] [--try SETUP]

On Debian it is built and then tried under Wine; the exit status is 77 where Wine cannot be had.
On Windows it is only built, which needs Python 3.11 and NSIS 3.08 or later.
"""

import os
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

from freeze import BUILD_PINS, PYINSTALLER, RECIPE, ROOT, WORK, announce, freeze, trim_qt
from installer_trial import try_installer
from wine import command_line, require_programs, started, windows_python

VERSION = runpy.run_path(str(ROOT / "app" / "resurs_app" / "__init__.py"))["__version__"]
SETUP = ROOT / "dist" / f"resurs-{VERSION}-setup.exe"


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument(
        "--try", dest="setup", type=Path, help="build nothing; try this installer, built on Debian"
    )
    options = parser.parse_args()
    if sys.platform == "win32":
        # NSIS for Windows makes only 32-bit installers, and Wine here runs only 64-bit ones.
        pack(freeze(), WORK, "x86-unicode")
        return
    require_programs({"makensis": ["nsis"], "xdotool": ["xdotool"]})
    if not options.setup:
        cache = options.cache / "build"
        pack(freeze_under_wine(cache), cache / "work", "amd64-unicode")
    try_installer((options.setup or SETUP).resolve())


def freeze_under_wine(cache: Path) -> Path:
    with started(cache / "prefix") as wine:
        python = windows_python(cache / "python", [BUILD_PINS])
        trim_qt(python.parent / "Lib" / "site-packages" / "PySide6")
        places = ["--workpath", wine.path(cache / "work"), "--distpath", wine.path(cache / "dist")]
        if wine.call(python, "-m", *PYINSTALLER, *places, wine.path(RECIPE), folder=cache):
            sys.exit("The build stopped: PyInstaller failed, for the reason above.")
    return cache / "dist" / "resurs"


def pack(folder: Path, work: Path, target: str) -> None:
    announce(folder)
    usual_place = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    makensis = shutil.which("makensis") or shutil.which("makensis", path=usual_place)
    if not makensis:
        sys.exit("The installer needs NSIS 3.08 or later, and makensis was not found.")
    defined = {
        "VERSION": VERSION,
        "FOLDER": folder,
        "ICON": work / "resurs" / "resurs.ico",
        "OUTPUT": SETUP,
        "TARGET": target,
    }
    SETUP.parent.mkdir(exist_ok=True)
    options = ["-V2", "-WX", "-INPUTCHARSET", "UTF8", *(f"-D{k}={v}" for k, v in defined.items())]
    if subprocess.call([makensis, *options, ROOT / "packaging" / "windows" / "resurs.nsi"]):
        sys.exit("The build stopped: makensis failed, for the reason above.")
    announce(SETUP)


if __name__ == "__main__":
    main()
