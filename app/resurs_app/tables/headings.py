"""Matching a wanted name to the names that people give their columns."""

import re
import unicodedata
from collections.abc import Callable, Sequence

from resurs_app.tables.units import known_unit, looks_like_unit, split_unit

_LOOK_ALIKES = str.maketrans("авеёкмнорстухіј", "abeekmhopctyxij", " _.:'’ʼ-")
_HEADERS = {
    "time": """time, t, date, date time, timestamp, age, service time, operating time, running time,
        inspection date, year, years, quarter, month, day, days, hours, cycles, km, mileage,
        period, время, дата, дата и время, дата время, дата измерения, дата замера, дата контроля,
        дата обследования, дата осмотра, наработка, наработка до отказа, возраст, срок, срок службы,
        срок эксплуатации, время работы, время эксплуатации, год, годы, квартал, месяц, период,
        часы, циклы, пробег, час, дата і час, дата та час, дата вимірювання, дата обстеження,
        дата огляду, напрацювання, наробіток, вік, термін, термін служби, строк служби, час роботи,
        рік, роки, місяць, період, години, цикли, пробіг""",
    "unit": """unit, unit id, machine, specimen, item, device, serial, serial number, asset,
        объект, изделие, агрегат, машина, образец, экземпляр, единица, заводской номер,
        номер изделия, номер объекта, об'єкт, виріб, зразок, примірник, одиниця,
        заводський номер""",
    "element": """element, member, component, section, location, beam, элемент, конструкция,
        участок, балка, номер элемента, № элемента, елемент, конструкція, ділянка, номер елемента,
        № елемента""",
    "value": """value, reading, measurement, result, значение, показание, показания, измерение,
        замер, величина, результат, значення, показ, покази, вимір, вимірювання, замір""",
    "cost": """cost, costs, expense, expenses, repair cost, maintenance cost, затраты, стоимость,
        расходы, издержки, затраты на ремонт, стоимость ремонта, витрати, вартість, видатки,
        витрати на ремонт, вартість ремонту""",
    "failed": "failed, failure, fail, event, отказ, отказал, отказало, відмова, відмовив",
    "count": "count, quantity, qty, frequency, количество, кол-во, число, кількість, к-сть",
    "celsius": "celsius, temperature, temp, температура, темп",
    "load": "load, stress, нагрузка, напряжение, навантаження, напруження",
}
_NAMING = ("element", "unit")
_TEMPERATURES = ("°c", "°f", "°k", "°", "k", "к", "f", "c")


def fold(name: str) -> str:
    """Without case, spaces, punctuation, or the difference between `рН` and `pH`."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).translate(_LOOK_ALIKES)


_ROLES = {fold(header): role for role, text in _HEADERS.items() for header in text.split(",")}


def role_of(column: str) -> str | None:
    """The role that a column of this name usually plays."""
    stem, written_unit = split_unit(column)
    role = _ROLES.get(fold(column)) or _ROLES.get(fold(stem))
    unit = known_unit(written_unit) or written_unit.lower()
    if unit in _TEMPERATURES and (role == "celsius" or fold(stem) == "t"):
        return "celsius" if unit in ("°c", "°", "c") else None
    # A capital T alone is a temperature as often as a time, and "t, mm" is a thickness.
    if fold(stem) == "t" and (unit in ("mm", "cm", "in") or (stem.isupper() and not unit)):
        return None
    return role


def names_things(column: str) -> bool:
    """Whether the column's cells are names, however much they look like numbers or dates."""
    return role_of(column) in _NAMING


def names_dates(column: str) -> bool:
    return bool(re.match(r"(?:inspection )?(?:date|дата)\b", column, re.IGNORECASE))


def best_matches(name: str, columns: Sequence[str]) -> list[int]:
    """The columns that match `name` most closely."""
    folded = fold(name)
    stem, unit = split_unit(name)
    wanted_unit = known_unit(unit)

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
        lambda column: same_but_for_unit(column) and (name != "celsius" or bool(role_of(column))),
        lambda column: role_of(column) == name,
        lambda column: name in _NAMING and names_things(column),
    ]
    for test in tests if folded else tests[:1]:
        if found := [index for index, column in enumerate(columns) if test(column)]:
            return found
    return []


def _spaced(name: str) -> str:
    return re.sub(r"\s+", "", name).casefold()
