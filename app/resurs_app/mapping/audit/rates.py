"""Rates of wear that the sheet states or hides, which a life's own must not fall far short of."""

from collections.abc import Iterator, Sequence

import numpy as np

from resurs_app.language import _, say
from resurs_app.mapping.audit.doubts import about_column, is_answered
from resurs_app.mapping.audit.standing import Standing
from resurs_app.mapping.evidence import Column
from resurs_app.register.cells.units import conversion
from resurs_app.register.register import StatedRate
from resurs_app.tables.table import quoted
from resurs_engine.grouped import greatest, least

_NOISE = 0.05  # of a reading
_SHORTER = 1.5  # times, for a life to be worth a question


def stated_rates(columns: Sequence[Column], standing: Standing) -> Iterator[StatedRate]:
    """Only a method knows the rate that it uses, so the survey compares them."""
    register = standing.register
    for column in columns:
        length, _per, time = column.unit.partition("/")
        scales = conversion(length, standing.unit or "mm"), conversion(time, register.axis.unit.key)
        if column.table.uses[column.index].role != "unknown" or not (scales[0] and scales[1]):
            continue
        places = max(
            len(text.replace(",", ".").partition(".")[2]) for text in column.sample or [""]
        )
        lowest = np.abs(column.numbers[register.rows]) - 0.5 / 10**places
        rates = register.greatest(np.where(standing.latest, lowest, np.nan))
        text = say(
            "The sheet's own rate, “{column}”, is faster than the readings show, and would shorten "
            "the life. If it is right, enter it as the least rate of a history.",
            column=quoted(column.name),
        )
        doubt = about_column(
            column, "role", "faster_rate", text, {"other": _("Go by the readings")}
        )
        yield StatedRate(standing.name, (rates * scales[0][0] / scales[1][0]).tolist(), doubt)


def hidden_rates(columns: Sequence[Column], standing: Standing) -> Iterator[StatedRate]:
    """Unnamed readings of one day go by the worst, behind which a sounder one may be wearing fast.

    Each is paired with that of the same rank at an earlier inspection, which is the mildest guess.
    """
    register, places = standing.register, standing.register.places
    if not register.timed or np.bincount(places[standing.latest]).max(initial=0) < 2:
        return
    if is_answered(column := columns[standing.columns[0]], "rows"):
        return
    wear, count = standing.sign * standing.values, int(places.max()) + 1
    before = np.where(standing.latest | np.isnan(wear), np.nan, register.time)
    lives = np.full(len(wear), np.nan)
    for end in (least, greatest):
        visits = before == end(before, places, count)[places], standing.latest
        sizes = [np.bincount(places[own], minlength=count) for own in visits]
        alike = ((sizes[0] == sizes[1]) & (sizes[0] > 1))[places]
        found = (np.flatnonzero(own & alike) for own in visits)
        then, now = (own[np.lexsort((wear[own], places[own]))] for own in found)
        room = (standing.sign * standing.limit)[standing.owner[now]] - wear[now]
        worn, span = wear[now] - wear[then], register.time[now] - register.time[then]
        with np.errstate(all="ignore"):
            life = np.where(worn > _NOISE * np.abs(wear[then]), room * span / worn, np.nan)
        lives[now] = np.fmin(lives[now], life)
    text = _(
        "Several rows have one name and date, and one of the sounder readings wears much faster "
        "than the worst. If they are different places, give each its own name."
    )
    doubt = about_column(column, "rows", "faster_rate", text, {"same": _("They are one place")})
    with np.errstate(all="ignore"):
        rates = standing.margin / (_SHORTER * register.least(lives))
    yield StatedRate(standing.name, rates.tolist(), doubt)
