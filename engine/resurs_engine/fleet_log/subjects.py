"""The units to forecast: each one's life, what governs it, and what casts doubt on it."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.fleet_log.inputs import Parameter
from resurs_engine.fleet_log.likeness import likeness, out_of_range, outlived
from resurs_engine.fleet_log.outlook import Outlook
from resurs_engine.fleet_log.record import Record
from resurs_engine.fleet_log.result import Neighbour, UnitLife
from resurs_engine.fleet_log.traits import WINDOWS
from resurs_engine.grouped import greatest
from resurs_engine.notices import Notice, notice
from resurs_engine.progress import Progress

_STEPS_OF_NOISE = 4 * math.sqrt(2)  # four standard deviations of a difference
_LEAST_STEP = 0.05  # of the fleet's standard deviation
_RECENT_ROWS = 3
_LEAST_SEEN = 0.25  # of the longest record
_SOON = 0.1  # of the age


class Subjects:
    """Arrays have a row for each of the `units` of `own`; `in_fleet` are their numbers, or -1."""

    def __init__(
        self,
        outlook: Outlook,
        parameters: Sequence[Parameter],
        own: Record,
        units: Ints,
        in_fleet: Ints,
        progress: Progress,
    ) -> None:
        self._outlook, self._parameters, self._own, self._units = outlook, parameters, own, units
        fleet, gauge, model = outlook.fleet, outlook.gauge, outlook.model
        self._horizon = float((fleet.end - fleet.time[fleet.first]).max())
        self._traits = traits = gauge.traits(own, own.last[units])
        self._shares = outlook.wear.shares(traits.level[0])
        self._outside = out_of_range(fleet, gauge, traits, in_fleet)
        self._old = outlived(fleet, gauge, traits, in_fleet) & (model is not None)
        self._alike = model and likeness(
            model.designs[-1], outlook.cuts, traits, in_fleet, progress
        )
        self._far = self._alike.far if self._alike else np.zeros(len(units), bool)
        self._in_fleet, self._strange = in_fleet, self._far | self._old | self._outside.any(axis=1)
        found = outlook.quantiles(traits, in_fleet, self._strange)
        self._lives, self._paced_by = found.lives * gauge.life, found.paced_by

        # Time served since a reading is time used, though no wear was seen in it.
        read = np.isfinite(own.values[:, outlook.telling]).sum(axis=1) > 0
        rows = self._last_rows(read)
        unread = np.flatnonzero((rows >= 0) & (rows < own.last[units]))
        self._count_from(unread, rows[unread])
        self._steps: dict[int, list[Notice]] = {}
        for parameter in np.flatnonzero(outlook.telling & outlook.wear.wears).tolist():
            self._hold_steps_back(parameter)

    def life(self, place: int) -> UnitLife:
        outlook, unit = self._outlook, int(self._units[place])
        history = self._own.history(unit)
        age, past = float(history.time[-1]), self._past_limit(place, history.values)
        over = past is not None or bool(self._own.failed[unit])
        lives = np.zeros(len(outlook.levels)) if over else self._lives[place]
        bound, median = lives[[outlook.bound, outlook.median]].tolist()
        names = {goal.parameter: self._parameters[goal.parameter].name for goal in outlook.goals}
        read = [own for own in names if not math.isnan(self._traits.reading[place, own])]
        governing = past if past is not None else self._governing(place, read)
        warnings = [] if over else list(self._doubts(place, history.end))
        seen = self._horizon
        if outlook.model is None:  # nothing speaks for ages that the fleet has not reached
            seen = min(max(float(outlook.fleet.end.max()) - age, _LEAST_SEEN * seen), seen)
        warnings += [notice("beyond_longest", length=self._horizon)] * (bound > seen)
        times, probability = self._curve(lives)
        return UnitLife(
            warnings=tuple(warnings),
            history=history,
            age=age,
            gamma_life=min(bound, seen),
            beyond_horizon=bound > seen,
            median_life=median if median <= self._horizon else math.inf,
            governing=None if governing is None else self._parameters[governing].name,
            shares={names[own]: float(self._shares[place, own]) for own in read},
            neighbours=tuple(self._neighbours(place)),
            times=age + times,
            probability=probability,
        )

    def _curve(self, lives: Floats) -> tuple[Floats, Floats]:
        """From now to the last quantile, or to the horizon."""
        if not lives.any():
            return np.zeros(1), np.zeros(1)
        times, chance = np.append(0, lives), np.append(1, 1 - self._outlook.levels)
        if times[-1] <= self._horizon:
            return times, chance
        within = times < self._horizon
        last = np.interp(self._horizon, np.minimum(times, 1e300), chance)
        return np.append(times[within], self._horizon), np.append(chance[within], last)

    def _past_limit(self, place: int, values: Floats) -> int | None:
        """The parameter whose last reading is furthest past a limit."""
        excesses = {}
        for own, parameter in enumerate(self._parameters):
            if parameter.limits and not math.isnan(self._traits.reading[place, own]):
                margin = parameter.margin(values[~np.isnan(values[:, own]), own][-1:])[0]
                excesses[own] = -margin / self._outlook.gauge.size[own]
        worst = max(excesses, key=excesses.__getitem__, default=None)
        return worst if worst is not None and excesses[worst] >= 0 else None

    def _governing(self, place: int, candidates: list[int]) -> int | None:
        outlook = self._outlook
        if self._paced_by[place] >= 0:
            return int(self._paced_by[place])
        if telling := [own for own in candidates if outlook.telling[own]]:
            return max(telling, key=lambda own: self._shares[place, own])
        if outlook.tells is not None and outlook.tells.any():
            return int(outlook.tells.argmax())
        return None

    def _doubts(self, place: int, end: float | None) -> Iterator[Notice]:
        outlook, stale = self._outlook, self._traits.stale[place]
        for own, parameter in enumerate(self._parameters):
            if self._outside[place, own]:
                yield notice("outside_range", ("data",), name=parameter.name)
            if (outlook.telling[own] or parameter.limits) and not stale[own] <= WINDOWS[1]:
                yield notice("not_read_lately", ("data",), name=parameter.name)
        if outlook.tells is not None and outlook.tells[chief := int(outlook.tells.argmax())]:
            lasting = self._lives[place, outlook.bound] / outlook.gauge.life
            worn = self._traits.level[0, place, chief] / outlook.wear.failure[chief]
            if worn >= 1 and lasting > _SOON * self._traits.age[place]:
                yield notice("at_failure_level", ("data",), name=self._parameters[chief].name)
        if self._old[place]:
            yield notice("outlived_fleet", ("data",))
        elif self._far[place] and not self._outside[place].any():
            yield notice("unlike_fleet", ("data",))
        if end is not None:
            yield notice("was_past_limit", ("data",), time=end)
        yield from self._steps.get(place, ())

    def _neighbours(self, place: int) -> Iterator[Neighbour]:
        fleet, cuts = self._outlook.fleet, self._outlook.cuts
        for cut in self._alike.cuts[place] if self._alike else ():
            if cut >= 0:
                unit, age = cuts.owner[cut], float(fleet.time[cuts.rows[cut]])
                life = float(fleet.end[unit]) - age
                yield Neighbour(fleet.names[unit], age, life, bool(fleet.ended[unit]))

    def _hold_steps_back(self, parameter: int) -> None:
        """A last reading that is better than the worst, beyond noise, lengthens no life.

        A peak that the unit has long outlived is only named.
        """
        gauge, own, sign = self._outlook.gauge, self._own, self._outlook.wear.sign[parameter]
        wear = sign * gauge.standard(own.values[:, parameter], parameter)
        worst = greatest(wear, own.owner, len(own.names))
        rows, last = self._last_rows(wear == worst[own.owner]), own.last[self._units]
        back = worst[self._units] - sign * self._traits.reading[:, parameter]
        noise = max(_STEPS_OF_NOISE * gauge.noise[parameter], _LEAST_STEP)
        # One that drifts the other way from a sound value has had no wear to undo.
        places = np.flatnonzero(np.minimum(back, worst[self._units]) > noise)
        lately = own.time[last] - own.time[rows] <= WINDOWS[1] * gauge.life
        held = lately | (last - rows <= _RECENT_ROWS)
        self._count_from(places[held[places]], rows[places[held[places]]])
        for place in places.tolist():
            values = {
                "name": self._parameters[parameter].name,
                "time": float(own.time[rows[place]]),
            }
            step = notice("stepped_back", ("data",), held=bool(held[place]), **values)
            self._steps.setdefault(place, []).append(step)

    def _count_from(self, places: Ints, rows: Ints) -> None:
        """These lives end no later than they were forecast to at these earlier rows."""
        if not len(places):
            return
        gauge, own = self._outlook.gauge, self._own
        traits = gauge.traits(own, rows)
        then = self._outlook.quantiles(traits, self._in_fleet[places], self._strange[places]).lives
        since = own.time[own.last[self._units[places]]] - own.time[rows]
        left = np.maximum(then * gauge.life - since[:, None], 0)
        self._lives[places] = np.minimum(self._lives[places], left)

    def _last_rows(self, among: Bools) -> Ints:
        """Each unit's last of these rows, or -1."""
        rows = np.maximum.reduceat(np.where(among, np.arange(len(among)), -1), self._own.first)
        found: Ints = rows[self._units]
        return found
