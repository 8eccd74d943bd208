"""Changing a project without touching the old one, which undo and running jobs still hold."""

from collections.abc import Mapping
from typing import Any

from resurs_engine.notices import FieldPath


def with_value(root: Any, path: FieldPath, value: Any) -> Any:
    """A copy of `root` with `value` at `path`, sharing all the rest. None removes a key.

    A list grows as far as the path needs, and by one item at the step −1.
    """
    if not path:
        return value
    step, rest = path[0], path[1:]
    if isinstance(step, int):
        step = len(root) if step == -1 else step
        items = [*root, *[None] * (step + 1 - len(root))]
        items[step] = with_value(items[step], rest, value)
        return items
    changed = {**(root or {}), step: with_value((root or {}).get(step), rest, value)}
    if changed[step] is None:
        del changed[step]
    return changed


def with_values(root: Any, edits: Mapping[FieldPath, object]) -> Any:
    for path, value in edits.items():
        root = with_value(root, path, value)
    return root
