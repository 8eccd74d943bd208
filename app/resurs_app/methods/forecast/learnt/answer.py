"""What the fleet teaches of one unit, as the user is told it."""

import math
from collections.abc import Sequence
from dataclasses import asdict

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.survey_views import first_names
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import _, formats, say
from resurs_app.messages import Message
from resurs_app.methods.forecast.answer import (
    asked_words,
    life_words,
    self_check_record,
    self_check_words,
)
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.methods.forecast.learnt.charts import charts
from resurs_app.methods.forecast.learnt.subject import Subject
from resurs_app.methods.forecast.learnt.working import by_telling, working
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart
from resurs_engine.fleet_log import FleetLives, UnitLife

_UNIT_KEYS = ("gamma_life", "beyond_horizon", "median_life", "governing", "shares")


class LearntAnswer(Answer):
    def __init__(
        self,
        task: Task[ForecastForm],
        result: FleetLives,
        subject: Subject,
        verdict: Verdict,
        warnings: Sequence[Message],
    ) -> None:
        super().__init__(verdict, task.unit, warnings)
        self._task, self._result, self._subject = task, result, subject

    def record(self) -> Record:
        subject = self._subject
        record = unit_record(subject.found, subject.life) | fleet_record(self._result)
        record["times"] = [subject.on_axis(age) for age in subject.found.times.tolist()]
        record["probability"] = subject.found.probability
        if subject.life.axis.dated and subject.life.axis.origin:
            record["origin"] = subject.life.axis.origin.date()
        if subject.at is not None:
            record |= {"at": subject.on_axis(subject.at), "probability_at": subject.probability_at}
        return record

    def finding(self) -> str:
        found = self._subject.found
        if found.gamma_life == 0:
            return _("No safe life is left.")
        return life_words(self._task, found.gamma_life, found.beyond_horizon)

    def details(self) -> list[str]:
        task, subject, found = self._task, self._subject, self._subject.found
        remarks = []
        if subject.later:
            now = subject.life.axis.name(subject.life.now)
            remarks.append(say("The last reading used is that at {time}.", time=now))
        if 0 < found.median_life < math.inf:
            remarks.append(
                task.say("The median life is about {life:time}.", life=found.median_life)
            )
        if found.governing:
            remarks.append(say("The governing parameter is {name}.", name=found.governing))
        if found.neighbours:
            names = [neighbour.unit for neighbour in found.neighbours]
            remarks.append(say("The units most like it: {names}.", names=names))
        if subject.at is not None and subject.probability_at is not None:
            at = subject.on_axis(subject.at)
            remarks.append(asked_words(task, subject.life.axis, at, subject.probability_at))
        elif subject.at is not None:
            remarks.append(_("The time that you asked about is outside the forecast."))
        check = self_check_words(self._result.self_check, task.inputs.gamma)
        return [*remarks, *fleet_words(self._result), *check]

    def charts(self) -> list[Chart]:
        return charts(self._task, self._result, self._subject)

    def working(self) -> list[Block]:
        return working(self._task, self._result, self._subject)

    def assumptions(self) -> list[str]:
        return [
            _(
                "This unit is of the same kind as the fleet and will serve as the fleet did, with "
                "no repair. The fleet includes its failed units."
            ),
            _(
                "A life ends at the first limit or at a recorded failure. A kind of failure that "
                "the fleet has not shown is not foreseen."
            ),
            _("A unit that was withdrawn was no worse than its readings show."),
        ]


def unit_record(found: UnitLife, life: Life) -> Record:
    record = {key: getattr(found, key) for key in _UNIT_KEYS}
    record["alike"] = [asdict(neighbour) for neighbour in found.neighbours]
    if end := life.day(found.gamma_life):
        record["gamma_life_date"] = end
    return record


def fleet_record(result: FleetLives) -> Record:
    influences = result.influences.items()
    return {
        "units": len(result.fleet),
        "ended": result.ended,
        "tells": {name: own.tells for name, own in influences},
        "failure_levels": {name: own.failure_level for name, own in influences},
        "models": dict(result.models),
        **self_check_record(result.self_check),
    }


def fleet_words(result: FleetLives) -> list[str]:
    """What was learnt from, and which parameters tell anything."""
    counts = {"ended": result.ended, "count": len(result.fleet)}
    words = [say("Lives in the fleet: {count}; seen to their end: {ended}.", **counts)]
    tells = {name: result.influences[name].tells for name in by_telling(result)}
    telling = [f"{name} ({formats.percent(round(own, 2))})" for name, own in tells.items() if own]
    idle = [name for name, own in tells.items() if own == 0]
    if telling:
        text = say(
            "What tells of the life, by the error it removes: {names}.", names=first_names(telling)
        )
        words += [text, *[say("Tells nothing: {names}.", names=first_names(idle))] * bool(idle)]
    return words
