"""Each element's worst spot: the reading that has used most of the wear that its own row allows."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.grouped import greatest, last_best, picked


@dataclass(frozen=True)
class WorstSpots:
    """By element. `past` says that the spot is past its limit at the kindest ends of both."""

    sign: int
    value: Floats
    limit: Floats
    new: Floats
    past: Bools

    @np.errstate(all="ignore")
    def time_left(self, exponent: float) -> Floats:
        """As a multiple of the age, where wear grows as time to the `exponent`."""
        worn, allowed = (self.sign * (end - self.new) for end in (self.value, self.limit))
        left = np.where(worn > 0, (allowed / worn) ** (1 / exponent) - 1, np.inf)
        return np.maximum(left, 0)

    @np.errstate(all="ignore")
    def paired(
        self, values: Interval, limit: Interval, beside: Interval, owner: Ints
    ) -> tuple[Interval, Interval]:
        """Where limits differ by row: the worst spot's, and each reading at its share of that.

        A range of all the readings against one of all the limits would pair different spots.
        """
        strict, mild = (beside.lo, beside.hi)[:: self.sign]
        new, read, count = self.new[owner], ~np.isnan(values.lo), len(self.new)
        unfit = read & ~(self.sign * (strict - new) > 0)
        differ = read & (strict != self.limit[owner])
        odd, paired = (np.bincount(owner, own, count) > 0 for own in (unfit, differ))
        paired &= ~odd & (self.sign * (self.limit - self.new) > 0)
        scale = np.where(paired[owner] & differ, (self.limit[owner] - new) / (strict - new), np.nan)
        ends = (
            np.where(np.isnan(scale), x, new + (x - new) * scale) for x in (values.lo, values.hi)
        )
        spare = greatest(np.where(read, self.sign * (mild - strict), np.nan), owner, count)
        other = self.limit + self.sign * spare
        low, high = np.fmin(self.limit, other), np.fmax(self.limit, other)
        return Interval(*ends), Interval(
            np.where(paired, low, limit.lo), np.where(paired, high, limit.hi)
        )


@np.errstate(all="ignore")
def worst_spots(
    sign: int, values: Interval, limits: Interval, new: Floats, owner: Ints
) -> WorstSpots:
    """`values` and `limits` are by reading, and `new` by element."""
    kind, harsh = (values.lo, values.hi)[::sign]
    strict, mild = (limits.lo, limits.hi)[::sign]
    excess = sign * (kind - mild)
    allowed = sign * (strict - new[owner])
    used = np.where(allowed > 0, sign * (harsh - new[owner]) / allowed, sign * (harsh - strict))
    used = np.where(np.isnan(used), sign * harsh, used)
    past = excess >= 0
    chosen = last_best(
        owner, len(new), past, np.nan_to_num(np.where(past, excess, used), nan=-np.inf)
    )
    value, limit = np.where(past, kind, harsh), np.where(past, mild, strict)
    is_past = picked(past.astype(float), chosen) == 1
    return WorstSpots(sign, picked(value, chosen), picked(limit, chosen), new, is_past)
