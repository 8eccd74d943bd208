"""Set up Resurs in the checkout's own `.venv` and start it. Needs only Python 3.11 or later.

python packaging/launch.py [ARGUMENTS]    the window, or `run ...` and `table ...`
python packaging/launch.py --test [...]   the tests, with any arguments for pytest
"""

# Lets an older Python get as far as the sentence about its version.
from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
LEAST_PYTHON = (3, 11)
WINDOWLESS = {"run", "table", "-h", "--help", "--version"}
# Of the platforms that Qt may use, the one that lacks least decides.
ASK_FOR_PACKAGES = """
from resurs_app.startup import missing_packages, platforms
print(*min(map(missing_packages, {platforms}), key=len, default=[]))
"""


def main(arguments: list[str]) -> int:
    if sys.version_info < LEAST_PYTHON:
        sys.exit(f"Resurs needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    testing = arguments[:1] == ["--test"]
    install("[test]" if testing else "")
    if testing:
        packages = missing_packages("['offscreen']")
        if packages and not install_packages(packages):
            sys.exit(f"The tests need system libraries. {advice(packages)}")
        os.chdir(ROOT)
        return hand_over("-m", "pytest", *arguments[1:])
    packages = missing_packages("platforms()") if WINDOWLESS.isdisjoint(arguments) else []
    if packages:
        install_packages(packages)  # Where that fails, Resurs itself prints the line to run.
    # With -P, a stray csv.py in the user's folder is not taken for the library.
    return hand_over("-P", "-m", "resurs_app", *arguments)


def install(extras: str) -> None:
    """Install once, and again whenever the project's declaration changes."""
    declaration = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = ENVIRONMENT / "installed.txt"
    if imports("resurs_app") and stamp.exists() and declaration + extras in stamp.read_text():
        return
    print("Setting up Resurs. This needs the network once, for a few minutes.", file=sys.stderr)
    if not imports("pip"):
        make_environment()
    options = ["--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
    if not succeeds(PYTHON, "-m", "pip", "install", *options):
        sys.exit("The installation failed, for the reason above. Is the network connected?")
    make_paths_relative()
    stamp.write_text(declaration + extras)


def make_environment() -> None:
    # Debian and Ubuntu keep this part of Python in a package of its own.
    packages = [f"python3.{sys.version_info.minor}-venv"]
    if not find_spec("ensurepip") and not install_packages(packages):
        sys.exit(f"This Python cannot make a virtual environment. {advice(packages)}")
    if not succeeds(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit(f"Cannot make {ENVIRONMENT}. Copy Resurs to a folder that you may write to.")


def make_paths_relative() -> None:
    """Keep the checkout's own path out of the file that points Python at the source.

    It is written as UTF-8, but Python 3.11 reads it in the system's code page, and so fails
    in a folder with a Cyrillic name on Windows. The checkout can then be moved, too.
    """
    for pattern in ("Lib/site-packages/*resurs.pth", "lib/*/site-packages/*resurs.pth"):
        for file in ENVIRONMENT.glob(pattern):
            folders = [file.parent / line for line in file.read_text("utf-8").splitlines()]
            file.write_text("\n".join(os.path.relpath(folder, file.parent) for folder in folders))


def missing_packages(platforms: str) -> list[str]:
    if sys.platform != "linux":
        return []
    question = ASK_FOR_PACKAGES.format(platforms=platforms)
    return subprocess.check_output([PYTHON, "-P", "-c", question], text=True).split()


def install_packages(packages: list[str]) -> bool:
    """Install Debian packages, where that needs no password."""
    if sys.platform != "linux" or not shutil.which("apt-get"):
        return False
    as_root = [] if os.geteuid() == 0 else ["sudo", "--non-interactive"]
    if as_root and not succeeds(*as_root, "true", quietly=True):
        return False
    print("Installing system packages:", *packages, file=sys.stderr)
    apt = [*as_root, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    succeeds(*apt, "update")  # One stale source fails this, yet the rest may serve.
    return succeeds(*apt, "install", "--yes", "--no-install-recommends", *packages)


def advice(packages: list[str]) -> str:
    return f"On Debian or Ubuntu, run: sudo apt-get install {' '.join(packages)}"


def imports(module: str) -> bool:
    return succeeds(PYTHON, "-P", "-c", f"import {module}", quietly=True)


def succeeds(*command: str | Path, quietly: bool = False) -> bool:
    # Standard output is left to the product, whose JSON may be piped onward.
    output = subprocess.DEVNULL if quietly else sys.stderr
    try:
        status = subprocess.call(
            command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=output, stderr=output
        )
    except OSError:
        return False
    return status == 0


def hand_over(*arguments: str) -> int:
    """Become the program where the system allows, so that signals reach it."""
    if sys.platform != "win32":
        os.execv(PYTHON, [str(PYTHON), *arguments])
    return subprocess.call([PYTHON, *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
