"""The fields of a lower limit that is given by a rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from resurs_app.forms.choices import Choice
from resurs_app.forms.field import (
    Entry,
    Field,
    Reading,
    Unreadable,
    check_entry_keys,
    read_fields,
    wrong_shape,
)
from resurs_app.language import N_, formats, say
from resurs_app.register.cells.doubtful_numbers import TWO_WAY_NUMBER
from resurs_app.register.cells.units import conversion
from resurs_app.register.columns import FromColumn
from resurs_app.register.request import Given
from resurs_app.register.rule import INPUTS, OTHER_SHAPE, PLAIN_SHAPE, RULES, TABLES, ByRule, Stated
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.quantities import parse_quantity
from resurs_engine.notices import FieldPath


@dataclass(frozen=True)
class _ColumnName(Field):
    def read(self, stored: Any, path: FieldPath, reading: Reading) -> FromColumn:
        if not reading.has_column(name := str(stored).strip()):
            raise Unreadable(say("The table has no column “{name}”.", name=name))
        return FromColumn(name)


@dataclass(frozen=True)
class _Amount(Field):
    """A number, perhaps with its unit, or a column's name. It reads in mm or MPa."""

    def text(self, stored: Any) -> str:
        return formats.exact(stored) if isinstance(stored, int | float) else super().text(stored)

    def stored(self, text: str) -> Any:
        number = None if TWO_WAY_NUMBER.search(text) else parse_number(text)
        return super().stored(text) if number is None else number

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Given:
        text, unit = str(stored).strip(), INPUTS[self.key].unit
        found = parse_quantity(text)
        if found is None and reading.has_column(text):
            return FromColumn(text)
        if found is None or found.value is None or found.below:
            raise Unreadable(say("“{text}” is neither a number nor a column.", text=text[:200]))
        if two_way := TWO_WAY_NUMBER.search(text):
            template = N_("Is “{text}” a fraction or a whole number? Write it without the comma.")
            raise Unreadable(say(template, text=two_way[0]))
        if found.unit == "%" and not unit:
            return found.value / 100
        if (factors := conversion(found.unit or unit, unit)) is None:
            raise Unreadable(say("The unit of “{text}” does not fit here.", text=text))
        return found.value * factors[0]


def _amount(key: str, tip: str, hint: str = "", *rules: str, advanced: bool = False) -> _Amount:
    """It is shown for the `rules` whose keys end so, and where the rule differs by element."""

    def is_used(entry: Entry) -> bool:
        chosen = [own.get("rule") for own in (entry, *entry.get("elements", {}).values())]
        named = [str(rule) for rule in chosen if rule]
        return any(rule not in RULES or rule.endswith(rules) for rule in named)

    label, unit = INPUTS[key]
    return _Amount(
        key,
        label,
        tip,
        unit={"mpa": N_("MPa")}.get(unit, unit),
        hint=hint,
        advanced=advanced,
        shown_if=is_used if rules else None,
    )


_PRESSED = ("pipe", "shell", "head")
RULE_FIELDS = (
    Choice(
        "rule",
        INPUTS["rule"].label,
        N_("The code's formula for the least wall, or a column that names one in each row."),
        options=RULES,
        otherwise=_ColumnName("rule", "", ""),
        hint=N_("choose one"),
    ),
    _amount(
        "pressure",
        N_("The design pressure inside. Another unit may be typed, as in 225 psi or 16 kgf/cm2."),
        N_("the design pressure"),
        *_PRESSED,
    ),
    _amount(
        "diameter",
        N_("Outside for a pipe, inside for a shell or a head, nominal for a tank."),
        "",
        *_PRESSED,
        "tank",
    ),
    _amount("nps", N_("NPS in inches, such as 6. It gives the outside diameter."), "", "asme_pipe"),
    _amount(
        "height",
        N_("A head's inside depth, or the height of the liquid above the foot of a tank's course."),
        N_("a head's depth, or the liquid above a course's foot"),
        "head",
        "tank",
    ),
    _amount(
        "stress",
        N_("From your code's table, for the material at the design temperature."),
        "",
        *_PRESSED,
        "tank",
    ),
    _amount(
        "joint",
        N_("The weld's strength factor, up to 1, from the passport or your code."),
        "",
        *_PRESSED,
        "tank",
    ),
    _amount("share", N_("How much of the value when new must remain, such as 80 %."), "", "share"),
    Choice(
        "structural",
        INPUTS["structural"].label,
        N_(
            "The least wall whatever the pressure: a code's table by diameter, a value or a column."
        ),
        options=TABLES,
        otherwise=_Amount("structural", "", ""),
        unit=N_("mm"),
    ),
    _amount("allowance", N_("It is added to the formula's thickness."), advanced=True),
    _amount("gravity", N_("That of the stored liquid."), N_("1 for water"), "tank"),
    _amount(
        "y", N_("From ASME B31.3, by material and temperature."), "0.4", "asme_pipe", advanced=True
    ),
)
TYPED = _ColumnName(
    "typed",
    N_("Column of typed limits"),
    N_("A limit in this column stands, and the rule fills its blanks."),
    hint=N_("the table's lower limit, if it has one"),
    advanced=True,
)


def in_inches(fields: Sequence[Field]) -> list[Field]:
    """Beside a wall in inches, a value is typed with its unit."""
    hint = N_("with its unit")
    return [
        replace(own, unit="", hint=own.hint or hint * (not isinstance(own, Choice)))
        if own.unit
        else own
        for own in fields
    ]


def is_rule(stored: Any) -> bool:
    return isinstance(stored, dict) and "rule" in stored


def rule_text(stored: Entry) -> str:
    return say("by a rule: {rule}", rule=RULE_FIELDS[0].text(stored["rule"]))


def check_rule(stored: Entry, name: str) -> None:
    check_entry_keys([*RULE_FIELDS, TYPED], stored, name, "elements", "shapes")
    shapes, meanings = stored.get("shapes", {}), (*RULES, PLAIN_SHAPE, OTHER_SHAPE)
    if not isinstance(shapes, dict) or any(own not in meanings for own in shapes.values()):
        raise wrong_shape("shapes")
    if not isinstance(elements := stored.get("elements", {}), dict):
        raise wrong_shape("elements")
    for element, own in elements.items():
        check_entry_keys(RULE_FIELDS, own, element)


def read_rule(stored: Entry, path: FieldPath, reading: Reading) -> ByRule:
    """`reading.row` is the parameter that it limits."""
    row = reading.row
    typed = read_fields([TYPED], stored, reading, path)["typed"]
    elements = {
        name: _stated(own, path, reading) for name, own in stored.get("elements", {}).items()
    }
    return ByRule(
        typed.name if typed else "",
        _stated(stored, path, reading),
        elements,
        str(row.get("name") or "").strip(),
        _greatest(row.get("initial"), reading),
        path,
        stored.get("shapes"),
        pressure.unit if (pressure := parse_quantity(str(stored.get("pressure")))) else "",
    )


def _stated(stored: Entry, path: FieldPath, reading: Reading) -> Stated:
    values = read_fields(RULE_FIELDS, stored, reading, path)
    return {key: value for key, value in values.items() if value is not None}


def _greatest(initial: Any, reading: Reading) -> Given | None:
    """The value when new that gives the strictest share. Its own field reports any fault."""
    initial = initial.get("mean") if isinstance(initial, dict) else initial
    text = str(initial[-1] if isinstance(initial, list) and initial else initial).strip()
    number = parse_number(text)
    return FromColumn(text) if number is None and reading.has_column(text) else number
