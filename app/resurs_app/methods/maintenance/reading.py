"""Each subsystem's records, from the plant's log or from a table of its own."""

import datetime
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from resurs_app.analysis.task import Task
from resurs_app.language import _
from resurs_app.mapping.reading import read_fleet
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.methods.maintenance import ownership
from resurs_app.methods.maintenance.form import MaintenanceForm, SubsystemForm
from resurs_app.register.records.wear_records import UnitRecords, WearLog
from resurs_app.register.request import Request
from resurs_app.tables.table import Table
from resurs_engine.notices import FieldPath


@dataclass(frozen=True)
class Source:
    """`field` is the place of its table. Units that are not its `own` are only like it."""

    records: UnitRecords
    field: FieldPath
    own: bool

    @property
    def is_one_unit(self) -> bool:
        return self.own and len(self.records.units) == 1


@dataclass(frozen=True)
class Sources:
    """`latest_day` is that of the plant's log."""

    by_subsystem: list[Source | None]
    notes: list[Message]
    latest_day: datetime.date | None


def read_sources(task: Task[MaintenanceForm], cards: Sequence[SubsystemForm]) -> Sources:
    form, notes = task.inputs, []
    found: list[Source | None] = [None] * len(cards)
    common, latest = (form.new_value, form.limit), None
    if form.records:
        log = _log(task, form.records)
        units = ownership.units_of_log(task, log.names)
        taken = {unit for own in units for unit in own}
        spare = [name for unit, name in enumerate(log.names) if unit not in taken]
        notes += [*ownership.left_out(task, form.records, spare), *log.notes]
        latest = log.latest_day
        for index, card in enumerate(cards):
            if units[index]:
                # What no subsystem has typed is asked for once, for all of them.
                with _placing(task, index, lambda key: all(getattr(c, key) is None for c in cards)):
                    records = log.records(units[index], (card.new_value, card.limit), common)
                found[index] = Source(records, ("records",), own=True)
                notes += [_misfit(card, index)] if records.misfit else []
    for index, card in enumerate(cards):
        if card.records:
            owner = ("subsystems", index)
            with _placing(task, index, lambda _key: False):
                log = _log(task, card.records)
            own, doubts = ownership.units_of_table(task, index, log.names)
            with _placing(task, index, lambda _key: False):
                chosen = range(len(log.names)) if own is None else own
                records = log.records(chosen, (card.new_value, card.limit), common)
            found[index] = Source(records, (*owner, "records"), own is not None)
            notes += [*doubts, *(named(card, note.within(owner)) for note in log.notes)]
    return Sources(found, notes, latest)


def named(card: SubsystemForm, message: Message) -> Message:
    return replace(message, text=f"{card.name}: {message.text}")


def _misfit(card: SubsystemForm, index: int) -> Message:
    text = _(
        "None of its readings is near the reading when new that was given for all. Type its own."
    )
    field = ("subsystems", index, "new_value")
    reply = Reply(_("Type it…"), {field: ""}, prompt=_("Reading when new"))
    return named(card, Message("not_its_new_value", text, field, (reply,), rank=Rank.DOUBT))


def _log(task: Task[MaintenanceForm], table: Table) -> WearLog:
    request = Request(unit=task.unit, inspected=task.inspected, measured=[], history=True)
    return WearLog(read_fleet(table, request))


@contextmanager
def _placing(
    task: Task[MaintenanceForm], index: int, is_common: Callable[[str], bool]
) -> Iterator[None]:
    try:
        yield
    except UserError as error:
        problem = error.message
        if problem.field not in (("new_value",), ("limit",)):
            card = task.inputs.subsystems[index]
            raise named(card, problem.within(("subsystems", index))).error() from None
        owner = () if is_common(str(problem.field[0])) else ("subsystems", index)
        raise task.placed(problem.within(owner)).error() from None
