"""What the methods that measure parameters share: their inputs, and each element's numbers."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import cast

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.messages import Message, UserError
from resurs_app.register.blanks import offer_values
from resurs_app.register.cells.units import conversion, unit_named
from resurs_app.register.columns import FromColumn
from resurs_app.register.elements import paired
from resurs_app.register.register import Register
from resurs_app.register.request import Given, Measured, Start
from resurs_app.register.rule import ByRule
from resurs_app.tables.table import Table
from resurs_app.tables.uses import LIMITS
from resurs_engine import checks
from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Bools, Floats
from resurs_engine.grouped import last_best
from resurs_engine.notices import FieldPath
from resurs_engine.scatter import Scatters
from resurs_engine.state_index import check_interval

_LONGEST_INTERVAL_YEARS = 5


@dataclass(frozen=True, kw_only=True)
class ParameterForm:
    name: str
    unit: str | None


@dataclass(frozen=True, kw_only=True)
class SurveyForm:
    data: Table | None
    by: tuple[str, ...]
    commissioned: Start | None
    required_life: float | None
    detection_limit: float | None


class ElementNumbers:
    """Numbers for each element: typed for all, or from a column. A fault refuses its element."""

    def __init__(self, task: Task[object], register: Register) -> None:
        self._task, self._register = task, register
        self._spared: Bools | None = None

    @contextmanager
    def sparing(self, elements: Bools | None) -> Iterator[None]:
        """Meanwhile, a blank is no fault for these."""
        self._spared = elements
        try:
            yield
        finally:
            self._spared = None

    def ranges(
        self,
        ends: tuple[Given, Given],
        field: FieldPath,
        unit: str = "",
        among: Bools | None = None,
    ) -> Interval:
        """The range that covers all that an element's rows say."""
        low, high = (self._extremes(end, field, unit, among) for end in ends)
        return Interval(low.lo, high.hi)

    def numbers(
        self, given: Given, field: FieldPath, unit: str = "", among: Bools | None = None
    ) -> Floats:
        """The one number that an element's rows agree on."""
        found = self._extremes(given, field, unit, among)
        if isinstance(given, FromColumn):
            self.refuse_varying(found, given.name, field)
        return found.lo

    def scatters(
        self,
        given: tuple[Given, Given],
        field: FieldPath,
        unit: str = "",
        among: Bools | None = None,
    ) -> Scatters:
        """From a mean and a deviation."""
        return Scatters.known(*(self.numbers(part, field, unit, among) for part in given))

    def limits(
        self,
        given: tuple[Given, Given],
        field: FieldPath,
        sign: int,
        unit: str = "",
        readings: Floats | None = None,
        among: Bools | None = None,
    ) -> Scatters | Floats:
        """As `scatters`; but a column whose rows differ is given as measurements, reading
        by reading.

        A row's limit counts once, beside the worst of its `readings`.
        """
        register, (column, sd) = self._register, given
        found = self._extremes(column, field, unit, among)
        if not isinstance(column, FromColumn) or sd or not (found.lo < found.hi).any():
            return self.scatters(given, field, unit, among)
        owner, values = register.elements.of_reading, register.column(column, unit).lo
        wear = (
            np.zeros(len(owner))
            if readings is None
            else np.nan_to_num(sign * readings, nan=-np.inf)
        )
        spots = paired(owner, register.rows)
        once = np.isin(np.arange(len(owner)), last_best(spots, int(spots.max()) + 1, wear))
        own = np.where(once if among is None else once & among, values, np.nan)
        measured = (found.lo < found.hi) & (register.least(own) < register.greatest(own))
        return np.where(measured[owner], own, (found.lo if sign > 0 else found.hi)[owner])

    def check_age(
        self, found: Interval, age: tuple[Given, Given] | None, start: Start | None
    ) -> None:
        for column in columns_named([age or start]):
            self._refuse_blank(found, column, ("age" if age else "commissioned",))

    def refuse_varying(self, found: Interval, column: str, field: FieldPath) -> None:
        text = say("The column “{name}” must have one value for an element.", name=column)
        problem = self._task.placed(Message("varies", text, field))
        self._register.elements.refuse_all(found.lo < found.hi, problem)

    def _refuse_blank(
        self, found: Interval, column: str, field: FieldPath, unit: str | None = None
    ) -> None:
        """With the column's `unit`, the user may give the value in answer."""
        text = say("The column “{name}” has no value for this element.", name=column)
        if field[-1] == "lower_limit" and unit and conversion(unit_named(unit), "mm"):
            text += " " + _("For a wall under pressure, “Limit from a rule” works it out.")
        problem = Message("no_value", text, field)
        blank = np.isnan(found.lo) | np.isnan(found.hi)
        blank = blank if self._spared is None else blank & ~self._spared
        if unit is not None and blank.any():
            offer_values(self._register, problem, column, found.hi, unit, blank)
        self._register.elements.refuse_all(blank, problem)

    def _extremes(self, given: Given, field: FieldPath, unit: str, among: Bools | None) -> Interval:
        found = self._register.extremes(given, unit, among)
        if isinstance(given, FromColumn):
            self._refuse_blank(
                found, given.name, field, None if isinstance(given, ByRule) else unit
            )
        return found


def check_survey(form: SurveyForm, parameters: Sequence[ParameterForm]) -> None:
    names = [parameter.name for parameter in parameters]
    checks.count(len(names), checks.MAX_PARAMETERS, "parameters")
    for index, name in enumerate(names):
        if name in names[:index]:
            text = say("Two parameters are called “{name}”. Rename one.", name=name)
            raise UserError("repeated_name", text, ("parameters", index, "name"))
    given = (getattr(own, key, None) for own in parameters for key in (*LIMITS, "initial"))
    if form.data is None and (form.by or columns_named(given)):
        text = say("For an answer, type the readings into the table, or import them.")
        raise UserError("missing", text, ("data",))


def columns_named(values: Iterable[object]) -> list[str]:
    """The columns that stand for any of these values, or for a part of one."""
    given = [part for part in _parts(values) if isinstance(part, FromColumn)]
    rules = (own for own in given if isinstance(own, ByRule))
    return [*(own.name for own in given if own.name), *(n for own in rules for n in own.columns)]


def typed_numbers(values: Iterable[object]) -> list[float]:
    return [part for part in _parts(values) if isinstance(part, float)]


def measured(
    position: int,
    parameter: ParameterForm,
    lower: object,
    upper: object,
    initial: object,
    *more: object,
) -> Measured:
    """Of a range, or a mean with its deviation, the first number stands for the whole."""
    lower_limit, upper_limit, new = (
        cast(Given | None, _parts([own])[0]) for own in (lower, upper, initial)
    )
    near = typed_numbers([lower, upper, initial, *more])
    field = "parameters", position
    return Measured(
        parameter.name, parameter.unit or "", near, lower_limit, upper_limit, new, field
    )


def longest_intervals(
    task: Task[object], register: Register, given: Given | None
) -> list[float | None]:
    """By element; None stands for its age. A blank in a column takes the shortest that is known."""
    per_year = task.unit.per_year
    usual = _LONGEST_INTERVAL_YEARS * per_year if per_year else None
    if not isinstance(given, FromColumn):
        check_interval(given)
        return [usual if given is None else given] * len(register.elements)
    own = register.extremes(given, task.unit.key if task.unit.days else "").lo
    least = float(np.fmin.reduce(own, initial=usual or np.inf))
    check_interval(least)
    return list(np.where(np.isnan(own), least, own).tolist())


def _parts(values: Iterable[object]) -> list[object]:
    return [part for value in values for part in (value if isinstance(value, tuple) else [value])]
