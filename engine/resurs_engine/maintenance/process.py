"""One subsystem at one period as a decision process on levels of wear.

States 0 … N − 1 are working and N … 2N − 1 failed, by rising wear.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Floats
from resurs_engine.maintenance import inputs, wear
from resurs_engine.maintenance.inputs import CONDITIONS, Action, Subsystem
from resurs_engine.maintenance.running import Mending, removal, waiting_outcomes
from resurs_engine.maintenance.solver import DecisionProcess, solve

# The subsystem starts afresh about once in a million lives. That is too rare to show in the income,
# but it keeps a state of ruin that would take longer still to reach from being the "long run".
_RESTART_RATE = 1e-6
_LEAST_RESTART = 1e-10

Runs = Sequence[tuple[float, float]]
"""For a subsystem on standby, the chance and the length of each run that a period may ask of it."""
_Outcomes = Callable[[Floats, float], Floats]


@dataclass(frozen=True, eq=False)
class WearProcess(DecisionProcess):
    """`ages` are the levels; `running` time and the number of failures, `failing`, are by move."""

    subsystem: Subsystem
    period: float
    actions: tuple[Action, ...]
    ages: Floats
    running: Floats
    failing: Floats


def wear_process(subsystem: Subsystem, period: float, states: int) -> WearProcess:
    """The process on `states` levels of wear, each working or failed, for `solve`.

    >>> actions = Action("leave"), Action("renew", "failed", 8, 0, (1, 1))
    >>> process = wear_process(Subsystem("seal", 100, 150, 1, actions), period=50, states=20)
    >>> round(solve(process).gain[0].item(), 2)
    -2.24
    """
    inputs.check_subsystem(subsystem)
    inputs.check_period(subsystem, period)
    checks.between(states, inputs.MIN_LEVELS, inputs.MAX_LEVELS, "states")
    return build(subsystem, period, levels(subsystem, states))


def levels(part: Subsystem, count: int, usual_age: float = 0.0) -> Floats:
    """The ages of the levels, from new to fully worn.

    They are dense where wear changes, where the risk of failure does, and below `usual_age`, the
    age within which the subsystem spends its time, if that is known.
    """
    half, scale, shape = wear.proportions(part)
    ages = np.append(0, np.geomspace(1e-7 * min(half, scale), wear.oldest_age(part), 1200))
    spread = wear.wear_at(part, ages) + ages / (ages + scale) + 2 * ages / part.limit_age
    if shape < 1:
        spread += (ages / (ages + scale)) ** shape
    if usual_age:
        spread += 3 * ages / (ages**4 + usual_age**4) ** 0.25
    return np.asarray(np.interp(np.linspace(0, spread[-1], count), spread, ages), dtype=float)


def build(part: Subsystem, period: float, ages: Floats) -> WearProcess:
    """Where failures are mended at once, the process with the one action that does so best."""
    processes = alternatives(part, period, ages)
    return (
        processes[0] if len(processes) == 1 else max(processes, key=lambda own: solve(own).gain[0])
    )


def alternatives(
    part: Subsystem, period: float, ages: Floats, runs: Runs = ()
) -> list[WearProcess]:
    """One process, or one for each action that may mend failures at once."""
    part = part.at_period(period)
    if part.on_failure == "wait":
        return [_built(part, period, ages, partial(waiting_outcomes, part, ages=ages), runs)]
    return [
        _built(_with_fix(part, fix), period, ages, Mending(part, fix, period, ages).outcomes, runs)
        for fix in part.fixes
    ]


def _with_fix(part: Subsystem, fix: Action) -> Subsystem:
    return replace(part, actions=(*part.allowed("working"), fix))


def _on_call(run: _Outcomes, runs: Runs, period: float, starts: Floats, time: float) -> Floats:
    """While it is not called it stays at its level. Calls during its own downtime are missed."""
    table = np.sum([chance * run(starts, length * time / period) for chance, length in runs], 0)
    idle = max(1 - sum(chance for chance, _length in runs), 0)
    return np.asarray(table + idle * np.eye(*table.shape))


def _built(part: Subsystem, period: float, ages: Floats, run: _Outcomes, runs: Runs) -> WearProcess:
    running_time = sum(chance * length for chance, length in runs) if runs else period
    run = partial(_on_call, run, runs, period) if runs else run
    count = len(ages)
    actions = tuple(action for when in CONDITIONS for action in part.allowed(when))
    moves = np.full((len(actions), 2 * count), -1)
    blocks: list[Floats] = []
    for index, action in enumerate(actions):
        block = run(ages[:1] if action.renews else ages, period - action.downtime)
        if not (action.renews or action.keeps_wear):
            block = removal(part, action, ages) @ block
        block[:, -3] -= action.cost
        first = count * CONDITIONS.index(action.when)
        moves[index, first : first + count] = sum(map(len, blocks)) + np.arange(len(block))
        blocks.append(block)
    table = np.concatenate(blocks)
    rewards, running, failing = table[:, -3:].T.copy()
    life = min(part.half_wear_time, part.life)
    restart = max(_RESTART_RATE * min(running_time / life, 1), _LEAST_RESTART)
    transitions = table[:, :-3] * (1 - restart)
    transitions[:, 0] += restart
    return WearProcess(transitions, rewards, moves, part, period, actions, ages, running, failing)
