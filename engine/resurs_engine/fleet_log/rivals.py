"""Rival regressions of the life left, and what each is told of a unit."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from resurs_engine.arrays import Floats, Ints
from resurs_engine.fleet_log.cuts import Cuts
from resurs_engine.fleet_log.ridge import Basis, Ridge, unseen
from resurs_engine.fleet_log.traits import Traits

Target = Literal["root", "share"]
"""The root of the life left suits wear that sets in after a while. The share of the life that is
used suits wear that runs the same course in every unit, faster or slower."""
BOTH: tuple[Target, ...] = ("root", "share")

SHORTEST = 0.005
"""In typical lives, as are the next two. No regression is believed below it."""
_HEAD_START = 0.05  # added to ages, so that the share used says something of a new unit
_SLACK = 0.05  # added to lives before their ratio is taken
_CENTRES, _CENTRES_AN_END = 30, 2  # more would only cost time
_FARTHEST = 2.0  # times the longest life that a rival was fitted to


@dataclass(frozen=True)
class Design:
    """`view` picks a rival's columns, and `weights` say how much each counts."""

    name: str
    view: Callable[[Traits], Floats]
    weights: Floats
    targets: tuple[Target, ...]
    centres: int = 40
    width: float = 1.5


class Rival:
    """It gives a row of lives for each target and shrinkage, by fits that left the unit out."""

    def __init__(self, design: Design, cuts: Cuts) -> None:
        self.design, self._cuts = design, cuts
        columns = design.view(cuts.traits)
        centres = min(design.centres, _CENTRES + _CENTRES_AN_END * cuts.ends)
        self._basis = Basis(columns, design.weights, centres, design.width)
        self._terms = self._basis.terms(columns)
        self.weigh(cuts.weight * cuts.ended)
        self.fit(cuts.lived[None])

    def weigh(self, weight: Floats) -> None:
        self._ridge = Ridge(self._terms, weight, self._cuts.fold)

    def fit(self, lives: Floats) -> None:
        """`lives` has a few equally likely rows, which differ where a life has not ended."""
        age = self._cuts.traits.age
        self._longest = _FARTHEST * float(lives.mean(axis=0).max())
        self._slopes = [
            self._ridge.slopes(
                (np.sqrt(lives) if own == "root" else share(age, lives)).mean(axis=0)
            )
            for own in self.design.targets
        ]
        self.at_cuts = self._lives(self._terms, age, self._cuts.fold)

    def lives(self, traits: Traits, fold: Ints) -> Floats:
        return self._lives(self._basis.terms(self.design.view(traits)), traits.age, fold)

    def _lives(self, terms: Floats, age: Floats, fold: Ints) -> Floats:
        rows = []
        for target, slopes in zip(self.design.targets, self._slopes, strict=True):
            found = np.maximum(unseen(terms, slopes, fold), 1e-9)
            rows.append(found**2 if target == "root" else (age + _HEAD_START) * (1 / found - 1))
        lives: Floats = np.clip(np.concatenate(rows), SHORTEST, max(self._longest, SHORTEST))
        return lives


def share(age: Floats, left: Floats) -> Floats:
    """Of its life that a unit has used."""
    return (age + _HEAD_START) / (age + _HEAD_START + left)


def losses(cuts: Cuts, lives: Floats) -> Floats:
    """Weighted squares of log ratios. A life that has not ended refutes only a shorter forecast."""
    errors = np.log((cuts.lived + _SLACK) / (lives + _SLACK))
    squares: Floats = np.where(cuts.ended, errors, np.maximum(errors, 0)) ** 2
    return squares * cuts.weight * cuts.in_service
