"""Opening the window, or saying plainly why it cannot open here.

Qt aborts the process over a missing library or a closed display, so both are tried first.
The libraries and the font list that this loads are the ones Qt goes on to use.
"""

import ctypes
import os
import sys
from pathlib import Path

from resurs_app.language import say
from resurs_app.messages import UserError

# What Qt and its platform plug-ins link to on Linux, with the Debian package that holds each.
_FONTCONFIG = "libfontconfig.so.1"
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    _FONTCONFIG: "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libgthread-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
PLATFORM_LIBRARIES = {
    "wayland": {
        "libwayland-client.so.0": "libwayland-client0",
        "libwayland-cursor.so.0": "libwayland-cursor0",
    },
    "xcb": {
        "libX11-xcb.so.1": "libx11-xcb1",
        "libxcb.so.1": "libxcb1",
        "libxcb-cursor.so.0": "libxcb-cursor0",
        "libxcb-icccm.so.4": "libxcb-icccm4",
        "libxcb-image.so.0": "libxcb-image0",
        "libxcb-keysyms.so.1": "libxcb-keysyms1",
        "libxcb-randr.so.0": "libxcb-randr0",
        "libxcb-render.so.0": "libxcb-render0",
        "libxcb-render-util.so.0": "libxcb-render-util0",
        "libxcb-shape.so.0": "libxcb-shape0",
        "libxcb-shm.so.0": "libxcb-shm0",
        "libxcb-sync.so.1": "libxcb-sync1",
        "libxcb-util.so.1": "libxcb-util1",
        "libxcb-xfixes.so.0": "libxcb-xfixes0",
        "libxcb-xkb.so.1": "libxcb-xkb1",
        "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    },
}
_FONT_PACKAGE = "fonts-dejavu-core"
# In the order in which Qt tries them.
_DISPLAY_VARIABLES = {"wayland": "WAYLAND_DISPLAY", "xcb": "DISPLAY"}
_EXAMPLE_REPORT = "resurs-example.pdf"


def open_window(project: Path | None, language: str | None) -> int:
    if sys.platform == "linux":
        if not platforms():
            return _write_example_report(project)
        check_desktop()
    from resurs_app.gui.application import run_window

    return run_window(project, language)


def platforms() -> list[str]:
    """The platform plug-ins that Qt will try on Linux; none where there is no display."""
    if chosen := os.environ.get("QT_QPA_PLATFORM"):
        return [name.partition(":")[0] for name in chosen.split(";") if name]
    return [name for name, variable in _DISPLAY_VARIABLES.items() if os.environ.get(variable)]


def check_desktop() -> None:
    """Raise `UserError` unless one of the platforms can show the window."""
    obstacles = []
    for platform in platforms():
        if (obstacle := _obstacle(platform)) is None:
            return
        obstacles.append(obstacle)
    raise obstacles[-1]


def missing_packages(platform: str) -> list[str]:
    """The Debian packages to install before Qt can draw on this platform."""
    libraries = QT_LIBRARIES | PLATFORM_LIBRARIES.get(platform, {})
    packages = {package for library, package in libraries.items() if not _loads(library)}
    return sorted(packages) + ([] if _has_font() else [_FONT_PACKAGE])


def _obstacle(platform: str) -> UserError | None:
    packages = missing_packages(platform)
    if packages == [_FONT_PACKAGE]:
        text = say(
            "The window needs a font, and this system has none. On Debian or Ubuntu, run: "
            "sudo apt-get install {packages}",
            packages=_FONT_PACKAGE,
        )
        return UserError("missing_font", text)
    if packages:
        text = say(
            "The window needs system libraries that are missing. On Debian or Ubuntu, run: "
            "sudo apt-get install {packages}",
            packages=" ".join(packages),
        )
        return UserError("missing_libraries", text)
    if platform in _DISPLAY_VARIABLES and not _display_answers(platform):
        variable = _DISPLAY_VARIABLES[platform]
        text = say(
            "The display ({setting}) cannot be opened. Start Resurs from the desktop, or compute "
            "a project without the window: resurs run PROJECT",
            setting=f"{variable}={os.environ.get(variable, '')}",
        )
        return UserError("closed_display", text)
    return None


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_font() -> bool:
    if not _loads(_FONTCONFIG):
        return False
    system_fonts = ctypes.CDLL(_FONTCONFIG).FcConfigGetFonts
    system_fonts.restype = ctypes.POINTER(ctypes.c_int)  # An FcFontSet starts with its count.
    fonts = system_fonts(None, 0)
    return bool(fonts and fonts[0])


def _display_answers(platform: str) -> bool:
    # The connection stays open: an X server resets when its last client leaves, and would
    # turn Qt away meanwhile.
    if platform == "wayland":
        connect = ctypes.CDLL("libwayland-client.so.0").wl_display_connect
        connect.restype = ctypes.c_void_p
        return bool(connect(None))
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))


def _write_example_report(project: Path | None) -> int:
    if project is not None:
        text = say(
            "There is no display for the window. To compute the project without one, use: "
            "resurs run {path}",
            path=project,
        )
        raise UserError("no_display", text)
    from resurs_app.project.computing import run_analysis
    from resurs_app.project.examples import load_example
    from resurs_app.project.reporting import report_document
    from resurs_app.report.pdf import write_report

    example, path = load_example("concrete"), Path.cwd() / _EXAMPLE_REPORT
    outcome = run_analysis(example, example["analyses"][0], Path.cwd())
    write_report(report_document(example, [outcome]), path)
    print(say("There is no display for the window. The example's report is in {path}", path=path))
    return 0
