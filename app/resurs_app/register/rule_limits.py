"""The limit of each row by a rule, from typed inputs and from the table's columns."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.language.vocabulary import mentions
from resurs_app.messages import Message, Rank, Reply
from resurs_app.register.cells.units import conversion, stated_unit, unit_named
from resurs_app.register.columns import FromColumn, labels, require_column
from resurs_app.register.elements import Elements
from resurs_app.register.faults import question
from resurs_app.register.request import Given
from resurs_app.register.rule import INPUTS, RULES, ByRule, Stated
from resurs_app.register.rule_blanks import about_blanks
from resurs_app.register.rule_rivals import (
    NOMINAL,
    is_radius,
    nominal_diameters,
    nozzle_necks,
    odd_heights,
    other_materials,
    outer_pressure,
    outside_of_nominal,
    pipe_sizes,
    rival_inputs,
    sized_diameters,
    unnamed_diameters,
)
from resurs_app.register.shapes import Shapes
from resurs_app.tables.headings import fold
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Floats, Ints
from resurs_engine.grouped import greatest, least
from resurs_engine.notices import InputError
from resurs_engine.thickness import (
    ThicknessInputs,
    ThicknessResult,
    outside_diameter,
    required_thickness,
    size_of_bore,
)

Numbers = Callable[[Given, str], Floats]
"""A value or a column in a unit, for each reading; a blank takes its element's value."""

_PRINTED = 0.995  # a typed limit may be the rule's, rounded
_THIN = 0.25  # of the wall
_FOIL = 1.2, 0.06  # mm, and of the wall: what inches typed for millimetres give
_THIN_PIPE = 1.8  # mm; the tables ask for about so much from the smallest sizes on
_TYPED = "typed limits"
_NO_SAY = ("needed_by_rule", "too_thin_for_rule", "too_thick_for_rule", "no_such_size")
_PROBLEMS = {
    "needed_by_rule": N_("The rule needs it."),
    "not_a_choice": N_("“{value}” is not one of: {choices}."),
    "no_such_size": N_("{value:exact} is not a nominal pipe size."),
    "out_of_bounds": N_("It must be from {least} to {most}, but is {value}. Check its unit."),
    "too_thick_for_rule": N_(
        "The wall would be too thick for this formula, which is for thin walls. Check the units."
    ),
    "too_thin_for_rule": N_(
        "The wall would be under 0.0018 of the diameter, where a head may buckle and this formula "
        "does not hold. Type the limit instead."
    ),
    "thinner_than_wall": N_("It is too small for a wall of this thickness. Check its unit."),
    "not_outside": N_(
        "A pipe's formula needs the outside diameter, not the inside or nominal one."
    ),
    "unit_needed": N_("The wall is in inches, so give the column “{column}” its unit."),
    "no_length": N_("A rule gives a length. Give the parameter its unit, such as mm."),
    "no_element": N_("The table has no element “{name}”."),
}
_TYPED_BELOW = N_("The typed limit, {typed}, is below the {limit} that the rule gives.")
_WALL_BELOW = N_(
    "By the rule it is past its limit: the wall is {wall}, the rule asks for {limit}, and only the "
    "typed limit, {typed}, lets it stand."
)
_OUT_OF_RANGE = N_("It cannot be {value}.")


class RuleLimits:
    """`limits` are by reading, in `unit`; `typed` says which of them were typed.

    `results` has the rule's answer for each reading, where it has one. `scale` turns the unit into
    the rule's. Without a table, the one element counts as one reading.
    """

    def __init__(
        self,
        rule: ByRule,
        unit: str,
        table: Table,
        elements: Elements,
        rows: Ints,
        numbers: Numbers,
        typed: Floats,
        walls: Floats,
    ) -> None:
        self.rule, self.unit, self._elements = rule, unit, elements
        self._table, self._rows, self._numbers = table, rows, numbers
        self.owner = elements.of_reading if len(rows) else np.zeros(1, np.intp)
        self.typed = ~np.isnan(typed)
        length = conversion(unit_named(unit), "mm")
        self.scale, self._is_length = length[0] if length else 1.0, bool(length)
        self._thickest = greatest(walls * self.scale, self.owner, len(elements))
        self.shapes = Shapes(rule, table, self.owner, rows)
        self.results = self._computed()
        for reading, doubt in rival_inputs(rule, table, rows, self.results):
            elements.doubts[int(self.owner[reading])] = doubt
        heights = odd_heights(rule, table, self.results, self._thickest[self.owner])
        sizes = [
            *unnamed_diameters(rule, table, self.results),
            *nominal_diameters(rule, table, self.results),
        ]
        necks = nozzle_necks(
            rule, table, self.results, [self._names[n] for n in self.owner.tolist()]
        )
        for reading, doubt in (
            *sizes,
            *necks,
            *other_materials(rule, table, self.results),
            *heights,
        ):
            elements.doubts.setdefault(int(self.owner[reading]), doubt)
        own = [result.required_thickness if result else math.nan for result in self.results]
        for reading, result in enumerate(self.results):
            # A tank's roof or bottom owes nothing to the formula of its courses.
            tank = result and result.inputs.rule == "api_tank"
            if result and tank and self._has_own_limit(int(self.owner[reading])):
                own[reading], self.results[reading] = float(result.inputs.structural or 0), None
        by_rule = np.round(np.array(own) / self.scale, 12)
        if table.meanings.get(_TYPED) == "stricter":
            self.typed &= ~(typed < by_rule)
        self.limits = np.where(self.typed, typed, by_rule)
        thinnest = least(walls, self.owner, len(elements))[self.owner]
        for reading in np.flatnonzero(self.limits < _PRINTED * by_rule).tolist():
            amounts = (float(own[reading]) for own in (typed, by_rule, thinnest))
            self._doubt_typed(int(self.owner[reading]), *amounts)

    @cached_property
    def pressure_unit(self) -> str:
        """That in which the design pressure was given, if it is stated."""
        given, table = self.rule.stated.get("pressure"), self._table
        if isinstance(given, FromColumn):
            return stated_unit(table, require_column(table, given.name))
        return self.rule.pressure_unit

    @cached_property
    def _names(self) -> list[str]:
        """By element, the name that the user knows it by."""
        return [self._elements.owner_names[owner] for owner in self._elements.owners.tolist()]

    def _computed(self) -> list[ThicknessResult | None]:
        columns = {key: self._stated(key) for key in INPUTS}
        initial = math.nan if self.rule.initial is None else self.rule.initial
        columns["initial"] = _known(self._numbers(initial, self.unit) * self.scale)
        found: dict[tuple[Any, ...], ThicknessResult | Message] = {}
        results: list[ThicknessResult | None] = []
        shaped: dict[int, str] = {}
        blanks: dict[Message, dict[int, int]] = {}
        for reading, values in enumerate(zip(*columns.values(), strict=True)):
            if values not in found:
                found[values] = self._result(dict(zip(columns, values, strict=True)))
            result, element = found[values], int(self.owner[reading])
            if isinstance(result, ThicknessResult) and result.inputs.rule != "share":
                result = self._plausible(result, element)
            if isinstance(result, Message) and self._is_blank(result) and not self.typed[reading]:
                blanks.setdefault(result, {}).setdefault(element, int(self._rows[reading]))
            elif isinstance(result, Message):
                self._report(result, element, bool(self.typed[reading]))
            elif not self.typed[reading]:
                if result.inputs.rule != "share" and not self._has_own_limit(element):
                    shaped[element] = result.inputs.rule
                self._doubt_thin(result, element)
            results.append(None if isinstance(result, Message) else result)
        for fault, rows in blanks.items():
            self._refuse_blanks(fault, rows)
        for element, doubt in self.shapes.doubts(shaped, self._names):
            self._elements.doubts[element] = doubt
            # The formula is only a floor under its limit, so a life by it would mislead.
            if doubt.code == "other_shape" and self.rule.shapes is not None:
                self._elements.refuse(element, doubt)
        if outer := outer_pressure(self.rule, self._table) if shaped else None:
            for element in shaped:
                self._elements.doubts.setdefault(element, outer)
        return results

    def _refuse_blanks(self, fault: Message, rows: dict[int, int]) -> None:
        given, elements = self.rule.stated[str(fault.field[-1])], self._elements
        assert isinstance(given, FromColumn)
        for element, worded in about_blanks(fault, self._table, given.name, rows, self._names):
            elements.refuse(element, worded)

    def _is_blank(self, fault: Message) -> bool:
        key = str(fault.field[-1])
        in_column = key != "rule" and isinstance(self.rule.stated.get(key), FromColumn)
        return fault.code == "needed_by_rule" and in_column and bool(len(self._rows))

    def _report(self, fault: Message, element: int, typed: bool) -> None:
        """A typed limit stands where the formula has no say, but not beside a faulty input."""
        key = str(fault.field[-1])
        left_blank = any(key in own for own in (self.rule.stated, *self.rule.elements.values()))
        if not typed or fault.code not in _NO_SAY:
            self._elements.refuse(element, fault)
        elif fault.code != "too_thin_for_rule" and not (
            fault.code == "needed_by_rule" and left_blank
        ):
            text = say("The typed limit is not checked by the rule. {reason}", reason=fault.text)
            self._doubt(element, "rule_unchecked", text)

    def _doubt_thin(self, result: ThicknessResult, element: int) -> None:
        """Low pressure asks for a foil, and so does an input in the wrong unit."""
        inputs, usual = result.inputs, _THIN * self._thickest[element]
        if inputs.rule.endswith("pipe"):
            usual = np.fmax(usual, _THIN_PIPE)
        if (
            inputs.rule != "share"
            and inputs.structural is None
            and result.required_thickness < usual
        ):
            text = say(
                "The rule asks for a wall of only {limit}. Check the units of its inputs, and "
                "give a structural minimum, or 0 for none.",
                limit=result.required_thickness / self.scale,
            )
            self._doubt(element, "thin_limit", text)

    def _doubt_typed(self, element: int, typed: float, limit: float, wall: float) -> None:
        """A typed limit is most often below the rule's where a nozzle has its shell's diameter."""
        name = self._names[element]
        template = _WALL_BELOW if wall <= limit else _TYPED_BELOW
        text = say(template, typed=typed, limit=limit, wall=wall)
        doubt = Message("typed_below_rule", text, self.rule.field, rank=Rank.DOUBT)
        if len(self._rows):
            doubt = question(
                doubt, self._table, _TYPED, {"stricter": _("Use the stricter of the two")}
            )
        path = (*self.rule.field, "elements", name, "diameter")
        own = Reply(_("Type its own diameter…"), {path: ""}, prompt=_(INPUTS["diameter"].label))
        replies = (*doubt.replies, *[own] * bool(name))
        self._elements.doubts.setdefault(element, replace(doubt, replies=replies))

    def _doubt(self, element: int, code: str, text: str) -> None:
        doubt = Message(code, text, self.rule.field, rank=Rank.DOUBT)
        self._elements.doubts.setdefault(element, doubt)

    def _stated(self, key: str) -> list[Any]:
        """One input for each reading."""
        values, elements = self._values(key, self.rule.stated.get(key)), self._elements
        if key == "rule" and self.rule.shapes:
            shaped = map(self.shapes.rule_of, self.owner.tolist())
            values = [own or value for own, value in zip(shaped, values, strict=True)]
        for name, stated in self.rule.elements.items():
            if name not in elements.owner_names:
                raise self._problem("no_element", "", name=quoted(name)).error()
            # A diameter of its own takes the place of the pipe size of all, and the reverse.
            if key in stated or (
                key in ("diameter", "nps") and stated.keys() & {"diameter", "nps"}
            ):
                own = self._values(key, stated.get(key))
                owned = elements.owners[self.owner] == elements.owner_names.index(name)
                for reading in np.flatnonzero(owned).tolist():
                    values[reading] = own[reading]
        return values

    def _values(self, key: str, given: Given | str | None) -> list[Any]:
        unit = INPUTS[key].unit
        if not isinstance(given, FromColumn):
            return [given] * len(self.owner)
        index = require_column(self._table, given.name)
        if key == "rule":
            return self._named_rules(labels(self._table, index))
        sized = sized_diameters(labels(self._table, index)) if key == "diameter" else np.zeros(0)
        if (sized > 0).any():
            return self._by_element(sized)
        bare = not stated_unit(self._table, index)
        if unit and bare and unit_named(self.unit) in ("in", "mil"):
            texts = filter(None, labels(self._table, index))
            if not any(text[-1].isalpha() or text[-1] == '"' for text in texts):
                raise self._problem("unit_needed", key, column=quoted(given.name)).error()
        if key == "nps" and any("/" in (text or "") for text in labels(self._table, index)):
            return self._by_element(pipe_sizes(labels(self._table, index)))
        if key in ("joint", "share") and stated_unit(self._table, index) == "%":
            return _known(self._numbers(given, "%") / 100)
        values = _known(self._numbers(given, unit))
        if key == "diameter" and is_radius(self._table, given.name):
            return [radius and 2 * radius for radius in values]
        if key == "nps" and mentions(given.name, "bore") and not mentions(given.name, "nps"):
            return [bore and size_of_bore(bore) for bore in values]
        return values

    def _by_element(self, by_row: Floats) -> list[float | None]:
        """A blank takes its element's value."""
        own = by_row[self._rows]
        usual = greatest(own, self.owner, len(self._elements))[self.owner]
        return _known(np.where(np.isnan(own), usual, own))

    def _named_rules(self, texts: Sequence[str | None]) -> list[str | None]:
        keys = {fold(name): key for key, label in RULES.items() for name in (key, _(label))}
        named = [texts[row] for row in self._rows.tolist()]
        owners = self._elements.owners[self.owner].tolist()
        usual = {owner: name for owner, name in zip(owners, named, strict=True) if name}
        named = [name or usual.get(owner) for owner, name in zip(owners, named, strict=True)]
        return [name and keys.get(fold(name), name) for name in named]

    def _result(self, values: dict[str, Any]) -> ThicknessResult | Message:
        given = {key: value for key, value in values.items() if value is not None}
        if "rule" not in given:
            return self._problem("needed_by_rule", "rule")
        if not self._is_length and (
            given["rule"] != "share" or given.keys() & {"allowance", "structural"}
        ):
            return self._problem("no_length", "")
        try:
            if (nps := given.pop("nps", None)) is not None and "diameter" not in given:
                given["diameter"] = outside_diameter(nps)
            elif self._table.meanings.get(NOMINAL) == "nominal" and given["rule"].endswith("pipe"):
                given |= (
                    {"diameter": outside_of_nominal(given["diameter"])}
                    if "diameter" in given
                    else {}
                )
            return required_thickness(ThicknessInputs(**given))
        except InputError as error:
            fault = error.notice
            return self._problem(fault.code, str(fault.field[0]), **fault.values)

    def _plausible(self, result: ThicknessResult, element: int) -> ThicknessResult | Message:
        """6.625 typed for inches, or 1.6 for metres, would give a limit of nothing."""
        fits = not (result.inputs.diameter or math.inf) < 2 * self._thickest[element]
        if result.inputs.rule.endswith("pipe") and self._is_bore(element):
            return self._problem("not_outside", "diameter")
        least_wall = self._own_inputs(element).get("structural")
        thinnest = np.fmax(_FOIL[0], _FOIL[1] * self._thickest[element])
        foil = isinstance(least_wall, float) and 0 < least_wall < thinnest
        if foil and unit_named(self.unit) in ("in", "mil"):
            return self._problem("thinner_than_wall", "structural")
        return result if fits else self._problem("thinner_than_wall", "diameter")

    def _own_inputs(self, element: int) -> Stated:
        return self.rule.elements.get(self._names[element], {})

    def _has_own_limit(self, element: int) -> bool:
        """A least wall typed for a shape that no rule covers. A code's table is none."""
        least_wall = self._own_inputs(element).get("structural", "")
        return self.shapes.is_uncovered(element) and not isinstance(least_wall, str)

    def _is_bore(self, element: int) -> bool:
        own = self._own_inputs(element)
        given = (own if own.keys() & {"diameter", "nps"} else self.rule.stated).get("diameter")
        return isinstance(given, FromColumn) and mentions(given.name, "inside", "bore")

    def _problem(self, code: str, key: str, **values: object) -> Message:
        label = _(INPUTS[key].label) if key in INPUTS else _("When new") if key else ""
        place = ", ".join(filter(None, [self.rule.parameter, _("Lower limit"), label]))
        text = say(_PROBLEMS.get(code, _OUT_OF_RANGE), **{"value": math.nan, **values})
        field = (*self.rule.field, key) if key in INPUTS else self.rule.field
        return Message(code, f"{place}: {text}", field)


def _known(values: Floats) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]
