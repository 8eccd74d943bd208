"""Which readings make one inspection."""

import numpy as np

from resurs_app.language.time_units import DAYS_A_YEAR
from resurs_app.register.timing.from_cells import SURVEY_DAYS
from resurs_engine.arrays import Floats, Ints
from resurs_engine.grouped import greatest, least

_LONGEST_PAUSE_DAYS = 20
_APART = 10  # times its own length, for a run of readings to stand apart from the next


def merged_times(times: Floats, elements: Ints, days: float) -> Floats:
    """Spots read minutes or days apart, in a record of years, get the time of the first of them.

    `days` is the length of the unit of time. A dense log has no runs that stand apart, and stays.
    """
    known = np.flatnonzero(~np.isnan(times))
    if not known.size:
        return times
    order = known[np.lexsort((times[known], elements[known]))]
    time, owner = times[order], elements[order]
    count = int(owner[-1]) + 1
    starts = (np.diff(time, prepend=-np.inf) * days > _LONGEST_PAUSE_DAYS) | (
        np.diff(owner, prepend=-1) > 0
    )
    run = np.cumsum(starts) - 1
    first = time[starts]
    length = greatest(time, run, len(first)) - first
    span = greatest(time, owner, count) - least(time, owner, count)
    spacing = span / np.maximum(np.bincount(owner[starts], minlength=count) - 1, 1)
    whose = owner[starts]
    short = (length * days <= SURVEY_DAYS) & (_APART * length <= spacing[whose])
    one = short & (span[whose] * days >= DAYS_A_YEAR)
    merged = times.copy()
    merged[order] = np.where(one[run], first[run], time)
    return merged


def rounds(times: Floats, days: float) -> Floats:
    """The time at which each reading's round of the survey began. A dense log has no rounds."""
    distinct = np.unique(times[~np.isnan(times)])
    starts = distinct[np.diff(distinct, prepend=-np.inf) * days > SURVEY_DAYS]
    if len(starts) < 2:
        return times
    began = starts[np.searchsorted(starts, times, side="right") - 1]
    return np.where((times - began) * days <= DAYS_A_YEAR / 2, began, times)
