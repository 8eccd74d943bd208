"""From the table of costs to the engine and back."""

import math
from collections.abc import Sequence

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.measurements import ElementNumbers, columns_named
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import N_, _, formats, say
from resurs_app.mapping.reading import read_ledger, read_periods
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.methods.cost.answer import CostAnswer
from resurs_app.methods.cost.forecast import Forecast
from resurs_app.methods.cost.form import CostForm, listed_periods
from resurs_app.presentation.blocks import Column
from resurs_app.register.histories import Starts
from resurs_app.register.limits_check import LastReadings
from resurs_app.register.records.cost_periods import Periods
from resurs_app.register.request import Request
from resurs_app.register.timing.axis import midnight
from resurs_app.tables.table import quoted
from resurs_engine.cost import CostInputs, CostResult, Costs, cost_life
from resurs_engine.notices import InputError


def analyse(task: Task[CostForm]) -> Answer:
    form = task.inputs
    if form.limit is None and form.replacement_cost is None:
        text = _("For an answer, enter the price of a new one, or the most that a period may cost.")
        raise UserError("missing", text, ("limit",))
    survey = _Machines(task).survey()
    return survey.answer(bool(survey.register.request.by), task.progress)


class _Machines:
    def __init__(self, task: Task[CostForm]) -> None:
        self._task, form = task, task.inputs
        request = Request(
            unit=task.unit,
            inspected=task.inspected,
            measured=[],
            by=form.by,
            commissioned=form.commissioned,
            reserved=columns_named([form.limit, form.replacement_cost]),
            parts="dates",
            any_case=True,
        )
        register, self._ledger = read_ledger(form.data, request, form.sum_by, form.ledger_end)
        self._register = register
        numbers = ElementNumbers(task, register)
        self._limits, self._prices = (
            None if given is None else numbers.numbers(given, (key,))
            for key, given in (("limit", form.limit), ("replacement_cost", form.replacement_cost))
        )
        self._starts = Starts(register, form.commissioned)
        self._notes = [*register.notes, *self._ledger.notes]
        for index in () if register.request.by else register.table.having("name"):
            if len(set(register.table.cells[index]) - {None}) > 1:
                self._notes.append(_added_up(register.table.columns[index]))
        self._forecasts = self._computed()
        days = [self._ledger.latest_day, *(own.life.day(0) for own in self._forecasts.values())]
        self._judge = task.judge(form.required_life, max(filter(None, days), default=None))

    def survey(self) -> Survey:
        task = self._task
        soonest = sorted(
            self._forecasts.items(), key=lambda item: _order(self._judge.verdict(item[1].life))
        )[:1]
        return Survey(
            register=self._register,
            judge=self._judge,
            readings=LastReadings(),
            lives=self._lives,
            detail=lambda index, _progress: self._answer(index),
            headline="life",
            columns=[
                Column(_("Cost by the trend, now"), formats.about),
                task.life_column(N_("By the limit, {unit}")),
                Column(_("Economic life, periods")),
                Column(_("Least cost per period"), formats.about),
                Column(
                    _("Cost of waiting a year")
                    if task.unit.per_year
                    else _("Cost of waiting a period"),
                    formats.about,
                ),
            ],
            brief=[0, 4],
            notes=self._notes,
            remarks=[
                f"{own.machine}: {self._answer(index).finding()}"
                for index, own in soonest
                if own.ends_by_price
            ],
            record={
                key: min((getattr(own.result, key) for own in self._forecasts.values()), default=0)
                for key in ("cautious_life", "gamma_life")
            },
        )

    def _computed(self) -> dict[int, Forecast]:
        elements, found = self._register.elements, {}
        for index in range(len(elements)):
            self._task.progress(index / len(elements))
            try:
                if index not in elements.errors:
                    found[index] = self._forecast(index)
            except UserError as error:
                elements.refuse(index, error.message)
            except InputError as error:
                elements.refuse(index, self._task.error(error.notice))
        return found

    def _answer(self, index: int) -> CostAnswer:
        forecast = self._forecasts[index]
        return CostAnswer(forecast, self._judge.verdict(forecast.life))

    def _lives(self) -> dict[int, ElementLife]:
        lives = {}
        for index, forecast in self._forecasts.items():
            answer, result = self._answer(index), forecast.result
            by_limit = result.cautious_life if result.inputs.limit else None
            cells = [max(result.mean[0], 0), by_limit, result.economic_life, result.least_cost]
            cells.append(forecast.cost_of_waiting)
            lives[index] = ElementLife(forecast.life, answer.record(), cells, answer.warnings)
        return lives

    def _forecast(self, index: int) -> Forecast:
        task, form = self._task, self._task.inputs
        typed_limit = form.limit if isinstance(form.limit, float) else None
        periods = read_periods(self._register, self._ledger, index, typed_limit)
        limit, price = (
            None if own is None else float(own[index]) for own in (self._limits, self._prices)
        )
        typed = listed_periods(form.exclude)
        if len(self._register.elements) > 1:
            typed = self._own_periods(typed, index, periods)
        new_at, notes = self._new_at(index, periods) if price else (0.0, [])
        inputs = CostInputs(
            Costs(periods.time, periods.cost),
            limit,
            form.gamma,
            form.confidence,
            form.horizon,
            form.inflation,
            exclude=tuple(map(periods.time_of, typed)),
            per_year=task.unit.per_year,
            period=periods.length,
            replacement_cost=price,
            resale_loss=form.resale_loss,
            discount_rate=form.discount_rate,
            new_at=new_at,
        )
        try:
            result = cost_life(inputs)
        except InputError as error:
            raise _explained(task, error, periods, typed) from None
        # For numbered periods, the last ends on the project's date.
        axis = periods.axis.pinned(task.inspected, float(result.times[0]))
        owner = self._register.elements.names[index]
        notes += _beyond_forecast(result, periods.unfinished)
        return Forecast(task, result, axis, [*notes, *periods.notes], owner, periods.unfinished)

    def _own_periods(self, typed: Sequence[str], index: int, periods: Periods) -> list[str]:
        """One machine's overhaul must not take the same period out of the others' costs."""
        names, own = self._register.elements.names, []
        for text in typed:
            name, _colon, period = (part.strip() for part in text.rpartition(":"))
            if name not in names:
                advice = say(
                    "With several machines, say whose period it is, as in “{example}”.",
                    example=f"{names[index]}: {period}",
                )
                raise self._task.placed(Message("whose_period", advice, ("exclude",))).error()
            own += [period] * (name == names[index])
        return own

    def _new_at(self, index: int, periods: Periods) -> tuple[float | None, list[Message]]:
        start, axis = self._starts.of(index, None), periods.axis
        if start:
            axis = axis.pinned(self._task.inspected, float(periods.time.max(initial=0)))
            if not math.isnan(new_at := axis.time_of(midnight(start))):
                return new_at if axis.dated else min(new_at, 0.0), []
            text = _(
                "To use it with numbered periods, enter the inspection date under “Object details” "
                "and count time by the calendar. Or number the periods from new, and clear this "
                "field."
            )
            raise self._task.placed(Message("undated_periods", text, ("commissioned",))).error()
        if not axis.dated:
            return 0.0, []
        text = _(
            "The machine is taken as new when its records begin. If it is older, less of its "
            "economic life is left: enter the commissioning date."
        )
        return None, [Message("taken_as_new", text, ("commissioned",), rank=Rank.UNSAFE)]


def _order(verdict: Verdict) -> tuple[object, ...]:
    return verdict.priority, verdict.urgency


def _beyond_forecast(result: CostResult, unfinished: float) -> list[Message]:
    """The period is left out of the fit, but its cost can only grow."""
    bound = float(np.interp(result.times[0] + result.period, result.times, result.cautious_upper))
    text = say(
        "The unfinished period has cost {cost} already, more than the forecast allows for all of "
        "it. The life may be too long.",
        cost=unfinished,
    )
    found = Message("unfinished_beyond_forecast", text, ("ledger_end",), rank=Rank.DOUBT)
    return [found] * (unfinished > max(bound, 0))


def _added_up(column: str) -> Message:
    text = say("The costs of all the machines in “{column}” are added together.", column=column)
    reply = Reply(_("Give each its own life"), {("by",): column})
    return Message("machines_added", text, ("by",), (reply,))


def _explained(
    task: Task[CostForm], error: InputError, periods: Periods, typed: Sequence[str]
) -> Exception:
    """An error about the periods, in the terms in which the user gave them."""
    match error.notice.field:
        case ("exclude", int(index)):
            text = say(
                "There is no period “{typed}”. Type one such as {example}, with semicolons "
                "between several.",
                typed=quoted(typed[index]),
                example=periods.axis.name(float(periods.time[0])),
            )
            problem = task.placed(Message("no_such_period", text, ("exclude",)))
        case ("data",):
            problem = task.error(error.notice)
            causes = [note.text for note in periods.notes if note.code == "unfinished_period"]
            problem = Message(problem.code, " ".join([problem.text, *causes]), problem.field)
        case _:
            return error
    return problem.error()
