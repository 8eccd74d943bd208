"""Likelihood-ratio bounds: extremes over the convex set of θ that the data do not reject."""

import math
from collections.abc import Callable

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.group.fit import Candidate, location_and_spread
from resurs_engine.group.likelihood import MAX_STEPS, Point
from resurs_engine.notices import InputError

Objective = Callable[[Floats], Floats]
"""A value for each row of θ."""


class Region:
    """Its extremes are one-sided bounds at confidence Φ(radius). `pulse` is called as it works."""

    def __init__(self, candidate: Candidate, radius: float, pulse: Callable[[], None]) -> None:
        self._likelihood = candidate.likelihood
        self._best = candidate.best
        self._pulse = pulse
        self._covariance = self._likelihood.covariance(self._best)
        self._radius = radius
        self._floor = self._best.value - self._radius**2 / 2
        self._noise = self._likelihood.noise(self._best)

    def outline(self, condition: Floats, points: int) -> list[Point]:
        """Points all round the region as it is seen in the plane of μ/σ and 1/σ."""
        if self._likelihood.shape is not None:
            return [self._farthest(condition), self._farthest(-condition)]
        # Two combinations of θ that are uncorrelated and of unit variance spread the points evenly.
        spread = np.eye(condition.size)[-1] / math.sqrt(self._covariance[-1, -1])
        place = condition - (condition @ self._covariance @ spread) * spread
        place /= math.sqrt(place @ self._covariance @ place)
        angles = np.linspace(0, 2 * math.pi, points, endpoint=False)
        directions = np.outer(np.cos(angles), place) + np.outer(np.sin(angles), spread)
        if condition.size == 2:
            return [self._edge(self._covariance @ direction) for direction in directions]
        return [self._farthest(direction) for direction in directions]

    def log_life(self, condition: Floats, age: float, gamma: float) -> Objective:
        def objective(thetas: Floats) -> Floats:
            mu, sigma = location_and_spread(thetas, condition)
            return self._likelihood.family.log_life(mu, sigma, age, -math.log(gamma))

        return objective

    def least(self, objective: Objective, starts: list[Point]) -> Point:
        """The point of the edge where `objective` is least, sought from the best of `starts`.

        Each step aims at the answer for a quadratic likelihood and a linear objective, returns to
        the true edge, and is halved until it gains.
        """
        values = objective(np.array([start.theta for start in starts]))
        point, value = starts[int(values.argmin())], float(values.min())
        for _ in range(MAX_STEPS):
            slope = self._slope(objective, point.theta)
            step = self._step(point, slope)
            while -slope @ step > 1e-10 * (1 + abs(value)):
                trial = self._edge(point.theta + step - self._best.theta, scaled=True)
                if (trial_value := float(objective(trial.theta))) < value:
                    point, value = trial, trial_value
                    break
                step /= 2
            else:
                break
        return point

    def _farthest(self, direction: Floats) -> Point:
        start = self._edge(self._covariance @ direction)
        return self.least(lambda thetas: (self._best.theta - thetas) @ direction, [start])

    def _slope(self, objective: Objective, theta: Floats) -> Floats:
        """By central differences, which cost nothing: the objective does not touch the data."""
        sizes = np.full(theta.size, 1e-5)
        sizes[-1] *= theta[-1]
        with np.errstate(invalid="ignore"):
            rise = objective(theta + np.diag(sizes)) - objective(theta - np.diag(sizes))
        return rise / (2 * sizes) if np.isfinite(rise).all() else np.zeros(theta.size)

    def _step(self, point: Point, slope: Floats) -> Floats:
        covariance = self._likelihood.covariance(point)
        to_top, downhill = covariance @ point.gradient, -covariance @ slope
        height, steepness = float(to_top @ point.gradient), float(-downhill @ slope)
        if height <= 0 or steepness <= 0:
            return np.zeros(slope.size)
        return to_top + math.sqrt(height / steepness) * downhill

    def _edge(self, direction: Floats, scaled: bool = False) -> Point:
        """Where the ray from the maximum leaves the region; a `scaled` one ends near there.

        Newton's method runs on the root of the fall in log-likelihood, which is nearly linear.
        """
        reach = 1.0
        if not scaled:
            reach = self._radius / math.sqrt(direction @ self._best.information @ direction)
        inside, outside, last_inside = 0.0, math.inf, self._best
        for _ in range(MAX_STEPS):
            self._pulse()
            point = self._likelihood.at(self._best.theta + reach * direction)
            if point is not None and abs(point.value - self._floor) <= self._noise:
                return point
            if point is not None and point.value > self._floor:
                inside, last_inside = reach, point
            else:
                outside = reach
            if inside >= outside * (1 - 1e-14):
                return last_inside
            if point is not None and (fall := -float(point.gradient @ direction)) > 0:
                root = math.sqrt(2 * max(self._best.value - point.value, 0))
                # Far outside, the fall is exponential and bisection is the quicker.
                if root < 10 * self._radius:
                    reach += (self._radius - root) * root / fall
            if not inside < reach < outside:
                reach = min((inside + outside) / 2, 4 * reach)
        raise InputError("no_convergence", ("data",))
