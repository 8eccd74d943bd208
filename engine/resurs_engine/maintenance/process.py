"""One subsystem at one period as a decision process on levels of wear.

States 0 … N − 1 are working and N … 2N − 1 failed, by rising wear. Whatever lands between two
levels is shared between them so that its mean effective age is kept: rounding down instead would
stop all wear at a short period.
"""

from dataclasses import dataclass

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Floats, Ints
from resurs_engine.maintenance import inputs, wear
from resurs_engine.maintenance.inputs import CONDITIONS, Action, Subsystem
from resurs_engine.maintenance.solver import DecisionProcess

# The subsystem starts afresh about once in a million lives. That is too rare to show in the income,
# but it keeps a state of ruin that would take longer still to reach from being the "long run".
_RESTART_RATE = 1e-6
_LEAST_RESTART = 1e-10
# A chance below e^-this is none; it would only slow the arithmetic with denormal numbers.
_NEGLIGIBLE_HAZARD = 60.0


@dataclass(frozen=True, eq=False)
class WearProcess(DecisionProcess):
    """`ages` are the levels; `running` time and the chance of `failing` are by move."""

    subsystem: Subsystem
    period: float
    actions: tuple[Action, ...]
    ages: Floats
    running: Floats
    failing: Floats


def wear_process(subsystem: Subsystem, period: float, states: int) -> WearProcess:
    """The process on `states` levels of wear, each working or failed, for `solve`."""
    inputs.check_subsystem(subsystem)
    inputs.check_period(subsystem, period)
    checks.between(states, inputs.MIN_LEVELS, inputs.MAX_LEVELS, "states")
    return build(subsystem, period, levels(subsystem, states))


def levels(part: Subsystem, count: int, usual_age: float = 0.0) -> Floats:
    """The ages of the levels, from new to fully worn.

    They are dense where wear changes, where the risk of failure does, and below `usual_age`, the
    age within which the subsystem spends its time, if that is known.
    """
    half, scale = part.half_wear_time, part.weibull_scale
    ages = np.append(0, np.geomspace(1e-7 * min(half, scale), wear.oldest_age(part), 1200))
    spread = ages / (ages + half) + ages / (ages + scale)
    if part.weibull_shape < 1:
        spread += (ages / (ages + scale)) ** part.weibull_shape
    if usual_age:
        spread += 3 * ages / (ages**4 + usual_age**4) ** 0.25
    return np.asarray(np.interp(np.linspace(0, spread[-1], count), spread, ages), dtype=float)


def build(part: Subsystem, period: float, ages: Floats) -> WearProcess:
    count = len(ages)
    actions = tuple(action for when in CONDITIONS for action in part.allowed(when))
    moves = np.full((len(actions), 2 * count), -1)
    blocks: list[Floats] = []
    for index, action in enumerate(actions):
        block = _outcomes(part, action, period, ages)
        first = count * CONDITIONS.index(action.when)
        moves[index, first : first + count] = sum(map(len, blocks)) + np.arange(len(block))
        blocks.append(block)
    table = np.concatenate(blocks)
    rewards, running, failing = table[:, -3:].T.copy()
    life = min(part.half_wear_time, part.weibull_scale)
    restart = max(_RESTART_RATE * min(period / life, 1), _LEAST_RESTART)
    transitions = table[:, :-3] * (1 - restart)
    transitions[:, 0] += restart
    return WearProcess(transitions, rewards, moves, part, period, actions, ages, running, failing)


def _outcomes(part: Subsystem, action: Action, period: float, ages: Floats) -> Floats:
    """A row for each level before the action, or a single row if it renews.

    Its columns are the chance of each state at the next inspection, then the reward, the running
    time and the chance of failing.
    """
    table = _run(part, ages[:1] if action.renews else ages, period - action.downtime, ages)
    if not (action.renews or action.keeps_wear):
        table = _removal(part, action, ages) @ table
    table[:, -3] -= action.cost
    return table


def _run(part: Subsystem, starts: Floats, time: float, ages: Floats) -> Floats:
    """The rows of `_outcomes` for running from each of `starts` for `time`.

    The age gained is cut into stretches, each covered by the paces fast enough to reach its end.
    """
    paces, weights = wear.pace_quadrature(part)
    ends = paces * time
    cuts = _cuts(part, time, ends)
    fast_enough = np.searchsorted(ends, cuts[1:])
    reached = np.cumsum(weights[::-1])[::-1][fast_enough]
    time_per_age = np.cumsum((weights / paces)[::-1])[::-1][fast_enough]

    start, lengths = starts[:, None], np.diff(cuts)
    hazard = wear.hazard(part, start, cuts)
    survival = np.exp(-np.minimum(hazard, _NEGLIGIBLE_HAZARD)) * (hazard < _NEGLIGIBLE_HAZARD)
    lasting, failing_at = _within_stretch(np.diff(hazard, axis=1))
    failures = reached * -np.diff(survival, axis=1)
    running = survival[:, :-1] * lasting * (lengths * time_per_age)
    middle = start + cuts[:-1] + lengths * failing_at
    earned = part.income * (1 - part.income_loss * wear.wear_at(part, middle)) * running

    survivors = weights * survival[:, np.searchsorted(cuts, ends)]
    failing = failures.sum(axis=1)
    return np.column_stack(
        [
            _shared_out(start + ends, survivors, ages),
            _shared_out(middle, failures, ages),
            earned.sum(axis=1) - part.failure_cost * failing,
            running.sum(axis=1),
            failing,
        ]
    )


def _cuts(part: Subsystem, time: float, ends: Floats) -> Floats:
    """Gains of age: where each pace ends, and enough others that the hazard is steady between."""
    half, scale = part.half_wear_time, part.weibull_scale
    odds = np.linspace(0, 1, 25)[1:-1] / np.linspace(1, 0, 25)[1:-1]
    others = [time * np.linspace(0, 1, 9), half * odds[::2], scale * odds]
    if part.weibull_shape < 1:
        others.append(min(time, scale) * np.geomspace(1e-5, 0.25, 8))
    if part.weibull_shape > 4:
        others.append(scale * np.linspace(0, 1.2, round(3 * part.weibull_shape)))
    cuts = np.concatenate(others)
    return np.union1d(cuts[cuts < ends[-1]], ends)


def _within_stretch(hazard: Floats) -> tuple[Floats, Floats]:
    """The mean share of a stretch that is survived, and the mean place in it of a failure."""
    # Below the floor the second formula is lost to rounding, and both have reached their limits.
    hazard = np.maximum(hazard, 1e-7)
    fails = -np.expm1(-hazard)
    return fails / hazard, np.maximum(1 / hazard - (1 - fails) / fails, 0)


def _removal(part: Subsystem, action: Action, ages: Floats) -> Floats:
    """The chance of each level after the action, from each level before it."""
    least, most = action.removes
    before = ages[:, None]
    if most - least < 1e-6:
        return _shared_out(wear.age_after(part, before, least), np.ones_like(before), ages)
    # The share that would bring each level down to each other one cuts the range into pieces.
    wears = wear.wear_at(part, ages)
    needed = np.clip(1 - wears / wears[1:, None], least, most)
    chances = np.vstack([np.eye(1, len(ages) - 1), -np.diff(needed, axis=1) / (most - least)])
    middles = np.vstack([np.zeros(len(ages) - 1), (needed[:, 1:] + needed[:, :-1]) / 2])
    return _shared_out(wear.age_after(part, before, middles), chances, ages)


def _shared_out(landings: Floats, chances: Floats, ages: Floats) -> Floats:
    """Row by row, the chance of each level, given the ages at which moves land."""
    rows, count = len(landings), len(ages)
    place = np.interp(landings, ages, np.arange(count))
    below: Ints = np.minimum(place.astype(np.intp), count - 2)
    upward = (chances * (place - below)).ravel()
    cells = (below + count * np.arange(rows)[:, None]).ravel()
    shared = np.bincount(cells, chances.ravel() - upward, rows * count)
    shared += np.bincount(cells + 1, upward, rows * count)
    return np.asarray(shared, dtype=float).reshape(rows, count)
