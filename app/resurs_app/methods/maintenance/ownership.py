"""Which units of the records are each subsystem's own, and which subsystems are alike."""

from collections.abc import Sequence
from dataclasses import fields, replace

from resurs_app.analysis.task import Task
from resurs_app.forms.arrangement import arranged, joined, stored_form
from resurs_app.forms.field import is_empty
from resurs_app.language import _, say
from resurs_app.language.vocabulary import in_words
from resurs_app.messages import Message, Rank, Reply
from resurs_app.methods.maintenance.cards import OWN_KEYS, as_like, by_kind, unit_card
from resurs_app.methods.maintenance.form import MaintenanceForm, SubsystemForm
from resurs_app.presentation.block_diagram import group_title
from resurs_app.register.elements import name_key
from resurs_app.register.faults import question
from resurs_app.tables.table import Table, listed, quoted

_MOST_OFFERED = 7


def leads(task: Task[MaintenanceForm]) -> list[int]:
    """For each subsystem, the first of those that it is like: itself, if there is none."""
    cards = task.inputs.subsystems
    places = {card.name: index for index, card in enumerate(cards)}
    found = []
    for index in range(len(cards)):
        chain = [index]
        while like := cards[chain[-1]].like:
            if places.get(like, index) in chain:
                text = _("Name another subsystem here, one that has values of its own.")
                raise task.placed(
                    Message("bad_like", text, ("subsystems", chain[-1], "like"))
                ).error()
            chain.append(places[like])
        found.append(chain[-1])
    return found


def completed(task: Task[MaintenanceForm], index: int) -> SubsystemForm:
    """What is left empty is taken from the subsystem that it is like."""
    cards, stored = task.inputs.subsystems, task.entry["subsystems"][index]
    card = cards[index]
    if not card.like:
        return card
    other = completed(task, [own.name for own in cards].index(card.like))
    keys = (field.name for field in fields(card) if field.name not in OWN_KEYS)
    return replace(card, **{key: getattr(other, key) for key in keys if is_empty(stored.get(key))})


def ask_about_twins(task: Task[MaintenanceForm]) -> None:
    """Before the same prices are asked for twice, of units that are named alike."""
    form = task.inputs
    if form.records is None:
        return
    names = [card.name for card in form.subsystems]
    for twins in by_kind(names).values():
        places = [names.index(name) for name in twins]
        cards, subject = [form.subsystems[place] for place in places], f"{', '.join(twins)}: alike"
        begun = any(own.like or any(a.cost for a in own.actions or ()) for own in cards[1:])
        if len(twins) > 1 and not begun and subject not in form.records.meanings:
            text = say("Are {names} alike, and how do they work?", names=listed(twins, 6))
            answers = {"no": _("They are not alike")}
            asked = question(
                Message("alike_units", text, ("system",)), form.records, subject, answers
            )
            raise replace(asked, replies=(*_as_twins(task, places), *asked.replies)).error()


def units_of_log(task: Task[MaintenanceForm], names: Sequence[str]) -> list[list[int]]:
    """For each subsystem, its units in the plant's log. No unit is left out unasked."""
    cards = task.inputs.subsystems
    found = [[] if own.records else _own(task, n, names) for n, own in enumerate(cards)]
    if len(cards) == 1 and not (found[0] or cards[0].records):
        return [list(range(len(names)))]
    owners: dict[int, int] = {}
    for index, units in enumerate(found):
        for unit in units:
            if owners.setdefault(unit, index) != index:
                text = say(
                    "“{unit}” is already a unit of {name}. To learn from it, say that the two are "
                    "alike.",
                    unit=quoted(names[unit]),
                    name=cards[owners[unit]].name,
                )
                raise task.placed(
                    Message("unit_twice", text, ("subsystems", index, "units"))
                ).error()
    return found


def left_out(task: Task[MaintenanceForm], table: Table, names: Sequence[str]) -> list[Message]:
    """A note of the units that no subsystem has, once the user has said to leave them out."""
    if not names:
        return []
    subject, listing = f"{', '.join(names)}: subsystem", listed(names, 8)
    text = say("No subsystem has these units of the log: {names}.", names=listing)
    found = Message("units_left_out", text, ("records",), rank=Rank.UNSAFE)
    if subject in table.meanings:
        return [found]
    cards = [*task.entry["subsystems"], *map(unit_card, names)]
    edits: dict[tuple[str | int, ...], object] = {("subsystems",): cards}
    if system := task.entry.get("system"):
        edits["system",] = stored_form(arranged(system, [str(c["name"]).strip() for c in cards]))
    asked = question(found, table, subject, {"none": _("Leave them out of the plan")})
    raise replace(
        asked, replies=(Reply(_("Add them as subsystems"), edits), *asked.replies)
    ).error()


def units_of_table(
    task: Task[MaintenanceForm], index: int, names: Sequence[str]
) -> tuple[list[int] | None, list[Message]]:
    """Of a subsystem's own table. None stands for all, which are then only units like it."""
    form = task.inputs
    card, own = form.subsystems[index], _own(task, index, names)
    others = [other for other in form.subsystems if other is not card]
    mixed = len(names) > 1 and any(
        _named(other.name, names)
        or (len(by_kind(names)) > 1 and _same_rows(other.records, card.records))
        for other in others
    )
    if card.units or (mixed and own and form.system):
        return own, []
    if not mixed:
        return None, []
    text = say(
        "{name} learns from all the units of its table: {units}. Which are its own?",
        name=card.name,
        units=listed(names, 8),
    )
    choices = [[names[unit] for unit in own], *by_kind(names).values()]
    labelled = {listed(units, 3): units for units in choices[:_MOST_OFFERED] if units}
    field = ("subsystems", index, "units")
    replies = [Reply(label, {field: units}) for label, units in labelled.items()]
    replies.append(Reply(_("All of them"), {field: list(names)}))
    return None, [Message("whose_units", text, field, tuple(replies), rank=Rank.DOUBT)]


def _own(task: Task[MaintenanceForm], index: int, names: Sequence[str]) -> list[int]:
    card = task.inputs.subsystems[index]
    if not card.units:
        return _named(card.name, names)
    exact = {name: unit for unit, name in enumerate(names)}
    alike = {name_key(name): unit for unit, name in enumerate(names)}
    found = [exact.get(name, alike.get(name_key(name))) for name in card.units]
    if None in found:
        text = say(
            "The records have no unit “{unit}”. They have: {names}.",
            unit=quoted(card.units[found.index(None)]),
            names=listed(names, 8),
        )
        raise task.placed(Message("unknown_unit", text, ("subsystems", index, "units"))).error()
    return sorted({unit for unit in found if unit is not None})


def _named(subsystem: str, names: Sequence[str]) -> list[int]:
    """The unit of that name, or else those whose names begin with it."""
    key, start = name_key(subsystem), f"{in_words(subsystem)} "
    same = [unit for unit, name in enumerate(names) if name_key(name) == key]
    return same or [unit for unit, name in enumerate(names) if in_words(name).startswith(start)]


def _same_rows(one: Table | None, other: Table | None) -> bool:
    return one is not None and other is not None and one.cells == other.cells


def _as_twins(task: Task[MaintenanceForm], places: Sequence[int]) -> list[Reply]:
    """They are grouped too, unless the user has done that."""
    names, count = [card.name for card in task.inputs.subsystems], len(places)
    edits: dict[tuple[str | int, ...], object] = {
        ("subsystems", place): as_like(task.entry["subsystems"][place], names[places[0]])
        for place in places[1:]
    }
    system = arranged(task.entry.get("system"), names)
    if system.needed < len(system.of) or any(names[place] not in system.of for place in places):
        return [Reply(_("They are alike"), edits)]
    members = [(system.of.index(names[place]),) for place in places]
    return [
        Reply(
            say("Alike: {kind}", kind=group_title(needs, count, standby)),
            {**edits, ("system",): stored_form(joined(system, members, needs, standby))},
        )
        for needs, standby in ((count - 1, True), (count - 1, False), (count, False))
    ]
