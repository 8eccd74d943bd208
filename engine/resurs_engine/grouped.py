"""Figures of many groups at once. `group` numbers each item's group, below `count`."""

import numpy as np

from resurs_engine.arrays import Floats, Ints


def total(values: np.ndarray, group: Ints, count: int) -> Floats:
    return np.bincount(group, values, count).astype(float, copy=False)


def mean(values: np.ndarray, group: Ints, count: int, weights: np.ndarray | None = None) -> Floats:
    """0 for an empty group."""
    weights = np.ones(len(values)) if weights is None else weights
    size = total(weights, group, count)
    return total(weights * values, group, count) / np.where(size > 0, size, 1)


def median(values: Floats, group: Ints, count: int) -> Floats:
    """0 for an empty group."""
    ranked = np.append(values[np.lexsort((values, group))], 0.0)
    size = np.bincount(group, minlength=count)
    start = np.cumsum(size) - size
    return np.where(size > 0, (ranked[start + (size - 1) // 2] + ranked[start + size // 2]) / 2, 0)


def last_best(group: Ints, count: int, *keys: np.ndarray) -> Ints:
    """Each group's item with the greatest keys, the later on a tie; −1 for an empty group."""
    order = np.lexsort((np.arange(len(group)), *reversed(keys), group))
    size = np.bincount(group, minlength=count)
    return np.where(size > 0, np.append(order, -1)[np.cumsum(size) - 1], -1)


def picked(values: np.ndarray, items: Ints) -> Floats:
    """NaN where the item is −1."""
    return np.append(values, np.nan)[items]


def numbered(*keys: np.ndarray) -> Ints:
    """A number from 0 for each distinct combination of whole, non-negative keys."""
    joint = np.zeros(len(keys[0]), np.int64)
    for key in keys:
        joint = joint * (int(key.max(initial=0)) + 1) + key
    return np.asarray(np.unique(joint, return_inverse=True)[1], np.intp)


def least(values: Floats, group: Ints, count: int) -> Floats:
    """Of the values that are not NaN; NaN for a group with none."""
    found = np.full(count, np.nan)
    np.fmin.at(found, group, values)
    return found


def greatest(values: Floats, group: Ints, count: int) -> Floats:
    return -least(-values, group, count)
