"""The plans at the chosen period, held against a simulation with continuous wear."""

import math
from dataclasses import dataclass, replace

from resurs_engine.conversion import whole_seed
from resurs_engine.maintenance.groups import Group
from resurs_engine.maintenance.plant import Plant
from resurs_engine.maintenance.policy import Solved, SubsystemPlan
from resurs_engine.maintenance.pricing import Balance
from resurs_engine.maintenance.simulation import History, Simulator
from resurs_engine.maintenance.stoppages import Stoppages, stoppages_of
from resurs_engine.maintenance.system_plant import SystemPlant
from resurs_engine.maintenance.system_simulation import Start, SystemSimulator, Watched
from resurs_engine.progress import Progress, stage

_HISTORIES = 3
# A calculated rate weighs as much as this many simulated events, which decides where they are rare.
_PRIOR_EVENTS = 3


@dataclass(frozen=True)
class Confirmed:
    """Incomes are net. `correction` is what simulating the standby groups added to `income`."""

    plans: tuple[SubsystemPlan, ...]
    histories: tuple[tuple[History, ...], ...]
    income: float
    bounds: tuple[float, float]
    simulated: float
    error: float
    stoppages: Stoppages | None = None
    correction: float = 0.0


def confirm(plant: Plant, period: float, error: float, progress: Progress) -> Confirmed:
    """The simulation aims for a standard `error`."""
    if isinstance(plant, SystemPlant):
        return _as_a_system(plant, period, error, progress)
    count, rows = len(plant.inputs.subsystems), []
    for index, solved in enumerate(plant.solved(period)):
        plan, life = solved.plan(), _life(solved)
        simulator = _simulator(plant, solved, plan)
        histories = simulator.histories(_HISTORIES, 4 * life)
        report = stage(progress, index / count, (index + 1) / count)
        own_error = error / math.sqrt(count)
        simulated = simulator.income(solved.process.ages, solved.shares, life, own_error, report)
        rows.append(
            (plan, histories, *(end / period for end in solved.solution.bounds), *simulated)
        )
    plans, courses, lows, highs, incomes, errors = zip(*rows, strict=True)
    return Confirmed(
        plans,
        courses,
        plant.net([plan.income for plan in plans], period),
        (plant.net(lows, period), plant.net(highs, period)),
        plant.net(incomes, period),
        math.hypot(*errors),
    )


def _as_a_system(plant: SystemPlant, period: float, error: float, progress: Progress) -> Confirmed:
    """The calculation is exact but for standby groups, whose figures come from the simulation."""
    balance = plant.balance(period)
    plans, histories, starts, lives, below, above = {}, [], {}, [], 0.0, 0.0
    for solved in plant.solved_at(balance):
        plan = solved.plan()
        simulator = _simulator(plant, solved, plan)
        plans[plan.name] = plan
        starts[plan.name] = Start(simulator, solved.process.ages, solved.shares)
        lives.append(_life(solved))
        histories.append(simulator.histories(_HISTORIES, 4 * lives[-1]))
        low, high = (end / period - plan.income for end in solved.solution.bounds)
        below, above = below + low, above + high
    whole = SystemSimulator(balance.system, plant.inputs.stoppage_cost, period, starts)
    watched, groups = whole.watch(max(lives), error, progress), [*balance.system.standby_groups()]
    simulated = {name for group in groups for name in group.names}
    for part in plant.inputs.subsystems:
        conduct, plan = balance.conducts[part.name], plans[part.name]
        plan = replace(plan, income=conduct.income, duty=conduct.call.duty if conduct.call else 1.0)
        plan = _as_watched(plan, watched, period) if part.name in simulated else plan
        plans[part.name] = replace(plan, upkeep=max(part.income * plan.duty - plan.income, 0.0))
    factors = {group.names[0]: _factors(group, balance, watched) for group in groups}
    stoppages = stoppages_of(plant, balance, factors)
    income = plant.net([*(plan.income for plan in plans.values()), -stoppages.loss], period)
    return Confirmed(
        tuple(plans.values()),
        tuple(histories),
        income,
        (income + below, income + above),
        plant.net([watched.income], period),
        watched.error,
        stoppages,
        income - plant.net([balance.income()], period) if groups else 0.0,
    )


def _as_watched(plan: SubsystemPlan, watched: Watched, period: float) -> SubsystemPlan:
    time = watched.periods * period
    return replace(
        plan,
        income=watched.rewards[plan.name] / time,
        availability=1 - watched.down[plan.name] / watched.periods,
        failures=plan.failures * _ratio(watched.failures[plan.name], plan.failures * time),
    )


def _factors(group: Group, balance: Balance, watched: Watched) -> tuple[float, float]:
    outages = balance.outages(group)
    down, count = balance.phases.mean(outages.down), outages.count
    if not (down > 0 and count > 0):
        return 1.0, 1.0
    expected = count * watched.periods
    of_usual_length = watched.down[group] * count / down
    return _ratio(of_usual_length, expected), _ratio(watched.outages[group], expected)


def _ratio(seen: float, expected: float) -> float:
    """What the expected number of events is multiplied by, to agree with those that were seen."""
    if expected <= 0:
        return 1.0
    weight = max(seen, expected) / (max(seen, expected) + _PRIOR_EVENTS)
    return weight * seen / expected + 1 - weight


def _life(solved: Solved) -> float:
    part = solved.process.subsystem
    return min(solved.usual_age(), 3 * max(part.life, part.half_wear_time))


def _simulator(plant: Plant, solved: Solved, plan: SubsystemPlan) -> Simulator:
    process = solved.process
    return Simulator(process.subsystem, plan.policy, process.period, whole_seed(plant.inputs.seed))
