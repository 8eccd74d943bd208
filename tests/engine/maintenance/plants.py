"""Plants and independent checks for the tests and the validation of the maintenance method."""

from dataclasses import replace

import numpy as np

from resurs_engine.maintenance import (
    Action,
    MaintenanceInputs,
    Subsystem,
    WearRecords,
    solve,
    wear_process,
)

LEAVE = Action("leave")
PUMP = Subsystem(
    "pump",
    half_wear_time=4,
    weibull_scale=6,
    weibull_shape=3,
    pace_cv=0.4,
    income=100,
    income_loss=0.3,
    failure_cost=150,
    actions=(
        LEAVE,
        Action("service", "working", 12, 0.01, (0.2, 0.5)),
        Action("replace", "working", 60, 0.03, (1, 1)),
        Action("repair", "failed", 35, 0.05, (0, 0.2)),
        Action("renew", "failed", 80, 0.06, (1, 1)),
    ),
)
# Wears at a steady pace and earns nothing: the classical problem of replacement by age.
PART = Subsystem(
    "part",
    half_wear_time=100,
    weibull_scale=150,
    weibull_shape=3,
    pace_cv=0,
    actions=(
        LEAVE,
        Action("replace", "working", 2, 0, (1, 1)),
        Action("renew", "failed", 8, 0, (1, 1)),
    ),
)


WALL = Subsystem(
    "wall",
    half_wear_time=4,
    weibull_scale=None,
    weibull_shape=None,
    actions=(
        LEAVE,
        Action("replace", "working", 2, 0, (1, 1)),
        Action("renew", "failed", 2, 0, (1, 1)),
    ),
    failure_cost=20,
    law="power",
    exponent=0.8,
    on_failure="at_once",
    pace_spacing=1,
)


def two_peaks(income):
    """A short-lived part that pays only if it is visited often, beside a long-lived one."""
    actions = (
        LEAVE,
        Action("replace", "working", 1, 0, (1, 1)),
        Action("renew", "failed", 1, 0, (1, 1)),
    )
    quick = Subsystem("quick", 0.4, 0.4, 5, actions, pace_cv=0.1, income=income, failure_cost=10)
    slow = replace(quick, name="slow", half_wear_time=8, weibull_scale=8, income=5, failure_cost=0)
    return MaintenanceInputs((quick, slow), inspection_cost=5, period=(0.1, 12))


def random_plant(seed):
    """One to three subsystems; a quarter wear at a steady pace, and a quarter earn nothing."""
    random = np.random.default_rng(seed)
    parts = tuple(_random_subsystem(f"part {n}", random) for n in range(random.integers(1, 4)))
    return MaintenanceInputs(parts, inspection_cost=random.uniform(0, 8), period=(0.1, 5))


def _random_subsystem(name, random):
    def spread(low, high):
        return float(np.exp(random.uniform(np.log(low), np.log(high))))

    def action(name, when, cost, removes):
        return Action(name, when, cost, random.uniform(0, 0.06), tuple(sorted(removes)))

    price, life = spread(10, 100), spread(1.5, 15)
    return Subsystem(
        name,
        half_wear_time=life * spread(0.2, 5),
        weibull_scale=life,
        weibull_shape=spread(0.8, 8),
        pace_cv=random.uniform(0.05, 1) * (random.random() > 0.25),
        income=spread(20, 200) * (random.random() > 0.25),
        income_loss=random.uniform(0, 0.6),
        failure_cost=price * spread(0.3, 10),
        actions=(
            LEAVE,
            action("service", "working", price * spread(0.05, 0.5), random.uniform(0, 0.7, 2)),
            action("replace", "working", price, (1, 1)),
            action("repair", "failed", price * spread(0.2, 1), random.uniform(0, 0.4, 2)),
            action("renew", "failed", price * spread(1, 2), (1, 1)),
        ),
    )


def scanned_incomes(inputs, periods, states):
    gains = [
        sum(solve(wear_process(part, period, states)).gain[0] for part in inputs.subsystems)
        for period in periods
    ]
    return (np.array(gains) - inputs.inspection_cost) / periods


def simulated_income(result, units, periods):
    """What the rules earn, from the laws of wear and none of the engine's code."""
    rewards = sum(
        simulated_reward(part, _by_wear(plan.policy), result.period, units, periods)
        for part, plan in zip(result.inputs.subsystems, result.subsystems, strict=True)
    )
    return (rewards - result.inputs.inspection_cost) / result.period


def _by_wear(policy):
    return lambda wear, failed, _age: [
        (
            rule.action,
            (failed == (rule.action.when == "failed")) & (rule.start <= wear) & (wear < rule.end),
        )
        for rule in policy
    ]


def simulated_reward(part, choose, period, units, periods):
    """Per period. `choose(wear, failed, periods since renewal)` pairs actions with their units."""
    random = np.random.default_rng(1)
    spread = part.pace_cv**2 * (part.pace_spacing or period) / period
    sigma = np.sqrt(np.log(1 + spread))
    wear, failed, since = np.zeros(units), np.zeros(units, dtype=bool), np.zeros(units)
    rewards = []
    for _ in range(periods):
        left, reward = np.full(units, float(period)), np.zeros(units)
        pace, acting = random.lognormal(-(sigma**2) / 2, sigma, units), np.ones(units, dtype=bool)
        while acting.any():
            for action, chosen in choose(np.minimum(wear, 1 - 1e-12), failed, since):
                chosen = chosen & acting
                wear[chosen] *= 1 - random.uniform(*action.removes, chosen.sum())
                left[chosen] = np.maximum(left[chosen] - action.downtime, 0)
                reward[chosen] -= action.cost
                since[chosen] *= action.removes[0] < 1
            wear, time, worn_time, failed = _run(part, wear, pace, left * acting, random)
            reward += (
                part.income * (time - part.income_loss * worn_time) - part.failure_cost * failed
            )
            left, acting = left - time, failed & (part.on_failure == "at_once")
        since += 1
        rewards.append(reward.mean())
    return np.mean(rewards[periods // 5 :])


def _run(part, wear, pace, time, random):
    """The wear reached, the time run, that time weighted by wear, and which units failed."""
    half, scale, shape, n = (
        part.half_wear_time,
        part.weibull_scale,
        part.weibull_shape,
        part.exponent,
    )
    power = part.law == "power"
    age = half * (2 * wear) ** (1 / n) if power else half * wear / (1 - wear)
    fatal_age = half * 2 ** (1 / n) if power else np.inf
    if scale:
        sudden = scale * ((age / scale) ** shape + random.exponential(size=len(age))) ** (1 / shape)
        fatal_age = np.minimum(fatal_age, sudden)
    failed = (fatal_age < age + pace * time) & (time > 0)
    time = np.where(failed, np.maximum(fatal_age - age, 0) / pace, time)
    if power:
        end = age + pace * time
        worn_time = (end ** (n + 1) - age ** (n + 1)) / (2 * half**n * (n + 1) * pace)
        return np.minimum((end / half) ** n / 2, 1), time, worn_time, failed
    theta = (1 - wear) * pace / half
    worn_time = time - (1 - wear) * np.log1p(theta * time) / theta
    return 1 - (1 - wear) / (1 + theta * time), time, worn_time, failed


def varied_plant(seed, law, on_failure):
    """One random subsystem under this law; half of the power ones fail by wear alone."""
    inputs, random = random_plant(seed), np.random.default_rng([seed, 1])
    part = replace(inputs.subsystems[0], law=law, on_failure=on_failure)
    if law == "power":
        exponent = random.uniform(0.6, 2)
        half = part.weibull_scale * random.uniform(0.6, 1.5) / 2 ** (1 / exponent)
        part = replace(part, exponent=exponent, half_wear_time=half)
        if seed % 2:
            part = replace(part, weibull_scale=None, weibull_shape=None)
    return replace(inputs, subsystems=(part,))


def simulated_records(part, units, readings, noise, random):
    """Readings `pace_spacing` apart, of units that wear by the power law."""
    sigma = np.sqrt(np.log(1 + part.pace_cv**2))
    gains = part.pace_spacing * random.lognormal(-(sigma**2) / 2, sigma, (units, readings))
    wear = (gains.cumsum(axis=1) / part.half_wear_time) ** part.exponent / 2
    times = np.tile(part.pace_spacing * np.arange(1, readings + 1), units)
    return WearRecords(
        np.repeat(np.arange(units), readings), times, random.normal(wear, noise).ravel()
    )
