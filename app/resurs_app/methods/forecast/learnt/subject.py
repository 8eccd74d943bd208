"""All that is shown of one unit."""

from collections.abc import Mapping
from dataclasses import dataclass

from resurs_app.analysis.life import Life
from resurs_engine.fleet_log import FleetLog, UnitLife


@dataclass(frozen=True)
class Subject:
    """`name` is its name in the fleet, if it is one of the fleet, and `units` are by parameter.

    `at` is the age at which the probability is asked, and `later` has the readings set aside.
    """

    name: str | None
    found: UnitLife
    life: Life
    units: Mapping[str, str]
    at: float | None
    later: FleetLog | None

    @property
    def probability_at(self) -> float | None:
        return None if self.at is None else self.found.probability_at(self.at)

    def on_axis(self, age: float) -> float:
        """The time as its table gives it, which runs on through a replacement."""
        return self.life.now + age - self.found.age

    def title(self, parameter: str) -> str:
        return ", ".join(filter(None, [parameter, self.units[parameter]]))
