"""Where the frozen executables start."""

import os
import sys

from resurs_app.cli import main
from resurs_app.crash_log import state_folder

# PyInstaller gives matplotlib a new folder at each start, so it would read every font each time.
os.environ["MPLCONFIGDIR"] = str(state_folder() / "matplotlib")
sys.exit(main())
