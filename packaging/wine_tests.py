"""Run the tests on Windows Python under Wine, with the libraries that the installer ships.

python packaging/wine_tests.py [--cache FOLDER] [ARGUMENTS OF PYTEST]

The exit status is pytest's, or 77 where Wine cannot be had.
"""

import signal
import sys

from freeze import BUILD_PINS
from wine import TEST_PINS, command_line, started, windows_python


def main() -> int:
    options, for_pytest = command_line(__doc__).parse_known_args()
    with started(options.cache / "tests" / "prefix") as wine:
        python = windows_python(options.cache / "tests" / "python", [BUILD_PINS, TEST_PINS])
        # The checkout's caches are left to Linux, whose tests may be running beside these.
        wine.environment["PYTHONPYCACHEPREFIX"] = wine.path(wine.drive_c / "compiled")
        return wine.call(python, "-m", "pytest", "-p", "no:cacheprovider", *for_pytest)


if __name__ == "__main__":
    # Ended by `timeout`, it must still end Wine and the display.
    signal.signal(signal.SIGTERM, lambda number, _frame: sys.exit(128 + number))
    sys.exit(main())
