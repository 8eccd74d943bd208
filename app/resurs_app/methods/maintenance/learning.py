"""A subsystem as the engine takes it: typed values first, and the rest from its records."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from resurs_app.analysis.task import Task
from resurs_app.language import say
from resurs_app.mapping.reading import read_fleet
from resurs_app.messages import Message, Rank, UserError
from resurs_app.methods.maintenance.form import MaintenanceForm, SubsystemForm
from resurs_app.register.records.wear_records import read_records
from resurs_app.register.request import Request
from resurs_engine.maintenance import Action, Ageing, Subsystem, WearFit, fit_wear
from resurs_engine.notices import FieldPath, InputError

_FEW_STEPS = 10
_UNLIKE = 0.2


@dataclass(frozen=True)
class Learned:
    """`scale` is the reading when new and at the limit, where those are known."""

    form: SubsystemForm
    fit: WearFit | None = None
    scale: tuple[float, float] | None = None
    notes: tuple[Message, ...] = ()
    last_wear: Mapping[str, float] = field(default_factory=dict)

    def subsystem(self, ageing: Ageing | None = None) -> Subsystem:
        """With the best fit, or with another `ageing` of it."""
        form, ageing = self.form, ageing or (self.fit.best if self.fit else None)

        def value(key: str) -> float | None:
            typed: float | None = getattr(form, key)
            return getattr(ageing, key, None) if typed is None else typed

        scatter, exponent = value("pace_cv"), value("exponent")
        new_value, limit = self.scale or (form.new_value, form.limit)
        return Subsystem(
            form.name,
            value("half_wear_time") or 0.0,
            value("weibull_scale"),
            value("weibull_shape"),
            tuple(Action(a.name, a.when, a.cost, a.downtime, a.removes) for a in form.actions),
            pace_cv=Subsystem.pace_cv if scatter is None else scatter,
            income=form.income,
            income_loss=form.income_loss,
            failure_cost=form.failure_cost,
            wear=form.wear,
            reading=form.reading,
            new_value=new_value,
            limit=limit,
            failed=form.failed,
            law=form.law,
            exponent=Subsystem.exponent if exponent is None else exponent,
            on_failure=form.on_failure,
            pace_spacing=ageing.pace_spacing if ageing else None,
            lasting_cv=ageing.lasting_cv if ageing else 0.0,
        )


def learn(task: Task[MaintenanceForm], index: int) -> Learned:
    form, owner = task.inputs.subsystems[index], ("subsystems", index)
    if form.records is None:
        scale = (
            None if form.new_value is None or form.limit is None else (form.new_value, form.limit)
        )
        return Learned(form, scale=scale if scale and scale[0] != scale[1] else None)
    try:
        request = Request(unit=task.unit, inspected=task.inspected, measured=[], history=True)
        records = read_records(read_fleet(form.records, request), form.new_value, form.limit)
        fit = fit_wear(
            records.wear,
            law=form.law,
            exponent=form.exponent,
            progress=lambda _share: task.progress(0),
        )
    except UserError as error:
        problem = error.message.within(owner)
        raise (
            task.placed(problem) if len(problem.field) == 3 else _named(form, problem)
        ).error() from None
    except InputError as error:
        notice = replace(error.notice, field=(*owner, *error.notice.field))
        raise task.error(notice).error() from None
    notes = [note.within(owner) for note in records.notes] + _fit_notes(fit, (*owner, "records"))
    return Learned(
        form, fit, records.scale, tuple(_named(form, note) for note in notes), records.last_wear
    )


def _named(form: SubsystemForm, message: Message) -> Message:
    return replace(message, text=f"{form.name}: {message.text}")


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
            "on the tab of histories.",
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
