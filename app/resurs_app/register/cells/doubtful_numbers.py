"""Cells that read as numbers, yet may not mean what they seem to."""

import math
import re
from collections.abc import Sequence

import numpy as np

from resurs_app.language import N_, _, formats, say
from resurs_app.language.time_units import TIME_UNITS
from resurs_app.register.cells.units import conversion, unit_named
from resurs_app.register.faults import cell_fault, question, value_subject
from resurs_app.tables.table import Cell, Table
from resurs_engine.arrays import Floats

TWO_WAY_NUMBER = re.compile(r"(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\deE]|[.,]\d)")
"""A number whose comma may be its decimal mark, or may group its thousands."""

_NINES = (999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99999, 999999, 99.9, 99.99, 99, 32767, 65535)
STAND_INS = (*_NINES, *(-nines for nines in _NINES), -32768, -1, -9, -9.9, -9.99)
_FAR = 5  # times the largest ordinary value
_TWO_WAYS = N_("Row {row}, column “{column}”: is “{cell}” a fraction or a whole number?")
_SHARE = N_(
    "Row {row}, column “{column}”: this kind of file does not say whether “{cell}” was shown as a "
    "percentage. Which did the sheet show?"
)
_NO_LIMIT = N_(
    "Row {row}, column “{column}”: any reading passes a limit of “{cell}”. Does it stand for a "
    "missing one?"
)
_STAND_IN = N_(
    "Row {row}, column “{column}”: “{cell}” is far from the other values. Does it stand for a "
    "missing one?"
)


def is_fraction(value: float, neighbours: Sequence[float] | Floats) -> bool | None:
    """Whether `value`, read as a fraction, is nearer its neighbours than a thousand times it is."""
    sizes = np.abs(np.asarray(neighbours, dtype=float))
    sizes = sizes[(sizes > 0) & np.isfinite(sizes)]
    return bool(np.median(sizes) < abs(value) * math.sqrt(1000)) if sizes.size else None


def two_way_labels(fraction: float) -> tuple[str, str]:
    return (
        say("A fraction: {number:exact}", number=fraction),
        say("A whole number: {number}", number=round(1000 * fraction)),
    )


def settle_commas(
    table: Table, index: int, cells: Sequence[Cell], values: Floats, near: Sequence[float]
) -> Floats:
    """A factor for each row: 1000 where a comma, read as decimal, proves to group thousands."""
    factors = np.ones(len(cells))
    if index in table.written:  # The reader has settled them.
        return factors
    texts = {cell for cell in set(cells) if isinstance(cell, str) and "," in cell}
    texts = set(filter(TWO_WAY_NUMBER.search, texts))
    rows = [row for row, cell in enumerate(cells) if cell in texts] if texts else []
    rows = [row for row in rows if not math.isnan(values[row])]
    if not rows:
        return factors
    subject = table.columns[index]
    meant = table.meanings.get(subject)
    if meant == "thousands":
        factors[rows] = 1000
    elif meant != "decimal":
        row = min(rows, key=lambda row: abs(values[row]))
        fraction = is_fraction(values[row], np.delete(values, rows))
        if not (is_fraction(values[row], near) if fraction is None else fraction):
            doubt = cell_fault("thousands_in_doubt", _TWO_WAYS, table, row, index)
            answers = dict(zip(("decimal", "thousands"), two_way_labels(values[row]), strict=True))
            raise question(doubt, table, subject, answers).error()
    return factors


def settle_shares(
    table: Table, index: int, values: Floats, unit: str, near: Sequence[float]
) -> Floats | int:
    """A factor for each row: 100 where 0.055 stands for 5.5 %; otherwise 1.

    Projects hold tables that earlier releases took from XLS and ODS without their formats. A cell
    that has its percent sign is scaled already, whatever was answered then.
    """
    if not (table.source and table.source.name.lower().endswith((".xls", ".ods"))):
        return 1
    has_sign = np.array([isinstance(text, str) and "%" in text for text in table.texts(index)])
    values = np.where(has_sign, np.nan, values)
    largest = np.fmax.reduce(values, initial=0)
    if not 0 < largest <= 1:
        return 1
    if "%" not in unit + table.heading(index) and (unit or max(near, default=0) < 10 * largest):
        return 1
    subject = table.columns[index]
    if (meant := table.meanings.get(subject)) in ("shares", "as_written"):
        return np.where(has_sign, 1.0, 100.0) if meant == "shares" else 1
    doubt = cell_fault("share_in_doubt", _SHARE, table, int(np.nanargmax(values)), index)
    answers = {"shares": formats.percent(largest), "as_written": formats.exact(largest)}
    raise question(doubt, table, subject, answers).error()


def settle_stand_ins(table: Table, index: int, values: Floats, unit: str) -> list[int]:
    """The rows in which a code such as -999 stands for a missing value."""
    # A negative time is refused, so it needs no question.
    coded = np.isin(values, _NINES if unit in TIME_UNITS else STAND_INS)
    coded |= (values == 0) & _may_be_no_limit(table, index, values, unit)
    ordinary = values[~coded & ~np.isnan(values)]
    if not coded.any():
        return []
    skipped: list[int] = []
    for code in np.unique(values[coded]).tolist():
        rows = np.flatnonzero(values == code).tolist()
        subject = value_subject(table, index, code)
        meant = table.meanings.get(subject)
        if meant == "missing":
            skipped += rows
        elif meant != "reading" and (not code or _stands_out(code, ordinary)):
            doubt = cell_fault("stand_in", _STAND_IN if code else _NO_LIMIT, table, rows[0], index)
            answers = {"missing": _("It is a missing value"), "reading": _("It is a real value")}
            raise question(doubt, table, subject, answers).error()
    return skipped


def _may_be_no_limit(table: Table, index: int, values: Floats, unit: str) -> bool:
    """Whether a 0 here may mean that no least value was filled in. Older projects took it as is."""
    use = table.use(index)
    if use.role != "lower_limit" or use.form or table.from_format:
        return False
    return bool((values > 0).any() or conversion(unit_named(unit) or "mm", "mm"))


def _stands_out(code: float, ordinary: Floats) -> bool:
    if not ordinary.size:
        return abs(code) >= _NINES[0]
    if code < 0 and ordinary.min() > np.ptp(ordinary):
        return True
    return abs(code) >= 99 and bool(abs(code) > _FAR * np.abs(ordinary).max())
