"""The fleet's paths, and those of them by which one unit is judged."""

from bisect import bisect_right
from functools import cached_property

from resurs_engine.forecast.inputs import Fleet, Readings
from resurs_engine.forecast.paths import fleet_paths, just_after, spread_out


class Witnesses:
    """`repeats` counts the rows that were merged with another of the same unit and time."""

    def __init__(self, fleet: Fleet) -> None:
        self.paths = fleet_paths(fleet)
        self.repeats = len(fleet.time) - sum(len(path.time) for path in self.paths.values())

    def of(self, unit: str | None, now: float, most: int | None) -> dict[str, Readings]:
        """All but the unit itself or, of more than `most`, an even sample of the older ones."""
        if most is None or len(self.paths) - (unit is not None) <= most:
            return {name: path for name, path in self.paths.items() if name != unit}
        names, ends = self._by_end
        wanted = most + (unit is not None)
        first = min(bisect_right(ends, just_after(now)), len(names) - wanted)
        taken = (names[first + place] for place in spread_out(len(names) - first, wanted))
        return {name: self.paths[name] for name in taken if name != unit}

    @cached_property
    def _by_end(self) -> tuple[list[str], list[float]]:
        ranked = sorted((p.time[-1], p.value[-1], name) for name, p in self.paths.items())
        return [name for _end, _value, name in ranked], [float(end) for end, *_rest in ranked]
