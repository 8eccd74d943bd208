"""The life of every element, from all its parameters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.notices import InputError, Notice, notice
from resurs_engine.progress import Progress, silent, stage
from resurs_engine.results import Result
from resurs_engine.wear_log.cautions import cautions, without_life
from resurs_engine.wear_log.inputs import LogInputs, Rows, each, limits_of, rows_of
from resurs_engine.wear_log.record import record_of
from resurs_engine.wear_log.side import WearToLimit, study

_HALVINGS = 30
_GRID = np.append(0, np.geomspace(1e-4, 1, 80))  # shares of the horizon
_AT_ONCE = 5000
_DIED_OUT = 0.01


@dataclass(frozen=True, repr=False)
class LogResult(Result):
    """Arrays have an item for each element, and lives count from `now`, its last reading.

    A life is NaN where a parameter has no rate yet, and the `horizon` where it is `beyond_horizon`.
    `own_lives` are those by each parameter alone.
    `governing` and `code_governing` index `sides`: the limit that ends each of the two lives.
    """

    _shown = ("gamma_life", "code_life")

    inputs: LogInputs
    sides: Sequence[WearToLimit]
    now: Floats
    horizon: Floats
    gamma_life: Floats
    beyond_horizon: Bools
    mean_life: Floats
    mean_beyond_horizon: Bools
    own_lives: Mapping[str, Floats]
    governing: Ints
    code_life: Floats
    code_governing: Ints
    past_limit: Bools

    @property
    def next_inspection(self) -> Floats:
        """The earliest of `gamma_life`, half of `code_life`, and `max_interval`."""
        longest = np.minimum(self.code_life / 2, self.inputs.max_interval or np.inf)
        return np.asarray(np.minimum(self.gamma_life, longest))

    @property
    def self_check(self) -> tuple[int, int]:
        """How many latest readings held their bound from the inspection before, of how many."""
        held = tried = 0
        for name in self.own_lives:
            own_checks = [side.check for side in self.sides if side.name == name]
            own = np.logical_and.reduce([check.tried for check in own_checks])
            held += int(np.logical_and.reduce([check.held for check in own_checks]).sum())
            tried += int(own.sum())
        return held, tried

    def survival(self, element: int, ahead: Floats) -> Floats:
        """One element's probability of being within its limits, at rising times after `now`."""
        times = (self.now[element] + ahead)[:, None]
        curve = _survival(self.sides, np.array([element]), times, self.inputs.gamma)[:, 0]
        return np.where(self.past_limit[element], 0.0, np.minimum.accumulate(curve))

    def warnings(self, element: int) -> list[Notice]:
        now, life = float(self.now[element]), float(self.gamma_life[element])
        found = [note for side in self.sides for note in cautions(side, element, now, life)]
        side = self.sides[self.governing[element]]
        if life == 0 and not self.past_limit[element] and not side.record.doubted[element]:
            found.append(without_life(side, element, self.inputs.gamma))
        if life > (span := float(side.outlook.span[element])):
            found.append(notice("far_extrapolation", span=span))
        return found


def log_lives(inputs: LogInputs, progress: Progress = silent) -> LogResult:
    """The cautious life and the codes' figures of every element of a survey.

    >>> from resurs_engine.wear_log import LogParameter
    >>> wall = LogParameter(name="wall", values=[10, 9.5, 9.1], lower_limit=6)
    >>> result = log_lives(LogInputs(element=[0, 0, 0], time=[0, 4, 8], parameters=[wall]))
    >>> round(float(result.code_life[0]), 1)
    27.6
    """
    rows, gamma = rows_of(inputs), inputs.gamma
    sides = list(_sides(inputs, rows, stage(progress, 0, 0.8)))
    now = np.fmax.reduce([side.last_time for side in sides])
    past = np.logical_or.reduce([side.past_limit for side in sides])
    reach = np.fmax.reduce([side.reach for side in sides])
    horizon = reach if inputs.horizon is None else np.full(len(now), inputs.horizon)
    codes = np.maximum([side.codes.life - (now - side.last_time) for side in sides], 0)
    codes = np.where(_exempt(sides) & ~np.isnan(now), np.inf, codes)
    caps = np.where([side.held_to_code for side in sides], codes, np.inf)

    life, mean, last, governing = _lives(sides, now, horizon, caps, gamma)
    own_lives = {sides[0].name: life}
    if len(inputs.parameters) > 1:
        for done, name in enumerate(parameter.name for parameter in inputs.parameters):
            progress(0.8 + 0.2 * done / len(inputs.parameters))
            own = [side.name == name for side in sides]
            own_lives[name] = _lives([*compress(sides, own)], now, horizon, caps[own], gamma)[0]
    return LogResult(
        inputs,
        sides,
        now,
        horizon,
        life,
        (life >= horizon) & ~past,
        mean,
        last > _DIED_OUT,
        own_lives,
        governing,
        np.where(past, 0, codes.min(axis=0)),
        np.where(past | np.isinf(codes).all(axis=0), governing, codes.argmin(axis=0)),
        past,
    )


def _lives(
    sides: Sequence[WearToLimit], now: Floats, horizon: Floats, caps: Floats, gamma: float
) -> tuple[Floats, Floats, Floats, Ints]:
    """The cautious and the mean life, the survival at the horizon, and the governing side."""
    life, mean, last = np.full((3, len(now)), np.nan)
    passed = np.array([side.past_limit for side in sides])
    past, exempt = passed.any(axis=0), _exempt(sides)
    governing = np.where(past, passed.argmax(axis=0), exempt.argmin(axis=0))
    known = np.array([side.has_rate for side in sides]) | exempt
    living = np.flatnonzero(known.all(axis=0) & ~exempt.all(axis=0) & ~past)
    for start in range(0, len(living), _AT_ONCE):
        own = living[start : start + _AT_ONCE]
        ahead = _GRID[:, None] * horizon[own]
        curve = np.minimum.accumulate(_survival(sides, own, now[own] + ahead, gamma))
        mean[own], last[own] = np.trapezoid(curve, ahead, axis=0), curve[-1]
        # The life is bracketed on the grid, and the bracket then halved.
        after = (curve > gamma).sum(axis=0)
        low, high = _GRID[np.clip([after - 1, after], 0, len(_GRID) - 1)] * horizon[own]
        for _ in range(_HALVINGS):
            middle = (low + high) / 2
            lasts = _survival(sides, own, now[own] + middle, gamma) > gamma
            low, high = np.where(lasts, middle, low), np.where(lasts, high, middle)
        at_end = exempt[:, own] + [side.survival(own, now[own] + low, gamma) for side in sides]
        life[own] = np.minimum(low, caps[:, own].min(axis=0))
        capped = life[own] < low
        governing[own] = np.where(capped, caps[:, own].argmin(axis=0), np.argmin(at_end, axis=0))
    return np.where(past, 0, life), np.where(past, 0, mean), last, governing


def _exempt(sides: Sequence[WearToLimit]) -> Bools:
    return np.array([np.broadcast_to(side.exempt, side.record.count) for side in sides])


def _sides(inputs: LogInputs, rows: Rows, progress: Progress) -> Iterator[WearToLimit]:
    count = len(inputs.parameters)
    for index, parameter in enumerate(inputs.parameters):
        field = ("parameters", index)
        values = each(parameter.values, len(rows.time), *field, "values")
        initial = each(parameter.initial, rows.count, *field, "initial")
        least = each(parameter.min_rate, rows.count, *field, "min_rate")
        applies = each(parameter.applies, rows.count, *field, "applies") != 0
        checks.not_negative(float(np.fmin.reduce(least, initial=0)), *field, "min_rate")
        if parameter.name in [other.name for other in inputs.parameters[:index]]:
            raise InputError("name_taken", (*field, "name"), name=parameter.name)
        limits = limits_of(parameter, rows.count, index)
        for done, (sign, limit) in enumerate(limits.items()):
            start = (index + done / len(limits)) / count
            record = record_of(rows, sign * values, sign * limit, sign * initial, len(limits) > 1)
            share = stage(progress, start, start + 1 / (len(limits) * count))
            side = study(parameter.name, sign, record, least, inputs.gamma, share)
            yield replace(side, exempt=~applies & (record.last < 0))


def _survival(sides: Sequence[WearToLimit], elements: Ints, times: Floats, gamma: float) -> Floats:
    return np.asarray(np.prod([side.survival(elements, times, gamma) for side in sides], axis=0))
