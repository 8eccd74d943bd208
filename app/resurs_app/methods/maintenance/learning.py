"""The subsystems as the engine takes them: typed values first, and the rest from their records."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.forms.timed import Timed
from resurs_app.language import _, formats, say
from resurs_app.messages import Message, Rank
from resurs_app.methods.maintenance import ownership
from resurs_app.methods.maintenance.actions import ACTIONS
from resurs_app.methods.maintenance.form import MaintenanceForm, SubsystemForm
from resurs_app.methods.maintenance.on_duty import duty_doubts
from resurs_app.methods.maintenance.reading import Source, named, read_sources
from resurs_app.methods.maintenance.running_shares import running_shares
from resurs_app.register.records.wear_records import LastState
from resurs_app.tables.table import listed
from resurs_engine.maintenance import Action, Ageing, Subsystem, WearFit, WearRecords, fit_wear
from resurs_engine.notices import FieldPath, InputError

_FEW_STEPS = 10
_UNLIKE = 0.2
# The readings of a unit that ran for less than this share of another's time are only noise.
_HARDLY_RAN = 0.05


@dataclass(frozen=True)
class Learned:
    """`scale` is the reading when new and at the limit, where those are known.

    The subsystem is one unit of its records, `itself`, or else stands for all the `units`.
    Those ran for the `running_share` of their time.
    """

    form: SubsystemForm
    actions: tuple[Action, ...]
    fit: WearFit | None
    scale: tuple[float, float] | None
    itself: LastState | None
    units: Sequence[LastState]
    running_share: float

    def subsystem(self, ageing: Ageing | None = None) -> Subsystem:
        """With the best fit, or with another `ageing` of it."""
        form, ageing = self.form, ageing or (self.fit.best if self.fit else None)

        def value(key: str) -> float | None:
            typed: float | None = getattr(form, key)
            return getattr(ageing, key, None) if typed is None else typed

        scatter, exponent = value("pace_cv"), value("exponent")
        new_value, limit = self.scale or (form.new_value, form.limit)
        last = self.itself.wear if self.itself else None
        return Subsystem(
            form.name,
            value("half_wear_time") or 0.0,
            value("weibull_scale"),
            value("weibull_shape"),
            self.actions,
            pace_cv=Subsystem.pace_cv if scatter is None else scatter,
            income=form.income,
            income_loss=form.income_loss,
            failure_cost=form.failure_cost,
            wear=form.wear if last is None else min(max(last, 0.0), 1.0),
            reading=form.reading,
            new_value=new_value,
            limit=limit,
            failed=form.failed or bool(self.itself and self.itself.failed),
            law=form.law,
            exponent=Subsystem.exponent if exponent is None else exponent,
            on_failure=form.on_failure,
            pace_spacing=ageing.pace_spacing if ageing else None,
            lasting_cv=ageing.lasting_cv if ageing else 0.0,
        )


@dataclass(frozen=True)
class Learning:
    """`latest_day` is that of the plant's log, and `span` the length of the shortest records."""

    parts: list[Learned]
    notes: list[Message]
    latest_day: datetime.date | None
    span: float | None


def learn(task: Task[MaintenanceForm]) -> Learning:
    leads = ownership.leads(task)
    ownership.ask_about_twins(task)
    cards = [ownership.completed(task, index) for index in range(len(leads))]
    read = read_sources(task, cards)
    sources, notes = read.by_subsystem, list(read.notes)
    families = [[n for n, own in enumerate(leads) if own == lead and sources[n]] for lead in leads]
    if missing := [task.placed(own) for own in _missing(task, cards, families)]:
        raise missing[0].error(*missing[1:])
    shares = _shares(task, cards, sources, leads, notes)
    fits: dict[object, WearFit] = {}
    parts, typed = [], task.inputs.subsystems
    for index, (card, source, family) in enumerate(zip(cards, sources, families, strict=True)):
        key = leads[index], card.law, card.exponent
        if family and key not in fits:
            pooled = [(own, shares[n]) for n in family if (own := sources[n])]
            most = max(share for _own, share in pooled)
            pooled = [pair for pair in pooled if pair[1] >= _HARDLY_RAN * most]
            fits[key] = _fit(task, index, card, pooled)
            alike = replace(card, name=", ".join(cards[n].name for n in family))
            notes += [named(alike, note) for note in _fit_notes(fits[key], pooled[0][0].field)]
        actions = tuple(_actions(task, card, index if typed[index].actions else leads[index]))
        part = Learned(
            card, actions, fits.get(key), _scale(task, card, source), None, (), shares[index]
        )
        parts.append(_with_units(task, part, source, notes) if source else part)
    notes += duty_doubts(task, {own.form.name: own.itself for own in parts if own.itself})
    spans = (float(np.max(own.records.wear.time)) for own in sources if own)
    return Learning(parts, notes, read.latest_day, min(filter(None, spans), default=None))


def in_unit(task: Task[MaintenanceForm], value: Timed, field: FieldPath) -> float:
    """How long the value's own unit of time is in the analysis's."""
    length = value.units_in(task.unit)
    if length is None:
        text = say("Give it as a plain number, in {unit}.", unit=task.unit.label)
        raise task.placed(Message("bad_value", text, field)).error()
    return length


def _missing(
    task: Task[MaintenanceForm], cards: Sequence[SubsystemForm], families: Sequence[Sequence[int]]
) -> Iterator[Message]:
    """What only the user knows, but need not type where it comes from another subsystem."""
    for index, (card, typed) in enumerate(zip(cards, task.inputs.subsystems, strict=True)):
        owner = ("subsystems", index)
        if not families[index] and card.half_wear_time is None:
            advice = _("Without records, enter the time to half wear under “More options”.")
            yield Message(
                "missing", advice, (*owner, "units") if task.inputs.records else ("records",)
            )
        if not (card.actions or card.like):
            yield Message("missing", _(ACTIONS.tip), (*owner, "actions"))
        for number, action in enumerate(typed.actions or ()):
            if action.cost is None:
                advice = _("Parts and labour for one unit, from your records.")
                yield Message("missing", advice, (*owner, "actions", number, "cost"))


def _actions(task: Task[MaintenanceForm], card: SubsystemForm, owner: int) -> Iterator[Action]:
    for number, own in enumerate(card.actions or ()):
        downtime = own.downtime or Timed(0.0)
        length = in_unit(task, downtime, ("subsystems", owner, "actions", number, "downtime"))
        yield Action(own.name, own.when, own.cost or 0.0, downtime.amount * length, own.removes)


def _scale(
    task: Task[MaintenanceForm], card: SubsystemForm, source: Source | None
) -> tuple[float, float] | None:
    if source:
        return source.records.scale
    new = task.inputs.new_value if card.new_value is None else card.new_value
    limit = task.inputs.limit if card.limit is None else card.limit
    return None if new is None or limit is None or new == limit else (new, limit)


def _with_units(
    task: Task[MaintenanceForm], part: Learned, source: Source, notes: list[Message]
) -> Learned:
    card, units = part.form, source.records.units
    if younger := source.records.younger:
        text = say(
            "At the first reading, {names} had worn far too little for that many hours or years. "
            "So the time is taken as the machine's, and the part's pace as that in the log.",
            names=listed(younger, 6),
        )
        notes.append(Message("younger_parts", text, source.field))
    if source.is_one_unit:  # what is typed for today is later than the log
        typed = card.wear is not None or card.reading is not None
        return part if typed else replace(part, itself=units[0])
    in_system = source.own and task.inputs.system is not None
    if in_system:
        text = say(
            "In the system it counts as one unit, though it has {count} in the records. If they "
            "are separate machines, give each a subsystem.",
            count=len(units),
        )
        notes.append(named(card, Message("counted_as_one", text, source.field, rank=Rank.UNSAFE)))
    # A fleet's failed units are its history; a system's are to be mended.
    units = [own for own in units if (in_system if own.failed else own.wear is not None)]
    if over := [own.name for own in units if (own.wear or 0) >= 1 and not own.failed]:
        text = say(
            "At their last reading, these were at or past the limit: {names}. Deal with them now "
            "or, if they are out of service, put 1 for them in a column “Failed”.",
            names=listed(over, 8),
        )
        notes.insert(
            0, named(card, Message("records_past_limit", text, source.field, rank=Rank.UNSAFE))
        )
    return replace(part, units=units)


def _shares(
    task: Task[MaintenanceForm],
    cards: Sequence[SubsystemForm],
    sources: Sequence[Source | None],
    leads: Sequence[int],
    notes: list[Message],
) -> list[float]:
    """Of the time of its records, the share for which each subsystem ran."""
    for index, card in enumerate(cards):
        if card.running_share is not None and not 0 < card.running_share <= 1:
            text = _("It must be above 0 and at most 100 %.")
            raise task.placed(
                Message("bad_value", text, ("subsystems", index, "running_share"))
            ).error()
    system = task.inputs.system
    found: Mapping[str, float] = {}
    if system and task.unit.calendar:
        recorded = {c.name: (c, own) for c, own in zip(cards, sources, strict=True) if own}
        logs = {name: own.records.wear for name, (_c, own) in recorded.items() if own.is_one_unit}
        found = running_shares(system, logs, {c.name: n for c, n in zip(cards, leads, strict=True)})
        assumed = [
            f"{name} — {formats.percent(round(found[name], 2))}"
            for group in system.standby_groups()
            for name in group.names
            if name in recorded and recorded[name][0].running_share is None
        ]
        text = say(
            "A unit on standby does not wear. These are taken to have run for this share of the "
            "time of their records: {shares}. If that is wrong, enter it under “More options”.",
            shares="; ".join(assumed),
        )
        notes += [Message("running_shares", text)] * bool(assumed)
    return [card.running_share or found.get(card.name, 1.0) for card in cards]


def _fit(
    task: Task[MaintenanceForm],
    index: int,
    card: SubsystemForm,
    pooled: Sequence[tuple[Source, float]],
) -> WearFit:
    """To the records of alike subsystems together, by their running time."""
    columns = [
        (
            np.asarray(own.unit) * len(pooled) + n,
            np.asarray(own.time) * share,
            own.wear,
            own.failed,
            own.replaced,
        )
        for n, (source, share) in enumerate(pooled)
        for own in [source.records.wear]
    ]
    unit, time, wear, failed, replaced = map(np.concatenate, zip(*columns, strict=True))
    try:
        return fit_wear(
            WearRecords(unit, time, wear, failed=failed, replaced=replaced),
            law=card.law,
            exponent=card.exponent,
            progress=lambda _share: task.progress(0),
        )
    except InputError as error:
        field = error.notice.field
        field = ("units",) if field == ("records",) and not card.records else field
        raise task.error(
            replace(error.notice, field=("subsystems", index, *field))
        ).error() from None


def _fit_notes(fit: WearFit, place: FieldPath) -> list[Message]:
    notes = []
    if fit.steps < _FEW_STEPS:
        text = say(
            "So few readings ({count}) say little about scatter, so usual values weigh heavily in "
            "the plan.",
            count=fit.steps,
        )
        notes.append(Message("few_records", text, place))
    if fit.best.lasting_cv > _UNLIKE:
        text = say(
            "Some units wear faster than others all their life: their paces scatter by "
            "{scatter:percent}. The plan allows for that only roughly. Check each unit's own life "
            "by the method “A history of readings”.",
            scatter=round(fit.best.lasting_cv, 2),
        )
        notes.append(Message("unlike_units", text, place, rank=Rank.UNSAFE))
    if fit.renewals:
        text = say(
            "Where wear falls back sharply ({count} in all), a new part is assumed. If the reading "
            "is wrong instead, mark it to be left out.",
            count=fit.renewals,
        )
        notes.append(Message("step_back", text, place, rank=Rank.UNSAFE))
    return notes
