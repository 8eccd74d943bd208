"""A plant whose subsystems make up a system, solved at any period."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.maintenance.baselines import SimplePlan, SimpleRule, with_simple_actions
from resurs_engine.maintenance.downtime import Downtime, downtime
from resurs_engine.maintenance.inputs import Subsystem
from resurs_engine.maintenance.outages import Call, Phases
from resurs_engine.maintenance.plant import Plant
from resurs_engine.maintenance.policy import Solved
from resurs_engine.maintenance.pricing import Balance, Conduct
from resurs_engine.maintenance.process import WearProcess, alternatives

_LEVELS_A_CELL, _CELLS = 3, (12, 96)
# Processes are kept from round to round while their squared levels add up to less than this.
_KEPT = 2_000_000

# Gives a priced process its income, the share of each move, and its calendar interval.
_Choose = Callable[[int, WearProcess], tuple[float, Floats, float]]


class SystemPlant(Plant):
    def balance(self, period: float) -> Balance:
        def best(index: int, process: WearProcess) -> tuple[float, Floats, float]:
            solved = self._solved(index, process)
            return float(solved.solution.gain[0]), solved.move_shares, math.inf

        return self._balance(period, self.inputs.subsystems, best)

    def solved(self, period: float) -> Iterator[Solved]:
        return self.solved_at(self.balance(period))

    def solved_at(self, balance: Balance) -> Iterator[Solved]:
        """Their rewards are net of the price of their downtime."""
        for index, part in enumerate(self.inputs.subsystems):
            conduct = balance.conducts[part.name]
            options = self._options(index, part, balance.phases, conduct.call)
            solved = (self._solved(index, own.priced(conduct.price)) for own in options)
            yield max(solved, key=lambda own: own.solution.gain[0])

    def incomes(self, period: float) -> list[float]:
        """As one sum: a level more or less only moves cost between a part and the stoppages."""
        return [self.balance(period).income()]

    def simple_income(self, rule: SimpleRule, period: float) -> tuple[float, tuple[float, ...]]:
        def simple(_index: int, process: WearProcess) -> tuple[float, Floats, float]:
            plan: SimplePlan = rule(process)
            return plan.income, plan.move_shares(process), plan.interval

        parts = tuple(map(with_simple_actions, self.inputs.subsystems))
        balance = self._balance(period, parts, simple)
        intervals = tuple(balance.conducts[part.name].interval for part in parts)
        return self.net([balance.income()], period), intervals

    def with_spare(self, index: int) -> "SystemPlant":
        """With one more subsystem like this one, on standby."""
        parts, system = self.inputs.subsystems, self.inputs.whole_system
        assert system is not None
        name = "+" * (1 + max(len(part.name) for part in parts))
        inputs = replace(
            self.inputs,
            subsystems=(*parts, replace(parts[index], name=name)),
            system=system.with_spare(parts[index].name, name),
        )
        usual = [*self._usual_ages, *self._usual_ages[index : index + 1]]
        return SystemPlant(inputs, self.states, self._pulse, usual)

    def _balance(self, period: float, parts: tuple[Subsystem, ...], choose: _Choose) -> Balance:
        cells = int(np.clip(self.states // _LEVELS_A_CELL, *_CELLS))
        phases = Phases.of(parts, period, cells)
        places = {part.name: index for index, part in enumerate(parts)}

        @lru_cache(_KEPT // self.states**2)
        def options(index: int, call: Call | None) -> list[Downtime]:
            return self._options(index, parts[index], phases, call)

        def respond(name: str, call: Call | None, price: Floats) -> Conduct:
            self._pulse()
            index = places[name]
            answers = [(choose(index, own.priced(price)), own) for own in options(index, call)]
            (_income, shares, interval), own = max(answers, key=lambda answer: answer[0][0])
            income = float(shares @ own.process.rewards) / period
            return Conduct(call, price, income, own.outages(shares), interval)

        system = self.inputs.whole_system
        assert system is not None
        balance = Balance(system, self.inputs.stoppage_cost, phases, respond)
        options.cache_clear()
        return balance

    def _options(
        self, index: int, part: Subsystem, phases: Phases, call: Call | None
    ) -> list[Downtime]:
        processes = alternatives(
            part, phases.period, self._ages[index], call.runs() if call else ()
        )
        return [downtime(process, phases, call) for process in processes]

    def _solved(self, index: int, process: WearProcess) -> Solved:
        with self._converging(index):
            return Solved.of(process, self._solution(index, process))
