"""From the form's values to the trend engine and back."""

from dataclasses import replace

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.clock import Clock
from resurs_app.analysis.sources import Sources
from resurs_app.analysis.survey import ElementLife, SurveyAnswer
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, say
from resurs_app.messages import Message, UserError
from resurs_app.methods.trend.answer import TrendAnswer
from resurs_app.methods.trend.record import life_record
from resurs_app.methods.trend.survey_times import survey_times
from resurs_app.presentation.blocks import Column, Value
from resurs_app.tables import columns
from resurs_app.tables.measured import cell_message
from resurs_app.tables.table import Table
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress, silent
from resurs_engine.trend import TrendInputs, TrendParameter, TrendResult, trend_life


def analyse(task: Task) -> Answer:
    history = _History(task)
    return history.survey() if task.values["by"] else history.element(0, task.progress)


class _History:
    """The readings of every element, of which a plain analysis has one."""

    def __init__(self, task: Task) -> None:
        self._task, values = task, task.values
        self._table: Table = values["data"]
        self._sources = sources = Sources(task, values["below_limit"])
        self._time_column = self._table.require("time")
        self._times = self._read_times()
        parameters = values["parameters"]
        self._readings = {p["name"]: self._read(index) for index, p in enumerate(parameters)}
        self._limits = [
            {
                key: sources.numbers(parameter[key], ("parameters", index, key)).tolist()
                for key in ("lower_limit", "upper_limit")
                if parameter[key] is not None
            }
            for index, parameter in enumerate(parameters)
        ]
        self._read_rows = np.asarray(~np.isnan(list(self._readings.values())).all(axis=0))
        self._latest = np.fmax.reduce(self._times.values[self._read_rows], initial=-np.inf)

    def element(self, index: int, progress: Progress) -> TrendAnswer:
        notes = () if self._task.values["by"] else self._sources.notes
        return TrendAnswer(self._task, *self._compute(index, progress), notes)

    def survey(self) -> SurveyAnswer:
        task, elements = self._task, self._sources.elements
        lives: dict[int, ElementLife] = {}
        for index in range(len(elements.names)):
            task.progress(index / len(elements.names))
            try:
                lives[index] = self._summary(*self._compute(index, silent))
            except UserError as error:
                elements.refuse(index, error.message)
        notes = list(self._sources.notes)
        if len({life.cells[-1] for life in lives.values()}) > 1:
            text = _(
                "The elements were last read at different times, and each life counts from its "
                "own last reading."
            )
            notes.append(Message("different_last_times", text))
        titles = [
            Column(_("Governing")),
            task.life_column(N_("Published, {unit}")),
            task.life_column(N_("Long-term, {unit}")),
            task.life_column(N_("Short-term, {unit}")),
            Column(_("Last read")),
        ]
        return SurveyAnswer(
            task,
            elements,
            lives,
            headline="gamma_life",
            columns=titles,
            detail=self.element,
            notes=notes,
        )

    def _summary(self, result: TrendResult, clock: Clock) -> ElementLife:
        trends = result.trends.values()
        cells: list[Value] = [
            result.governing,
            result.classical_life,
            min((trend.long_term.life for trend in trends), default=0.0),
            min((trend.short_term.life for trend in trends), default=0.0),
            clock.moment(result.now),
        ]
        warnings = [*map(self._task.warning, result.warnings)]
        if result.headline.beyond_horizon:
            text = _("No limit is reached within the time looked ahead; the life is longer.")
            warnings.insert(0, Message("beyond_horizon", text))
        return ElementLife(result.gamma_life, life_record(result, clock), cells, warnings)

    def _compute(self, index: int, progress: Progress) -> tuple[TrendResult, Clock]:
        self._sources.raise_if_refused(index)
        rows = self._sources.elements.rows(index)
        rows = rows[self._read_rows[rows]]
        axis, start = self._own_axis(rows)
        try:
            result = trend_life(self._inputs(index, rows, start), progress)
        except InputError as error:
            reason = self._task.error(error.notice)
            raise UserError(reason.code, reason.text, reason.field) from error
        # The project's inspection date is that of the table's latest reading, and of no other.
        latest = self._times.values[rows].max() == self._latest
        return result, Clock(axis, result.now, self._task.inspected if latest else None)

    def _own_axis(self, rows: Ints) -> tuple[columns.Times, float]:
        """Without a commissioning date, an element's dates count from its own first reading."""
        times = self._times
        if times.moments is None or self._task.values["commissioned"] or not len(rows):
            return times, 0.0
        first = int(rows[times.values[rows].argmin()])
        return replace(times, origin=times.moments[first]), float(times.values[first])

    def _inputs(self, index: int, rows: Ints, start: float) -> TrendInputs:
        values = self._task.values
        parameters = [
            TrendParameter(
                parameter["name"],
                parameter["unit"] or "",
                powers=parameter["powers"],
                **{key: column[index] for key, column in limits.items()},
            )
            for parameter, limits in zip(values["parameters"], self._limits, strict=True)
        ]
        data = {name: column[rows] for name, column in self._readings.items()}
        data["time"] = self._times.values[rows] - start
        return TrendInputs(data, parameters, values["gamma"], values["horizon"])

    def _read_times(self) -> columns.Times:
        task, commissioned = self._task, self._task.values["commissioned"]
        source = self._table, self._time_column, task.unit, commissioned
        if task.values["by"]:
            times, faults = survey_times(*source)
            self._sources.elements.refuse_rows(faults)
        else:
            times = columns.times(*source)
        self._sources.notes += times.notes
        if commissioned and times.origin is None:
            text = _("The commissioning date is not used, as the times are numbers, not dates.")
            self._sources.notes.append(Message("commissioning_unused", text, ("commissioned",)))
        elif commissioned:
            self._refuse_times(
                times.values < 0,
                "before_commissioning",
                N_("Row {row}: “{cell}” is before the commissioning date. Correct one of them."),
            )
        return times

    def _read(self, index: int) -> Floats:
        values = self._task.values
        name = values["parameters"][index]["name"]
        column = self._table.require(name)
        if column == self._time_column:
            text = say("“{name}” is the column of times. Name the measured column.", name=name)
            raise UserError("time_as_parameter", text, ("parameters", index, "name"))
        found = columns.readings(
            self._table,
            column,
            values["below_limit"],
            values["detection_limit"],
            values["parameters"][index]["unit"],
        )
        self._sources.elements.refuse_rows(found.faults)
        self._sources.notes += found.notes
        self._refuse_times(
            np.isnan(self._times.values) & ~np.isnan(found.low),
            "reading_without_time",
            self._task.method.wording["reading_without_time"],
        )
        return found.low

    def _refuse_times(self, where: Bools, code: str, template: str) -> None:
        """Refuse the elements that own the marked rows, at the first such cell of each."""
        elements = self._sources.elements
        for row in np.flatnonzero(where).tolist():
            if elements.of_row[row] not in elements.errors:
                fault = cell_message(code, template, self._table, row, self._time_column)
                elements.refuse_rows({row: fault})
