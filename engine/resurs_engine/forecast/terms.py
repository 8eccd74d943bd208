"""Powers of the readings, with the measurement error carried into them."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats

# Five Gauss-Hermite nodes average a polynomial of degree 9 exactly; order 4 needs degree 8.
_NODES = np.array([0, 1, -1, 1, -1]) * np.sqrt(5 + np.sqrt(10) * np.array([0, -1, -1, 1, 1]))
_WEIGHTS = 4.8 / (_NODES**4 - 6 * _NODES**2 + 3) ** 2


@dataclass(frozen=True)
class Terms:
    """Centred columns Z(1), Z²(1) … Zᴺ(1), Z(2), … of the standardised readings Z = X + error."""

    fleet: Floats
    """Their expected values, given each fleet unit's exact readings."""
    noise: Floats
    """Rows whose cross products are what the error adds to those of `fleet`."""
    unit: Floats
    scale: Floats
    """What each reading was divided by."""


def powers(fleet: Floats, unit: Floats, error_sd: Floats, order: int, resolution: float) -> Terms:
    units, readings = fleet.shape
    centre, scatter = fleet.mean(axis=0), fleet.std(axis=0)
    scale = np.maximum(np.hypot(scatter, error_sd), resolution)
    standard = np.where(scatter > resolution, fleet - centre, 0) / scale
    expected = _raised(standard, order)
    noisy = np.flatnonzero(error_sd)
    noise = np.zeros((len(noisy), order, readings, order))
    for block, reading in enumerate(noisy):
        read = _raised(standard[:, [reading]] + _NODES * error_sd[reading] / scale[reading], order)
        expected[:, reading] = _WEIGHTS @ read
        deviations = (read - expected[:, [reading]]) * np.sqrt(_WEIGHTS)[:, None]
        root = np.asarray(np.linalg.qr(deviations.reshape(-1, order), mode="r"))
        noise[block, :, reading] = root * np.copysign(1, root.diagonal())[:, None]
    mean = expected.mean(axis=0)
    return Terms(
        (expected - mean).reshape(units, -1),
        noise.reshape(-1, readings * order),
        (_raised((unit - centre) / scale, order) - mean).ravel(),
        scale,
    )


def _raised(values: Floats, order: int) -> Floats:
    return np.cumprod(np.repeat(values[..., None], order, axis=-1), axis=-1, dtype=np.float64)
