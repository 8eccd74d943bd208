"""Whether the likelihood has a finite maximum.

A concave function has none exactly when it never falls along some direction. Here that is a
change of θ which leaves the z of every failure as it is, raises the z of no working unit, and
does not lower 1/σ. The answer is therefore the same for both distributions.
"""

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.group.inputs import RESOLUTION
from resurs_engine.group.likelihood import Design
from resurs_engine.notices import InputError


def require_estimate(design: Design, shape_known: bool) -> None:
    """Raise the reason why a sample with failures has no finite estimate, if there is one."""
    sample, stresses = design.sample, len(design.sample.stresses)
    failed = design.matrix[:, : sample.exact_rows]
    # A failure found at an inspection worked at its start, and its end's z may not fall.
    seen = sample.log_start > sample.log_entry
    seen[: sample.exact_rows] = seen[sample.failed_rows :] = False
    working = np.hstack(
        [
            design.matrix[:, sample.failed_rows :],
            design.at_ages(sample.log_start, seen),
            -design.matrix[:, sample.between],
        ]
    )
    if not (sample.exact_rows or seen.any() or sample.failed_rows < len(seen)):
        raise InputError("none_seen_working", ("data",))
    if stresses > 1 and _unseen_directions(design.matrix[:-1]).size:
        raise InputError("stresses_confounded", ("data",))
    if stresses and _can_recede(failed[:-1], working[:-1]):
        raise InputError("stress_effect_unbounded", ("data",))
    if shape_known:
        return
    # As a working unit's z may not rise, so −1/σ may not.
    keep_sigma = -np.eye(len(design.matrix))[:, -1:]
    if _can_recede(failed, np.hstack([working, keep_sigma])):
        if not stresses and not sample.exact_rows:
            raise InputError("one_inspection_interval", ("shape",))
        raise InputError("no_scatter_under_stress" if stresses else "no_scatter", ("shape",))


def _unseen_directions(columns: Floats) -> Floats:
    """An orthonormal basis, in rows, of the directions at right angles to every column."""
    if not columns.size:
        return np.eye(len(columns))
    _, sizes, basis = np.linalg.svd(np.linalg.qr(columns.T, mode="r"))
    return np.asarray(basis[np.count_nonzero(sizes > RESOLUTION * np.sqrt(columns.shape[1])) :])


def _can_recede(level: Floats, falling: Floats) -> bool:
    """Whether some direction v has v·level = 0 and v·falling ≤ 0 for all their columns."""
    directions = _unseen_directions(level)
    if directions.size == 0:
        return False
    normals = directions @ falling
    lengths = np.linalg.norm(normals, axis=0)
    normals = normals[:, lengths > RESOLUTION] / lengths[lengths > RESOLUTION]
    if normals.size == 0 or _unseen_directions(normals).size:
        return True
    if len(normals) == 1:
        return bool(normals.min() > 0 or normals.max() < 0)
    from scipy.optimize import nnls  # slow to import, and needed only by the sparsest tests

    # Stiemke's lemma: there is no such direction exactly when positive weights cancel the normals.
    return bool(nnls(normals, -normals.mean(axis=1))[1] > RESOLUTION / normals.shape[1])
