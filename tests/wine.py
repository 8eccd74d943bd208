"""Skipping, by name, what Wine lacks and Windows has."""

import ctypes
import sys

import pytest


def wine_lacks(what):
    under_wine = sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version")
    return pytest.mark.skipif(under_wine, reason=f"Wine lacks {what}")
