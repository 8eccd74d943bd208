"""Lives of all the elements of a survey, from a few noisy readings of each.

A reading is the element's level, plus gauge noise, plus the bias of its visit. The level grows at
the element's own rate on a clock that the pool shares, and wanders around that path:

    step = rate · ΔΛ + wander + Δnoise + Δbias,   Λ(t) = (exp(growth · t) − 1) / growth

The pool's noise, wander, bias, growth and spread of rates come from all its steps together. The
wear that is not exceeded with probability Φ(z), a time h after the last reading, is

    level + w(h) + √((w(F·h) − w(h))² + z²·(level² + rate² + wander²)),   w(h) = rate · Λ(h)

where the last three terms are standard deviations, and F lets wear run faster than it has.

The parts that have worn further then stretch or shrink h (`leaders`), and the allowances are
widened where the bounds of the inspection before did not hold (`self_check`).
"""

from resurs_engine.wear_log.analysis import LogResult, log_lives
from resurs_engine.wear_log.inputs import LogInputs, LogParameter
from resurs_engine.wear_log.side import WearToLimit

__all__ = ["LogInputs", "LogParameter", "LogResult", "Side", "WearToLimit", "log_lives"]

Side = WearToLimit
"""The name under which `WearToLimit` was released."""
