"""Residual life when only the ranges of the inputs are known.

T = K · age · r / (1 − r), with r as in `resurs_engine.state_index`, is monotone in every input, so
its extremes lie at corners of the ranges. They are evaluated there in outward-rounded arithmetic:
the result encloses every life that the ranges allow and is no wider than that. `safe_life` is the
least lower bound among the index's life and each parameter's own.
"""

from resurs_engine.interval.life import IntervalResult, Narrowing, interval_life
from resurs_engine.interval.model import IntervalInputs, IntervalLife, IntervalParameter, Range
from resurs_engine.interval.readings import reading_ranges
from resurs_engine.interval.survey import IntervalSurvey, interval_survey

__all__ = [
    "IntervalInputs",
    "IntervalLife",
    "IntervalParameter",
    "IntervalResult",
    "IntervalSurvey",
    "Narrowing",
    "Range",
    "interval_life",
    "interval_survey",
    "reading_ranges",
]
