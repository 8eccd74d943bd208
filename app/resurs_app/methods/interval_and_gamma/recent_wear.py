"""What the earlier inspections in a table say against a life that rests on the latest alone."""

import numpy as np

from resurs_app.register.register import Register
from resurs_engine.arrays import Floats
from resurs_engine.grouped import greatest

_NOISE = 0.02  # of a reading


@np.errstate(all="ignore")
def recent_lives(
    register: Register, wear: Floats, latest: Floats, limit: Floats, new: Floats, exponent: float
) -> Floats:
    """By element, the time to the limit if each spot goes on as since the inspection before.

    All are by reading, and rise with wear. `latest` is NaN outside the latest inspection, and wear
    grows as time to the `exponent`. It is infinite where no step stands out from gauge noise.
    """
    places, time = register.places, register.time

    def of_place(values: Floats) -> Floats:
        return greatest(values, places, int(places.max()) + 1)[places]

    earlier = np.where(np.isnan(latest) & ~np.isnan(wear), time, np.nan)
    last = of_place(earlier)
    before = of_place(np.where(earlier == last, wear, np.nan))
    then, now, end = (np.maximum(own - new, 0) ** (1 / exponent) for own in (before, latest, limit))
    clear = (latest - before > _NOISE * np.abs(before)) & (time > last) & (now > then)
    lives = np.where(clear, np.maximum(end - now, 0) * (time - last) / (now - then), np.nan)
    return np.nan_to_num(register.least(lives), nan=np.inf, posinf=np.inf)
