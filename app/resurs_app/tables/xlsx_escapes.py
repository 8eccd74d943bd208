"""`_xHHHH_`, which stands for a UTF-16 unit in any text of an XLSX file."""

import re

_ESCAPES = re.compile("(?:_x[0-9A-Fa-f]{4}_)+")
_OPENING = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    return re.sub("\r\n?", "\n", _ESCAPES.sub(_characters, text))


def escaped(text: str) -> str:
    """So that text which looks like an escape is read back as it is."""
    return _OPENING.sub("_x005F_", text)


def _characters(escapes: re.Match[str]) -> str:
    units = bytes.fromhex(escapes[0].replace("_x", "").replace("_", ""))
    return units.decode("utf-16-be", "replace")
