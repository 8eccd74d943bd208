"""What the earlier inspections in a table say against a life that rests on the latest alone."""

import numpy as np

from resurs_app.register.register import Register
from resurs_engine.arrays import Floats, Ints
from resurs_engine.grouped import greatest

_NOISE = 0.02  # of a reading
_ONE_VISIT = 0.02  # of the time


@np.errstate(all="ignore")
def recent_lives(
    register: Register, wear: Floats, latest: Floats, limit: Floats, new: Floats, exponent: float
) -> Floats:
    """By element, the time to the limit if each spot goes on as since the inspection before.

    All are by reading, and rise with wear. `latest` is NaN outside the latest inspection, and wear
    grows as time to the `exponent`. It is infinite where no step stands out from gauge noise.
    """
    time, elements = register.time, register.elements
    owners = elements.owners[elements.of_reading]
    newest = greatest(np.where(np.isnan(latest), np.nan, time), owners, len(owners))[owners]
    # An element's spots may be judged apart, and one that was not read again is then history too.
    past = np.isnan(latest) | (time < newest - _ONE_VISIT * np.abs(newest))
    earlier = np.where(past & ~np.isnan(wear), time, np.nan)

    def last_in(groups: Ints) -> Floats:
        """The time of each group's latest earlier reading, and its worst wear since new then."""
        count = int(groups.max()) + 1
        when = greatest(earlier, groups, count)[groups]
        worn = greatest(np.where(earlier == when, wear - new, np.nan), groups, count)[groups]
        return np.array([when, worn])

    # A spot that is named otherwise this time is held against the worst of its element.
    own = last_in(register.places)
    unmatched = np.isnan(own[0])
    last, before = np.where(unmatched, last_in(owners), own) if unmatched.any() else own
    before += new
    then, now, end = (np.maximum(x - new, 0) ** (1 / exponent) for x in (before, latest, limit))
    clear = (latest - before > _NOISE * np.abs(before)) & (time > last) & (now > then)
    lives = np.where(clear, np.maximum(end - now, 0) * (time - last) / (now - then), np.nan)
    return np.nan_to_num(register.least(lives), nan=np.inf, posinf=np.inf)
