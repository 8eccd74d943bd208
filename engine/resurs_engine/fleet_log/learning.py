"""The rivals fitted, weighted and tried on the fleet, with the lives that have not ended."""

from collections.abc import Iterator

import numpy as np

from resurs_engine.arrays import Floats, Ints
from resurs_engine.fleet_log.cuts import Cuts
from resurs_engine.fleet_log.errors import LEVELS, Errors, Stages, widened
from resurs_engine.fleet_log.ridge import OUTSIDER
from resurs_engine.fleet_log.rivals import BOTH, SHORTEST, Design, Rival, losses, share
from resurs_engine.fleet_log.screening import AGE_WEIGHT, BY_AGE, Screening
from resurs_engine.fleet_log.traits import Traits
from resurs_engine.fleet_log.wear import Wear
from resurs_engine.progress import Progress

ROUNDS = 6
_DRAWS = 4  # possible lives for each cut of a unit that has not ended
_TEMPER = 0.25  # a rival's weight is its error to the power of minus this many times the ends
_MOST_EVIDENCE = 40  # ends; past this the best rival would stand alone, and a mean is steadier
_NEARBY = 0.2
_LEVEL_COLUMNS = 3


class Model:
    """`latest` are the traits, at the end of its record, of the unit of each cut."""

    def __init__(
        self, cuts: Cuts, latest: Traits, screening: Screening, wear: Wear, progress: Progress
    ) -> None:
        self._cuts = cuts
        self.designs = list(_designs(screening, wear))
        self._rivals = []
        for done, design in enumerate(self.designs):
            progress(0.4 * done / len(self.designs))
            self._rivals.append(Rival(design, cuts))
        # The ended lives alone are the short ones, so the rounds come up from the safe side.
        lives = np.tile(cuts.lived, (_DRAWS, 1))
        self._judge(lives, cuts.weight * cuts.ended)
        if cuts.ended.all():
            return
        picks = 37 * np.arange(len(cuts.rows)) + len(LEVELS) // _DRAWS * np.arange(_DRAWS)[:, None]
        for rival in self._rivals:
            progress(0.4)
            rival.weigh(cuts.weight)
        for done in range(ROUNDS):
            progress(0.6 + 0.4 * done / ROUNDS)
            forecast = self._forecast(latest, cuts.fold)
            logs = self._errors.logs(share(latest.age, forecast))
            more = forecast * np.exp(logs[np.arange(len(logs)), picks % len(LEVELS)])
            lives = cuts.lived + np.where(cuts.ended, 0, more)
            for rival in self._rivals:
                rival.fit(lives)
            self._judge(lives, cuts.weight)

    @property
    def weights(self) -> dict[str, float]:
        """Of each design, over all stages."""
        names = [rival.design.name for rival in self._rivals for _row in rival.at_cuts]
        found = dict.fromkeys(names, 0.0)
        for name, weight in zip(names, self._weights[OUTSIDER].mean(axis=0), strict=True):
            found[name] += float(weight)
        return found

    def lives(self, traits: Traits, fold: Ints, levels: Floats) -> Floats:
        """A row of quantiles for each inspection."""
        forecast = self._forecast(traits, fold)
        return self._spread(forecast, self._errors.logs(share(traits.age, forecast)), levels)

    def trial_lives(self, traits: Traits, units: Ints, levels: Floats) -> Floats:
        """The same for fleet units whose future is known: their errors too are left out."""
        forecast = self._forecast(traits, self._cuts.folds[units])
        shares = share(traits.age, forecast)
        logs = [self._errors.logs(shares[[place]], unit) for place, unit in enumerate(units)]
        return self._spread(forecast, np.concatenate(logs), levels)

    def _spread(self, forecast: Floats, logs: Floats, levels: Floats) -> Floats:
        wide = np.minimum(widened(logs, levels, self._cuts.ends), -np.log(SHORTEST))
        lives: Floats = forecast[:, None] * np.exp(wide)
        return lives

    def _forecast(self, traits: Traits, fold: Ints) -> Floats:
        found = np.concatenate([rival.lives(traits, fold) for rival in self._rivals])
        return self._mean(found, traits.age, fold)

    def _mean(self, found: Floats, age: Floats, fold: Ints) -> Floats:
        mixing = self._stages.between(share(age, np.median(found, axis=0)))
        roots: Floats = np.einsum("ck,ckr,rc->c", mixing, self._weights[fold], np.sqrt(found))
        return roots**2

    def _judge(self, lives: Floats, weight: Floats) -> None:
        """Weigh the rivals at each stage of life, and gather the errors of their mean."""
        cuts, age = self._cuts, self._cuts.traits.age
        found = np.concatenate([rival.at_cuts for rival in self._rivals])
        kept = cuts.in_service & (weight > 0)
        shares = share(age, np.median(found, axis=0))
        self._stages = Stages(shares[kept], weight[kept])
        near, lost = self._stages.nearness(shares, _NEARBY), losses(cuts, found).T
        members = (cuts.fold == fold for fold in range(OUTSIDER + 1))
        sums = np.array([near[:, own] @ lost[own] for own in members])
        scores = np.log(np.maximum(sums.sum(axis=0) - sums, 1e-12))
        scores -= scores.min(axis=2, keepdims=True)
        self._weights = np.exp(-_TEMPER * min(cuts.ends, _MOST_EVIDENCE) * scores)
        self._weights /= self._weights.sum(axis=2, keepdims=True)

        forecast = self._mean(found, age, cuts.fold)
        shares = share(age, forecast)
        taken = np.array([kept, *[kept & ~cuts.ended] * (_DRAWS - 1)])
        places = np.nonzero(taken)[1]
        self._errors = Errors(
            Stages(shares[kept], weight[kept]),
            shares[places],
            (lives / forecast)[taken],
            np.where(cuts.ended, weight, weight / _DRAWS)[places],
            cuts.owner[places],
        )


def _designs(screening: Screening, wear: Wear) -> Iterator[Design]:
    """From the simplest, which a few units can fix, to one that needs dozens."""
    yield BY_AGE
    used, tells = screening.used, screening.tells
    if not used:
        return
    weights = [np.sqrt(tells[own]) * screening.weights[own] for own in used]
    if wearing := [own for own in used if wear.wears[own]]:

        def worst(traits: Traits) -> Floats:
            shares = wear.shares(traits.level[0])[:, wearing]
            mean = np.average(shares, axis=1, weights=tells[wearing])
            return np.column_stack([shares.max(axis=1), mean])

        yield Design("worst", worst, np.ones(2), BOTH, width=1.0)

    def levels(traits: Traits) -> Floats:
        return np.hstack([traits.of(own)[:, :_LEVEL_COLUMNS] for own in used])

    def course(traits: Traits) -> Floats:
        return np.column_stack([traits.age, *(traits.of(own) for own in used)])

    first = np.concatenate([own[:_LEVEL_COLUMNS] for own in weights])
    yield Design("levels", levels, first, ("share",), 100, 1.0)
    every = np.concatenate(weights)
    every = np.append(AGE_WEIGHT * np.linalg.norm(every), every)
    yield Design("course", course, every, BOTH, 250, 1.5)
