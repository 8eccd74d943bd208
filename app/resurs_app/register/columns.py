"""Finding a table's columns by their names and by what their headings say of them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from resurs_app.language import say
from resurs_app.messages import UserError
from resurs_app.tables.headings import fold, role_of
from resurs_app.tables.numbers import is_missing, spell
from resurs_app.tables.table import Cell, Table, listed
from resurs_app.tables.units import known_unit, looks_like_unit, split_unit

Purpose = Literal["commissioned", "lower_limit", "upper_limit", "limit", "initial", "derived"]

NAMING_ROLES = ("line", "unit", "element", "label", "spot")
"""The usual headings of columns that hold names, from the widest thing named to the narrowest."""

_ALLOWED = r"(?:allow|permi|requir|req\b|accept|допус|доп\b|необх|треб)"
_PURPOSES: dict[Purpose, str] = {
    "derived": r"\b(?:avg|average|mean|sd|std|rate|remaining|next|ср|средн\w*|середн\w*|скорост\w*"
    r"|швидк\w*|остаточн\w* ресурс|залишков\w* ресурс|следующ\w*|наступн\w*)\b",
    "commissioned": r"built|install|commission|in service (?:since|date)|construction|manufactur"
    r"|ввод|введен|постройк|монтаж|установк|изготовл|будівниц|побудов|встановл|виготовл",
    "lower_limit": rf"^[tsδ] ?(?:min|req|ret|отб|мин|мін)|\b(?:min|мин|мін|least)\w* {_ALLOWED}"
    rf"|{_ALLOWED}\w* (?:min|мин|мін)|lower limit|retire|renewal|reject|браков|браку|отбр|не мен",
    "upper_limit": rf"\b(?:max|макс)\w* {_ALLOWED}|{_ALLOWED}\w* (?:max|макс)|upper limit"
    r"|не б[оі]л",
    "limit": rf"limit|\b{_ALLOWED}|предельн|^предел$|граничн|^норма|^межа",
    "initial": r"\b[ts]?nom|initial|original|design|when new|as new|\bном\b|номин|номін|исходн"
    r"|начальн|проектн|проєктн|паспортн|исполнит|вихідн|початков",
}
# What a concrete protocol or a record of failures holds. The first found in a heading counts.
_TOPICS = {
    "last_working": r"last .*\b(?:work|ok|good|seen|sound|intact)|(?:previous|prior) insp"
    r"|(?:посл|остан).*(?:справ|работ|прац)|(?:предыд|поперед)\w* (?:осмотр|огляд|обс)",
    "entry": r"^entry|entered|(?:record|regist|observ|watch|monitor|track)\w*"
    r" (?:start|beg|from|since)"
    r"|start of (?:record|observ)|(?:начал|почат)\w* (?:набл|спостер|уч[её]т|облік)"
    r"|(?:уч[её]т|облік|наблюд|спостер)\w* [сз]$",
    "carbonation": r"carbonat|карбон[иі]з|нейтрал[иі]з",
    "cover": r"\bcover\b|за[щх]и[тс]+н\w* (?:сло|шар)",
    "critical": r"critical|threshold|критич|порог|поріг",
    "chloride": r"chlorid|хлор|^[cс]l\b",
    "cracked": r"crack(?:ed|s)?$|трещин|тріщин",
    "depth": r"depth|slice|layer|глубин|глибин|^(?:слой|шар)\b|^(?:from|to|от|до|від|x)\b",
}


@dataclass(frozen=True)
class FromColumn:
    """Stands for a value that each element takes from this column of its table."""

    name: str


def purpose_of(heading: str) -> Purpose | None:
    """What a column holds, where its heading says that it is not readings."""
    words = " ".join(re.findall(r"[^\W_]+", heading.casefold()))
    return next((name for name, signs in _PURPOSES.items() if re.search(signs, words)), None)


def topic_of(heading: str) -> str | None:
    words = " ".join(re.findall(r"[^\W_]+", heading.casefold()))
    return next((name for name, signs in _TOPICS.items() if re.search(signs, words)), None)


def find_column(table: Table, name: str) -> int | None:
    """The column called `name`, or the one that usually plays the role `name`."""
    found = best_matches(name, table.columns)
    if len(found) > 1:
        raise ambiguous_column(table, name, found)
    return found[0] if found else None


def ambiguous_column(table: Table, name: str, rivals: Sequence[int]) -> UserError:
    text = say(
        "More than one column could be “{name}”: {columns}. Rename them, or choose one "
        "when importing (project key “mapping”).",
        name=table.titles.get(name, name),
        columns=listed([table.columns[index] for index in rivals]),
    )
    return UserError("ambiguous_column", text, (table.key,))


def require_column(table: Table, name: str) -> int:
    index = find_column(table, name)
    if index is None:
        raise missing_column(table, name)
    return index


def missing_column(table: Table, name: str) -> UserError:
    text = say(
        "The table has no column “{name}”. Its columns are: {columns}.",
        name=table.titles.get(name, name),
        columns=listed([column_title(table, i) for i in range(len(table.columns))]) or "—",
    )
    return UserError("missing_column", text, (table.key,))


def column_title(table: Table, index: int) -> str:
    """The column's name as the grid heads it."""
    return table.titles.get(table.columns[index], table.columns[index])


def is_filled(table: Table, index: int) -> bool:
    return any(cell not in (None, "") for cell in table.cells[index])


def labels(table: Table, index: int) -> list[str | None]:
    """Names as they were written; None where there is none."""
    cells = table.texts(index)
    names = {cell: label(cell) for cell in set(cells)}
    return [names[cell] for cell in cells]


def label(cell: Cell) -> str | None:
    if isinstance(cell, str):
        return None if is_missing(cell) else " ".join(cell.split())
    return None if cell is None else spell(cell)


def best_matches(name: str, columns: Sequence[str]) -> list[int]:
    """The columns that match `name` most closely."""
    folded = fold(name)
    stem, unit = split_unit(name)
    naming = name in ("element", "unit")
    wanted_unit = known_unit(unit)
    # "Carbonation" finds "Depth of carbonation", but "Carbonation north" finds no other side.
    bare = (
        key
        for key in ("carbonation", "cover")
        if re.fullmatch(rf"(?:{_TOPICS[key]})\w*", name.casefold())
    )
    topic = name if name in ("last_working", "entry") else next(bare, None)

    def same_but_for_unit(column: str) -> bool:
        other_stem, other_unit = split_unit(column)
        if not unit:
            # "wall (nominal)" is not the readings of "wall".
            return fold(other_stem) == folded and looks_like_unit(other_unit)
        agree = wanted_unit and (not other_unit or known_unit(other_unit) == wanted_unit)
        return bool(agree) and fold(other_stem) == fold(stem)

    tests: list[Callable[[str], bool]] = [
        lambda column: column == name,
        lambda column: _spaced(column) == _spaced(name),
        lambda column: fold(column) == folded,
        same_but_for_unit,
        lambda column: role_of(column) == ("value" if name == "reading" else name),
        lambda column: naming and role_of(column) in ("element", "unit"),
        lambda column: naming and role_of(column) == "label",
        lambda column: naming and role_of(column) == "spot",
        lambda column: bool(topic) and topic_of(column) == topic and not purpose_of(column),
        lambda column: name == "installed" and purpose_of(column) == "commissioned",
    ]
    for test in tests if folded else tests[:1]:
        if found := [index for index, column in enumerate(columns) if test(column)]:
            return found
    return []


def _spaced(name: str) -> str:
    return re.sub(r"\s+", "", name).casefold()
