"""The example projects that ship with the program, in the user's language."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from resurs_app.forms import Entry
from resurs_app.language import _
from resurs_resources import EXAMPLES

# Column headings stay as they are, unless they repeat one of these names.
_WORDED_KEYS = (
    "title",
    "name",
    "unit",
    "by",
    "upper_limit",
    "initial",
    "cover",
    "commissioned",
    "currency",
    "value_name",
    "value_unit",
)


def example_path(name: str) -> Path:
    return EXAMPLES / f"{name}.json"


def load_example(name: str, translate: Callable[[str], str] = _) -> Entry:
    """Its analysis holds its own tables, so that it can be added to any project."""
    project: Entry = json.loads(example_path(name).read_bytes())
    names: dict[str, str] = {}

    def worded(value: Any, key: str = "") -> Any:
        if isinstance(value, dict):
            return {inner: worded(item, inner) for inner, item in value.items()}
        if isinstance(value, list) and key not in ("rows", "actions"):
            return [worded(item, key) for item in value]
        if isinstance(value, str) and key in _WORDED_KEYS:
            names[value] = translate(value)
        return names.get(value, value) if isinstance(value, str) and key != "method" else value

    worded(project)  # A first pass finds the names, wherever in the file they are used.
    translated: Entry = worded(project)
    return translated
