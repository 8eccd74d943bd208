"""The licence notices of all that went into the frozen folder, read from where it came from."""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Collection, Iterator
from importlib.metadata import Distribution, distribution, distributions, version
from pathlib import Path

Notice = tuple[str, str]  # A title and its text.

_LICENCE_FILE = re.compile(r"(LICEN[CS]E|COPYING|NOTICE)(?!.*\.pyc?$)", re.IGNORECASE)
# GPL parts of Python, Qt and ReportLab that a change of recipe could draw in.
_GPL_FILE = re.compile(r"readline|gdbm|DarkGarden|Qt6(VirtualKeyboard|WaylandCompositor|Lottie)")
# Qt's terms, which include the GPL's by reference, and those that system libraries refer to.
_STANDARD_TEXTS = ("LGPL-3.0", "GPL-3.0", "LGPL-2.1", "Apache-2.0")
_QT_TERMS = """\
Resurs uses Qt, PySide6 and Shiboken6 {version}, copyright The Qt Company Ltd. and other
contributors, unmodified, under the GNU Lesser General Public License version 3. That
licence, and the GNU General Public License which it supplements, are at the end of this file.

The libraries are separate files in _internal/PySide6 and _internal/shiboken6. You may
replace them with compatible versions, and reverse engineer Resurs to debug such a change.

Source of Qt: https://download.qt.io/archive/qt/
Source of PySide6 and Shiboken6: https://download.qt.io/official_releases/QtForPython/
Components inside Qt, such as ICU: https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""


def write_notices(sources: Collection[Path], path: Path) -> None:
    if forbidden := [source.name for source in sources if _GPL_FILE.search(source.name)]:
        sys.exit(f"GPL files must stay out of the folder: {', '.join(forbidden)}")
    notices = [
        ("Qt", _QT_TERMS.format(version=version("shiboken6"))),
        _python(),
        *_distributions(sources),
        *_system_packages(sources),
        *((f"Text of {name}", _standard_text(name)) for name in _STANDARD_TEXTS),
    ]
    contents = "".join(f"  {title}\n" for title, _ in notices)
    sections = "".join(f"\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{text}\n" for title, text in notices)
    path.write_text(f"Third-party software in Resurs\n\n{contents}{sections}", encoding="utf-8")


def _python() -> Notice:
    folder = sys.base_prefix if sys.platform == "win32" else sysconfig.get_path("stdlib")
    return f"Python {platform.python_version()}", _read(Path(folder, "LICENSE.txt"))


def _distributions(sources: Collection[Path]) -> Iterator[Notice]:
    bundled = {source.resolve() for source in sources}
    for package in sorted(distributions(), key=lambda package: package.name.lower()):
        files = [Path(file.locate()).resolve() for file in package.files or ()]
        if package.name != "resurs" and not bundled.isdisjoint(files):
            texts = [_read(file) for file in files if _LICENCE_FILE.match(file.name)]
            yield f"{package.name} {package.version}", "\n\n".join(texts) or _declared(package)


def _declared(package: Distribution) -> str:
    for field in ("License-Expression", "License"):
        if terms := package.metadata.get_all(field):
            return f"Licence: {terms[0]}"
    sys.exit(f"{package.name} declares no licence.")


def _system_packages(sources: Collection[Path]) -> Iterator[Notice]:
    """Libraries taken from the build machine; on Windows, Python's notice covers them."""
    libraries = [
        source
        for source in sources
        if ".so" in source.suffixes and str(source).startswith(("/lib", "/usr/lib"))
    ]
    if not libraries:
        return
    if not shutil.which("dpkg-query"):
        sys.exit("Build on Debian or Ubuntu, whose packages give the system libraries' licences.")
    patterns = [f"*/{library.parent.name}/{library.name}" for library in libraries]
    owners = _dpkg_query("--search", *patterns)
    for name in sorted({line.partition(": ")[0] for line in owners.splitlines()}):
        package, number = _dpkg_query("--show", "--showformat=${Package} ${Version}", name).split()
        yield f"{package} {number}", _read(Path("/usr/share/doc", package, "copyright"))


def _dpkg_query(*arguments: str) -> str:
    return subprocess.check_output(["dpkg-query", *arguments], text=True)


def _standard_text(name: str) -> str:
    return _read(Path(str(distribution("spdx").locate_file(f"spdx/data/{name}.txt"))))


def _read(file: Path) -> str:
    return file.read_text(encoding="utf-8", errors="replace")
