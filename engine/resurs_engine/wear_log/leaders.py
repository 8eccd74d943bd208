"""What the parts that have worn further teach: how long the next stretch of wear took them.

A leader's time over a stretch is divided by its time to get there, so that fast and slow parts can
be compared. No limit has a say in it, so a tighter one cannot lengthen a life.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from resurs_engine import grouped
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.wear_log.record import Record

_STRETCHES = np.geomspace(1 / 16, 16, 17)  # the wear ahead, over the wear so far
_MOST_LEVELS, _MOST_LEADERS = 40, 120
_SLOWEST = 50  # times a leader's own earlier pace
MOST_TRUST = 0.7
"""The leaders' weight against the element's own record, where many were followed that far."""
_HALF_TRUST = 0.5  # leaders
PACE_SPREAD = 0.25
"""The deviation of the logarithm of pace among leaders, where they are too few to show it."""
LEAST_WEAR = 3
"""In deviations of a reading: less wear than that does not show where an element stands."""

Path = tuple[Floats, Floats]
"""A part's wear and time since its first reading."""


@dataclass(frozen=True)
class Lessons:
    """A row for each element, and in the last two a column for each stretch of wear.

    `worn` is the element's wear so far, which took the time `age`. `ahead` counts its leaders, and
    `seen` those that were followed over the stretch; the rest are continued at their last rate.
    `pace` is the time that a share γ of them took at least, over that at their earlier pace.
    `furthest` is the most wear of any of the element's own parts.
    """

    worn: Floats
    age: Floats
    furthest: Floats
    ahead: Ints
    seen: Floats
    pace: Floats

    def times(self, own_times: Floats, wear: Floats, may_lengthen: Bools) -> Floats:
        """When each element reaches the `wear` that its own record puts at the `own_times`."""
        taught = ((self.ahead > 0) & (self.worn > 0))[:, None] & (wear > 0)
        stretch = np.divide(wear, self.worn[:, None], out=np.ones_like(wear), where=taught)
        learnt = self.age[:, None] * stretch * _at(self.pace, stretch)
        ratio, seen = np.where(taught, learnt / own_times, 1), _at(self.seen, stretch)
        ratio = np.where(may_lengthen[:, None], ratio, np.minimum(ratio, 1))
        times = own_times * ratio ** (MOST_TRUST * seen / (seen + _HALF_TRUST))
        # More wear cannot come sooner than less.
        return np.asarray(np.minimum.accumulate(times[:, ::-1], axis=1)[:, ::-1])


def lessons_of(record: Record, level: Floats, noise: Floats, gamma: float) -> Lessons:
    """`level` is each element's today, and `noise` the deviation of one of its readings."""
    begins = ~record.follows | record.jumps
    starts, run = np.flatnonzero(begins), np.cumsum(begins) - 1
    wear, time = (own - own[starts[run]] for own in (record.value, record.time))
    furthest, ends = grouped.greatest(wear, run, len(starts)), np.append(starts[1:], len(run))
    reached, shape = (
        grouped.picked(furthest[run], record.last_trusted),
        (record.count, len(_STRETCHES)),
    )
    found = Lessons(
        level - grouped.picked(record.value - wear, record.last_trusted),
        grouped.picked(time, record.last_trusted),
        grouped.greatest(wear, record.element, record.count),
        np.zeros(record.count, np.intp),
        np.zeros(shape),
        np.ones(shape),
    )
    all_pupils = _by_label(np.flatnonzero(reached > LEAST_WEAR * noise), record.label)
    worn_parts = _by_label(np.flatnonzero(furthest > 0), record.label[record.element[starts]])
    for label, parts in worn_parts.items():
        if len(parts) > 1 and (pupils := all_pupils.get(label)) is not None:
            spans = (slice(starts[part], ends[part]) for part in _sample(parts, furthest))
            paths = [(wear[own], time[own]) for own in spans]
            learnt = _learnt(reached[pupils], paths, gamma)
            found.ahead[pupils], found.seen[pupils], found.pace[pupils] = learnt
    return found


def _by_label(items: Ints, label: Ints) -> dict[int, Ints]:
    items = items[np.argsort(label[items], kind="stable")]
    labels, firsts = np.unique(label[items], return_index=True)
    return dict(zip(labels.tolist(), np.split(items, firsts[1:]), strict=False))


def _sample(parts: Ints, furthest: Floats) -> Ints:
    """Of many, those that went furthest and an even sample of the rest."""
    ranked, half = parts[np.argsort(-furthest[parts], kind="stable")], _MOST_LEADERS // 2
    rest = np.linspace(half, len(ranked) - 1, half).astype(np.intp)
    return ranked if len(ranked) <= _MOST_LEADERS else np.append(ranked[:half], ranked[rest])


def _learnt(reached: Floats, paths: Sequence[Path], gamma: float) -> tuple[Ints, Floats, Floats]:
    """`ahead`, `seen` and `pace` for elements that have `reached` so much wear."""
    levels = np.unique(reached)
    if len(levels) > _MOST_LEVELS:
        levels = np.quantile(reached, np.linspace(0, 1, _MOST_LEVELS + 1)[1:], method="higher")
    marks = levels[:, None] * np.append(1, 1 + _STRETCHES)
    furthest = np.array([wear.max() for wear, _time in paths])[:, None, None] * (1 - 1e-9)
    passed = np.array([_passage(path, marks) for path in paths])
    leads = furthest > marks[:, :1]
    paces = np.minimum((passed[..., 1:] / passed[..., :1] - 1) / _STRETCHES, _SLOWEST)
    ranked, count = np.sort(np.where(leads, paces, _SLOWEST), axis=0), leads.sum(axis=0)[:, 0]
    place = np.clip((1 - gamma) * (count + 1) - 1, 0, np.maximum(count - 1, 0))
    low, high = (
        ranked[f(place).astype(np.intp), np.arange(len(levels))] for f in (np.floor, np.ceil)
    )
    pace, seen = low + (place % 1)[:, None] * (high - low), (furthest > marks[:, 1:]).sum(axis=0)
    # The fastest of n leaders is outrun by one part in n + 1, which may be too often.
    short = ndtri(gamma) - ndtri(np.maximum(count, 1) / (np.maximum(count, 1) + 1))
    pace *= np.exp(-PACE_SPREAD * np.maximum(short, 0))[:, None]
    row = np.searchsorted(levels * (1 + 1e-9), reached)
    return count[row], seen[row], pace[row]


def _passage(path: Path, marks: Floats) -> Floats:
    """When a part first reached each mark; past its readings, at its last rate."""
    most = np.maximum.accumulate(path[0])
    higher = np.append(True, np.diff(most) > 1e-9 * most[-1])
    wear, time = path[0][higher], path[1][higher]
    pace = (time[-1] - time[-2]) / (wear[-1] - wear[-2])
    return np.asarray(np.interp(marks, wear, time) + pace * np.maximum(marks - wear[-1], 0))


def _at(table: Floats, stretch: Floats) -> Floats:
    """Each row of the table, between its columns."""
    place = np.interp(np.log(stretch), np.log(_STRETCHES), np.arange(len(_STRETCHES)))
    below = np.minimum(place.astype(np.intp), len(_STRETCHES) - 2)
    low, high = (np.take_along_axis(table, below + up, axis=1) for up in (0, 1))
    return np.asarray(low + (place - below) * (high - low))
