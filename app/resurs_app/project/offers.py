"""What one analysis offers to the others, so that nothing about a parameter is typed twice."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from resurs_app.analysis.method import Method
from resurs_app.forms import Entry, Field, MeanAndDeviation, Number, Range, Records
from resurs_app.forms.field import is_empty
from resurs_app.forms.rule import is_rule
from resurs_app.forms.suggestions import following, request_of
from resurs_app.forms.table import first_rows
from resurs_app.language.time_units import YEAR
from resurs_app.mapping.mapped import mapped
from resurs_app.mapping.parts import one_table
from resurs_app.messages import UserError
from resurs_app.methods.registry import METHODS
from resurs_app.project.details import unit_of
from resurs_app.project.named_tables import users_of, with_named_tables
from resurs_app.register.request import Request
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Part

_ROWS_TO_JUDGE_BY = 5000
_OF_PARAMETER = ("name", "unit", "lower_limit", "upper_limit", "initial", "exponent")
_OF_SURVEY = ("time_unit", "by", "commissioned", "required_life", "below_limit", "detection_limit")
# A method with one parameter has it among its own keys.
_AS_OWN_KEYS = {"name": "value_name", "unit": "value_unit"}


def known_parameters(analyses: Sequence[Entry], fields: Sequence[Field]) -> list[dict[str, Any]]:
    """Each parameter of the analyses once, as a row that `fields` can hold."""
    rows: dict[str, dict[str, Any]] = {}
    for entry in analyses:
        for row in _parameters_of(entry):
            fitted = {
                field.key: value
                for field in fields
                if field.key in _OF_PARAMETER
                and (value := _fitted(field, row.get(field.key))) is not None
            }
            name = str(row["name"]).strip()
            rows[name] = fitted | rows.get(name, {})
    return list(rows.values())


def using_table(project: Entry, entry: Entry, key: str, name: str) -> Entry:
    """The analysis on the named table, its empty fields filled from those that use it already."""
    method, lenders = METHODS[entry["method"]], users_of(project, name)
    fields = {field.key: field for field in method.all_fields}
    offered: dict[str, Any] = {}
    for lender in reversed(lenders):
        offered |= {k: lender[k] for k in _OF_SURVEY if k in fields and k in lender}
        if "age" in lender and "parameters" in fields and "age" in fields:
            offered["age"] = _fitted(fields["age"], lender["age"])
    if isinstance(parameters := fields.get("parameters"), Records):
        offered["parameters"] = known_parameters(lenders, parameters.fields)
    taken = {k: v for k, v in offered.items() if not is_empty(v) and is_empty(entry.get(k))}
    entry = with_named_tables(project, {**entry, **taken, key: {"table": name}})
    field = next(field for field in method.tables if field.key == key)
    table = first_rows(entry, key, most=None)
    if field.suggest is None or not len(table):
        return entry
    request = replace(request_of(entry, table, unit_of(project, entry), None), proposing=True)
    try:
        table = mapped(table, field.kind.guess, request)
    except UserError:
        return entry
    return following(entry, {}, field.suggest(table), table)


def proposed_method(parts: Sequence[Part]) -> Method[Any]:
    """The method that claims the sheet; one inspection is what is left when none does."""
    table = one_table(parts, {}, None)
    table = replace(
        table,
        cells=[own[:_ROWS_TO_JUDGE_BY] for own in table.cells],
        lines=table.lines[:_ROWS_TO_JUDGE_BY],
        written={},
    )
    request = Request(unit=YEAR, inspected=None, measured=[], proposing=True, unit_chosen=False)
    for method in sorted(METHODS.values(), key=lambda method: -method.priority):
        with suppress(UserError):
            if method.claims and method.claims(mapped(table, method.tables[0].kind.guess, request)):
                return method
    return next(iter(METHODS.values()))


def _parameters_of(entry: Entry) -> list[Entry]:
    rows = entry.get("parameters") or [
        {key: entry.get(_AS_OWN_KEYS.get(key, key)) for key in _OF_PARAMETER}
    ]
    return [row for row in rows if not is_empty(row.get("name"))]


def _fitted(field: Field, stored: Any) -> Any:
    """A range or scatter is offered only to a field that takes one; of a limit, its strict end."""
    if is_rule(stored):
        return stored if getattr(field, "by_rule", False) else None
    if isinstance(stored, list) and not isinstance(field, Range):
        ends = [end for end in stored if isinstance(end, int | float)]
        strict = {"lower_limit": max, "upper_limit": min}.get(field.key)
        return strict(ends) if strict and len(ends) == 2 else None
    if isinstance(field, Number) and not field.per_element and parse_number(str(stored)) is None:
        return None
    return None if isinstance(stored, dict) and not isinstance(field, MeanAndDeviation) else stored
