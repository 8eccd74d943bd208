"""Remaining life from several parameters, learnt from how the lives of a fleet ended.

A life ends at the first limit or at a recorded failure. Each fleet unit is cut at many ages, and a
cut is described by its age and by each parameter's level, slopes and rise since new. Rival kernel
regressions, from age alone up to all of that, give the life left after a cut. Each is weighted by
its errors on units that it was not fitted to, and the errors of their mean give the distribution

    life left = forecast · exp(e),    e as among the cuts that had used a like share of their life.

A unit that has not ended is evidence too: it counts with its record, continued by its own forecast.
With fewer than four ended lives nothing can be learnt, and each unit goes on at its own pace.
"""

from resurs_engine.fleet_log.analysis import fleet_lives
from resurs_engine.fleet_log.inputs import FleetLog, FleetLogInputs, Parameter
from resurs_engine.fleet_log.result import FleetLives, Influence, Neighbour, UnitLife, UnitRecord

__all__ = [
    "FleetLives",
    "FleetLog",
    "FleetLogInputs",
    "Influence",
    "Neighbour",
    "Parameter",
    "UnitLife",
    "UnitRecord",
    "fleet_lives",
]
