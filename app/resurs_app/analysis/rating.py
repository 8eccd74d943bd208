"""What a worn wall can bear, today and at the end of the assigned term."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Context, Decimal
from typing import Any

import numpy as np

from resurs_app.analysis.verdict import Verdict
from resurs_app.analysis.verdict_texts import with_unit
from resurs_app.language import N_, _, formats, say
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_app.register.cells.units import conversion, unit_text
from resurs_app.register.limits_check import LastReadings
from resurs_app.register.register import Register
from resurs_app.register.rule import RULES
from resurs_app.register.rule_limits import RuleLimits
from resurs_app.tables.table import listed
from resurs_engine.thickness import FOOT, INCH, PSI, ThicknessResult

_FORMULAS = {
    "asme_pipe": "{P}·{D} / (2·({S}·{E} + {P}·{y}))",
    "asme_shell": "{P}·{D} / (2·{S}·{E} − {1.2}·{P})",
    "asme_head": "{P}·{D}·(2 + ({D} / (2·{h}))²) / 6 / (2·{S}·{E} − {0.2}·{P})",
    "api_tank": "{2.6}·({H} − 1)·{D}·{G} / ({S}·{E})",
    "gost_shell": "{P}·{D} / (2·{S}·{E} − {P})",
    "gost_head": "{P}·{D}² / (4·{h}) / (2·{S}·{E} − {0.5}·{P})",
    "gost_pipe": "{P}·{D} / (2·{S}·{E} + {P})",
    "share": "{k}·{t₀}",
}
_GOVERNING = {
    "formula": N_("the formula"),
    "structural": N_("the structural minimum"),
    "typed": N_("the typed limit"),
}
_WEAKEST = {
    "today": (
        N_("The least allowable pressure today is {amount}, that of {name}."),
        N_("For its design pressure of {design}, the weakest today is {name}, with {amount}."),
    ),
    "at_term": (
        N_("At the end of the assigned term it is {amount}, that of {name}."),
        N_("At the end of the assigned term it is {name}, with {amount} against {design}."),
    ),
}
CAUTION = N_(
    "The formulas for the least wall are from secondary sources, and cover internal pressure only. "
    "Check them against the edition of the code that is in force."
)


@dataclass(frozen=True)
class Rating:
    """`required` and `wall` are in `unit`, which is `scale` mm.

    `today` and `at_term` are a pressure in MPa, or for a tank a height of liquid in mm. The
    `description` is the table's words for the element, and the `pressure_unit` that of its design.
    """

    result: ThicknessResult | None
    governing: str
    required: float
    wall: float
    unit: str
    scale: float
    today: float | None = None
    at_term: float | None = None
    description: str = ""
    pressure_unit: str = ""
    failed: bool = False

    @property
    def is_tank(self) -> bool:
        return self.result is not None and self.result.inputs.rule == "api_tank"

    @property
    def design_pressure(self) -> float:
        return (self.result and self.result.inputs.pressure) or math.inf

    @property
    def is_past_derating(self) -> bool:
        """Whether it fails by a least wall that no lower pressure would lessen."""
        if self.result is None or self.today is None:
            return False
        wall = self.wall * self.scale
        by_typed = self.wall <= self.required and wall > self.result.required_thickness
        return wall < self.result.structural or by_typed

    def named(self, name: str) -> str:
        """A bare number gets the words that the table has for it."""
        return name if any(map(str.isalpha, name)) else f"{name} {self.description}".strip()

    def with_weakest(self, other: "Rating") -> "Rating":
        """An element bears what its weakest part does."""
        if self.is_tank != other.is_tank:
            return self
        if self.today is None or other.today is None:
            return replace(self, today=None, at_term=None)
        pairs = (self.today, other.today), (self.at_term, other.at_term)
        today, at_term = (min((x for x in own if x is not None), default=None) for own in pairs)
        return replace(self, today=today, at_term=at_term)

    def record(self) -> dict[str, Any]:
        key = "allowable_height" if self.is_tank else "allowable_pressure"
        return {
            "required_thickness": self.required,
            "required_by": self.governing,
            "allowable_pressure": None,
            key: self.today,
            f"{key}_at_term": self.at_term,
        }

    def unit_for(self, usual: str) -> tuple[float, str]:
        """The size and name of the unit that goes with the wall's, in place of mm or MPa."""
        metric = {"mm": (1.0, _("mm")), "mpa": (1.0, _("MPa"))}
        units = {"mm": (INCH, _("in")), "mpa": (PSI, "psi")} if self._in_inches else metric
        return units.get(usual, (1.0, ""))

    def bearing(self, amount: float | None) -> str | None:
        """In the unit of the design pressure, or that which goes with the wall's; rounded down."""
        if amount is None:
            return None
        if self.is_tank:
            size, unit = (FOOT, "ft") if self._in_inches else (1000, _("m"))
        elif factors := conversion(self.pressure_unit, "mpa"):
            size, unit = factors[0], unit_text(self.pressure_unit)
        else:
            size, unit = self.unit_for("mpa")
        shown = Context(prec=3, rounding=ROUND_FLOOR).plus(Decimal(f"{amount / size:.12g}"))
        return with_unit(float(shown), unit)

    def sentences(self) -> list[str]:
        required = with_unit(float(f"{self.required:.4g}"), self.unit)
        by = _(_GOVERNING[self.governing])
        found = [say("The least wall is {limit}, set by {what}.", limit=required, what=by)]
        if self.today is not None:
            template = N_("The allowable pressure today is {amount}.")
            if self.is_tank:
                template = N_(
                    "The allowable height of liquid above the course's foot today is {amount}."
                )
            found.append(say(template, amount=self.bearing(self.today)))
        if self.at_term is not None:
            template = N_("At the end of the assigned term it is {amount}.")
            found.append(say(template, amount=self.bearing(self.at_term)))
        if self.is_past_derating:
            found.append(_("Pressure does not set this limit, so derating does not help."))
        return found

    def formula(self, with_letters: bool = False) -> str:
        if self.result is None:
            return ""
        inputs, shown = self.result.inputs, self._in_inches or self.is_tank
        length, stress = (FOOT if self.is_tank else INCH, PSI) if shown else (1.0, 1.0)
        diameter = inputs.diameter or math.nan
        values = {
            **{"P": (inputs.pressure or 0) / stress, "S": (inputs.stress or 0) / stress},
            **{"D": diameter / length, "h": (inputs.height or diameter / 4) / length},
            **{"H": (inputs.height or 0) / length, "G": inputs.gravity, "y": inputs.y},
            **{"E": inputs.joint or 0, "k": inputs.share or 0},
            "t₀": (inputs.initial or 0) / self.scale,
        }
        letters = numbers = _FORMULAS[inputs.rule]
        for key, value in [*values.items(), *((str(n), n) for n in (1.2, 0.2, 2.6, 0.5))]:
            text = formats.number(value, 5) if f"{{{key}}}" in numbers else ""
            numbers = numbers.replace(f"{{{key}}}", text)
            letters = letters.replace(f"{{{key}}}", key if key in values else text)
        scale, unit = (INCH, _("in")) if shown else (1.0, _("mm"))
        if inputs.rule == "share":
            scale, unit = self.scale, self.unit
        text = f"{numbers} = {with_unit(float(f'{self.result.by_formula / scale:.4g}'), unit)}"
        if inputs.allowance:
            text += f"; + {with_unit(inputs.allowance / scale, unit)}"
        if self.result.structural:
            text += f"; ≥ {with_unit(self.result.structural / scale, unit)}"
        return f"t = {letters} = {text}" if with_letters else text

    def working(self) -> list[Block]:
        if self.result is None:
            return []
        return [
            Heading(say("The least wall: {rule}", rule=_(RULES[self.result.inputs.rule]))),
            Formula(self.formula(with_letters=True)),
            Text(" ".join(self.sentences())),
        ]

    @property
    def _in_inches(self) -> bool:
        return math.isclose(self.scale, INCH) or math.isclose(self.scale, INCH / 1000)


class Ratings:
    """For the first parameter whose limit is a rule. `term` is the time from the verdicts on."""

    def __init__(
        self, limits: RuleLimits, readings: LastReadings, register: Register, term: float | None
    ) -> None:
        self._limits, self._readings, self._term = limits, readings, term
        self._elements, self._has_rows = register.elements, bool(len(register.rows))

    def of(self, element: int, verdict: Verdict, rate: float | None) -> Rating | None:
        limits = self._limits
        reading = self._readings.of_parameter(element, limits.rule.parameter)
        if reading is None or math.isnan(reading.limit):
            return None
        rows = self._elements.readings(element) if self._has_rows else np.zeros(1, np.intp)
        misses = np.nan_to_num(abs(limits.limits[rows] - reading.limit), nan=np.inf)
        row = int(rows[misses == misses.min()][-1])
        result = limits.results[row]
        governing = "typed" if limits.typed[row] or result is None else result.governing
        rating = Rating(result, governing, reading.limit, reading.value, limits.unit, limits.scale)
        description = limits.shapes.description(element)
        rating = replace(rating, description=description, pressure_unit=limits.pressure_unit)
        uncovered = limits.shapes.is_uncovered(element)
        if uncovered and verdict.remaining is None:
            return None  # A cylinder's limit would reassure.
        if result is None or uncovered or verdict.failed:
            return replace(rating, failed=verdict.failed)
        bears = result.allowable_height if rating.is_tank else result.allowable_pressure
        # The wall thins at its own rate, or at that which ends its life when the verdict does.
        rates = [rate] if rate is not None and verdict.reading == reading else []
        if verdict.remaining and reading.value > reading.limit:
            rates.append((reading.value - reading.limit) / (verdict.remaining + verdict.elapsed))

        def after(time: float) -> float | None:
            return bears((reading.value - max(rates, default=0) * time) * limits.scale)

        at_term = after(verdict.elapsed + self._term) if self._term and rates else None
        return replace(rating, today=after(verdict.elapsed), at_term=at_term)


def ratings_of(register: Register, readings: LastReadings, term: float | None) -> Ratings | None:
    limits = next(iter(register.rule_limits.values()), None)
    return Ratings(limits, readings, register, term) if limits else None


def weakest_sentences(named: Sequence[tuple[str, Rating | None]]) -> list[str]:
    """The pressure that the whole can bear. A tank's heights are each above its own course."""
    pressed = [(name, own) for name, own in named if own and not own.is_tank]
    failed = [
        name
        for name, own in pressed
        if own.today is None and (own.failed or own.wall <= own.required)
    ]
    if failed and any(own.today is not None for _name, own in pressed):
        text = N_("No pressure can be allowed for the whole, as no rule rates what fails: {names}.")
        return [say(text, names=listed(failed, 6))]
    designs = {own.design_pressure for _name, own in pressed if own.today is not None}
    found = []
    for key, (alike, unlike) in _WEAKEST.items():
        known = [(getattr(own, key), name, own) for name, own in pressed]
        # A line that is built for less is not the weaker for that.
        if known := [item for item in known if item[0] is not None]:
            amount, name, own = min(known, key=lambda item: item[0] / item[2].design_pressure)
            values = {"amount": own.bearing(amount), "design": own.bearing(own.design_pressure)}
            found.append(say(unlike if len(designs) > 1 else alike, name=name, **values))
    if found and (past := [name for name, own in pressed if own.is_past_derating]):
        found.append(say("Derating does not help {names}.", names=listed(past, 6)))
    if found and (unrated := [name for name, own in named if not own or own.today is None]):
        text = say("No rule rates {names}, which may bear less.", names=listed(unrated, 6))
        found.insert(0, text)
    return found


def bearing_columns() -> list[Column]:
    return [Column(_("Allowable today")), Column(_("Allowable at the term's end"))]


def bearing_cells(rating: Rating | None) -> list[Value]:
    if rating and rating.is_past_derating:
        return [_("derating does not help"), None]
    return [rating.bearing(rating.today), rating.bearing(rating.at_term)] if rating else [None] * 2


def rating_listing(named: Sequence[tuple[str, Rating]]) -> Listing:
    titles = [_("Element"), _("Rule"), _("Formula"), _("Least wall"), _("Set by")]
    rows = [
        [
            own.named(name),
            _(RULES[own.result.inputs.rule]) if own.result else None,
            own.formula(),
            with_unit(float(f"{own.required:.4g}"), own.unit),
            _(_GOVERNING[own.governing]),
            *bearing_cells(own),
        ]
        for name, own in named
    ]
    columns = [*map(Column, titles), *bearing_columns()]
    return Listing(_("Limits by the rule"), columns, rows).without_empty_columns()
