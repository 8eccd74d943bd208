"""Maps of a survey whose names cross, as levels and tubes do: by reading, and by life."""

import bisect
import math
from collections.abc import Callable, Mapping, Sequence

from resurs_app.analysis.survey_views import ElementRow
from resurs_app.analysis.verdict import Verdict
from resurs_app.analysis.verdict_texts import life_cells
from resurs_app.language import _, formats, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.presentation.action import Action
from resurs_app.presentation.grid_map import GridMap, MapCell, Shade
from resurs_app.register.elements import JOINT

_LEAST_COLUMNS, _MOST_COLUMNS, _MOST_ROWS = 4, 200, 200
_LEAST_FILLED = 0.6
# From the worst to the best. They differ in lightness, and leave red and green to the actions.
_RAMP = ("#123f73", "#2a68a8", "#5b96cc", "#9cc2e5", "#d3e4f4", "#f1f6fb")
_DARK_SHADES = 2
_WHITE, _BLACK = "#ffffff", "#1c2228"

Places = Mapping[tuple[str, str], ElementRow]


def survey_maps(
    rows: Sequence[ElementRow], parts: Sequence[ElementRow], unit: TimeUnit
) -> list[GridMap]:
    """Of the spots where those form a grid, or else of the elements. `rows` are ranked."""
    ranks = {row.name: rank for rank, row in enumerate(rows)}
    in_order = sorted(rows, key=lambda row: row.element)
    places = _crossed(parts, lambda row: row.part or row.name) or _crossed(
        in_order, lambda row: row.name
    )
    readings = [row.verdict.reading for row in places.values() if row.verdict.reading]
    if not readings:
        return []
    life = say("Life left, {unit}", unit=unit.label)
    maps = [_map(life, places, ranks, _life, _life_text, _life_steps, True)]
    if len({reading.name for reading in readings}) == 1:
        first = readings[0]
        title = ", ".join(filter(None, [first.name, first.unit]))
        by_reading = _map(title, places, ranks, _value, _value_text, _even_steps, first.sign < 0)
        # Where limits differ, the thinnest is not the worst.
        maps.insert(int(len({str(reading.limit) for reading in readings}) > 1), by_reading)
    return maps


def _crossed(rows: Sequence[ElementRow], name_of: Callable[[ElementRow], str]) -> Places:
    if len(rows) > _MOST_COLUMNS * _MOST_ROWS:
        return {}
    places = {name_of(row).rpartition(JOINT)[::2]: row for row in rows}
    down, across = (len({place[side] for place in places}) for side in (0, 1))
    fits = 1 < down <= _MOST_ROWS and _LEAST_COLUMNS <= across <= _MOST_COLUMNS
    return places if fits and len(places) >= _LEAST_FILLED * down * across else {}


def _map(
    title: str,
    places: Places,
    ranks: Mapping[str, int],
    value_of: Callable[[Verdict], float],
    text_of: Callable[[Verdict], str],
    steps_of: Callable[[Sequence[float]], list[float]],
    least_is_worst: bool,
) -> GridMap:
    down, across = (
        {name: n for n, name in enumerate(dict.fromkeys(place[side] for place in places))}
        for side in (0, 1)
    )
    verdicts = [row.verdict for row in places.values()]
    steps = steps_of([v for v in map(value_of, verdicts) if math.isfinite(v)] or [0.0])
    ramp = _ramp(steps, least_is_worst)
    flagged: dict[Action, Shade] = {}
    cells = {}
    for (row_name, column_name), row in places.items():
        verdict, value = row.verdict, value_of(row.verdict)
        if verdict.action in (Action.ACT, Action.MEASURE):
            shade = flagged.setdefault(verdict.action, _flag(verdict, verdict.action))
        elif math.isnan(value):
            continue
        else:
            shade = ramp[bisect.bisect_right(steps, value)]
        cell = MapCell(row.part or row.name, text_of(verdict), shade, ranks[row.name])
        cells[down[row_name], across[column_name]] = cell
    legend = [*(flagged[own] for own in Action if own in flagged), *ramp[:: 2 * least_is_worst - 1]]
    return GridMap(title, list(down), list(across), cells, legend)


def _flag(verdict: Verdict, action: Action) -> Shade:
    return Shade(verdict.badge[2:], action.colour, _WHITE, verdict.badge[0])


def _ramp(steps: Sequence[float], least_is_worst: bool) -> list[Shade]:
    """A shade for the values under the first step, and one from each step on."""
    ends = [formats.padded(formats.exact(step), formats.decimals(steps)) for step in steps]
    labels = [f"< {end}" for end in ends] + [f"≥ {ends[-1]}" if ends else _("All")]
    last = len(_RAMP) - 1
    places = [last - round(last * n / max(len(ends), 1)) for n in range(len(labels))]
    return [
        Shade(label, _RAMP[place], _WHITE if place < _DARK_SHADES else _BLACK)
        for label, place in zip(labels, places[::-1] if least_is_worst else places, strict=True)
    ]


def _round_numbers(least: float, most: float) -> list[float]:
    powers = range(math.floor(math.log10(least)), math.floor(math.log10(most)) + 2)
    return [float(f"{digit}e{power}") for power in powers for digit in (1, 2, 5)]


def _even_steps(values: Sequence[float]) -> list[float]:
    low, high = min(values), max(values)
    if low == high:
        return []
    least = (high - low) / (len(_RAMP) - 1)
    step = next(own for own in _round_numbers(least, least) if own >= least)
    counts = range(math.floor(low / step) + 1, math.floor(high / step) + 1)
    return [round(count * step, 12) for count in counts]


def _life_steps(lives: Sequence[float]) -> list[float]:
    """The short lives are the ones to tell apart."""
    left = [life for life in lives if life > 0] or [1.0]
    steps = (own for own in _round_numbers(min(left), max(left)) if min(left) < own <= max(left))
    return list(steps)[: len(_RAMP) - 1]


def _value(verdict: Verdict) -> float:
    return verdict.reading.value if verdict.reading else math.nan


def _value_text(verdict: Verdict) -> str:
    return verdict.reading.text(verdict.reading.value) if verdict.reading else ""


def _life(verdict: Verdict) -> float:
    return verdict.more_than or (math.nan if verdict.remaining is None else verdict.remaining)


def _life_text(verdict: Verdict) -> str:
    life = life_cells(verdict)[0]
    return formats.down(life) if isinstance(life, float) else str(life or "")
