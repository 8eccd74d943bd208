"""What a plan means for its system: stoppages, who causes them, and what a spare would save."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from resurs_engine.maintenance.pricing import Balance, Factors
from resurs_engine.maintenance.system_plant import SystemPlant

_SPARES_TRIED = 3


@dataclass(frozen=True)
class Spare:
    """One more subsystem like `name`, on standby, at the same period and before its price.

    `saving` is per unit of time, and `availability` is the system's with it.
    """

    name: str
    saving: float
    availability: float


@dataclass(frozen=True)
class Stoppages:
    """`count` and `loss` are per unit of time; `shares` of the downtime are by subsystem.

    `spares` are for those that stop the system most, the greatest saving first.
    """

    availability: float
    count: float
    loss: float
    shares: tuple[float, ...]
    spares: tuple[Spare, ...]


def stoppages_of(plant: SystemPlant, balance: Balance, factors: Factors) -> Stoppages:
    outages, by_name = balance.outages(balance.system, factors), balance.shares(factors)
    down = balance.phases.mean(outages.down)
    shares = tuple(by_name[part.name] for part in plant.inputs.subsystems)
    spares = _spares(plant, balance, factors, shares)
    return Stoppages(
        availability=1 - down,
        count=outages.count / balance.phases.period,
        loss=plant.inputs.stoppage_cost * down,
        shares=shares,
        spares=tuple(sorted(spares, key=lambda spare: (-spare.saving, -spare.availability))),
    )


def _spares(
    plant: SystemPlant, balance: Balance, factors: Factors, shares: Sequence[float]
) -> Iterator[Spare]:
    names, system = [part.name for part in plant.inputs.subsystems], balance.system
    # A spare for any member of a standby group stands by all of them, so one speaks for the rest.
    places: dict[object, list[int]] = {}
    for name in system.names:
        places.setdefault(system.with_spare(name, ""), []).append(names.index(name))
    ranked = sorted(places.values(), key=lambda own: -round(sum(shares[i] for i in own), 9))
    for index, *_others in ranked[:_SPARES_TRIED]:
        if shares[index]:
            other = plant.with_spare(index).balance(balance.phases.period)
            down = other.phases.mean(other.outages(other.system, factors).down)
            saving = max(other.income(factors) - balance.income(factors), 0.0)
            yield Spare(names[index], saving, 1 - down)
