"""The wear and failure model: effective age, its random pace, and the Weibull hazard."""

import math

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.maintenance.inputs import Law, Subsystem

# At this many half-wear times and typical lives, a greater age changes nothing any more.
_OLDEST = 1e4
# Failure is certain long before a hazard of e^this, and the exponential still fits a float.
_MAX_LOG_HAZARD = 300.0
_TINY = 1e-300


def oldest_age(part: Subsystem) -> float:
    """The finite age that stands for full wear."""
    return part.limit_age if part.law == "power" else _OLDEST * max(part.half_wear_time, part.life)


def proportions(part: Subsystem) -> tuple[float, float, float]:
    """The half-wear time and Weibull values to space a grid by, also with no sudden failures."""
    return part.half_wear_time, part.weibull_scale or part.life, part.weibull_shape or 1


def wear_at(part: Subsystem, age: Floats) -> Floats:
    return worn(part.law, part.half_wear_time, part.exponent, np.minimum(age, part.limit_age))


def worn(law: Law, half: float, exponent: float, age: Floats) -> Floats:
    return np.asarray((age / half) ** exponent / 2 if law == "power" else age / (age + half))


def age_at(law: Law, half: float, exponent: float, wear: Floats) -> Floats:
    """The inverse of `worn`, kept finite where wear never reaches 1."""
    if law == "power":
        return np.asarray(half * (2 * wear) ** (1 / exponent))
    return half * wear / np.maximum(1 - wear, 0.01)


def age_after(part: Subsystem, age: Floats, removed: Floats | float) -> Floats:
    """The age once a share of the wear is removed, without the cancellation in 1 − x."""
    if part.law == "power":
        return np.asarray(age * np.maximum(1 - removed, 0) ** (1 / part.exponent))
    return part.half_wear_time * age * (1 - removed) / (part.half_wear_time + age * removed)


def hazard(part: Subsystem, age: Floats, gained: Floats) -> Floats:
    """Minus the logarithm of the chance to survive from `age` to `age + gained`."""
    scale, shape = part.weibull_scale, part.weibull_shape
    if scale is None or shape is None:
        return np.zeros_like(age + gained)
    log_end = np.log(np.maximum((age + gained) / scale, _TINY))
    log_growth = np.log1p(gained / np.maximum(age, scale * 1e-200))
    since_new = np.exp(np.minimum(shape * log_end, _MAX_LOG_HAZARD))
    result: Floats = since_new * -np.expm1(-shape * log_growth)
    return result


def age_to_failure(part: Subsystem, age: Floats, hazards: Floats) -> Floats:
    """The inverse of `hazard`: the age gained by the time each of `hazards` has accumulated."""
    scale, shape = part.weibull_scale, part.weibull_shape
    if scale is None or shape is None:
        return np.full_like(age, np.inf)
    log_start = shape * np.log(np.maximum(age / scale, _TINY))
    log_end = np.logaddexp(log_start, np.log(np.maximum(hazards, _TINY)))
    result: Floats = scale * np.exp(log_end / shape)
    result *= -np.expm1((log_start - log_end) / shape)
    return result


def earnings(part: Subsystem, age: Floats, gained: Floats) -> Floats:
    """The income of running from `age` to `age + gained` at a pace of 1."""
    half = part.half_wear_time
    if part.law == "power":
        worn_time = (age + gained) * wear_at(part, age + gained) - age * wear_at(part, age)
        unworn = gained - worn_time / (part.exponent + 1)
    else:
        unworn = half * np.log1p(gained / (age + half))
    return part.income * ((1 - part.income_loss) * gained + part.income_loss * unworn)


def pace_at(part: Subsystem, normal: Floats) -> Floats:
    """The pace of wear for standard normal deviates."""
    variance = math.log1p(part.pace_cv**2)
    return np.exp(math.sqrt(variance) * normal - variance / 2)


def pace_quadrature(part: Subsystem) -> tuple[Floats, Floats]:
    """Rising paces and their probabilities, with a mean of exactly 1.

    Even steps serve better than Gauss nodes here, since what is averaged has kinks. A
    wide pace with a sharply timed failure needs more of them.
    """
    if part.pace_cv == 0:
        return np.ones(1), np.ones(1)
    steepness = (part.weibull_shape or 0) * math.sqrt(math.log1p(part.pace_cv**2))
    normal = np.linspace(
        -4, 5, int(np.clip(12 * steepness, 60 if part.law == "power" else 25, 150))
    )
    weights = np.exp(-(normal**2) / 2)
    weights /= weights.sum()
    paces = pace_at(part, normal)
    return paces / (paces @ weights), weights
