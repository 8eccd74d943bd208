"""The log-likelihood in the parameters θ = (b/σ, 1/σ) that make it concave, and its maximum."""

import math
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats
from resurs_engine.group.families import Family
from resurs_engine.group.inputs import SHAPES, Sample
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress

MAX_STEPS = 200


class Design:
    """The sample as a matrix with z = θ·matrix: rows −1, minus each stress term, and ln t.

    Rows are centred on the failures and stress terms scaled by their range, which keeps the
    equations well conditioned and the same in every unit of time and load.
    """

    def __init__(self, sample: Sample) -> None:
        self.sample = sample
        terms = [stress.term(stress.levels) for stress in sample.stresses]
        failed = slice(sample.failed_rows)
        self.spans = np.array([np.ptp(term) for term in terms])
        if not self.spans.all():
            raise InputError("life_out_of_scale", ("data",))
        self._centres = np.array([term[failed].mean() for term in terms])
        self._origin = float(sample.log_time[failed].mean())
        self.matrix = np.empty((len(terms) + 2, sample.log_time.size))
        self.matrix[0] = -1
        for row, term in enumerate(terms):
            self.matrix[row + 1] = (self._centres[row] - term) / self.spans[row]
        self.matrix[-1] = sample.log_time - self._origin

    def at_ages(self, log_ages: Floats, rows: slice | Bools) -> Floats:
        """The columns of these rows, at other ages than their `log_time`."""
        return np.vstack([self.matrix[:-1, rows], log_ages[rows] - self._origin])

    def condition(self, terms: Floats | float = 0.0) -> Floats:
        """The weights with which θ gives μ/σ where the stresses have `terms`; by default in use."""
        return np.concatenate([[1.0], (terms - self._centres) / self.spans, [self._origin]])


@dataclass(frozen=True)
class Point:
    """θ with the log-likelihood there; `information` is minus the second derivatives."""

    theta: Floats
    value: float
    gradient: Floats
    information: Floats


class Likelihood:
    """With a known shape the last of θ stays at it, and only the first `free` move."""

    def __init__(self, design: Design, family: Family, shape: float | None) -> None:
        self.design = design
        self.family = family
        self.shape = shape
        self.free = len(design.matrix) - (shape is not None)
        sample = design.sample
        failed, working = slice(sample.exact_rows), slice(sample.failed_rows, None)
        weighted = design.matrix * sample.count
        self._parts = [
            (terms, design.matrix[:, rows], weighted[:, rows], sample.count[rows])
            for terms, rows in ((family.failure_terms, failed), (family.survivor_terms, working))
        ]
        self._late = bool(sample.late.any())
        if self._late:
            # Dividing by the chance of lasting until the entry.
            entered, count = (
                design.at_ages(sample.log_entry, sample.late),
                -sample.count[sample.late],
            )
            self._parts.append((family.survivor_terms, entered, entered * count, count))
        self._from_new = np.isinf(sample.log_start[sample.between])
        starts = np.where(np.isinf(sample.log_start), sample.log_time, sample.log_start)
        self._starts = design.at_ages(starts, sample.between)
        self._failures = float(sample.count[failed].sum())
        # The term that turns the density of ln t into that of t; it does not depend on θ.
        self.constant = -float(sample.count[failed] @ sample.log_time[failed])

    def at(self, theta: Floats) -> Point | None:
        """None where the likelihood is zero, or too small to represent."""
        inverse_sigma = float(theta[-1])
        if not inverse_sigma > 0:
            return None
        value = self._failures * math.log(inverse_sigma)
        gradient, information = np.zeros(theta.size), np.zeros((theta.size, theta.size))
        with np.errstate(over="ignore", invalid="ignore", divide="ignore"):
            gradient[-1] = self._failures / theta[-1]
            information[-1, -1] = gradient[-1] / theta[-1]
            for terms, matrix, weighted, count in self._parts:
                values, slopes, bends = terms(theta @ matrix)
                value += float(count @ values)
                gradient += weighted @ slopes
                information += (weighted * bends) @ matrix.T
            if self._from_new.size:
                found = self._found_at_inspections(theta)
                value += found.value
                gradient += found.gradient
                information += found.information
            if not math.isfinite(value + information.sum()):
                return None
        return Point(theta, value, gradient, information)

    def covariance(self, point: Point) -> Floats:
        """The inverse of the information, with zeros for a shape that is known."""
        free = slice(self.free)
        information = point.information[free, free]
        if self._late:
            # Late entry spoils concavity. With its curvature made positive, a step still climbs.
            sizes, axes = np.linalg.eigh(information)
            information = (axes * abs(sizes)) @ axes.T
        # The ridge matters only far out, where whole rows have stopped contributing curvature.
        ridge = np.diag(1e-14 * information.diagonal() + 1e-30)
        inverse = np.zeros_like(point.information)
        inverse[free, free] = np.linalg.inv(information + ridge)
        return inverse

    def noise(self, point: Point) -> float:
        """A change of the log-likelihood too small to tell from rounding."""
        return 1e-11 * (self.design.sample.failures + abs(point.value))

    def maximum(self, progress: Progress) -> Point:
        """Newton's method, halving any step that does not gain."""
        point = self.at(self._start())
        for done in range(MAX_STEPS):
            if point is None:
                break
            progress(done / MAX_STEPS)
            step = self.covariance(point) @ point.gradient
            if 0 <= step @ point.gradient <= self.noise(point):
                point = self.at(point.theta + step) or point
                if self.design.sample.is_plain or point.theta[-1] >= SHAPES[0]:
                    return point
                break
            point = self._climb(point, step)
        if self.design.sample.is_plain or self.shape:
            raise InputError("no_convergence", ("data",))
        raise InputError("no_rise_with_age", ("shape",))

    def _found_at_inspections(self, theta: Floats) -> Point:
        """The terms ln(S(start) − S(end))."""
        sample, family, starts = self.design.sample, self.family, self._starts
        ends, count = self.design.matrix[:, sample.between], sample.count[sample.between]
        low, high = theta @ starts, theta @ ends
        spent = np.where(self._from_new, 0, family.cumulative_hazard(low))
        log_chance = np.log(-np.expm1(spent - family.cumulative_hazard(high))) - spent
        slopes, information = np.zeros(ends.shape), np.zeros((theta.size, theta.size))
        for z, columns, sign in ((high, ends, 1.0), (low, starts, -1.0 * ~self._from_new)):
            log_density, slope, _bend = family.failure_terms(z)
            share = sign * np.nan_to_num(np.exp(log_density - log_chance))
            slopes += share * columns
            information -= (columns * count * np.where(share, share * slope, 0)) @ columns.T
        information += (slopes * count) @ slopes.T
        return Point(theta, float(count @ log_chance), slopes @ count, information)

    def _climb(self, point: Point, step: Floats) -> Point | None:
        for halvings in range(MAX_STEPS):
            trial = self.at(point.theta + step * 0.5**halvings)
            if trial is not None and trial.value > point.value:
                return trial
        return None

    def _start(self) -> Floats:
        """A generous σ, no effect of stress, and the location that is then best for Weibull."""
        log_time = self.design.matrix[-1]
        theta = np.zeros(len(self.design.matrix))
        theta[-1] = self.shape or (6 / np.ptp(log_time) if self.design.sample.is_plain else 1.5)
        theta[0] = log_power_sum(log_time, self.design.sample.count, theta[-1])
        theta[0] -= math.log(self.design.sample.failures)
        return theta


def log_power_sum(log_time: Floats, count: Floats, power: float) -> float:
    """ln Σ count·t^power, without overflow."""
    longest = float(log_time.max())
    return power * longest + math.log(count @ np.exp(power * (log_time - longest)))
