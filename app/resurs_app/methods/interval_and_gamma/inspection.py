"""Each element's latest inspection, as both methods take it from the register."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from resurs_app.analysis.life import SEEN_AGES, Bound, Life
from resurs_app.analysis.measurements import (
    ElementNumbers,
    check_survey,
    columns_named,
    longest_intervals,
    measured,
)
from resurs_app.analysis.rating import Ratings, ratings_of
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.mapping.guess.headings import matches
from resurs_app.mapping.reading import read_readings
from resurs_app.messages import Message, Rank
from resurs_app.methods.interval_and_gamma.fields import InspectedParameter, InspectionForm, Pair
from resurs_app.methods.interval_and_gamma.recent_wear import recent_lives
from resurs_app.methods.interval_and_gamma.worst_spots import WorstSpots, worst_spots
from resurs_app.register.cells.values import Values
from resurs_app.register.columns import FromColumn, is_filled
from resurs_app.register.latest import LatestInspection
from resurs_app.register.limits_check import LastReadings, question_absurd
from resurs_app.register.request import Given, Measured, Request
from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Bools, Floats

_FASTER = 1.5  # times, for the wear since the inspection before to overrule that since new


class Inspection:
    def __init__(
        self,
        task: Task[InspectionForm],
        parameters: Sequence[InspectedParameter],
        age: Pair | None,
        k: Given | Pair,
        below: str,
        parts: Literal["always", "dates", "sample"],
    ) -> None:
        form, self._task, self._parameters = task.inputs, task, parameters
        check_survey(form, [*parameters, *form.checks])
        given = [value for parameter in parameters for value in parameter.given]
        given += [limit for own in form.checks for limit in (own.lower_limit, own.upper_limit)]
        checked = [
            replace(
                measured(place, own, own.lower_limit, own.upper_limit, None),
                field=("checks", place),
            )
            for place, own in enumerate(form.checks)
        ]
        request = Request(
            unit=task.unit,
            inspected=task.inspected,
            measured=[
                measured(position, p, *p.given)
                for position, p in enumerate(parameters)
                if p.current is None
            ]
            + checked,
            by=form.by,
            reserved=columns_named([*given, k, form.max_interval]),
            commissioned=form.commissioned,
            age=columns_named([age]),
            parts=parts,
            without_latest=task.without_latest,
            below=below,
            detection_limit=form.detection_limit,
        )
        register = self.register = read_readings(form.data, request)
        signs = {p.name: p.sign for p in parameters} | {own.name: own.sign or -1 for own in checked}
        self._latest = LatestInspection(register, signs, age, form.commissioned)
        self.elements, self.notes = register.elements, register.notes
        self.numbers = ElementNumbers(task, register)
        self.judge = task.judge(form.required_life, register.latest_day)
        self.last_readings = LastReadings()
        self.longest = longest_intervals(task, register, form.max_interval)
        self._rates: dict[str, list[float]] = {}
        self._spot_lives: dict[str, list[float]] = {}
        self._recent_lives: dict[str, list[float]] = {}
        self.age = self._latest.age
        self._ages, self._times = self.age.lo.tolist(), self._latest.times.tolist()
        self.numbers.check_age(self.age, age, form.commissioned)
        for own in checked:
            self._check(own)

    def _check(self, checked: Measured) -> None:
        """The worst latest reading against the strictest limit."""
        register, name = self.register, checked.name
        if (found := self._latest.values.get(name)) is None:
            problem = Message("missing", _("Or enter its readings in the table."), checked.field)
            raise self._task.placed(problem).error()
        text = say("There are no readings of {name}.", name=name)
        unread = np.isnan(register.greatest(found.low))
        self.elements.refuse_all(unread, Message("no_readings", text, checked.field))
        for key, sign in (("lower_limit", -1), ("upper_limit", 1)):
            if (given := getattr(checked, key)) is not None:
                limits = self.numbers.ranges((given, given), (*checked.field, key), found.unit)
                worst = register.least(found.low) if sign < 0 else register.greatest(found.high)
                limit = limits.hi if sign < 0 else limits.lo
                # Unlike a worn value, one that meets its requirement exactly has passed.
                self.last_readings.add(
                    name, checked.unit, sign, worst, limit, worst != limit, found.low
                )
                past = Message("failed", say("{name} is past its limit.", name=name))
                self.elements.refuse_all(sign * (worst - limit) > 0, past)

    def readings(self, position: int) -> Values | None:
        """A parameter's latest readings, or None where its current value is typed."""
        name, field = self._parameters[position].name, ("parameters", position, "current")
        table = self._task.inputs.data
        if self._parameters[position].current is not None:
            if table and any(is_filled(table, i) for i in matches(name, table.columns)):
                text = say("The readings of {name} are not used, as “Now” is filled in.", name=name)
                self.notes.append(Message("readings_unused", text, field, rank=Rank.UNSAFE))
            return None
        if table is None:
            problem = Message("missing", _("Or enter its readings in the table."), field)
            raise self._task.placed(problem).error()
        found = self._latest.values[name]
        text = say("There are no readings of {name}.", name=name)
        unread = np.isnan(self.register.greatest(found.low))
        self.elements.refuse_all(unread, Message("no_readings", text, field))
        return found

    def unit_of(self, position: int) -> str:
        """The unit of the parameter's limits: its own, or else that of its readings."""
        parameter = self._parameters[position]
        found = self._latest.values.get(parameter.name)
        return parameter.unit or (found.unit if found else "")

    def latest_rows(self, position: int) -> Bools | None:
        """Also those whose reading was skipped: a thin cover counts all the same."""
        register, name = self.register, self._parameters[position].name
        if name not in self._latest.values:
            return None
        read = ~np.isnan(self._latest.values[name].low)
        since = register.least(np.where(read, register.time, np.nan))[self.elements.of_reading]
        skipped = np.isnan(register.values[name].low) & ~(register.time < since)
        return read | (skipped & ~register.marks.ignored.get(name, read))

    def beside(self, position: int, given: Given, instead: Floats) -> Floats:
        """The limit in the row of each reading, or `instead` its element's."""
        instead = instead[self.elements.of_reading]
        if not isinstance(given, FromColumn) or not len(instead):
            return instead
        own = self.register.column(given, self.unit_of(position)).lo
        return np.where(np.isnan(own), instead, own)

    def hold_against(
        self, position: int, limit: Interval, beside: Interval, new: Floats, typed: Interval | None
    ) -> WorstSpots:
        """Finds each element's worst spot, and questions readings that are absurd.

        `limit` is by element, and `beside` by reading.
        """
        parameter, sign = self._parameters[position], self._parameters[position].sign
        if typed is None:
            mildest = limit.hi if sign > 0 else limit.lo
            question_absurd(self.register, parameter.name, sign, mildest, new)
            found, owner = self._latest.values[parameter.name], self.elements.of_reading
            spots = worst_spots(sign, Interval(found.low, found.high), beside, new, owner)
            whole = self.register.values[parameter.name]
            if found is not whole or self.register.has_history:
                ends = (whole.low, found.low, beside.lo if sign > 0 else beside.hi, new[owner])
                wear, latest, end, start = (sign * own for own in ends)
                recent = recent_lives(self.register, wear, latest, end, start, parameter.exponent)
                self._recent_lives[parameter.name] = recent.tolist()
        else:
            spots = worst_spots(sign, typed, limit, new, np.arange(len(new)))
        with np.errstate(all="ignore"):
            rates = parameter.exponent * sign * (spots.value - new) / self.age.lo
            lives = self.age.lo * spots.time_left(parameter.exponent)
        self._rates[parameter.name] = np.maximum(rates, 0).tolist()
        if self._task.inputs.readings == "spots":
            self._spot_lives[parameter.name] = np.where(np.isnan(lives), np.inf, lives).tolist()
        unit = parameter.unit or ""
        read = self.register.values[parameter.name].low if typed is None else None
        self.last_readings.add(
            parameter.name, unit, sign, spots.value, spots.limit, spots.past, read
        )
        return spots

    def ratings(self) -> Ratings | None:
        return ratings_of(self.register, self.last_readings, self._task.term_after(self.judge))

    def life(self, element: int, length: float, weakest: int, k: float) -> Life:
        spots = ((k * lives[element], name) for name, lives in self._spot_lives.items())
        own, name = min(spots, default=(math.inf, ""))
        bound: Bound = "worst_spot"
        for recent_name, lives in self._recent_lives.items():
            if _FASTER * k * lives[element] < min(own, length):
                bound, own, name = "code_life", k * lives[element], recent_name
        name = name if own < length else self._parameters[weakest].name
        reading = self.last_readings.of(element, name)
        rates = self._rates.get(reading.name) if reading else None
        rate = rates[element] if rates else None
        if bound == "code_life" and reading and own:
            rate = k * abs(reading.limit - reading.value) / own
        return Life(
            length,
            self._latest.axis_of(element),
            self._times[element],
            SEEN_AGES * self._ages[element] if math.isinf(length) else None,
            min(length / 2, self.longest[element] or self._ages[element]),
            reading,
            rate=rate,
            check=(bound, own),
            age=self._ages[element],
        )
