"""Subsystems that answer to a price of their downtime, until the prices settle.

A subsystem's price is the cost of a stoppage times the chance that it is the one that decides,
and the cost of running whatever takes over from it. The subsystems answer in turn, each to the
others as they then stand. With none on standby the system's income is linear in each one's
downtime, so no answer can lower it.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.maintenance.groups import Group, Member, names_in
from resurs_engine.maintenance.outages import (
    Call,
    Outages,
    Phases,
    Shortfall,
    blame,
    stakes_after,
)

_MAX_ROUNDS = 12
_FIRST_GUESS = 0.01  # the chance that a member which has not answered yet is down
# A policy is at its best, so a small error in its price costs next to nothing. One in a call does.
_SAME_PRICE, _SAME_CALL = 0.03, 0.005

Factors = Mapping[str, tuple[float, float]]
"""By a standby group's first name, what the time and number of its outages are multiplied by."""


@dataclass(frozen=True, eq=False)
class Conduct:
    """A subsystem's answer to a `price` and a `call`. `income` is its own, per unit of time."""

    call: Call | None
    price: Floats
    income: float
    outages: Outages
    interval: float


Respond = Callable[[str, Call | None, Floats], Conduct]


class Balance:
    """The system at one period, with the `conducts` on which its subsystems have settled."""

    def __init__(
        self, system: Group, stoppage_cost: float, phases: Phases, respond: Respond
    ) -> None:
        self.system, self.phases, self._respond = system, phases, respond
        self._stoppage_cost = stoppage_cost
        self.conducts: dict[str, Conduct] = {}
        self._downs: dict[Member, Floats] = {}
        self._running_costs: dict[Member, float] = {}
        self._everywhere = np.ones_like(phases.widths)
        for _round in range(_MAX_ROUNDS):
            before = dict(self.conducts)
            self._visit(system, None, stoppage_cost * self._everywhere)
            if self.conducts == before:
                break

    def income(self, factors: Factors | None = None) -> float:
        """Before the cost of inspections."""
        loss = self._stoppage_cost * self.phases.mean(self.outages(self.system, factors).down)
        return sum(self.conducts[name].income for name in self.system.names) - loss

    def outages(self, member: Member, factors: Factors | None = None) -> Outages:
        if isinstance(member, str):
            return self.conducts[member].outages
        shortfall = Shortfall.before_any(member.needed, len(self._everywhere))
        for own in member.of:
            outages = self.outages(own, None if member.standby else factors)
            shortfall = shortfall.after(outages, member.standby)
        factor = factors.get(member.names[0]) if factors and member.standby else None
        return shortfall.outages.scaled(*factor) if factor else shortfall.outages

    def shares(self, factors: Factors) -> dict[str, float]:
        """Each subsystem's share of the time for which the system is down."""

        def split(member: Member, down: Floats, factors: Factors | None) -> dict[str, float]:
            if isinstance(member, str):
                return {member: self.phases.mean(down)}
            factors = None if member.standby else factors
            weights = blame(member.needed, [self.outages(own, factors) for own in member.of])
            parts = (
                split(own, down * w, factors) for own, w in zip(member.of, weights, strict=True)
            )
            return {name: time for part in parts for name, time in part.items()}

        times = split(self.system, self.outages(self.system, factors).down, factors)
        total = sum(times.values())
        return {name: time / total if total else 0.0 for name, time in times.items()}

    def _visit(self, member: Member, call: Call | None, price: Floats) -> Outages:
        if isinstance(member, Group):
            outages = self._visit_group(member, call, price)
        else:
            outages = self._answer(member, call, price).outages
        self._downs[member] = outages.down
        if call:
            income = sum(self.conducts[name].income for name in names_in(member))
            self._running_costs[member] = -income / call.duty
        return outages

    def _visit_group(self, group: Group, call: Call | None, price: Floats) -> Outages:
        downs = [self._downs.get(own, _FIRST_GUESS * self._everywhere) for own in group.of]
        called = call.chance if call else 1.0
        costs = [
            called * self._running_costs.get(own, 0.0) * group.waits(place)
            for place, own in enumerate(group.of)
        ]
        shortfall = Shortfall.before_any(group.needed, len(price))
        for place, stakes in enumerate(stakes_after(group.needed, price, downs, costs)):
            own_call = shortfall.call(call, self.phases) if group.waits(place) else call
            outages = self._visit(group.of[place], own_call, shortfall.price(stakes))
            shortfall = shortfall.after(outages, group.standby)
        return shortfall.outages

    def _answer(self, name: str, call: Call | None, price: Floats) -> Conduct:
        last = self.conducts.get(name)
        if last and last.call and call and self._alike(last.call.chance, call.chance, _SAME_CALL):
            call = last.call
        if not (last and last.call is call and self._alike(last.price, price, _SAME_PRICE)):
            self.conducts[name] = self._respond(name, call, price)
        return self.conducts[name]

    def _alike(self, old: Floats, new: Floats, tolerance: float) -> bool:
        return self.phases.mean(np.abs(new - old)) <= tolerance * self.phases.mean(np.abs(old))
