import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import PySide6
import pytest

from resurs_app import startup
from resurs_app.cli import main
from resurs_app.messages import UserError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the checks are for Linux")

QT = Path(PySide6.__file__).parent / "Qt"
# Python and numpy cannot start without these.
ALWAYS_PRESENT = re.compile(r"ld-linux|lib(c|dl|gcc_s|m|pthread|rt|stdc\+\+|z)\.so")


@pytest.fixture
def desktop(monkeypatch):
    def arrange(absent=(), font=True, answering=(), **variables):
        for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
            monkeypatch.delenv(name, raising=False)
        for name, value in variables.items():
            monkeypatch.setenv(name, value)
        monkeypatch.setattr(startup, "_loads", lambda library: library not in absent)
        monkeypatch.setattr(startup, "_has_font", lambda: font)
        monkeypatch.setattr(startup, "_display_answers", lambda platform: platform in answering)

    return arrange


def system_libraries(file):
    listing = subprocess.check_output(["readelf", "--dynamic", file], text=True)
    found = set()
    for name in re.findall(r"NEEDED.*\[(.+)\]", listing):
        if (QT / "lib" / name).exists():
            found |= system_libraries(QT / "lib" / name)
        elif not ALWAYS_PRESENT.match(name):
            found.add(name)
    return found


def start(**variables):
    call = [sys.executable, "-m", "resurs_app"]
    return subprocess.run(
        call, env=os.environ | variables, capture_output=True, text=True, timeout=60
    )


@pytest.mark.skipif(not shutil.which("readelf"), reason="binutils is absent")
@pytest.mark.parametrize("platform", ["offscreen", "wayland", "xcb"])
def test_every_library_that_qt_links_to_is_checked(platform):
    plugins = (QT / "plugins" / "platforms").glob(f"libq{platform}*.so")
    # Qt 6.8 also has one for the platform "wayland-egl", which is used only when named.
    (plugin,) = (file for file in plugins if not file.stem.endswith("-egl"))
    checked = startup.QT_LIBRARIES | startup.PLATFORM_LIBRARIES.get(platform, {})
    assert {"libEGL.so.1"} <= system_libraries(plugin) <= set(checked)


def test_missing_libraries_give_the_line_that_installs_them(desktop, capsys):
    desktop(absent={"libxcb-cursor.so.0", "libEGL.so.1"}, font=False, DISPLAY=":0")
    assert main([]) == 2
    line = "sudo apt-get install libegl1 libxcb-cursor0 fonts-dejavu-core\n"
    assert capsys.readouterr().err.endswith(line)


def test_wayland_needs_no_x11_library(desktop):
    both = {"DISPLAY": ":0", "WAYLAND_DISPLAY": "wayland-0"}
    desktop(absent={"libxcb-cursor.so.0"}, answering={"wayland", "xcb"}, **both)
    startup.check_desktop()
    desktop(absent={"libxcb-cursor.so.0"}, answering={"xcb"}, **both)
    with pytest.raises(UserError, match="libxcb-cursor0"):
        startup.check_desktop()


def test_the_platforms_named_by_the_user_are_the_only_ones_tried(desktop):
    desktop(QT_QPA_PLATFORM="xcb:nograb;offscreen", WAYLAND_DISPLAY="wayland-0")
    assert startup.platforms() == ["xcb", "offscreen"]


@pytest.mark.parametrize(
    ("platform", "variable"), [("xcb", "DISPLAY"), ("wayland", "WAYLAND_DISPLAY")]
)
def test_a_display_that_does_not_open_is_a_sentence(platform, variable, tmp_path):
    if startup.missing_packages(platform):
        pytest.skip(f"the libraries of {platform} are absent")
    done = start(QT_QPA_PLATFORM=platform, **{variable: str(tmp_path / "absent")})
    assert done.returncode == 2
    assert f"({variable}={tmp_path / 'absent'}) cannot be opened" in done.stderr


def test_a_system_without_fonts_is_a_sentence(tmp_path):
    (tmp_path / "fonts.conf").write_text("<fontconfig/>")
    done = start(QT_QPA_PLATFORM="offscreen", FONTCONFIG_FILE=str(tmp_path / "fonts.conf"))
    assert done.returncode == 2
    assert "needs a font" in done.stderr
