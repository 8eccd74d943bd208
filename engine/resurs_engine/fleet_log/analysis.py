"""The lives of a fleet's units from start to finish."""

from statistics import median_low

import numpy as np

from resurs_engine.arrays import Ints
from resurs_engine.fleet_log.inputs import FleetLogInputs, checked
from resurs_engine.fleet_log.outlook import Outlook
from resurs_engine.fleet_log.record import Record, record_of
from resurs_engine.fleet_log.result import FleetLives, Influence
from resurs_engine.fleet_log.subjects import Subjects
from resurs_engine.fleet_log.wear import MIN_ENDS
from resurs_engine.forecast.cautions import SMALL_FLEET, TELLING_READINGS, about_self_check
from resurs_engine.forecast.paths import just_after, spread_out
from resurs_engine.forecast.self_check import MAX_UNITS, SelfCheck, Trial
from resurs_engine.notices import InputError, Notice, notice
from resurs_engine.progress import Progress, silent, stage

MIN_UNITS = 2


def fleet_lives(inputs: FleetLogInputs, *, progress: Progress = silent) -> FleetLives:
    """The γ-percent life of each unit in service, and how much each parameter tells.

    >>> from resurs_engine.fleet_log import FleetLog, Parameter
    >>> unit, step = np.divmod(np.arange(215), 10)
    >>> age = step * (1 + unit % 7 / 10)
    >>> fleet = FleetLog(unit.astype(str), age, {"play": step / 9}, failed=step == 9)
    >>> round(fleet_lives(FleetLogInputs(fleet, [Parameter("play")])).units["21"].median_life)
    5
    """
    inputs = checked(inputs)
    progress(0.0)
    fleet = record_of(inputs.fleet, inputs.parameters, "fleet")
    _check_fleet(fleet, inputs)
    if inputs.data is None:
        own, units = fleet, np.flatnonzero(~fleet.failed & ~fleet.withdrawn)
        if not len(units):
            raise InputError("none_in_service", ("data",))
        in_fleet = units
    else:
        own = record_of(inputs.data, inputs.parameters, "data")
        units, in_fleet = np.arange(len(own.names)), _in_fleet(own, fleet)
    outlook = Outlook(fleet, inputs.parameters, inputs.gamma, stage(progress, 0, 0.7))
    lives = Subjects(outlook, inputs.parameters, own, units, in_fleet, stage(progress, 0.7, 0.9))
    found = {own.names[unit]: lives.life(place) for place, unit in enumerate(units.tolist())}
    progress(0.95)
    age = check = None
    if inputs.self_check and outlook.model:
        age = median_low(life.age for life in found.values())
        check = _self_check(outlook, age)
    repeats = fleet.repeats + (own.repeats if own is not fleet else 0)
    warnings = [*_about_fleet(outlook, inputs.gamma), *about_self_check(check, inputs.gamma)]
    warnings += [notice("repeated_rows", count=repeats)] * bool(repeats)
    progress(1.0)
    return FleetLives(
        inputs=inputs,
        warnings=tuple(warnings),
        units=found,
        fleet={name: fleet.history(unit) for unit, name in enumerate(fleet.names)},
        ended=int(fleet.ended.sum()),
        influences={p.name: _influence(outlook, n) for n, p in enumerate(inputs.parameters)},
        models=outlook.model.weights if outlook.model else {},
        self_check=check,
        check_age=age,
    )


def _check_fleet(fleet: Record, inputs: FleetLogInputs) -> None:
    if not (fleet.failed.any() or any(parameter.limits for parameter in inputs.parameters)):
        raise InputError("no_end", ("parameters",))
    count = int((fleet.end > fleet.time[fleet.first]).sum())
    if count < MIN_UNITS:
        raise InputError("too_few_lives", ("fleet",), count=count, least=MIN_UNITS)


def _in_fleet(own: Record, fleet: Record) -> Ints:
    """The fleet unit that begins with each unit's very readings, or -1: none may judge itself."""

    def start(record: Record, unit: int) -> bytes:
        rows = record.rows(unit)
        return np.column_stack([record.time[rows], record.values[rows]])[
            :TELLING_READINGS
        ].tobytes()

    known = {start(fleet, unit): unit for unit in fleet.order.tolist()}
    return np.array([known.get(start(own, unit), -1) for unit in range(len(own.names))], np.intp)


def _self_check(outlook: Outlook, age: float) -> SelfCheck:
    fleet, gauge = outlook.fleet, outlook.gauge
    seen = np.bincount(fleet.owner, fleet.time <= just_after(age)).astype(np.intp)
    serving = fleet.order[((seen > 0) & (fleet.end > just_after(age)))[fleet.order]]
    units = np.sort(serving[spread_out(len(serving), MAX_UNITS)])
    if not len(units):
        return SelfCheck((), sampled=False)
    rows = fleet.first[units] + seen[units] - 1
    bounds = outlook.trial_bounds(gauge.traits(fleet, rows), units) * gauge.life
    trials = (
        Trial(fleet.names[unit], now, bound, float(fleet.end[unit]) - now, bool(fleet.ended[unit]))
        for unit, now, bound in zip(units, fleet.time[rows].tolist(), bounds.tolist(), strict=True)
    )
    return SelfCheck(tuple(trials), sampled=len(units) < len(serving))


def _influence(outlook: Outlook, parameter: int) -> Influence:
    new, size = float(outlook.gauge.new[parameter]), float(outlook.gauge.size[parameter])
    levels = (g.level for g in outlook.goals if g.parameter == parameter and not g.is_limit)
    tells = None if outlook.tells is None else float(outlook.tells[parameter])
    return Influence(tells, new, next((float(new + level * size) for level in levels), None))


def _about_fleet(outlook: Outlook, gamma: float) -> list[Notice]:
    ends = int(outlook.fleet.ended.sum())
    if outlook.model is None:
        return [notice("few_ends", ("fleet",), count=ends, least=MIN_ENDS)]
    found = [] if outlook.telling.any() else [notice("nothing_tells", ("parameters",))]
    if ends < SMALL_FLEET:
        found.append(notice("small_evidence", ("fleet",), count=ends))
    elif (ends + 1) * (1 - gamma) < 1:
        found.append(notice("gamma_beyond_fleet", ("gamma",), count=ends))
    return found
