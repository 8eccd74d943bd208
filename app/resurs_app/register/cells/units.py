"""The units that a table states, and converting lengths, times, pressures and temperatures."""

import re

from resurs_app.language import N_, _
from resurs_app.language.time_units import TIME_UNITS
from resurs_app.language.vocabulary import mentions
from resurs_app.tables.body import UNNAMED
from resurs_app.tables.data_or_words import cell_words
from resurs_app.tables.table import Table
from resurs_app.tables.units import THOUSAND, inner_length, known_unit, lowered, split_unit
from resurs_engine.thickness import PSI

# For each kind of quantity, a unit's size and zero in a common unit.
_LENGTHS = {"nm": 1e-6, "µm": 1e-3, "mm": 1, "cm": 10, "dm": 100, "m": 1e3, "km": 1e6} | {
    "mil": 0.0254,
    "in": 25.4,
    "ft": 304.8,
    "mi": 1_609_344,
}
_DAYS = {key: unit.days for key, unit in TIME_UNITS.items() if unit.days} | {
    "min": 1 / 1440,
    "s": 1 / 86400,
}
_PRESSURES = {"pa": 1e-6, "kpa": 1e-3, "mpa": 1, "n/mm2": 1, "bar": 0.1, "psi": PSI} | {
    "ksi": 1000 * PSI,
    "kgf/cm2": 0.0980665,
    "kg/cm2": 0.0980665,
    "kgf/mm2": 9.80665,
}
_SCALES: tuple[dict[str, tuple[float, float]], ...] = (
    {unit: (size, 0) for unit, size in _LENGTHS.items()},
    {unit: (size, 0) for unit, size in _DAYS.items()},
    {unit: (size, 0) for unit, size in _PRESSURES.items()},
    {"mm/s": (1, 0), "in/s": (25.4, 0)},
    {"°c": (1, 0), "°k": (1, -273.15), "°f": (5 / 9, -160 / 9)},
)
_DEGREES = {"k": "°k", "к": "°k", "f": "°f", "c": "°c", "с": "°c"}
_UKRAINIAN = re.compile("[іїєґ]|напрац|^час$|час роботи")
_YEAR_WORD = rf"(?<=\d{{4}}) ?(?:{'|'.join(sorted(cell_words('year')))})\b\.?"
_SHOWN = {"°c": "°C", "°k": "K", "°f": "°F"}
_TRANSLATED = {"mpa": N_("MPa"), "bar": N_("bar"), "kgf/cm2": N_("kgf/cm²")}
_CAPITALS = "A Ah dB GPa HB hPa HRC HV Hz J kN kPa kV kW kWh mA mV mΩ N Pa V W"
_CASED = {"kohm": "kΩ", "ohm": "Ω", "megohm": "MΩ"} | {u.lower(): u for u in _CAPITALS.split()}


def conversion(stated: str, wanted: str) -> tuple[float, float] | None:
    """The factor and then the offset that restate a value; None where nothing can."""
    if stated == wanted:
        return 1.0, 0.0
    if stated.startswith(THOUSAND):
        found = conversion(stated.removeprefix(THOUSAND), wanted)
        return found and (1000 * found[0], found[1])
    if wanted.startswith(THOUSAND):
        found = conversion(stated, wanted.removeprefix(THOUSAND))
        return found and (found[0] / 1000, found[1] / 1000)
    for scale in _SCALES:
        if stated in scale and wanted in scale:
            (size, zero), (new_size, new_zero) = scale[stated], scale[wanted]
            return size / new_size, (zero - new_zero) / new_size
    return None


def unit_named(text: str, wanted: str = "") -> str:
    """The unit that `text` names, or "". What it is to be converted to settles a doubt."""
    bare = lowered(text.strip(" ()[]."))
    if wanted in _SHOWN and bare in (*_DEGREES, "°"):
        return _DEGREES.get(bare, wanted)
    # "год" is a year in Russian and an hour in Ukrainian; "г." and "р." are years beside a time.
    if wanted in _DAYS and bare in ("м/ч", "м/час", "м/год"):  # engine hours
        return "hour"
    if wanted in _DAYS and bare in ("год", "г", "р"):
        return wanted if (bare, wanted) == ("год", "hour") else "year"
    return known_unit(bare) or ""


def unit_text(unit: str) -> str:
    if unit.startswith(THOUSAND):
        return f"{unit_text(unit.removeprefix(THOUSAND))} × 1000"
    return (
        TIME_UNITS[unit].label
        if unit in TIME_UNITS
        else (_SHOWN | _CASED).get(unit) or _(_TRANSLATED.get(unit, unit))
    )


def stated_unit(table: Table, index: int, wanted: str = "") -> str:
    """The unit in the column's mapping, its heading or the row under it, or ""."""
    if unit := table.use(index).unit:
        return unit_named(unit, wanted)
    if unit := unit_named(table.units.get(table.columns[index], ""), wanted):
        return unit
    # The unit of a depth or an age that heads a column is not that of its cells.
    use = table.use(index)
    heading = (
        ""
        if use.depth
        else table.heading(index).replace(use.time, "")
        if use.time
        else table.heading(index)
    )
    if index and UNNAMED.fullmatch(heading):
        # A heading merged over several columns stands in the first of them.
        left = next((i for i in range(index, 0, -1) if not UNNAMED.fullmatch(table.heading(i))), 0)
        return stated_unit(table, left, wanted)
    stem, written = split_unit(re.sub(_YEAR_WORD, "", heading))
    wanted = wanted or "°c" * mentions(stem, "temperature")
    if not written and wanted in _SHOWN:
        written = stem.replace("_", " ").rpartition(" ")[2]
    elif not written and wanted in TIME_UNITS and len(stem) > 1:
        written = stem if known_unit(stem) in TIME_UNITS else ""
    in_hours = written.strip(".").lower() == "год" and _UKRAINIAN.search(stem.lower())
    unit = "hour" if in_hours else unit_named(written, wanted)
    unit = unit or inner_length(heading)
    # In "wall N" and "t min" these name a side and a least value, not newtons and minutes.
    doubtful = unit == "min" or (len(written) == 1 and written.isalpha())
    return "" if doubtful and conversion(unit, wanted or "mm") is None else unit
