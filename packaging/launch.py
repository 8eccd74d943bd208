"""Set up Resurs in the checkout's own `.venv` and start it. Needs only Python 3.11 or later.

python packaging/launch.py [ARGUMENTS]    the window, or `run ...` and `table ...`
python packaging/launch.py --test [...]   the tests, with any arguments for pytest
"""

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LEAST_PYTHON = (3, 11)


def main(arguments: list[str]) -> int:
    if sys.version_info < LEAST_PYTHON:
        sys.exit("Resurs needs Python 3.11 or later.")
    testing = arguments[:1] == ["--test"]
    install("[test]" if testing else "")
    if arguments[:1] not in (["run"], ["table"], ["--help"], ["--version"]):
        install_system_libraries(even_without_display=testing)
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", *arguments[1:]], cwd=ROOT)
    return subprocess.call([PYTHON, "-m", "resurs_app", *arguments])


def install(extras: str) -> None:
    """Install once, and again whenever the project's declaration or place changes."""
    declaration = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    stamp = ENVIRONMENT / f"installed-{hashlib.sha256(declaration).hexdigest()[:16]}{extras}"
    if stamp.exists() and PYTHON.exists():
        return
    print("Setting up Resurs. This needs the network once, for a few minutes.", file=sys.stderr)
    has_pip = PYTHON.exists() and succeeds(PYTHON, "-c", "import pip")
    if not has_pip and not succeeds(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
        sys.exit("Cannot make a virtual environment. On Debian: sudo apt-get install python3-venv")
    options = ["--quiet", "--disable-pip-version-check", "--editable", f".{extras}"]
    if not succeeds(PYTHON, "-m", "pip", "install", *options):
        sys.exit("The installation failed. Check the network, and run this command again.")
    stamp.touch()


def install_system_libraries(even_without_display: bool) -> None:
    """Install what Qt lacks where that needs no password; otherwise print the command."""
    question = (
        "from resurs_app.startup import has_display, missing_packages\n"
        f"if {even_without_display} or has_display(): print(*missing_packages())"
    )
    packages = subprocess.check_output([PYTHON, "-c", question], text=True).split()
    if not packages:
        return
    as_root = [] if sys.platform == "win32" or os.geteuid() == 0 else ["sudo", "--non-interactive"]
    if shutil.which("apt-get") and all(map(shutil.which, as_root[:1])):
        succeeds(*as_root, "apt-get", "update", "-qq")
        if succeeds(*as_root, "apt-get", "install", "-y", "-qq", *packages, "fonts-dejavu-core"):
            return
    print("Qt needs system libraries. On Debian or Ubuntu, run:", file=sys.stderr)
    print("  sudo apt-get install", *packages, file=sys.stderr)


def succeeds(*command: str | Path) -> bool:
    # Standard output is left to the product, whose JSON may be piped onward.
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr) == 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
