"""The fleet's units that were most like a unit, and whether any was like it at all."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.fleet_log.cuts import Cuts
from resurs_engine.fleet_log.record import Record
from resurs_engine.fleet_log.ridge import Space, squared_distances
from resurs_engine.fleet_log.rivals import Design
from resurs_engine.fleet_log.traits import Gauge, Traits
from resurs_engine.forecast.paths import spread_out
from resurs_engine.progress import Progress

NEIGHBOURS = 3
_BATCH = 250
_PROBES = 500
_USUAL, _BEYOND = 0.99, 1.5  # a stranger is so many times further off than this share of the cuts
_NEAR_ANYWAY = 0.5  # standard deviations
_MARGIN = 0.15  # of the fleet's range
_STEPS_OF_NOISE = 2


@dataclass(frozen=True)
class Likeness:
    """By inspection: the nearest cuts of other units, -1 for none, and whether all are far off."""

    cuts: Ints
    far: Bools


def likeness(
    design: Design, cuts: Cuts, traits: Traits, units: Ints, progress: Progress
) -> Likeness:
    """`units` are the fleet's numbers for the units themselves, or -1."""
    columns = design.view(cuts.traits)
    space = Space(columns, design.weights)
    fleet, points = space.points(columns), space.points(design.view(traits), held=False)

    def distances(own: Floats, owners: Ints) -> Floats:
        return np.where(owners[:, None] == cuts.owner, np.inf, squared_distances(own, fleet))

    probes = spread_out(len(fleet), _PROBES)
    usual = np.quantile(
        distances(fleet[probes], cuts.owner[probes]).min(axis=1), _USUAL, method="lower"
    )
    found, far = np.full((len(points), NEIGHBOURS), -1), np.zeros(len(points), bool)
    for start in range(0, len(points), _BATCH):
        progress(start / len(points))
        batch = slice(start, start + _BATCH)
        apart = distances(points[batch], units[batch])
        far[batch] = apart.min(axis=1) > max(_BEYOND**2 * usual, _NEAR_ANYWAY**2)
        apart[:, ~cuts.in_service] = np.inf
        for place in range(NEIGHBOURS):
            nearest = apart.argmin(axis=1)
            found[batch, place] = np.where(np.isinf(apart.min(axis=1)), -1, nearest)
            apart[cuts.owner[nearest, None] == cuts.owner] = np.inf
    return Likeness(found, far)


def out_of_range(fleet: Record, gauge: Gauge, traits: Traits, units: Ints) -> Bools:
    """Which last readings lie well outside all that the other units have read.

    This holds for a parameter that tells nothing too: the fleet has not seen it go wrong.
    """
    outside = np.zeros(traits.reading.shape, bool)
    for own, values in enumerate(fleet.values.T):
        standard = gauge.standard(values, own)
        high, low = (
            sign * _greatest_of_others(np.fmax.reduceat(sign * standard, fleet.first), units)
            for sign in (1, -1)
        )
        margin = _MARGIN * (high - low) + _STEPS_OF_NOISE * gauge.noise[own] + 1e-6
        reading = traits.reading[:, own]
        outside[:, own] = (reading > high + margin) | (reading < low - margin)
    return outside


def outlived(fleet: Record, gauge: Gauge, traits: Traits, units: Ints) -> Bools:
    """Which units are well older than any other has been."""
    return traits.age > (1 + _MARGIN) * _greatest_of_others(gauge.age(fleet.end), units)


def _greatest_of_others(values: Floats, units: Ints) -> Floats:
    """NaN where no other unit has a value."""
    first, second = np.argsort(-values)[:2]
    greatest: Floats = np.where(units == first, values[second], values[first])
    return greatest
