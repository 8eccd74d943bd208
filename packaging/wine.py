"""Wine on Debian, and a Windows Python in it with the pinned libraries."""

import argparse
import hashlib
import io
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from freeze import BUILD_PINS, ROOT
from launch import advice, install_packages
from smoke import virtual_display

TEST_PINS = BUILD_PINS.with_name("tests.txt")
PYTHON_PIN = BUILD_PINS.with_name("wine-python.txt")
FOR_WINDOWS = ["--platform=win_amd64", "--python-version=3.11", "--only-binary=:all:"]
# The Debian packages that bring each program.
WINE_PROGRAMS = {"wine": ["wine", "wine64", "fonts-liberation"], "Xvfb": ["xvfb"]}
# The exit status by which test drivers commonly tell a skip from a failure.
UNAVAILABLE = 77


class Wine:
    def __init__(self, prefix: Path, display: str) -> None:
        self.drive_c = prefix / "drive_c"
        # Nothing is inherited: the caller's PYTHONPATH or Qt settings would reach Windows too.
        self.environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(prefix),
            "LANG": "C.UTF-8",
            "DISPLAY": display,
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            # No debugger to wait after a crash, no offer of downloads, no entries in Linux's menu.
            "WINEDLLOVERRIDES": "winedbg.exe,mscoree,mshtml,winemenubuilder.exe=d",
        }

    def call(self, *command: str | Path, folder: Path = ROOT) -> int:
        """Output passes through a pipe, as Python cannot start on every file that Wine hands it."""
        with subprocess.Popen(
            ["wine", *command],
            cwd=folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        ) as process:
            assert process.stdout is not None
            try:
                while output := os.read(process.stdout.fileno(), 4096):
                    sys.stdout.buffer.write(output)
                    sys.stdout.flush()
            except BaseException:
                process.kill()
                raise
        return process.returncode

    def path(self, path: Path) -> str:
        """As Windows spells it."""
        inside = path.is_relative_to(self.drive_c)
        drive, root = ("C", self.drive_c) if inside else ("Z", Path("/"))
        return f"{drive}:\\" + "\\".join(path.relative_to(root).parts)


def command_line(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "--cache",
        type=lambda name: Path(name).resolve(),
        default=str(Path.home() / ".cache" / "resurs-wine"),
        help="the folder that keeps Wine's prefixes and Windows Python (default: %(default)s)",
    )
    return parser


def require_programs(programs: Mapping[str, Sequence[str]]) -> None:
    absent = [name for name in programs if not shutil.which(name)]
    packages = [package for name in absent for package in programs[name]]
    if packages and not install_packages(packages):
        give_up(advice(packages))


def give_up(reason: str) -> None:
    print(f"Nothing was run under Wine, which cannot be had here. {reason}", file=sys.stderr)
    sys.exit(UNAVAILABLE)


@contextmanager
def started(prefix: Path) -> Iterator[Wine]:
    """A Windows 10 on a display of its own. Every program in it ends with the block."""
    require_programs(WINE_PROGRAMS)
    prefix.mkdir(parents=True, exist_ok=True)
    with virtual_display() as display:
        wine = Wine(prefix, display)

        def succeeds(*command: str) -> bool:
            # Wine's services outlive the command, and would hold a pipe of ours open.
            nothing = subprocess.DEVNULL
            status = subprocess.call(
                command, env=wine.environment, stdin=nothing, stdout=nothing, stderr=nothing
            )
            return status == 0

        try:
            succeeds("wineserver", "--persistent")
            if not succeeds("wine", "winecfg", "-v", "win10"):
                give_up("It is installed, but does not start.")
            yield wine
        finally:
            succeeds("wineserver", "--kill")
            succeeds("wineserver", "--wait")


def windows_python(folder: Path, pins: Sequence[Path]) -> Path:
    """`python.exe`, with the checkout as it is now. The rest is kept until the pins change."""
    wanted = hashlib.sha256(b"".join(file.read_bytes() for file in (PYTHON_PIN, *pins))).hexdigest()
    stamp, libraries = folder / "installed.txt", folder / "Lib" / "site-packages"
    install = ["install", "--no-deps", "--no-compile", "--upgrade", "--target", str(libraries)]
    if not stamp.exists() or stamp.read_text() != wanted:
        shutil.rmtree(folder, ignore_errors=True)
        unpack_python(folder)
        shutil.rmtree(libraries)
        if not pip(*install, *FOR_WINDOWS, *(f"--requirement={file}" for file in pins)):
            sys.exit("The pinned libraries were not installed, for the reason above.")
        stamp.write_text(wanted)
    for earlier in libraries.glob("resurs-*.dist-info"):
        shutil.rmtree(earlier)
    if not pip(*install, str(ROOT)):
        sys.exit("Resurs was not installed, for the reason above.")
    return folder / "python.exe"


def unpack_python(folder: Path) -> None:
    folder.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
        if not pip("download", "--no-deps", "--dest", scratch, f"--requirement={PYTHON_PIN}"):
            give_up("Windows Python was not downloaded, for the reason above.")
        with tarfile.open(next(Path(scratch).glob("*.tar.gz"))) as source:
            (name,) = (name for name in source.getnames() if name.endswith("/data.zip"))
            packed = source.extractfile(name)
            assert packed is not None
            with zipfile.ZipFile(io.BytesIO(packed.read())) as archive:
                archive.extractall(scratch)
        Path(scratch, "cp311").rename(folder)


def pip(*arguments: str) -> bool:
    return subprocess.call([sys.executable, "-m", "pip", "--quiet", *arguments]) == 0
