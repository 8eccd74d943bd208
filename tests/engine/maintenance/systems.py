"""Random systems, and two checks that share no code with the engine.

One runs the whole system from event to event. The other solves two subsystems as one process.
"""

from dataclasses import replace

import numpy as np

from resurs_engine.maintenance import Action, Group, MaintenanceInputs, Subsystem
from tests.engine.maintenance.plants import LEAVE, varied_plant

SHAPES = {
    "in series": Group("abc"),
    "one of two, behind a third": Group(["a", Group("bc", needs=1)]),
    "two of three": Group("abc", needs=2),
    "duty and standby, behind a third": Group(["a", Group("bc", needs=1, standby=True)]),
    "two run, one on standby": Group("abc", needs=2, standby=True),
    "a line of two on standby": Group([Group("ab"), Group("cd")], needs=1, standby=True),
}
PAIRS = {
    "in series": Group("ab"),
    "one of two": Group("ab", needs=1),
    "duty and standby": Group("ab", needs=1, standby=True),
}


def random_system(seed, system):
    """Subsystems of either law, that wait after a failure or are renewed at once."""
    random = np.random.default_rng([seed, 2])
    parts = []
    for name in system.names:
        law, on_failure = random.choice(["hyperbolic", "power"]), random.choice(["wait", "at_once"])
        (part,) = varied_plant(int(random.integers(10**6)), str(law), str(on_failure)).subsystems
        actions = tuple(a for a in part.actions if on_failure == "wait" or a.name != "repair")
        pace_cv = max(part.pace_cv, 0.1)
        parts.append(replace(part, name=name, pace_cv=pace_cv, income=0, actions=actions))
    # A redundant system seldom stops, so only a dear stoppage puts its figures to the test.
    dear = 100 if system.needs is None else 1000
    return MaintenanceInputs(
        tuple(parts),
        inspection_cost=random.uniform(1, 8),
        period=(0.2, 3),
        system=system,
        stoppage_cost=dear * 30 ** random.random(),
    )


def _works(member, up):
    if isinstance(member, str):
        return up[member]
    return sum(_works(own, up) * 1 for own in member.of) >= (member.needs or len(member.of))


def _called(member, up, called):
    if isinstance(member, str):
        return {member: called}
    found, working = {}, 0
    for own in member.of:
        wanted = working < member.needs if member.standby else True
        found |= _called(own, up, called & wanted)
        working = working + _works(own, up)
    return found


class _Units:
    """The copies of one subsystem. `ready` is the time from which each is no longer down."""

    def __init__(self, part, plan, copies, random):
        self.part, self.policy, self.random = part, plan.policy, random
        first = next((rule.start for rule in plan.policy if rule.action.removes[1]), 1) or 1
        usual = min(self._age(np.float64(min(first, 0.999))), part.weibull_scale or np.inf)
        self.age = random.uniform(0, usual, copies)
        self.failed = np.zeros(copies, bool)
        self.ready, self.fatal, self.money = np.zeros((3, copies))

    def _age(self, wear):
        half = self.part.half_wear_time
        if self.part.law == "power":
            return half * (2 * wear) ** (1 / self.part.exponent)
        return half * wear / (1 - wear)

    def _wear(self, age):
        half = self.part.half_wear_time
        if self.part.law == "power":
            return np.minimum((age / half) ** self.part.exponent / 2, 1 - 1e-12)
        return age / (age + half)

    def act(self, where, now):
        part, wear, failed = self.part, self._wear(self.age[where]), self.failed[where]
        for rule in self.policy:
            action = rule.action
            chosen = (
                (failed == (action.when == "failed")) & (rule.start <= wear) & (wear < rule.end)
            )
            own = where[chosen]
            kept = 1 - self.random.uniform(*action.removes, len(own))
            self.age[own] = self._age(wear[chosen] * kept)
            self.ready[own] = now[own] + action.downtime
            self.money[own] -= action.cost
        self.failed[where] = False
        fatal = self._age(np.float64(1)) if part.law == "power" else np.inf
        if scale := part.weibull_scale:
            shape, luck = part.weibull_shape, self.random.exponential(size=len(where))
            sudden = scale * ((self.age[where] / scale) ** shape + luck) ** (1 / shape)
            fatal = np.minimum(fatal, sudden)
        self.fatal[where] = fatal

    def inspect(self, now, period):
        unfinished = np.where(self.failed, 0, self.ready - period)
        self.act(np.arange(len(now)), now)
        self.ready = np.maximum(self.ready, unfinished)
        sigma = np.sqrt(np.log1p(self.part.pace_cv**2))
        self.pace = self.random.lognormal(-(sigma**2) / 2, sigma, len(now))

    def next_event(self, live, now, runs):
        left = np.maximum(self.fatal[live] - self.age[live], 0) / self.pace[live]
        self.fails_at = np.where(runs, now + left, np.inf)
        return np.where(self.ready[live] > now, self.ready[live], self.fails_at)

    def advance(self, live, running, now):
        part = self.part
        self.money[live] += part.income * running
        self.age[live] += self.pace[live] * running
        failing = live[self.fails_at <= now[live]]
        self.money[failing] -= part.failure_cost
        self.failed[failing], self.ready[failing] = True, np.inf
        if part.on_failure == "at_once":
            self.act(failing, now)


def simulated_system(result, copies, periods):
    """The net income, its standard error, the availability, and the stoppages in a unit of time.

    It leaves out `income_loss` and `pace_spacing`.
    """
    inputs, period, random = result.inputs, result.period, np.random.default_rng(7)
    pairs = zip(inputs.subsystems, result.subsystems, strict=True)
    units = {part.name: _Units(part, plan, copies, random) for part, plan in pairs}
    stood, stops, worked = np.zeros(copies), np.zeros(copies), np.ones(copies, bool)
    for step in range(-periods // 5, periods):
        if step == 0:
            for totals in (stood, stops, *(own.money for own in units.values())):
                totals[:] = 0
        now, live = np.zeros(copies), np.arange(copies)
        for own in units.values():
            own.inspect(now, period)
        while live.size:
            start = now[live]
            up = {name: own.ready[live] <= start for name, own in units.items()}
            called = _called(inputs.system, up, np.ones(live.size, bool))
            events = [own.next_event(live, start, up[n] & called[n]) for n, own in units.items()]
            now[live] = np.minimum(np.min(events, axis=0), period)
            works, length = _works(inputs.system, up), now[live] - start
            stood[live] += length * ~works
            stops[live] += worked[live] & ~works
            worked[live] = works
            for name, own in units.items():
                own.advance(live, length * (up[name] & called[name]), now)
            live = live[now[live] < period]
    time = periods * period
    incomes = (sum(own.money for own in units.values()) - inputs.stoppage_cost * stood) / time
    income = incomes.mean() - inputs.inspection_cost / period
    return income, incomes.std() / copies**0.5, 1 - stood.mean() / time, stops.mean() / time


def wall(name, half=5.0, price=2.0, planned=0.0, mending=0.0, **more):
    """It wears steadily, fails only at its limit, and then waits for the inspection."""
    actions = (
        LEAVE,
        Action("replace", "working", price, planned, (1, 1)),
        Action("renew", "failed", price, mending, (1, 1)),
    )
    return Subsystem(name, half, None, None, actions, law="power", **{"failure_cost": 3, **more})


class JointProcess:
    """Two `wall`s on one grid of both wears, where each action may depend on both.

    A wall's state is a level of wear, or failed; its move is to be left at a level, replaced, or
    renewed. `cost` is per unit of time, without inspections.
    """

    def __init__(self, inputs, levels):
        self._period, self._levels = inputs.period[0], levels
        self._wears = np.linspace(0, 1, levels + 1)[:-1]
        normal = np.linspace(-4, 4.5, 41)
        weights = np.exp(-(normal**2) / 2)
        self._weights = np.outer(weights, weights) / weights.sum() ** 2
        sigmas = [np.sqrt(np.log1p(part.pace_cv**2)) for part in inputs.subsystems]
        self._rates = [
            np.exp(sigma * normal - sigma**2 / 2) / (2 * part.half_wear_time)
            for sigma, part in zip(sigmas, inputs.subsystems, strict=True)
        ]
        moves = range(levels + 2)
        rows = [self._move(inputs, first, second) for first in moves for second in moves]
        self._costs, self._chances = (np.array(column) for column in zip(*rows, strict=True))

    def cost(self, plans=None):
        """That of these plans, or else the least."""
        states = np.arange(self._levels + 1)
        leave = np.where(states < self._levels, states, self._levels + 1)
        replace_ = np.maximum(leave, self._levels)
        if plans:
            wears = np.append(self._wears, 0)
            own = [
                np.where([plan.action_at("working", x).renews for x in wears], replace_, leave)
                for plan in plans
            ]
            return self._evaluate(self._joint(*own))[0]
        options = np.array(
            [self._joint(a, b) for a in (leave, replace_) for b in (leave, replace_)]
        )
        policy, every = options[-1], np.arange(options.shape[1])
        while True:
            cost, bias = self._evaluate(policy)
            values = self._costs + self._chances @ bias
            best = options[values[options].argmin(axis=0), every]
            better = values[best] < values[policy] - 1e-9
            if not better.any():
                return cost
            policy = np.where(better, best, policy)

    def _joint(self, first, second):
        return (first[:, None] * (self._levels + 2) + second).ravel()

    def _evaluate(self, policy):
        system = np.eye(len(policy)) - self._chances[policy]
        system[:, 0] = 1
        solution = np.linalg.solve(system, self._costs[policy])
        return solution[0] / self._period, np.append(0, solution[1:])

    def _move(self, inputs, *moves):
        """Arrays are by the pace of the first and of the second."""
        period, system = self._period, inputs.system
        actions = [
            p.actions[max(m - self._levels + 1, 0)]
            for p, m in zip(inputs.subsystems, moves, strict=True)
        ]
        starts = [self._wears[move] if move < self._levels else 0.0 for move in moves]
        rate_a, rate_b = np.meshgrid(*self._rates, indexing="ij")
        life_a, life_b = (1 - starts[0]) / rate_a, (1 - starts[1]) / rate_b
        work_a, work_b = (action.downtime for action in actions)
        end_a = np.minimum(work_a + life_a, period)
        if system.standby:
            asked = max(work_a - work_b, 0) + period - np.maximum(end_a, work_b)
            stood = period - (end_a - work_a) - np.minimum(asked, life_b)
        else:
            asked, end_b = period - work_b, np.minimum(work_b + life_b, period)
            both = np.maximum(np.minimum(end_a, end_b) - max(work_a, work_b), 0)
            either = end_a - work_a + end_b - work_b - both
            stood = period - (either if system.needs == 1 else both)
        wears = starts[0] + rate_a * (period - work_a), starts[1] + rate_b * asked
        cost = inputs.stoppage_cost * stood + sum(
            action.cost + part.failure_cost * (wear >= 1)
            for action, part, wear in zip(actions, inputs.subsystems, wears, strict=True)
        )
        size = self._levels + 1
        chances = sum(
            np.bincount((a * size + b).ravel(), (self._weights * p * q).ravel(), size**2)
            for a, p in self._landings(wears[0])
            for b, q in self._landings(wears[1])
        )
        return (cost * self._weights).sum(), chances

    def _landings(self, wear):
        place = np.where(wear < 1, np.minimum(wear * self._levels, self._levels - 1), self._levels)
        below = place.astype(int)
        return (below, 1 - (place - below)), (np.minimum(below + 1, self._levels), place - below)
