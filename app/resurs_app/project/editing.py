"""Changing a project without touching the old one, which undo and running jobs still hold."""

from typing import Any

from resurs_engine.notices import FieldPath


def with_value(root: Any, path: FieldPath, value: Any) -> Any:
    """A copy of `root` with `value` at `path`, sharing all the rest. None removes a key."""
    if not path:
        return value
    step, rest = path[0], path[1:]
    if isinstance(step, int):
        return [*root[:step], with_value(root[step], rest, value), *root[step + 1 :]]
    changed = {**(root or {}), step: with_value((root or {}).get(step), rest, value)}
    if changed[step] is None:
        del changed[step]
    return changed
