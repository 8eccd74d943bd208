"""One parameter of every element, towards one of its limits."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from resurs_engine import grouped
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.progress import Progress
from resurs_engine.wear_log.code_rates import CodeRates, code_rates
from resurs_engine.wear_log.outlook import Outlook, outlook_of
from resurs_engine.wear_log.pooling import pool_steps
from resurs_engine.wear_log.record import Record
from resurs_engine.wear_log.steps import steps_of

_LEAST_SCORE, _MOST_SCORE = 0.25, 8


@dataclass(frozen=True)
class Side:
    """`sign` is 1 for an upper limit and −1 for a lower one; levels and rates are times that.

    `codes` has each element's long-term and short-term rates and the life by them.
    """

    name: str
    sign: int
    record: Record
    codes: CodeRates
    outlook: Outlook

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
        return ~np.isnan(self.outlook.span)

    @property
    def held_to_code(self) -> Bools:
        """Where no neighbours show that a fast step was noise, the codes' life is not exceeded."""
        record = self.record
        young = record.number_of(record.believed & record.present) < 2
        renewed = young & (record.number_of(~record.present) > 0)
        return ~record.pooled | record.doubted | self.outlook.hot | renewed

    def survival(self, elements: Ints, times: Floats, gamma: float) -> Floats:
        """The probability of being short of the limit; `times` has a column for each element."""
        outlook, score = self.outlook.of(elements), score_of(gamma)
        ahead = np.maximum(times - outlook.start, 0)
        margin = self.record.limit[elements] - outlook.level - outlook.wear(ahead)
        with np.errstate(over="ignore"):
            return np.asarray(ndtr(score * margin / outlook.allowance(ahead, score)))

    def band(self, element: int, times: Floats, gamma: float) -> tuple[Floats, Floats]:
        """The expected value, and the one that it stays short of with probability `gamma`."""
        outlook, score = self.outlook.of(np.array([element])), score_of(gamma)
        ahead = np.maximum(times - outlook.start, 0)
        path = outlook.level + outlook.wear(ahead)
        bound = path + ndtri(gamma) / score * outlook.allowance(ahead, score)
        return self.sign * path, self.sign * bound


def study(name: str, sign: int, record: Record, min_rate: Floats, progress: Progress) -> Side:
    codes, steps = code_rates(record, min_rate), steps_of(record)
    pooled = pool_steps(steps, record.pool, record.allowed, progress)
    return Side(name, sign, record, codes, outlook_of(record, steps, pooled, codes))


def score_of(gamma: float) -> float:
    """The normal score at which the allowances are worked out."""
    return float(np.clip(ndtri(gamma), _LEAST_SCORE, _MOST_SCORE))
