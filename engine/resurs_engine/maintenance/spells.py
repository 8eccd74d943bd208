"""Stretches of time on one line, such as those for which a simulated subsystem is down."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from resurs_engine.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Spells:
    """All but `overlap` need them in order and apart, as `overlap` gives them."""

    starts: Floats
    ends: Floats

    def time_by(self, moments: Floats) -> Floats:
        """How much of them lies before each moment."""
        return np.asarray(np.interp(moments, *self._corners))

    def moment_of(self, times: Floats) -> Floats:
        """The inverse of `time_by`."""
        return np.asarray(np.interp(times, *self._corners[::-1]))

    def count_by(self, moments: Floats) -> Ints:
        return np.searchsorted(self.starts, moments)

    @cached_property
    def _corners(self) -> tuple[Floats, Floats]:
        totals = np.cumsum(np.append(0, self.ends - self.starts))
        moments = np.column_stack([self.starts, self.ends]).ravel()
        return np.append(-1, moments), np.repeat(totals, 2)[:-1]


def overlap(several: Sequence[Spells], least: int) -> Spells:
    """Where at least so many of them hold at once. Spells that touch become one."""
    starts = np.concatenate([own.starts for own in several])
    moments = np.concatenate([starts, *(own.ends for own in several)])
    order = np.argsort(moments, kind="stable")
    holds = np.cumsum(np.where(order < len(starts), 1, -1)) >= least
    first, last = moments[order][np.diff(holds, prepend=False)].reshape(-1, 2).T
    return Spells(first[last > first], last[last > first])
