"""The whole calculation: levels, period, policies, their check by simulation, and the baselines."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cache, partial

from resurs_engine.arrays import Floats
from resurs_engine.conversion import whole_seed
from resurs_engine.maintenance.baselines import Baseline, SimpleRule, by_calendar, to_failure
from resurs_engine.maintenance.confirming import confirm
from resurs_engine.maintenance.inputs import MAX_LEVELS, MaintenanceInputs, Subsystem, check_inputs
from resurs_engine.maintenance.plant import Plant
from resurs_engine.maintenance.policy import SubsystemPlan
from resurs_engine.maintenance.search import Curve, Periods, search
from resurs_engine.maintenance.simulation import History
from resurs_engine.maintenance.stoppages import Stoppages
from resurs_engine.maintenance.system_plant import SystemPlant
from resurs_engine.notices import Notice, notice
from resurs_engine.progress import Progress, silent, stage
from resurs_engine.results import Result

_NEARLY_AS_GOOD = 0.01
_LEVELS_TOLERANCE = 0.003
_SIMULATION_ERROR = 0.002
_CONFIRMED_WITHIN = 0.01
_PILOT_LEVELS = 40
_FIRST_LEVELS = 80
_PILOT_RATIO, _SCAN_RATIO, _BASELINE_RATIO = 1.5, 1.06, 1.15
_NEARBY = 4
_LOW_AVAILABILITY = 0.9


@dataclass(frozen=True, eq=False, repr=False)
class MaintenanceResult(Result):
    """Incomes are net of inspections, and they and `failures` are per unit of time.

    `nearly_best` is the range of periods that loses under about 1 % of the income; `incomes` is the
    best income at each of `periods`. `availability` is the mean of the subsystems'. `levels_error`
    is how far twice the `states` moves the income (half of them, where twice would be too many).
    A plan has no life, so its headline is the `period`. A system has `stoppages`, whose loss is
    part of the `income`.
    """

    _shown = ("period", "income", "availability", "failures")

    inputs: MaintenanceInputs
    period: float
    income: float
    income_bounds: tuple[float, float]
    nearly_best: tuple[float, float]
    availability: float
    failures: float
    subsystems: tuple[SubsystemPlan, ...]
    run_to_failure: Baseline
    calendar: Baseline
    simulated_income: float
    simulation_error: float
    histories: tuple[tuple[History, ...], ...]
    periods: Floats
    incomes: Floats
    states: int
    levels_error: float
    warnings: tuple[Notice, ...] = ()
    _: KW_ONLY
    stoppages: Stoppages | None = None


class _Meter:
    """Progress that never goes back, and can be repeated from deep within the work."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self._share = progress, 0.0

    def __call__(self, share: float = 0.0) -> None:
        self._share = max(self._share, share)
        self._progress(self._share)


def maintenance_plan(inputs: MaintenanceInputs, progress: Progress = silent) -> MaintenanceResult:
    """The best period of inspections, and what to do at each level of wear.

    >>> from resurs_engine.maintenance import Action, Subsystem
    >>> actions = Action("leave"), Action("replace", "working", 2, 0, (1, 1))
    >>> renew = Action("renew", "failed", 2, 0, (1, 1))
    >>> wall = Subsystem("wall", 5, None, None, (*actions, renew), failure_cost=20, law="power")
    >>> result = maintenance_plan(MaintenanceInputs((wall,), period=(1, 1)))
    >>> [(rule.action.name, round(rule.start, 2)) for rule in result.subsystems[0].rules("working")]
    [('leave', 0.0), ('replace', 0.81)]
    """
    check_inputs(inputs)
    inputs = replace(inputs, seed=whole_seed(inputs.seed))
    meter = _Meter(progress)
    periods = Periods.within(inputs.period_range, inputs.period_step, inputs.period_choices)
    plant, curve, levels_error = _optimise(inputs, periods, meter)
    period = curve.best
    yardstick = _yardstick(inputs, float(curve.incomes.max()))
    found = confirm(plant, period, _SIMULATION_ERROR * yardstick, stage(meter, 0.45, 0.6))
    calculated = found.income - found.correction
    run_to_failure, calendar = (
        replace(own, income=own.income + found.correction)
        for own in _baselines(plant, periods, period, calculated, stage(meter, 0.6, 1))
    )
    result = MaintenanceResult(
        inputs=inputs,
        period=period,
        income=found.income,
        income_bounds=found.bounds,
        nearly_best=curve.within(_NEARLY_AS_GOOD * yardstick),
        availability=math.fsum(plan.availability for plan in found.plans) / len(found.plans),
        failures=math.fsum(plan.failures for plan in found.plans),
        subsystems=found.plans,
        run_to_failure=run_to_failure,
        calendar=calendar,
        simulated_income=found.simulated,
        simulation_error=found.error,
        histories=found.histories,
        periods=curve.periods,
        incomes=curve.incomes + found.correction,
        states=plant.states,
        levels_error=levels_error,
        stoppages=found.stoppages,
    )
    meter(1.0)
    return replace(result, warnings=(*_plant_warnings(result), *_subsystem_warnings(result)))


def nearby_plan(
    result: MaintenanceResult, subsystems: Sequence[Subsystem], progress: Progress = silent
) -> tuple[float, tuple[SubsystemPlan, ...]]:
    """Roughly the best period and policies if the subsystems were a little different."""
    inputs = replace(result.inputs, subsystems=tuple(subsystems), period=result.inputs.period_range)
    shortest, longest = inputs.period_range
    ends = max(shortest, result.period / _NEARBY), min(longest, result.period * _NEARBY)
    plant = _plant(inputs, min(result.states, 2 * _FIRST_LEVELS), _Meter(progress))
    periods = Periods.within(ends, inputs.period_step, inputs.period_choices)
    period = search(plant.income, periods, _PILOT_RATIO).best
    return period, tuple(solved.plan() for solved in plant.solved(period))


def _plant(inputs: MaintenanceInputs, states: int, meter: _Meter) -> Plant:
    return (SystemPlant if inputs.whole_system else Plant)(inputs, states, meter)


def _yardstick(inputs: MaintenanceInputs, income: float) -> float:
    """What tolerances are shares of: the income, kept within reach of the upkeep.

    The income alone would ask too much where it is near 0, and too little where it dwarfs all that
    a plan can change.
    """
    upkeep = _upkeep(inputs, income)
    return min(max(abs(income), upkeep / 4), 5 * upkeep)


def _upkeep(inputs: MaintenanceInputs, income: float) -> float:
    """What wear, stoppages and inspections cost; never less than the rounding of the income."""
    return max(inputs.full_income - income, 1e-6 * abs(income))


def _optimise(
    inputs: MaintenanceInputs, periods: Periods, meter: _Meter
) -> tuple[Plant, Curve, float]:
    """A rough search places the levels; the real one is repeated if they prove too few."""
    pilot = _plant(inputs, _PILOT_LEVELS, meter)
    rough, incomes = periods.scan(_PILOT_RATIO), {}
    for index, period in enumerate(rough):
        meter(0.04 * index / len(rough))
        incomes[period] = pilot.income(period)
    guess = max(rough, key=incomes.__getitem__)
    plant = pilot.focused(guess).with_states(inputs.states or _FIRST_LEVELS)
    plant, _ = _enough_levels(plant, guess)
    while True:
        curve = search(
            plant.income, periods, _ratio(inputs, _SCAN_RATIO), progress=stage(meter, 0.05, 0.45)
        )
        finer, error = _enough_levels(plant, curve.best)
        if finer is plant:
            return plant, curve, error
        plant = finer


def _ratio(inputs: MaintenanceInputs, usual: float) -> float:
    """Partial repairs at once, and systems, take long to solve, so fewer periods are scanned."""
    at_once = (part for part in inputs.subsystems if part.on_failure == "at_once")
    partial_repairs = any(not fix.renews for part in at_once for fix in part.fixes)
    return usual**2.5 if partial_repairs or inputs.whole_system else usual


def _enough_levels(plant: Plant, period: float) -> tuple[Plant, float]:
    """The levels, unless fixed doubled until that no longer matters, and their error."""
    incomes = plant.incomes(period)
    while True:
        last = 2 * plant.states > MAX_LEVELS
        other = plant.with_states(plant.states // 2 if last else 2 * plant.states)
        others = other.incomes(period)
        error = math.fsum(abs(one - two) for one, two in zip(incomes, others, strict=True))
        allowed = _LEVELS_TOLERANCE * _yardstick(plant.inputs, plant.net(incomes, period))
        if last or plant.inputs.states or error <= allowed:
            return plant, error
        plant, incomes = other, others


def _baselines(
    plant: Plant, periods: Periods, period: float, income: float, progress: Progress
) -> tuple[Baseline, Baseline]:
    """Run to failure and calendar, each at its own best period."""
    noise = _LEVELS_TOLERANCE * _upkeep(plant.inputs, income)

    def best(rule: SimpleRule, report: Progress) -> Baseline:
        plans = cache(partial(plant.simple_income, rule))
        ratio = _ratio(plant.inputs, _BASELINE_RATIO)
        found = search(lambda tried: plans(tried)[0], periods, ratio, [period], report).best
        earned, intervals = plans(found)
        saving = income - earned
        return Baseline(found, earned, saving if abs(saving) > noise else 0.0, intervals)

    calendar = best(by_calendar, stage(progress, 0, 0.9))
    return best(to_failure, stage(progress, 0.9, 1)), calendar


def _plant_warnings(result: MaintenanceResult) -> Iterator[Notice]:
    inputs = result.inputs
    shortest, longest = result.periods[[0, -1]]
    yardstick = _yardstick(inputs, result.income)
    if shortest < longest and result.period == shortest:
        yield notice("period_at_shortest", ("period",))
    if shortest < longest and result.period == longest:
        yield notice("period_at_longest", ("period",))
    if result.levels_error > _LEVELS_TOLERANCE * yardstick:
        yield notice("few_levels", ("states",), states=result.states, error=result.levels_error)
    gap = abs(result.simulated_income - result.income)
    if gap > max(_CONFIRMED_WITHIN * yardstick, 3 * result.simulation_error):
        yield notice("not_confirmed", income=result.income, simulated=result.simulated_income)
    on_standby = inputs.system is not None and inputs.system.waiting
    if on_standby and result.simulation_error > _CONFIRMED_WITHIN * yardstick:
        yield notice("rare_stoppages", error=2 * result.simulation_error)
    if inputs.system and not (inputs.stoppage_cost or inputs.full_income):
        yield notice("stoppages_are_free", ("stoppage_cost",))
    if result.income < 0 and any(part.income for part in inputs.subsystems):
        yield notice("loses_money")


def _subsystem_warnings(result: MaintenanceResult) -> Iterator[Notice]:
    for index, part in enumerate(result.inputs.subsystems):
        owner, today = ("subsystems", index), part.wear_today
        if today is not None and today >= 1:
            key = "wear" if part.reading is None else "reading"
            yield notice("fully_worn", (*owner, key), name=part.name)
        if today is not None and today < 0:
            yield notice("better_than_new", (*owner, "reading"), name=part.name)
        if not any(action.keeps_wear for action in part.allowed("working")):
            yield notice("cannot_leave", (*owner, "actions"), name=part.name)
        plan = result.subsystems[index]
        if plan.availability < _LOW_AVAILABILITY and not result.inputs.stoppage_cost:
            yield notice("often_idle", owner, name=part.name, availability=plan.availability)
        fix = plan.rules("failed")[0].action
        if result.stoppages and part.on_failure == "at_once" and not fix.downtime:
            field = (*owner, "actions", part.actions.index(fix), "downtime")
            yield notice("mended_in_no_time", field, name=part.name)
