"""Words for whoever started the program."""

import ctypes
import re
import sys

# What a terminal obeys rather than shows, and what reorders the text around it.
CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_ERROR_ICON = 0x10


def printable(line: str) -> str:
    return CONTROLS.sub(lambda sign: " " if sign[0].isspace() else "\ufffd", line)


def complain(text: str) -> None:
    """On standard error or, as a windowed program on Windows has none, in a native box."""
    if sys.stderr is not None:
        print("resurs:", printable(text), file=sys.stderr)
    elif windows := getattr(ctypes, "windll", None):
        windows.user32.MessageBoxW(None, text, "Resurs", _ERROR_ICON)
