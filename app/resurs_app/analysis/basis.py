"""What a finding rests on, in a line: the probability, and where the limits are from."""

from collections.abc import Iterator, Sequence

from resurs_app.analysis.run import Outcome
from resurs_app.forms import Entry, Field, Records
from resurs_app.forms.common import GAMMA
from resurs_app.forms.field import is_empty
from resurs_app.forms.rule import is_rule
from resurs_app.language import _, formats, say
from resurs_app.tables.uses import LIMITS


def limits_of(outcome: Outcome) -> str:
    entry, fields = outcome.entry, outcome.method.fields
    parts: list[str] = []
    if any(field.key == GAMMA.key for field in fields):
        given = entry.get(GAMMA.key)
        parts.append(
            f"γ = {GAMMA.text(GAMMA.default if is_empty(given) else given)}{formats.NBSP}%"
        )
    parts += _limits(str(entry.get("value_name") or ""), entry, fields)
    for field in (own for own in fields if isinstance(own, Records)):
        for row in entry.get(field.key) or ():
            parts += _limits(str(row.get("name") or ""), row, field.fields)
    return "  ·  ".join(parts)


def _limits(name: str, row: Entry, fields: Sequence[Field]) -> Iterator[str]:
    for field in (own for own in fields if own.key in LIMITS and not is_empty(row.get(own.key))):
        stored = row[field.key]
        if isinstance(stored, str) and any(map(str.isalpha, stored)):
            limit = say("from the column “{column}”", column=stored)
        else:
            unit = "" if is_rule(stored) else row.get("unit") or row.get("value_unit") or ""
            limit = f"{field.text(stored)} {unit}".strip()
        yield ", ".join(filter(None, [name, f"{_(field.label).lower()} {limit}"]))
