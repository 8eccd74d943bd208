"""Pin the libraries of the Windows build, at the least versions that pyproject.toml declares.

python packaging/pin.py
"""

import json
import subprocess
import sys
import tempfile
import tomllib

from freeze import BUILD_PINS, ROOT, TOOLS
from wine import FOR_WINDOWS, TEST_PINS

# pip judges a requirement's platform marker by the system that it runs on, so it leaves these out.
WINDOWS_ONLY_FOR_BUILD = ["pefile", "pywin32-ctypes"]
WINDOWS_ONLY_FOR_TESTS = ["colorama", "tzdata"]
HEADER = "# Written by packaging/pin.py, for Python 3.11 on 64-bit Windows.\n"


def main() -> None:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    least = [requirement.replace(">=", "==") for requirement in project["dependencies"]]
    build = resolved(*least, *TOOLS, *WINDOWS_ONLY_FOR_BUILD)
    tests = resolved(*build, *project["optional-dependencies"]["test"], *WINDOWS_ONLY_FOR_TESTS)
    for path, pins in ((BUILD_PINS, build.keys()), (TEST_PINS, tests.keys() - build.keys())):
        lines = (f"{pin} --hash=sha256:{tests[pin]}\n" for pin in sorted(pins))
        path.write_text(HEADER + "".join(lines), "utf-8")
        print(f"Pinned {len(pins)} libraries in {path}")


def resolved(*requirements: str) -> dict[str, str]:
    """The hash of each wheel that these need, by `name==version`."""
    with tempfile.TemporaryDirectory() as nowhere:
        options = ["--quiet", "--dry-run", "--ignore-installed", "--report=-", "--target", nowhere]
        call = [sys.executable, "-m", "pip", "install", *options, *FOR_WINDOWS, *requirements]
        report = json.loads(subprocess.check_output(call))
    pins = {}
    for wheel in report["install"]:
        name = wheel["metadata"]["name"].lower().replace("_", "-")
        hashes = wheel["download_info"]["archive_info"]["hashes"]
        pins[f"{name}=={wheel['metadata']['version']}"] = hashes["sha256"]
    return pins


if __name__ == "__main__":
    main()
