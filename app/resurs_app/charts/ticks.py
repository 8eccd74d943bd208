"""Round values to label an axis with, and any value of an axis as text, in the user's language."""

import datetime
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from resurs_app.charts.lettering import Font
from resurs_app.charts.scales import Scale
from resurs_app.language import formats
from resurs_app.presentation.chart import Axis
from resurs_app.register.timing.axis import TimeAxis

_MOST = 12
_YEAR_DAYS = 365.2425
_LAST_DAY = datetime.date.max.toordinal()
_EDGE = 1e-6

_Labelled = list[tuple[float, str]]


@dataclass(frozen=True)
class Tick:
    share: float
    text: str


def x_ticks(scale: Scale, length: float, font: Font) -> list[Tick]:
    """As many ticks as read easily side by side along `length` points."""
    if scale.axis.hidden:
        return []
    if scale.axis.ticks:
        stated = _placed(scale, list(scale.axis.ticks))
        room = max(length / max(len(stated), 1) - font.size, 8 * font.size)
        elided = [Tick(tick.share, font.elide(tick.text, room)) for tick in stated]
        return _spread(elided, [(font.width(tick.text) + font.size) / length for tick in elided])
    return _roomy(scale, length, font)


def y_ticks(scale: Scale, length: float, font: Font, width: float) -> list[Tick]:
    """As many ticks as read easily one above another; stated labels are kept within `width`."""
    if scale.axis.hidden:
        return []
    if not scale.axis.ticks:
        return _roomy(scale, length, font, upright=True)
    stated = _placed(scale, list(scale.axis.ticks))
    kept = _spread(stated, [1.1 * font.size / length] * len(stated))
    lines = 2 if _closest(kept) * length > 2 * font.leading else 1
    return [Tick(tick.share, "\n".join(font.fit(tick.text, width, lines))) for tick in kept]


def value_text(scale: Scale, value: float, least_digits: int = 0) -> str:
    """`value` to the digits that the view resolves; empty between the labels of a stated scale."""
    axis = scale.axis
    if axis.hidden:
        return ""
    if axis.ticks:
        nearest, text = min(axis.ticks, key=lambda tick: abs(tick[0] - value))
        shares = scale.place([nearest, value])
        near = abs(nearest - value) <= 0.5 if has_rows(axis) else np.ptp(shares) < 0.02
        return text if near else ""
    if axis.calendar:
        hours = abs(scale.value(1) - scale.value(0)) * (axis.calendar.unit.days or 0) < 5
        return _date_text(_day(axis.calendar, value), hours)
    resolution = abs(scale.end - scale.start) / (1 if axis.log else abs(value) or 1)
    digits = 3 - math.floor(math.log10(min(max(resolution, 1e-9), 1)))
    return _number_text(axis, value, max(digits, least_digits))


def has_rows(axis: Axis) -> bool:
    """Whether the axis names rows 0, 1, 2 … rather than measures something."""
    return bool(axis.ticks) and all(value == row for row, (value, _) in enumerate(axis.ticks))


def _roomy(scale: Scale, length: float, font: Font, upright: bool = False) -> list[Tick]:
    """The finest round ticks that are not crowded, and two of them rather than one."""
    finer: list[Tick] = []
    for labelled in _candidates(scale):
        ticks = _placed(scale, labelled)
        if len(ticks) < 2:
            if finer:
                break
            continue
        finer = ticks
        if _closest(ticks) * length >= _extent(ticks, font, upright) + _gap(length, font, upright):
            return ticks
    return _spread(finer, [(_extent(finer, font, upright) + 2) / length] * len(finer))


def _extent(ticks: list[Tick], font: Font, upright: bool) -> float:
    return font.size if upright else max((font.width(tick.text) for tick in ticks), default=0)


def _gap(length: float, font: Font, upright: bool) -> float:
    return min(length / 14, 1.5 * font.size) if upright else 2 * font.size


def _placed(scale: Scale, labelled: _Labelled) -> list[Tick]:
    shares = scale.place_finite([value for value, _ in labelled]).tolist()
    ticks = [
        Tick(min(max(share, 0), 1), text)
        for share, (_, text) in zip(shares, labelled, strict=True)
        if -_EDGE <= share <= 1 + _EDGE
    ]
    return sorted(ticks, key=lambda tick: tick.share, reverse=scale.start > scale.end)


def _closest(ticks: list[Tick]) -> float:
    return float(np.abs(np.diff([tick.share for tick in ticks])).min(initial=1))


def _spread(ticks: list[Tick], extents: list[float]) -> list[Tick]:
    """Without the ticks whose label would touch the one before."""
    kept: list[Tick] = []
    last_extent = 0.0
    for tick, extent in zip(ticks, extents, strict=True):
        if not kept or abs(tick.share - kept[-1].share) >= (extent + last_extent) / 2:
            kept.append(tick)
            last_extent = extent
    return kept


def _candidates(scale: Scale) -> Iterator[_Labelled]:
    """Sets of round ticks, from fine to coarse."""
    axis = scale.axis
    low, high = sorted((scale.value(0), scale.value(1)))
    if axis.calendar:
        yield from _dates(axis.calendar, low, high)
        return
    if axis.log and abs(scale.end - scale.start) >= 0.6:
        rounds = _decades(*sorted((scale.start, scale.end)))
    else:
        rounds = _multiples(low, high)
    # A label that gives the unit, such as "Wear, %", need not have it repeated at every tick.
    said = f"{formats.NBSP}%" if ", %" in axis.label else ""
    for values in rounds:
        yield [(value, _number_text(axis, value).removesuffix(said)) for value in values]


def _multiples(low: float, high: float, finest: float = 0) -> Iterator[list[float]]:
    """The multiples, between two values, of each step of the series 1, 2, 5, 10 … in turn."""
    least = max((high - low) / _MOST, finest)
    if not 0 < least < math.inf:
        return
    power = 10.0 ** math.floor(math.log10(least))
    for step in (power * factor for factor in (1, 2, 5, 10, 20, 50, 100)):
        if step >= least * (1 - _EDGE):
            first, last = math.ceil(low / step - _EDGE), math.floor(high / step + _EDGE)
            yield [count * step for count in range(first, last + 1)]


def _decades(low: float, high: float) -> Iterator[list[float]]:
    low, high = max(low, -307), min(high, 307)
    if high - low <= 4:
        powers = range(math.floor(low), math.floor(high) + 1)
        for factors in ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3)):
            yield [factor * 10.0**power for power in powers for factor in factors]
    for exponents in _multiples(low, high, finest=1):
        yield [10.0**exponent for exponent in exponents]


def _dates(calendar: TimeAxis, low: float, high: float) -> Iterator[_Labelled]:
    origin, length = _day(calendar, 0), calendar.unit.days or 1
    for days in _round_days(_day(calendar, low), _day(calendar, high)):
        yield [((day - origin) / length, text) for day, text in days]


def _round_days(first: float, last: float) -> Iterator[_Labelled]:
    """Whole hours, days, months and then years, as day numbers with their labels."""
    if first >= 1 and last <= _LAST_DAY:
        for step in (1 / 96, 1 / 24, 1 / 8, 1 / 4, 1 / 2, 1, 2, 7, 14):
            if last - first <= step * _MOST:
                # Day 1 was a Monday, so weeks start on one.
                counts = range(math.ceil((first - 1) / step), math.floor((last - 1) / step) + 1)
                yield [(1 + n * step, _date_text(1 + n * step, step < 1)) for n in counts]
        years = range(_date(first).year, _date(last).year + 1)
        for months in (1, 2, 3, 6):
            if last - first <= 31 * months * _MOST:
                days = [datetime.date(y, m, 1) for y in years for m in range(1, 13, months)]
                yield [(day.toordinal(), formats.date(day)) for day in days]
    for whole in _multiples(first / _YEAR_DAYS + 0.99, last / _YEAR_DAYS + 1.01, finest=1):
        yield [(_new_year(year), formats.exact(year)) for year in whole]


def _new_year(year: float) -> float:
    if datetime.MINYEAR <= year <= datetime.MAXYEAR:
        return datetime.date(round(year), 1, 1).toordinal()
    return (year - 1) * _YEAR_DAYS


def _day(calendar: TimeAxis, time: float) -> float:
    assert calendar.origin is not None
    return calendar.origin.toordinal() + (time - calendar.origin_time) * (calendar.unit.days or 1)


def _date(day: float) -> datetime.date:
    return datetime.date.fromordinal(int(day))


def _date_text(day: float, hours: bool) -> str:
    if not 1 <= day <= _LAST_DAY:
        return formats.number(day / _YEAR_DAYS + 1)
    whole, minutes = divmod(round(day * 1440), 1440)
    text = formats.date(_date(whole))
    return f"{text} {minutes // 60:02}:{minutes % 60:02}" if hours else text


def _number_text(axis: Axis, value: float, digits: int = 12) -> str:
    if axis.percent:
        return f"{formats.number(100 * value, digits)}{formats.NBSP}%"
    return formats.number(value, digits)
