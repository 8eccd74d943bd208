"""All the subsystems on one set of wear levels, solved at any period."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Self

from resurs_engine.arrays import Ints
from resurs_engine.maintenance.baselines import (
    SimplePlan,
    SimpleRule,
    by_calendar,
    to_failure,
    with_simple_actions,
)
from resurs_engine.maintenance.inputs import MaintenanceInputs
from resurs_engine.maintenance.policy import Solved
from resurs_engine.maintenance.process import WearProcess, alternatives, build, levels
from resurs_engine.maintenance.solver import NotConverged, Solution, solve
from resurs_engine.notices import InputError


class Plant:
    """`pulse` is called often, so that the work can be cancelled."""

    def __init__(
        self,
        inputs: MaintenanceInputs,
        states: int,
        pulse: Callable[[], None],
        usual_ages: Sequence[float] = (),
    ) -> None:
        self.inputs, self.states, self._pulse, self._usual_ages = inputs, states, pulse, usual_ages
        usual = usual_ages or [0.0] * len(inputs.subsystems)
        self._ages = [
            levels(part, states, age) for part, age in zip(inputs.subsystems, usual, strict=True)
        ]
        # The last policy found is nearly right for a neighbouring period.
        self._policies: dict[int, Ints] = {}
        self._simple: dict[float, dict[SimpleRule, list[SimplePlan]]] = {}

    def with_states(self, states: int) -> Self:
        return type(self)(self.inputs, states, self._pulse, self._usual_ages)

    def focused(self, period: float) -> Self:
        """The same plant with most levels where its subsystems spend their time at `period`."""
        ages = [solved.usual_age() for solved in self.solved(period)]
        return type(self)(self.inputs, self.states, self._pulse, ages)

    def solved(self, period: float) -> Iterator[Solved]:
        """One at a time, since each may hold large matrices."""
        return (Solved.of(*self._solve(index, period)) for index in range(len(self._ages)))

    def incomes(self, period: float) -> list[float]:
        gains = (self._solve(index, period)[1].gain[0] for index in range(len(self._ages)))
        return [float(gain) / period for gain in gains]

    def income(self, period: float) -> float:
        return self.net(self.incomes(period), period)

    def net(self, incomes: Sequence[float], period: float) -> float:
        # Summing in sorted order gives the same last digit in any order of subsystems.
        return sum(sorted(incomes)) - self.inputs.inspection_cost / period

    def simple_income(self, rule: SimpleRule, period: float) -> tuple[float, tuple[float, ...]]:
        """The net income under a simple rule, and each subsystem's calendar interval."""
        if period not in self._simple:  # both rules at once, as building takes the most time
            self._simple[period] = {to_failure: [], by_calendar: []}
            for part, ages in zip(self.inputs.subsystems, self._ages, strict=True):
                self._pulse()
                processes = alternatives(with_simple_actions(part), period, ages)
                for own, found in self._simple[period].items():
                    found.append(max(map(own, processes), key=lambda plan: plan.income))
        plans = self._simple[period][rule]
        income = self.net([plan.income for plan in plans], period)
        return income, tuple(plan.interval for plan in plans)

    def _solve(self, index: int, period: float) -> tuple[WearProcess, Solution]:
        with self._converging(index):
            process = build(self.inputs.subsystems[index], period, self._ages[index])
            return process, self._solution(index, process)

    def _solution(self, index: int, process: WearProcess) -> Solution:
        solution = solve(process, self._policies.get(index), progress=lambda _: self._pulse())
        self._policies[index] = solution.policy
        return solution

    @contextmanager
    def _converging(self, index: int) -> Iterator[None]:
        try:
            yield
        except NotConverged as error:
            name = self.inputs.subsystems[index].name
            raise InputError("not_converged", ("subsystems", index), name=name) from error
