"""The units that are still running, each judged at its own age."""

from collections.abc import Callable

import numpy as np

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.messages import Message
from resurs_app.methods.group.answer import GroupAnswer
from resurs_app.methods.group.form import GroupForm
from resurs_app.presentation.blocks import Column
from resurs_app.register.limits_check import LastReadings
from resurs_app.register.records.failures import Failures
from resurs_app.register.register import Register
from resurs_app.register.request import Request
from resurs_app.register.rows import cleared
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.arrays import Floats
from resurs_engine.group import GroupResult
from resurs_engine.grouped import last_best
from resurs_engine.progress import Progress, silent

# The life is a smooth function of the age, so among more ages than these it is interpolated.
_MOST_AGES = 40
_KEYS = ("cautious_life", "gamma_life_lower", "gamma_life", "mean_life")


class Running:
    """`at_age` fits the table for a unit of that age. Failed units are the evidence only."""

    def __init__(
        self,
        task: Task[GroupForm],
        units: Failures,
        at_age: Callable[[float, Progress], GroupResult],
    ) -> None:
        self._task, self._units, self._at_age = task, units, at_age
        table, working = units.table, (units.failed == 0) | np.isin(units.rows, units.down)
        rows = units.rows[working]
        table = cleared(table, np.setdiff1d(np.arange(len(table)), rows).tolist())
        request = Request(unit=task.unit, inspected=None, measured=[], by=task.inputs.by)
        register = self._register = Register(table, request)
        ages = units.ages[working][np.searchsorted(rows, register.rows)]
        oldest = last_best(register.elements.of_reading, len(register.elements), ages)
        self._ages, self._rows = ages[oldest], register.rows[oldest]
        for element, row in enumerate(self._rows.tolist()):
            if row in units.down:
                text = _("Its last row is a failure. If it has been mended, add a later row.")
                register.unfit[element] = text
                register.elements.refuse(element, Message("failed", text))
            elif row in units.worsening:
                register.elements.doubts[element] = units.worsening[row]
        self._judge = task.judge(task.inputs.required_life, units.latest_day)

    def survey(self, whole: Answer) -> Survey:
        """`whole` is the answer for a unit of the age that the form gives."""
        task = self._task
        record = {key: value for key, value in whole.record().items() if key != _KEYS[0]}
        return Survey(
            register=self._register,
            judge=self._judge,
            readings=LastReadings(),
            lives=self._lives,
            detail=self._answer,
            headline=_KEYS[0],
            columns=[
                Column(say("Age, {unit}", unit=task.unit.label), formats.about),
                task.life_column(N_("Best estimate, {unit}")),
                task.life_column(N_("Mean life left, {unit}")),
            ],
            notes=whole.warnings,
            remarks=[whole.finding()],
            record=record,
            brief=[0, 2],
        )

    def _lives(self) -> dict[int, ElementLife]:
        lives = {}
        for element, figures in enumerate(self._figures().tolist()):
            age = float(self._ages[element])
            record: Record = {"age": age, **dict(zip(_KEYS, figures, strict=True))}
            life = self._life(element, figures[0])
            lives[element] = ElementLife(life, record, [age, *figures[2:]], [])
        return {e: own for e, own in lives.items() if e not in self._register.elements.errors}

    def _figures(self) -> Floats:
        ages = np.unique(self._ages)
        if len(ages) > _MOST_AGES:
            half = np.linspace(0, 1, _MOST_AGES // 2)
            ages = np.union1d(np.quantile(ages, half), ages[0] + np.ptp(ages) * half)
        found = []
        for done, age in enumerate(ages.tolist()):
            self._task.progress(done / len(ages))
            result = self._at_age(age, silent)
            found.append([getattr(result, key) for key in _KEYS])
        return np.transpose([np.interp(self._ages, ages, own) for own in np.transpose(found)])

    def _life(self, element: int, length: float) -> Life:
        age, unit = float(self._ages[element]), self._task.unit
        if start := self._units.installed_on(int(self._rows[element])):
            return Life(length, TimeAxis(unit).pinned(start), age)
        return Life(length, TimeAxis(unit).pinned(self._task.inspected, age), age)

    def _answer(self, element: int, progress: Progress) -> Answer:
        result = self._at_age(float(self._ages[element]), progress)
        verdict = self._judge.verdict(self._life(element, result.cautious_life))
        return GroupAnswer(self._task, result, verdict, ())
