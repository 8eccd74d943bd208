"""Everything that is worked out for one parameter."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.notices import InputError
from resurs_engine.trend import classical, curves, gmdh
from resurs_engine.trend.inputs import TrendParameter
from resurs_engine.trend.outlook import Continuation, outlook
from resurs_engine.trend.rates import Rate, rate_since
from resurs_engine.trend.record import Record

_LEAST_PROBABILITY = 1e-12


@dataclass(frozen=True)
class ParameterTrend:
    """Its curves take the time after `now`, the last reading of any parameter."""

    parameter: TrendParameter
    record: Record
    now: float
    classical: classical.Classical
    long_term: Rate
    short_term: Rate

    @cached_property
    def outlooks(self) -> tuple[Continuation, ...]:
        """One for each limit."""
        return tuple(outlook(self.record, sign) for sign in self.parameter.limits)

    def survival(self, ahead: Floats, gamma: float) -> Floats:
        """The headline probability of being within the limits; exact where it equals `gamma`."""
        limits = self.parameter.limits
        risks = [side.risk(self.now + ahead, limits[side.sign], gamma) for side in self.outlooks]
        risk: Floats = np.sum(risks, axis=0)
        return np.maximum(1 - risk, 0.0)

    def classical_survival(self, ahead: Floats) -> Floats:
        """P(τ + t)/P(τ); zero where the trend is already past a limit."""
        within = self.classical.within(self.parameter, self.now + np.append(0.0, ahead))
        if within[0] < _LEAST_PROBABILITY:
            return np.zeros(len(ahead))
        return np.minimum(within[1:] / float(within[0]), 1.0)

    def lives(self, grid: Floats, gamma: float) -> curves.CurveLives:
        if self.parameter.passed(self.record.latest):
            return curves.NO_LIFE
        return curves.lives(lambda ahead: self.survival(ahead, gamma), grid, gamma)

    def threat(self, ahead: float, gamma: float) -> Continuation:
        """The outlook towards the limit whose bound is nearest to it at that time."""
        time, limits = np.array([self.now + ahead]), self.parameter.limits
        return min(
            self.outlooks,
            key=lambda side: side.sign * (limits[side.sign] - side.bound(time, gamma)[0]),
        )

    def band(self, ahead: Floats, gamma: float) -> tuple[Floats, Floats]:
        """A lower and an upper bound on the value, each holding with probability `gamma`."""
        low, high = (outlook(self.record, sign).bound(self.now + ahead, gamma) for sign in (-1, 1))
        return low, high


def study(record: Record, parameter: TrendParameter, index: int, now: float) -> ParameterTrend:
    field = ("parameters", index, "powers")
    terms, times = len(set(parameter.powers)), len(record.times)
    if terms >= times:
        raise InputError("too_many_powers", field, terms=terms, times=times)
    try:
        published = classical.fit(record, parameter)
    except gmdh.UnfittablePowers:
        raise InputError("unfittable_powers", field) from None
    return ParameterTrend(
        parameter,
        record,
        now,
        published,
        long_term=rate_since(record, 0, parameter, now),
        short_term=rate_since(record, -2, parameter, now),
    )
