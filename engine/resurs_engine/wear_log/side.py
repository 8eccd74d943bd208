"""One parameter of every element, towards one of its limits."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from resurs_engine import grouped
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.progress import Progress, stage
from resurs_engine.wear_log.code_rates import CodeRates, code_rates
from resurs_engine.wear_log.leaders import Lessons, lessons_of
from resurs_engine.wear_log.outlook import WearAhead, outlook_of, score_of
from resurs_engine.wear_log.pooling import pool_steps
from resurs_engine.wear_log.record import Record
from resurs_engine.wear_log.self_check import SelfCheck, self_check
from resurs_engine.wear_log.steps import steps_of

_LEAST_REACH, _MOST_REACH = 2, 5  # spans


@dataclass(frozen=True)
class WearToLimit:
    """`sign` is 1 for an upper limit and −1 for a lower one; levels and rates are times that.

    `codes` has each element's long-term and short-term rates and the life by them. The elements
    that are `exempt` have no such parameter.
    """

    name: str
    sign: int
    record: Record
    codes: CodeRates
    outlook: WearAhead
    lessons: Lessons
    check: SelfCheck
    exempt: Bools | bool = field(default=False, kw_only=True)

    @cached_property
    def last_time(self) -> Floats:
        return grouped.picked(self.record.time, self.record.last)

    @cached_property
    def past_limit(self) -> Bools:
        return grouped.picked(self.record.value, self.record.last) >= self.record.limit

    @cached_property
    def passed_earlier(self) -> Bools:
        record = self.record
        past = record.present & (record.value >= record.limit[record.element])
        return record.number_of(past) > self.past_limit

    @cached_property
    def has_rate(self) -> Bools:
        return ~np.isnan(self.outlook.span + self.codes.rate)

    @property
    def held_to_code(self) -> Bools:
        """Where no neighbours show that a fast step was noise, the codes' life is not exceeded."""
        record = self.record
        young = record.number_of(record.believed & record.present) < 2
        renewed = young & (record.number_of(~record.present) > 0)
        return ~record.pooled | record.doubted | self.outlook.hot | renewed

    @cached_property
    def reach(self) -> Floats:
        """How far a record is trusted: twice its length, or that of the longest in its pool."""
        span, label = self.outlook.span, self.record.label
        longest = grouped.greatest(span, label, len(label))[label]
        reach = np.clip(longest, _LEAST_REACH * span, _MOST_REACH * span)
        # A reading in doubt does not renew that trust.
        return np.maximum(reach - (self.last_time - self.outlook.start), span)

    def survival(self, elements: Ints, times: Floats, gamma: float) -> Floats:
        """The probability of being short of the limit; `times` has a column for each element."""
        outlook, score = self.outlook.of(elements), score_of(gamma)
        ahead = outlook.own_time(np.maximum(times - outlook.start, 0))
        margin = self.record.limit[elements] - outlook.level - outlook.wear(ahead)
        with np.errstate(over="ignore"):
            within = ndtr(score * margin / outlook.allowance(ahead, score))
        if np.any(self.exempt):
            within = np.where(np.asarray(self.exempt)[elements], 1.0, within)
        return np.asarray(within)

    def band(self, element: int, times: Floats, gamma: float) -> tuple[Floats, Floats]:
        """The expected value, and the one that it stays short of with probability `gamma`."""
        outlook, score = self.outlook.of(np.array([element])), score_of(gamma)
        ahead = outlook.own_time(np.maximum(times - outlook.start, 0))
        path = outlook.level + outlook.wear(ahead)
        bound = path + ndtri(gamma) / score * outlook.allowance(ahead, score)
        return self.sign * path, self.sign * bound


def study(
    name: str, sign: int, record: Record, min_rate: Floats, gamma: float, progress: Progress
) -> WearToLimit:
    before, earlier, as_it_is = record.before_latest(), None, np.ones(record.count)
    if before.follows.any():
        earlier = _foreseen(before, min_rate, gamma, as_it_is, stage(progress, 0, 0.5))[1]
    check = self_check(record, earlier, gamma)
    found = _foreseen(record, min_rate, gamma, check.widening, stage(progress, 0.5, 1))
    return WearToLimit(name, sign, record, *found, check)


def _foreseen(
    record: Record, min_rate: Floats, gamma: float, widening: Floats, progress: Progress
) -> tuple[CodeRates, WearAhead, Lessons]:
    codes, steps = code_rates(record, min_rate), steps_of(record)
    size = grouped.greatest(np.abs(record.value), record.element, record.count)
    pooled = pool_steps(steps, record.pool, size, progress)
    own = replace(outlook_of(record, steps, pooled, codes), widening=widening)
    lessons, times, score = (
        lessons_of(record, own.level, own.noise_sd, gamma),
        own.taught.T,
        score_of(gamma),
    )
    wear = own.wear(times) + ndtri(gamma) / score * own.allowance(times, score)
    taught = lessons.times(times.T, wear.T, ~(own.hot | record.doubted))
    return codes, replace(own, taught=taught), lessons
