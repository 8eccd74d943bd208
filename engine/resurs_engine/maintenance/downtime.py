"""The outages that each move of a subsystem's decision process brings, phase by phase."""

from dataclasses import dataclass, replace

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.maintenance.inputs import Action
from resurs_engine.maintenance.outages import INSTANTS, Call, Outages, Phases
from resurs_engine.maintenance.process import WearProcess
from resurs_engine.maintenance.running import failed_by, removal, shared_out

_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Downtime:
    """The fields of `Outages` with a row for each move of the `process`."""

    process: WearProcess
    phases: Phases
    down: Floats
    unready: Floats
    starts: Floats

    def priced(self, price: Floats) -> WearProcess:
        """The process when each unit of time that it is down costs `price`, by phase."""
        charges = self.down @ (price * self.phases.widths)
        return replace(self.process, rewards=self.process.rewards - charges)

    def outages(self, move_shares: Floats) -> Outages:
        down, unready = (np.minimum(move_shares @ own, 1) for own in (self.down, self.unready))
        return Outages(down, unready, move_shares @ self.starts)


def downtime(process: WearProcess, phases: Phases, call: Call | None) -> Downtime:
    """With a `call`, the subsystem is on standby."""
    part, blocks = process.subsystem, []
    mending = part.fixes[0].downtime if part.on_failure == "at_once" else np.inf
    for action, moves in zip(process.actions, process.moves, strict=True):
        rows = np.unique(moves[moves >= 0])
        work = np.tile(_under_work(action, phases), (len(rows), 1))
        if not mending:
            failed = starts = np.zeros_like(work)
        elif call:
            rate = process.failing[rows] / np.maximum(process.running[rows], 1e-100)
            failed, starts = _on_call(rate[:, None], mending, call)
            failed, starts = failed * (1 - work), starts * (1 - work)
        else:
            failed, starts = _running(process, action, process.failing[rows], mending, phases)
        down = np.minimum(work + failed, 1)
        blocks.append((down, work if call else down, starts))
    return Downtime(process, phases, *map(np.concatenate, zip(*blocks, strict=True)))


def _under_work(action: Action, phases: Phases) -> Floats:
    stops = action.downtime > 0
    cells = np.clip((action.downtime - phases.edges[:-1]) / phases.widths[INSTANTS:], 0, 1)
    return np.append([stops and action.when == "failed", stops], cells)


def _running(
    process: WearProcess, action: Action, failing: Floats, mending: float, phases: Phases
) -> tuple[Floats, Floats]:
    """By phase: the chance of being down after a failure, and the number of failures."""
    part, ages, edges = process.subsystem, process.ages, phases.edges
    middles = phases.middles[INSTANTS:]
    times = np.maximum(np.append(middles, edges) - action.downtime, 0)
    failed = failed_by(part, ages[:1] if action.renews else ages, times)
    if not (action.renews or action.keeps_wear):
        failed = removal(part, action, ages) @ failed
    at_middles, failures = np.split(failed, [len(middles)], axis=1)
    instants = np.zeros((len(failures), INSTANTS))
    if np.isinf(mending):  # Simpson's rule
        down = (failures[:, :-1] + 4 * at_middles + failures[:, 1:]) / 6
        return np.hstack([instants, down]), np.hstack([instants, np.diff(failures)])
    # Further failures come at a steady rate after the first.
    since = np.cumsum(at_middles * phases.widths[INSTANTS:], axis=1)
    further = np.maximum(failing - failures[:, -1], 0)[:, None]
    failures[:, 1:] += further * (since / np.maximum(since[:, -1:], _TINY))
    # A late repair runs on into the next period, which in the long run is like this one's start.
    bounds = phases.middles[:, None] - [0, mending, -np.inf, mending - phases.period]
    window = shared_out(bounds, np.tile([1.0, -1, 1, -1], (len(bounds), 1)), edges)
    return np.maximum(failures @ window.T, 0), np.hstack([instants, np.diff(failures)])


def _on_call(rate: Floats, mending: float, call: Call) -> tuple[Floats, Floats]:
    """The same by phase, for one that fails at a steady `rate` during a call of even chances."""
    longest = np.maximum(2 * call.ages, _TINY)
    exposed = np.minimum(longest, mending)
    sound = np.exp(-np.minimum(rate * exposed * (1 - exposed / longest / 2), 60))
    return 1 - sound, np.minimum(sound * rate * call.phases.widths, 1)
