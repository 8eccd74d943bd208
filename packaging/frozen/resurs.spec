"""The PyInstaller recipe; `packaging/freeze.py` prepares its environment and runs it."""

import shutil
import sys
from fnmatch import fnmatch
from pathlib import Path

from PIL import Image
from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

from resurs_resources import ICON

HERE = Path(CONF["specpath"])
sys.path.insert(0, str(HERE))
from notices import write_notices  # noqa: E402

BACKENDS = ["agg", "pdf", "svg"]
UNUSED_MODULES = [
    *("readline", "dbm"),  # They link to GPL libraries.
    *("curses", "setuptools", "pkg_resources", "sqlite3", "tkinter", "tzdata"),
    *("matplotlib.pyplot", "PIL._avif", "PySide6.QtNetwork", "scipy.stats"),
]
UNUSED_FILES = ["*/mpl-data/images/*", "*/mpl-data/sample_data/*", "*/opengl32sw.dll"]


def used(entries):
    return [
        entry
        for entry in entries
        if not any(fnmatch(Path(entry[0]).as_posix(), pattern) for pattern in UNUSED_FILES)
    ]


def windows_icon():
    from PySide6.QtGui import QImage

    path = Path(CONF["workpath"], "resurs.ico")
    QImage(str(ICON)).save(str(path.with_suffix(".png")))
    Image.open(path.with_suffix(".png")).save(path)
    return str(path)


def executable(name, **options):
    return EXE(modules, analysis.scripts, name=name, exclude_binaries=True, **options)


analysis = Analysis(
    [str(HERE / "entry.py")],
    datas=collect_data_files("resurs_resources", excludes=["**/*.po", "**/*.pot"]),
    # Commands and chart formats are imported by name, where PyInstaller cannot see.
    hiddenimports=[
        *collect_submodules("resurs_app", on_error="raise"),
        *(f"matplotlib.backends.backend_{name}" for name in BACKENDS),
    ],
    hooksconfig={"matplotlib": {"backends": BACKENDS}},
    excludes=UNUSED_MODULES,
)
modules = PYZ(analysis.pure)
files = used(analysis.binaries + analysis.datas)
if sys.platform == "win32":
    icon = windows_icon()
    executables = [
        executable("resurs", icon=icon),
        executable("resurs-window", icon=icon, console=False),
    ]
else:
    executables = [executable("resurs")]
folder = Path(COLLECT(*executables, files, name="resurs").name)

entries = [*analysis.scripts, *analysis.pure, *files]
sources = [Path(source) for _, source, kind in entries if kind != "SYMLINK"]
write_notices(sources, folder / "THIRD-PARTY-NOTICES.txt")
if sys.platform == "linux":
    shutil.copy(ICON, shutil.copytree(HERE.parent / "linux", folder / "desktop"))
