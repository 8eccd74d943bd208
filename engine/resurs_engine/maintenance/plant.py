"""All the subsystems on one set of wear levels, solved at any period."""

from collections.abc import Callable, Iterator, Sequence

from resurs_engine.arrays import Ints
from resurs_engine.maintenance.baselines import SimplePlans, simple_plans
from resurs_engine.maintenance.inputs import MaintenanceInputs
from resurs_engine.maintenance.policy import Solved
from resurs_engine.maintenance.process import WearProcess, build, levels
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

    def with_states(self, states: int) -> "Plant":
        return Plant(self.inputs, states, self._pulse, self._usual_ages)

    def focused(self, period: float) -> "Plant":
        """The same plant with most levels where its subsystems spend their time at `period`."""
        ages = [solved.usual_age() for solved in self.solved(period)]
        return Plant(self.inputs, self.states, self._pulse, ages)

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

    def simple_plans(self, period: float) -> list[SimplePlans]:
        plans = []
        for part, ages in zip(self.inputs.subsystems, self._ages, strict=True):
            self._pulse()
            plans.append(simple_plans(part, period, ages))
        return plans

    def _solve(self, index: int, period: float) -> tuple[WearProcess, Solution]:
        part = self.inputs.subsystems[index]
        try:
            process = build(part, period, self._ages[index])
            solution = solve(process, self._policies.get(index), progress=lambda _: self._pulse())
        except NotConverged as error:
            raise InputError("not_converged", ("subsystems", index), name=part.name) from error
        self._policies[index] = solution.policy
        return process, solution
