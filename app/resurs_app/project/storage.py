"""Reading and writing project files."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

from resurs_app.files import fingerprint, reason, replacing
from resurs_app.forms import Entry
from resurs_app.forms.common import NAME
from resurs_app.forms.field import check_entry_keys, wrong_shape
from resurs_app.language import _, say
from resurs_app.messages import UserError
from resurs_app.methods.registry import METHODS
from resurs_app.project.details import DETAILS, REPORT_DETAILS
from resurs_app.project.headlines import SAVED, check_headlines
from resurs_app.project.migration import FORMAT, migrated, with_tables_named
from resurs_app.stored.loading import load_table
from resurs_app.stored.saving import embed
from resurs_app.stored.shape import Withheld, check_entry, path_of

SUFFIX = ".resurs"
MAX_BYTES = 100_000_000
# An empty row is 3 bytes in a file and 64 in memory. No saved file within MAX_BYTES has so many.
_MOST_LISTS = 10_000_000
_ROWS_AT_ONCE = 1000
_encode = json.JSONEncoder(ensure_ascii=False).encode


def new_project() -> Entry:
    return {"format": FORMAT, "analyses": []}


class ChangedOnDisk(Exception):
    """The file is no longer the one that the project was read from or last written to."""


def read_project(path: Path) -> Entry:
    """The whole project, in the present format. Values are checked when an analysis is computed."""
    return read_with_fingerprint(path)[0]


def read_with_fingerprint(path: Path) -> tuple[Entry, str]:
    try:
        content = _content(path)
        return migrated(_checked(_parsed(content))), hashlib.sha256(content).hexdigest()
    except UserError as error:
        text = say("Cannot open {path}: {reason}", path=path, reason=error.message.text)
        raise UserError(error.message.code, text) from error


def write_project(
    project: Entry, path: Path, expected: str | None = None, private: bool = False
) -> str:
    """Returns the file's fingerprint. With one `expected`, another file there is not replaced."""

    def check() -> None:
        if expected is not None and fingerprint(path) not in (None, expected):
            raise ChangedOnDisk

    digest = hashlib.sha256()
    with replacing(path, private, check) as stream:
        for piece in chain(_pieces(project, ""), "\n"):
            content = piece.encode("utf-8", "backslashreplace")
            stream.write(content)
            digest.update(content)
        if stream.tell() > MAX_BYTES:
            raise UserError(
                "too_large",
                _("The project passes 100 MB and could not be opened again. Remove a large table."),
            )
    return digest.hexdigest()


def with_tables_inside(project: Entry, folder: Path) -> Entry:
    """The project with every table named, and its table files read into it.

    A file that cannot be read stays a path, made absolute, and its analysis reports why.
    """

    def inside(stored: Any, key: str) -> Any:
        if isinstance(stored, dict) and "path" not in stored and not stored.get("mapping"):
            return stored
        try:
            table = load_table(stored, folder, key)
            if table.doubts and not table.from_format:  # What is left out could not be asked later.
                raise table.doubts[0].error()
            return embed(table)
        except UserError:
            if isinstance(path_of(stored), Withheld):
                return stored
            if isinstance(stored, str):
                return str(folder / stored)
            return {**stored, "path": str(folder / stored["path"])} if "path" in stored else stored

    project = with_tables_named(project)
    tables = {name: inside(stored, name) for name, stored in project.get("tables", {}).items()}
    return {**project, "tables": tables} if tables else project


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise UserError("cannot_read", reason(error)) from error
    if len(content) > MAX_BYTES:
        raise UserError("too_large", _("it is larger than 100 MB."))
    return content


def _parsed(content: bytes) -> Any:
    too_much = _("it holds too many rows to fit in memory.")
    if content.count(b"[") + content.count(b"{") > _MOST_LISTS:
        raise UserError("too_large", too_much)
    try:
        # NaN and Infinity are kept as text, so that their own field refuses them.
        return json.loads(content, parse_constant=str, object_pairs_hook=_without_repeats)
    except MemoryError as error:
        raise UserError("too_large", too_much) from error
    except json.JSONDecodeError as error:
        text = say(
            "it is cut short, damaged or not a Resurs project (line {line}, column {column}).",
            line=str(error.lineno),
            column=str(error.colno),
        )
        raise UserError("damaged", text) from error
    except (ValueError, RecursionError) as error:
        raise UserError("damaged", _("it is not a Resurs project saved as UTF-8.")) from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entry = dict(pairs)
    if len(entry) < len(pairs):
        key = Counter(key for key, _value in pairs).most_common(1)[0][0]
        raise UserError("repeated_key", say("the key “{key}” is given twice.", key=key))
    return entry


def _checked(project: Any) -> Entry:
    if not isinstance(project, dict) or "format" not in project:
        raise UserError("not_a_project", _("it is not a Resurs project: it has no “format” key."))
    version = project["format"]
    if isinstance(version, bool) or not isinstance(version, int | float) or version < 1:
        raise wrong_shape("format")
    if version not in range(1, FORMAT + 1):
        text = say(
            "it has format {version}, from a newer Resurs; this one reads format {known}.",
            version=str(version),
            known=FORMAT,
        )
        raise UserError("newer_format", text)
    check_entry_keys(
        [*DETAILS, *REPORT_DETAILS], project, _("project"), "format", "tables", "analyses", SAVED
    )
    if SAVED in project:
        check_headlines(project[SAVED])
    _check_tables(project.get("tables", {}))
    if not isinstance(project.get("analyses"), list):
        raise UserError("not_a_project", _("it has no list of “analyses”."))
    for number, entry in enumerate(project["analyses"], start=1):
        _check_analysis(entry, say("analysis {number}", number=number))
    return project


def _check_tables(tables: Any) -> None:
    if not isinstance(tables, dict):
        raise wrong_shape("tables")
    for name, table in tables.items():
        if not name or (isinstance(table, dict) and "table" in table):
            raise wrong_shape(name or "tables")
        check_entry(table, name)


def _check_analysis(entry: Any, name: str) -> None:
    if not isinstance(entry, dict):
        raise wrong_shape(name)
    if entry.get("method") not in list(METHODS):
        text = say(
            "{name} has the method “{method}”, which is not one of: {known}.",
            name=name,
            method=str(entry.get("method", "")),
            known=list(METHODS),
        )
        raise UserError("unknown_method", text)
    check_entry_keys([NAME, *METHODS[entry["method"]].all_fields], entry, name, "method")


def _pieces(value: Any, indent: str) -> Iterator[str]:
    """JSON laid out for reading, a table's row to a line, in pieces that never hog the thread."""
    inner = indent + "  "
    if isinstance(value, dict) and any(map(_is_nested, value.values())):
        for index, (key, item) in enumerate(value.items()):
            yield f"{',' if index else '{'}\n{inner}{_encode(key)}: "
            yield from _pieces(item, inner)
        yield f"\n{indent}}}"
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for index, item in enumerate(value):
            yield f"{',' if index else '['}\n{inner}"
            yield from _pieces(item, inner)
        yield f"\n{indent}]"
    elif isinstance(value, list) and _is_nested(value):
        for start in range(0, len(value), _ROWS_AT_ONCE):
            rows = map(_encode, value[start : start + _ROWS_AT_ONCE])
            yield f"{',' if start else '['}\n{inner}" + f",\n{inner}".join(rows)
        yield f"\n{indent}]"
    else:
        yield _encode(value)


def _is_nested(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(_is_nested, value.values()))
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)
