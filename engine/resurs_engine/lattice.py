"""Cases spread evenly over the inputs' distributions, by a randomly shifted Korobov lattice.

In a few dimensions, 8,191 such cases give a quantile about as closely as 200,000 random ones.
"""

from functools import lru_cache

import numpy as np

from resurs_engine.arrays import Floats

FEW, MANY = 8191, 32749
# Of the multipliers tried, those with the least worst-case error, in 9 and in 24 dimensions.
_MULTIPLIERS = {FEW: 1527, MANY: 15659}


@lru_cache(maxsize=256)
def normals(size: int, seed: int, dimension: int) -> Floats:
    from scipy.special import ndtri

    return np.asarray(ndtri(uniforms(size, seed, dimension)))


@lru_cache(maxsize=128)
def student_factors(size: int, seed: int, dimension: int, freedom: int) -> Floats:
    """Turns normal cases into Student's."""
    from scipy.special import chdtri

    return np.asarray(np.sqrt(freedom / chdtri(freedom, uniforms(size, seed, dimension))))


def uniforms(size: int, seed: int, dimension: int) -> Floats:
    shift = np.random.default_rng([seed, dimension]).integers(size)
    steps = (np.arange(size) * pow(_MULTIPLIERS[size], dimension, size) + shift) % size
    return np.asarray((steps + 0.5) / size)
