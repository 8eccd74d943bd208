"""Subsystems as the project holds them: new ones, those of a log, and what follows an edit."""

import re
from collections.abc import Sequence
from typing import Any

from resurs_app.forms import Entry
from resurs_app.forms.arrangement import arranged, references, renamed, stored_form
from resurs_app.forms.field import is_empty
from resurs_app.forms.suggestions import of_times
from resurs_app.language import say
from resurs_app.language.vocabulary import mentions
from resurs_app.mapping import kinds
from resurs_app.mapping.evidence import columns_of
from resurs_app.mapping.reading import unit_names
from resurs_app.methods.maintenance.actions import first_actions
from resurs_app.tables.table import Table
from resurs_app.tables.uses import LIMITS
from resurs_engine.maintenance.inputs import MAX_SUBSYSTEMS

OWN_KEYS = ("name", "units", "like", "records", "running_share", "wear", "reading", "failed")
"""What a subsystem does not take from the one that it is like."""

# More units of one kind than this are a fleet to learn from, and not the parts of one plant.
_MOST_OF_A_KIND = 6
_LETTERED = re.compile(r"(.*\d)\W?[^\W\d_]")
_WORD, _TAG = re.compile(r"[^\W\d_]{3,}"), re.compile(r"[^\W\d_]+(?=\W?\d)")


def new_subsystem(number: int) -> Entry:
    return {"name": say("Subsystem {number}", number=number), **_first_values()}


def unit_card(name: str) -> Entry:
    return {"name": name, "units": [name], **_first_values()}


def by_kind(names: Sequence[str]) -> dict[str, list[str]]:
    """Names that differ only in a number or a letter, under what they have in common."""
    found: dict[str, tuple[str, list[str]]] = {}
    for name in names:
        lettered, tag = _LETTERED.fullmatch(name), _TAG.match(name)
        kind = lettered[1] if lettered else " ".join(_WORD.findall(name)) or (tag[0] if tag else "")
        found.setdefault(kind.casefold(), (kind, []))[1].append(name)
    return dict(found.values())


def holds_station(table: Table) -> bool:
    """A log of one reading, with no limit, on machines of several kinds."""
    readings = {table.uses[index].of for index in table.having("reading")}
    if len(readings) != 1 or table.having(*LIMITS) or not kinds.holds_log(table):
        return False
    found = by_kind(unit_names(table))
    machines = sum(mentions(kind, "machine") for kind in found)
    return machines > max(1, len(found) / 2) and not mentions(readings.pop(), "thickness")


def suggested(table: Table) -> Entry:
    """A subsystem for each unit of a log, or for each fleet in it."""
    found = by_kind(unit_names(table))
    cards: list[Entry] = []
    for kind, names in found.items():
        if len(names) <= _MOST_OF_A_KIND:
            cards += map(unit_card, names)
        elif len(found) > 1:
            cards.append({**unit_card(kind or names[0]), "units": names})
    readings = [columns_of(table)[index] for index in table.having("reading")]
    from_nothing = readings and readings[0].meaning == "loss" and not table.having("initial")
    return {
        "subsystems": cards if 0 < len(cards) <= MAX_SUBSYSTEMS else [new_subsystem(1)],
        "new_value": 0 if from_nothing else None,
        **of_times(table),
    }


def followed(before: Entry, after: Entry) -> Entry:
    """The analysis after an edit of its subsystems, with what refers to them kept in step."""
    old, new = (list(entry.get("subsystems") or ()) for entry in (before, after))
    kept, gone = list(range(len(old))), {}
    if len(new) < len(old):
        place = next((n for n, card in enumerate(new) if card != old[n]), len(new))
        gone = {references(old)[kept.pop(place)]: old[place]}
    names = {references(old)[n]: name for n, name in zip(kept, references(new), strict=False)}
    cards = [_in_step(old[n], card, names, gone) for n, card in zip(kept, new, strict=False)]
    # A copy is another unit.
    cards += [{k: v for k, v in card.items() if k != "units"} for card in new[len(kept) :]]
    entry = {**after, "subsystems": cards}
    if after.get("system"):
        system = renamed(arranged(after["system"], references(old)), names)
        entry["system"] = cards and stored_form(arranged(stored_form(system), references(new)))
    if not old:
        entry.setdefault("period_kind", "calendar")
    return {key: value for key, value in entry.items() if value != []}


def as_like(card: Entry, other: str) -> Entry:
    """Values that were never changed give way to those of the `other`."""
    first = _first_values()
    return {**{k: v for k, v in card.items() if v != first.get(k)}, "like": other}


def _in_step(old: Entry, card: Entry, names: dict[str, str], gone: dict[str, Entry]) -> Entry:
    like = str(card.get("like") or "").strip()
    if like in gone:
        taken = {k: v for k, v in gone[like].items() if k == "like" or k not in OWN_KEYS}
        return taken | {k: v for k, v in card.items() if k != "like"}
    if like and is_empty(old.get("like")):
        return as_like(card, card["like"])
    if not like and not is_empty(old.get("like")):
        return {**_first_values(), **card}
    return {**card, "like": names[like]} if names.get(like, like) != like else card


def _first_values() -> dict[str, Any]:
    return {"law": "power", "on_failure": "at_once", "actions": first_actions()}
