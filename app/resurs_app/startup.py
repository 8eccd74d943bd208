"""Opening the window, or saying plainly why it cannot open here."""

import ctypes
import os
import sys
from pathlib import Path

from resurs_app.language import say
from resurs_app.messages import UserError

# What Qt's X11 plug-in loads from the system, with the Debian package that holds each.
_X11_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
}
_EXAMPLE_REPORT = "resurs-example.pdf"


def open_window(project: Path | None, language: str | None) -> int:
    if not has_display():
        return _write_example_report(project)
    # Qt would abort the process over a missing library, with no useful word.
    if os.environ.get("QT_QPA_PLATFORM", "xcb") == "xcb" and (packages := missing_packages()):
        text = say(
            "The window needs system libraries that are missing. On Debian or Ubuntu, run: "
            "sudo apt-get install {packages}",
            packages=" ".join(packages),
        )
        raise UserError("missing_libraries", text)
    from resurs_app.gui.application import run_window

    return run_window(project, language)


def has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)


def missing_packages() -> list[str]:
    if sys.platform != "linux":
        return []
    return [package for library, package in _X11_LIBRARIES.items() if not _loads(library)]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _write_example_report(project: Path | None) -> int:
    if project is not None:
        text = say(
            "There is no display for the window. To compute the project without one, use: "
            "resurs run {path}",
            path=project,
        )
        raise UserError("no_display", text)
    from resurs_app.analysis.reporting import report_document
    from resurs_app.analysis.run import run_analysis
    from resurs_app.project.examples import load_example
    from resurs_app.report.pdf import write_report

    example, path = load_example("concrete"), Path.cwd() / _EXAMPLE_REPORT
    outcome = run_analysis(example, example["analyses"][0], Path.cwd())
    write_report(report_document(example, [outcome]), path)
    print(say("There is no display for the window. The example's report is in {path}", path=path))
    return 0
