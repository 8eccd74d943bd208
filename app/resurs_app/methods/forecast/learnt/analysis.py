"""From the logs to the lives that the fleet teaches, and to their verdicts."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.life import Life
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.forms.field import is_empty
from resurs_app.language import N_, _, say
from resurs_app.messages import Message, Rank
from resurs_app.methods.forecast.answer import self_check_words
from resurs_app.methods.forecast.fleet import typed_time
from resurs_app.methods.forecast.form import OF_THE_EXPANSION, ForecastForm
from resurs_app.methods.forecast.learnt.answer import (
    LearntAnswer,
    fleet_record,
    fleet_words,
    unit_record,
)
from resurs_app.methods.forecast.learnt.subject import Subject
from resurs_app.methods.forecast.learnt.tables import Logs
from resurs_app.presentation.blocks import Column
from resurs_app.register.cells.units import unit_text
from resurs_app.register.limits_check import LastReadings
from resurs_app.register.step_back import step_back
from resurs_engine.fleet_log import FleetLogInputs, fleet_lives
from resurs_engine.notices import Notice
from resurs_engine.progress import Progress


class Learnt:
    """The fleet is learnt from once; each unit's full answer only reads what was found."""

    def __init__(self, task: Task[ForecastForm], logs: Logs) -> None:
        self._task, self._logs, form = task, logs, task.inputs
        fleet, data = logs.logs()
        inputs = FleetLogInputs(
            fleet, logs.parameters, data=data, gamma=form.gamma, self_check=form.self_check
        )
        self._result = fleet_lives(inputs, progress=task.progress)
        self._found = {e: self._result.units[logs.name(e)] for e in logs.subjects}
        self._units = {name: unit and unit_text(unit) for name, unit in logs.units.items()}
        self._units |= {row.name: row.unit for row in form.parameters if row.unit}
        self._readings = self._last_readings()
        self._judge = task.judge(form.required_life, logs.own.latest_day)
        self._notes = [*map(task.warning, self._result.warnings), *logs.notes, *_unused(task)]

    def answer(self) -> Answer:
        if self._logs.is_survey:
            return self._survey().answer(True, self._task.progress)
        (element,) = self._found
        notes = self._logs.own.elements.with_doubt(element, self._notes)
        return self._detail(notes, element, self._task.progress)

    def _survey(self) -> Survey:
        task, own, result = self._task, self._logs.own, self._result
        lives = {}
        for element, found in self._found.items():
            life, warnings = self._life(element), self._warnings(element)
            cells = [
                found.governing,
                found.median_life if math.isfinite(found.median_life) else None,
            ]
            lives[element] = ElementLife(life, unit_record(found, life), cells, warnings)
        for doubt in (note for note in self._notes if note.is_doubt):
            for element in lives:
                own.elements.doubts.setdefault(element, doubt)
        worst = min(self._found.values(), key=lambda found: found.gamma_life)
        return Survey(
            register=own,
            judge=self._judge,
            readings=self._readings,
            lives=lambda: lives,
            detail=partial(self._detail, ()),
            headline="gamma_life",
            columns=[Column(_("Governing parameter")), task.life_column(N_("Median life, {unit}"))],
            brief=(0, 1),
            notes=self._notes,
            remarks=[*fleet_words(result), *self_check_words(result.self_check, task.inputs.gamma)],
            record={"median_life": worst.median_life, "governing": worst.governing}
            | fleet_record(result),
            evidence=self._logs.evidence,
        )

    def _detail(self, notes: Sequence[Message], element: int, _progress: Progress) -> Answer:
        task, logs, life = self._task, self._logs, self._life(element)
        spell, later = logs.subjects[element], logs.later()
        # With later readings set aside, this is a trial as of the last one kept.
        judge = replace(self._judge, as_of=life.day(0)) if later else self._judge
        verdict = judge.verdict(life)
        if spell.state == "failed":
            verdict = judge.without_life(life.reading, life.day(0), "", failed=True)
        at = typed_time(task, spell.axis, task.inputs.at, "at")
        subject = Subject(
            logs.name(element) if logs.is_survey and task.inputs.data is None else None,
            self._found[element],
            life,
            self._units,
            None if at is None else at - spell.start,
            later,
        )
        return LearntAnswer(
            task, self._result, subject, verdict, [*self._warnings(element), *notes]
        )

    def _life(self, element: int) -> Life:
        found, spell = self._found[element], self._logs.subjects[element]
        reading = self._readings.of(element, found.governing)
        if reading and math.isnan(reading.limit) and (found.beyond_horizon or not found.gamma_life):
            reading = None  # it would be told against a limit that it does not have
        horizon = found.gamma_life if found.beyond_horizon else None
        return Life(found.gamma_life, spell.axis, spell.start + found.age, horizon, reading=reading)

    def _last_readings(self) -> LastReadings:
        readings, count = LastReadings(), len(self._logs.own.elements)
        last = np.full((count, len(self._units)), np.nan)
        for element, found in self._found.items():
            values = found.history.values[::-1]
            last[element] = values[np.isnan(values).argmin(axis=0), range(len(self._units))]
        for parameter, values in zip(self._logs.parameters, last.T, strict=True):
            for sign, limit in parameter.limits or [(1, math.nan)]:
                unit = self._units[parameter.name]
                readings.add(parameter.name, unit, sign, values, np.full(count, limit))
        return readings

    def _warnings(self, element: int) -> list[Message]:
        warnings = [self._worded(element, notice) for notice in self._found[element].warnings]
        if self._logs.subjects[element].assumed_new:
            text = _(
                "It was read again after its failure, and is taken as new since then. If it was "
                "renewed, mark its next reading in a column “replaced”."
            )
            warnings.append(Message("read_after_failure", text, rank=Rank.DOUBT))
        return warnings

    def _worded(self, element: int, notice: Notice) -> Message:
        """With its times as the table gives them, and the marks that would settle a step back."""
        own, spell, values = self._logs.own, self._logs.subjects[element], dict(notice.values)
        notice = replace(notice, field=(own.table.key,))
        if not isinstance(time := values.get("time"), float):
            return self._task.warning(notice)
        if notice.code != "stepped_back":
            values["time"] = spell.axis.name(spell.start + time)
            return self._task.warning(replace(notice, values=values))
        name = str(values["name"])
        read = ~np.isnan(own.values[name].low[spell.readings])
        readings, worst = spell.readings[read], np.abs(spell.ages[read] - time).argmin()
        return step_back(own, name, int(readings[worst]), int(readings[-1]), bool(values["held"]))


def _unused(task: Task[ForecastForm]) -> list[Message]:
    changed = [
        _(field.label)
        for field in task.fields
        if field.key in OF_THE_EXPANSION
        and not is_empty(task.entry.get(field.key))
        and getattr(task.inputs, field.key) != field.default
    ]
    text = say("These are used only for one parameter with a limit: {fields}.", fields=changed)
    return [Message("options_unused", text)] if changed else []
