"""JSON that any parser accepts: no NaN and no Infinity."""

import datetime
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from resurs_app.terminal import CONTROLS

# Matching strings too keeps a name such as "NaN" as it is.
_STRING_OR_NOT_FINITE = re.compile(r'("[^"\\]*(?:\\.[^"\\]*)*")|-?Infinity|NaN')
_NOT_FINITE = re.compile(r"-?Infinity|NaN")
_ITEMS_A_PIECE = 100


def json_pieces(value: Any, depth: int = 4) -> Iterator[str]:
    """`strict_json` in pieces, so that a large survey's text is never held whole."""
    if depth and isinstance(value, dict) and value:
        for place, (key, item) in enumerate(value.items()):
            yield f"{', ' if place else '{'}{strict_json(str(key))}: "
            yield from json_pieces(item, depth - 1)
        yield "}"
    elif depth and isinstance(value, list) and value:
        step = 1 if depth > 1 else _ITEMS_A_PIECE
        for start in range(0, len(value), step):
            yield ", " if start else "["
            if depth > 1:
                yield from json_pieces(value[start], depth - 1)
            else:
                yield strict_json(value[start : start + step])[1:-1]
        yield "]"
    else:
        yield strict_json(value)


def strict_json(value: Any) -> str:
    """Unbounded and undefined numbers become null. What a terminal would obey is escaped."""
    text = json.dumps(value, ensure_ascii=False, check_circular=False, default=_plain)
    if not text.isascii() or "\x7f" in text:
        text = CONTROLS.sub(lambda sign: f"\\u{ord(sign[0]):04x}", text)
    if "Infinity" not in text and "NaN" not in text:
        return text
    if "\\" in text:
        return _STRING_OR_NOT_FINITE.sub(lambda found: found[1] or "null", text)
    # With no escapes every quote opens or closes a string, and splitting is several times quicker.
    parts = text.split('"')
    parts[::2] = _NOT_FINITE.sub("null", '"'.join(parts[::2])).split('"')
    return '"'.join(parts)


def _plain(value: object) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, datetime.date):
        return value.isoformat()
    raise TypeError(f"{type(value).__name__} has no JSON form")
