"""The figures that an inspector must quote beside the bound: two rates, and the life by them."""

import math

from resurs_app.analysis.answer import Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.methods.trend.form import TrendForm
from resurs_app.presentation.blocks import Block, Column, Heading, Listing, Text, Value
from resurs_engine.wear_log import LogResult, WearToLimit

_RATES = {
    "long_term": N_("long-term"),
    "short_term": N_("short-term"),
    "min_rate": N_("assumed"),
}


class CodeFigures:
    """One element's, for the limit that they reach first. Rates count towards that limit."""

    __slots__ = ("_kind", "_long", "_short", "_side", "element", "life", "rate", "result")

    def __init__(self, result: LogResult, element: int) -> None:
        self.result, self.element = result, element
        side = self._side = result.sides[result.code_governing.item(element)]
        self.life: float = result.code_life.item(element)
        self.rate = _known(side.codes.rate.item(element))
        rates = self._rates(side)
        self._long, self._short, _least = rates.values()
        self._kind = _governing(rates, self.rate)

    def next_inspection(self, life: float, longest: float) -> float:
        return min(life, math.inf if math.isnan(self.life) else self.life / 2, longest)

    def record(self, life: Life) -> Record:
        record: Record = {
            "code_parameter": self._side.name,
            "long_term_rate": self._long,
            "short_term_rate": self._short,
            "code_rate": self.rate,
            "code_governing": self._kind,
            "code_life": _known(self.life),
            "next_inspection": life.next_inspection,
        }
        if date := life.day(life.next_inspection):
            record["next_inspection_date"] = date
        return record

    def side_of(self, name: str) -> WearToLimit:
        """The parameter's limit that the codes reach first."""
        lives = (
            (math.inf if math.isnan(life := side.codes.life.item(self.element)) else life, place)
            for place, side in enumerate(self.result.sides)
            if side.name == name
        )
        return self.result.sides[min(lives)[1]]

    def by_each_rate(self, name: str, life: Life) -> Record:
        """Here a rate has the sign of the parameter's own change."""
        side, at = self.side_of(name), self.element
        record, codes, found, now = side.record, side.codes, {}, self.result.now.item(at)
        for key, rates, since in (
            ("long_term", codes.long_term, codes.long_since),
            ("short_term", codes.short_term, codes.short_since),
        ):
            if (rate := _known(rates.item(at))) is not None:
                margin = record.limit.item(at) - record.value.item(record.anchor.item(at))
                length = 0.0 if margin <= 0 else margin / rate if rate > 0 else math.inf
                found[key] = {
                    "since": since.item(at) + life.now - now,
                    "rate": side.sign * rate,
                    "life": max(length - now + side.outlook.start.item(at), 0.0),
                }
        return found

    def cells(self, to_mils: float) -> list[Value]:
        long, short, governing = self._long, self._short, self._kind
        mils = [rate and rate * to_mils for rate in (long, short) if to_mils]
        life = self.life if math.isfinite(self.life) else None
        return [long, short, life, *mils, governing and _(_RATES[governing])]

    def sentences(self, task: Task[TrendForm], life: Life) -> list[str]:
        found, governing = [], self._kind
        if governing and math.isfinite(self.life):
            text = task.say(
                "By the codes' rule the {kind} rate governs: {name} changes by {rate:about} in "
                "{one:time_exact}, which gives {life:time_down}.",
                kind=_(_RATES[governing]),
                name=self._side.name,
                rate=self.rate,
                one=1.0,
                life=self.life,
            )
            found.append(text)
        if life.due and (date := life.day(life.due)):
            found.append(say("Inspect again by {date}.", date=date))
        elif life.due:
            found.append(task.say("Inspect again within {time:time_down}.", time=life.due))
        return found

    def working(self, task: Task[TrendForm], life: Life) -> list[Block]:
        shift, rows = life.now - float(self.result.now[self.element]), []
        for side in self.result.sides:
            record, codes, at = side.record, side.codes, self.element
            since = (codes.long_since[at], codes.short_since[at], math.nan)
            governing = _governing(self._rates(side), _known(codes.rate[at]))
            for (kind, rate), time in zip(self._rates(side).items(), since, strict=True):
                if rate is not None:
                    row: list[Value] = [
                        side.name,
                        side.sign * float(record.value[record.anchor[at]]),
                        side.sign * float(record.limit[at]),
                        _(_RATES[kind]),
                        None if math.isnan(time) else life.axis.name(time + shift),
                        rate,
                        float(codes.life[at]) if kind == governing else None,
                    ]
                    rows.append(row)
        columns = [
            *map(
                Column, (_("Parameter"), _("Reading"), _("Limit"), _("Rate"), _("Measured since"))
            ),
            Column(say("Wear in {time:time_exact}", task.unit, time=1.0)),
            task.life_column(N_("Life by the codes, {unit}")),
        ]
        text = _(
            "The long-term rate runs from the first reading to the last, and the short-term rate "
            "between the last two; of several readings at one time the worst counts. A new part "
            "keeps the old one's rates until it has its own. The life by the codes is the margin "
            "over the greatest rate, with no allowance. The next inspection is due at the earliest "
            "of half that, four fifths of the cautious life, and the longest interval."
        )
        return [Heading(_("Wear rates")), Text(text), Listing("", columns, rows)] if rows else []

    def _rates(self, side: WearToLimit) -> dict[str, float | None]:
        rates = (side.codes.long_term, side.codes.short_term, side.codes.least)
        return {
            kind: _known(own.item(self.element)) for kind, own in zip(_RATES, rates, strict=True)
        }


def _governing(rates: dict[str, float | None], rate: float | None) -> str | None:
    for kind, own in rates.items():
        if own is not None and rate is not None and math.isclose(own, rate):
            return kind
    return None


def code_columns(task: Task[TrendForm], to_mils: float) -> list[Column]:
    in_mils = (_("Long-term, mils/yr"), _("Short-term, mils/yr")) if to_mils else ()
    return [
        Column(_("Long-term rate"), formats.about),
        Column(_("Short-term rate"), formats.about),
        task.life_column(N_("Life by the codes, {unit}")),
        *(Column(title, formats.about) for title in in_mils),
        Column(_("Governing rate")),
    ]


def _known(number: float) -> float | None:
    return None if math.isnan(number) else float(number) + 0.0
