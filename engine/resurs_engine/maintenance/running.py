"""What becomes of a subsystem between two inspections, on levels of wear.

Whatever lands between two levels is shared between them so that its mean effective age is kept:
rounding down instead would stop all wear at a short period.

A table of outcomes has a row for each start. Its columns are the chance of each level working and
then failed, the reward, the running time and the number of failures.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats, Ints
from resurs_engine.maintenance import wear
from resurs_engine.maintenance.inputs import Action, Subsystem

# A chance below e^-this is none; it would only slow the arithmetic with denormal numbers.
_NEGLIGIBLE_HAZARD = 60.0
# Keeps the number of failures finite for a unit so old that it fails the moment it is mended.
_NEARLY_ONE = 1 - 1e-7
_SLOW_STEPS = 8, 32


@dataclass(frozen=True, eq=False)
class FirstFailure:
    """A run from each start up to its first failure, if that comes within the time.

    The age gained is cut into stretches. A unit whose pace `reaches` the end of one fails in it
    with the chance `drops`, at the age gained `places`. Apart from those, `at_limit` is the
    chance of each pace together with a failure by wear, after the gain `room`.
    """

    starts: Floats
    paces: Floats
    reaches: Floats
    drops: Floats
    places: Floats
    at_limit: Floats
    room: Floats
    survivors: Floats
    earned: Floats
    running: Floats

    @property
    def failing(self) -> Floats:
        return np.asarray(self.drops @ self.reaches.sum(axis=1) + self.at_limit.sum(axis=1))

    def totals(self) -> Floats:
        """A row for each start: the survivors by level, the income, the time and the failures."""
        return np.column_stack([self.survivors, self.earned, self.running, self.failing])

    def failed_at(self, by_stretch: Floats, by_limit: Floats, ages: Floats) -> Floats:
        """The chance of failing at each level, with each stretch and the limit so weighted."""
        levels = shared_out(self.starts[:, None] + self.places, self.drops * by_stretch, ages)
        levels[:, -1] += by_limit
        return levels


def waiting_outcomes(part: Subsystem, starts: Floats, time: float, ages: Floats) -> Floats:
    """A failed unit stands until the end of the time."""
    run = _first_failure(part, starts, time, ages, *wear.pace_quadrature(part))
    failed = run.failed_at(run.reaches.sum(axis=1), run.at_limit.sum(axis=1), ages)
    reward = run.earned - part.failure_cost * run.failing
    return np.column_stack([run.survivors, failed, reward, run.running, run.failing])


class Mending:
    """Outcomes when each failure gets `fix` at once, and the unit runs on at the same pace.

    What follows a failure then depends only on the age still to be gained. It is worked out for a
    few such gains, the least first, as each needs those below it.
    """

    def __init__(self, part: Subsystem, fix: Action, period: float, ages: Floats) -> None:
        self._part, self._fix, self._ages = part, fix, ages
        self._paces, self._weights = wear.pace_quadrature(part)
        # Tied to the levels, so that doubling those tests these steps too.
        steps, fastest = int(np.clip(len(ages) // 10, *_SLOW_STEPS)), float(self._paces[-1])
        slow = np.linspace(0, min(fastest, 1.5), steps + 1)
        self._gains = period * np.union1d(slow, np.geomspace(slow[-1], fastest, steps // 2 + 1))
        self._removal = None if fix.renews or fix.keeps_wear else removal(part, fix, ages)
        self._after: list[Floats] = []
        for gain in self._gains.tolist():
            self._after.append(self._after_fix(gain))

    def outcomes(self, starts: Floats, time: float) -> Floats:
        run = _first_failure(self._part, starts, time, self._ages, self._paces, self._weights)
        left = run.paces * (time - self._fix.downtime)
        table = run.totals()
        # Income and running time go by the clock, so a faster pace has less of them for its age.
        for columns, scale in ((np.r_[: len(self._ages), -1], 1.0), (np.r_[-3, -2], 1 / run.paces)):
            for chances, after in zip(self._onward(run, left, scale), self._after, strict=True):
                table[:, columns] += chances @ after[:, columns]
        survivors, (earned, running, failing) = table[:, :-3], table[:, -3:].T
        survivors /= np.maximum(survivors.sum(axis=1, keepdims=True), 1e-300)
        reward = earned - (self._part.failure_cost + self._fix.cost) * failing
        return np.column_stack([survivors, 0 * survivors, reward, running, failing])

    def _after_fix(self, gain: float) -> Floats:
        """From the level at which it failed: the levels, income, time and further failures."""
        starts = self._ages[:1] if self._fix.renews else self._ages
        # The least gain stands for none, at which even a unit at its limit has not failed again.
        run = _first_failure(
            self._part, starts, gain or 1e-9 * self._gains[1], self._ages, np.ones(1), np.ones(1)
        )
        table = run.totals()
        # Units that fail again are the faster ones, which lose more age to the downtime.
        left = np.array([gain - self._fix.downtime * (1 + self._part.pace_cv**2)])
        if not gain:
            table = np.eye(len(starts), table.shape[1])
        onward = self._onward(run, left, 1.0)
        for after in self._after:
            table += next(onward) @ after
        again = next(onward) * bool(gain)
        if self._removal is not None:
            table, again = self._removal @ table, self._removal @ again
        return np.asarray(np.linalg.solve(np.eye(len(again)) - _NEARLY_ONE * again, table), float)

    def _onward(self, run: FirstFailure, left: Floats, scale: Floats | float) -> Iterator[Floats]:
        """For each of the gains, the chance of failing at each level with it still to come."""
        places = run.places
        if len(run.paces) > 1:  # the starts differ little in where within a stretch they fail
            places = np.average(places, axis=0, weights=run.drops.clip(0) + 1e-200)
        by_stretch = self._by_gain(left - places[..., None], run.reaches * scale)
        by_limit = self._by_gain(left - run.room[:, None], run.at_limit * scale)
        for stretches, limit in zip(by_stretch, by_limit, strict=True):
            if self._fix.renews:
                yield np.asarray((run.drops * stretches).sum(axis=1) + limit)[:, None]
            else:
                yield run.failed_at(stretches, limit, self._ages)

    def _by_gain(self, left: Floats, chances: Floats) -> Floats:
        """The chances summed over the paces, on a new first axis of the gains."""
        rows = (-1, left.shape[-1])
        chances = np.broadcast_to(chances, left.shape)
        shared = shared_out(left.reshape(rows), chances.reshape(rows), self._gains)
        return shared.T.reshape(-1, *left.shape[:-1])


def removal(part: Subsystem, action: Action, ages: Floats) -> Floats:
    """The chance of each level after the action, from each level before it."""
    least, most = action.removes
    before = ages[:, None]
    if most - least < 1e-6:
        return shared_out(wear.age_after(part, before, least), np.ones_like(before), ages)
    # The share that would bring each level down to each other one cuts the range into pieces.
    wears = wear.wear_at(part, ages)
    needed = np.clip(1 - wears / wears[1:, None], least, most)
    chances = np.vstack([np.eye(1, len(ages) - 1), -np.diff(needed, axis=1) / (most - least)])
    middles = np.vstack([np.zeros(len(ages) - 1), (needed[:, 1:] + needed[:, :-1]) / 2])
    return shared_out(wear.age_after(part, before, middles), chances, ages)


def failed_by(part: Subsystem, starts: Floats, times: Floats) -> Floats:
    """From each start, the chance of a failure within each of the running `times`."""
    paces, weights = wear.pace_quadrature(part)
    longest, start = float(times.max()), starts[:, None]
    room = np.maximum(part.limit_age - start, 0)
    cuts = np.union1d(_cuts(part, longest, paces * longest), times)
    hazard = np.minimum(wear.hazard(part, start, np.minimum(cuts, room)), _NEGLIGIBLE_HAZARD)
    gained = shared_out(times[:, None] * paces, np.tile(weights, (len(times), 1)), cuts)
    failed: Floats = -np.expm1(-hazard) @ gained.T
    if part.law == "power":
        faster = np.cumsum(weights[::-1])[::-1] - weights / 2
        past = np.interp(room / np.maximum(times, 1e-100), paces, faster, left=1, right=0)
        failed += np.exp(-hazard[:, -1:]) * past * (times > 0)
    return failed


def _first_failure(
    part: Subsystem, starts: Floats, time: float, ages: Floats, paces: Floats, weights: Floats
) -> FirstFailure:
    ends, start = paces * time, starts[:, None]
    cuts = _cuts(part, time, ends)
    reaches = weights * (ends >= cuts[1:, None])
    room = np.maximum(part.limit_age - start, 0)
    gains = np.minimum(cuts, room)

    hazard, lengths = wear.hazard(part, start, gains), np.diff(gains, axis=1)
    survival = np.exp(-np.minimum(hazard, _NEGLIGIBLE_HAZARD)) * (hazard < _NEGLIGIBLE_HAZARD)
    lasting, failing_at = _within_stretch(np.diff(hazard, axis=1))
    running = survival[:, :-1] * lasting * lengths * (reaches @ (1 / paces))
    places = gains[:, :-1] + lengths * failing_at
    earned = part.income * (1 - part.income_loss * wear.wear_at(part, start + places)) * running

    through = weights * survival[:, np.searchsorted(cuts, ends)]
    at_limit = through * _share_past(ends, room)
    return FirstFailure(
        starts=starts,
        paces=paces,
        reaches=reaches,
        drops=-np.diff(survival, axis=1),
        places=places,
        at_limit=at_limit,
        room=room[:, 0],
        survivors=shared_out(start + ends, through - at_limit, ages),
        earned=earned.sum(axis=1),
        running=running.sum(axis=1),
    )


def _share_past(ends: Floats, room: Floats) -> Floats:
    """Each pace stands for those around it, so the chance of reaching the limit has no steps."""
    if len(ends) == 1:
        return (ends >= room).astype(float)
    widths = np.gradient(ends)
    return np.asarray(np.clip(0.5 + (ends - room) / np.maximum(widths, 1e-300), 0, 1))


def _cuts(part: Subsystem, time: float, ends: Floats) -> Floats:
    """Gains of age: where each pace ends, and enough others that the hazard is steady between."""
    half, scale, shape = wear.proportions(part)
    odds = np.linspace(0, 1, 25)[1:-1] / np.linspace(1, 0, 25)[1:-1]
    others = [time * np.linspace(0, 1, 9), half * odds[::2], scale * odds]
    if shape < 1:
        others.append(min(time, scale) * np.geomspace(1e-5, 0.25, 8))
    if shape > 4:
        others.append(scale * np.linspace(0, 1.2, round(3 * shape)))
    cuts = np.concatenate(others)
    return np.union1d(cuts[cuts < ends[-1]], ends)


def _within_stretch(hazard: Floats) -> tuple[Floats, Floats]:
    """The mean share of a stretch that is survived, and the mean place in it of a failure."""
    # Below the floor the second formula is lost to rounding, and both have reached their limits.
    hazard = np.maximum(hazard, 1e-7)
    fails = -np.expm1(-hazard)
    return fails / hazard, np.maximum(1 / hazard - (1 - fails) / fails, 0)


def shared_out(landings: Floats, chances: Floats, ages: Floats) -> Floats:
    """Row by row, the chance of each level, given the ages at which moves land."""
    rows, count = len(landings), len(ages)
    place = np.interp(landings, ages, np.arange(count))
    below: Ints = np.minimum(place.astype(np.intp), count - 2)
    upward = (chances * (place - below)).ravel()
    cells = (below + count * np.arange(rows)[:, None]).ravel()
    shared = np.bincount(cells, chances.ravel() - upward, rows * count)
    shared += np.bincount(cells + 1, upward, rows * count)
    return np.asarray(shared, dtype=float).reshape(rows, count)
