"""The unit of the chloride, and the critical content in that unit."""

from dataclasses import dataclass

from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.language.vocabulary import mentions
from resurs_app.messages import Message, Reply
from resurs_app.methods.chloride.form import UNITS, ChlorideForm
from resurs_app.register.columns import FromColumn, ambiguous_column, require_column
from resurs_app.register.request import Given
from resurs_app.tables.table import Table
from resurs_engine import checks

_USUAL = (0.6, 0.15)  # % of cement
_WORDS = {"kg/m3": "per_volume", "cement": "of_cement", "concrete": "of_concrete"}
# The thresholds that codes and studies give, with room to spare.
_PLAUSIBLE = {"cement": (0.1, 3.0), "concrete": (0.01, 0.35), "kg/m3": (0.3, 12.0)}


@dataclass(frozen=True)
class Threshold:
    """`given` times `factor` is in the readings' `unit`. `agreed` says that both units
    are known.
    """

    given: tuple[Given, Given]
    factor: float
    unit: str | None
    agreed: bool

    @property
    def unit_text(self) -> str:
        return _(UNITS[self.unit]) if self.unit else ""


def threshold(task: Task[ChlorideForm], table: Table) -> Threshold:
    form, content = task.inputs, table.having("reading")
    stated = {unit for index in content if (unit := _stated(table, index))}
    if len(stated) > 1:
        raise ambiguous_column(table, "chloride", content)
    unit, own = form.content_unit or next(iter(stated), None), form.critical_unit
    if stated and unit not in stated:
        text = say("The table says that it is in {unit}.", unit=_(UNITS[stated.pop()]))
        raise task.placed(Message("other_unit", text, ("content_unit",))).error()
    if form.critical is None:
        own = "cement"
    elif isinstance(form.critical[0], FromColumn):
        own = own or _stated(table, require_column(table, form.critical[0].name))
    if own and not unit:
        text = _("Which unit is the chloride in? The critical content must be in the same one.")
        replies = tuple(Reply(_(name), {("content_unit",): key}) for key, name in UNITS.items())
        hint = _("In the project, that is the key “content_unit”.")
        raise Message("unit_in_doubt", text, ("content_unit",), replies, hint).error()
    factor = _in_kilograms(task, own) / _in_kilograms(task, unit) if own and own != unit else 1.0
    return Threshold(form.critical or _USUAL, factor, unit, bool(own))


def doubts(found: Threshold, least: float, most: float) -> list[Message]:
    """A threshold too high for the readings' unit would lengthen the life, and so is
    asked about.
    """
    if found.agreed or not found.unit:
        return []
    low, high = _PLAUSIBLE[found.unit]
    text = say(
        "A critical content of {value} {unit} is unusual. Is it in another unit?",
        value=most if most > high else least,
        unit=found.unit_text,
    )
    replies = tuple(Reply(_(name), {("critical_unit",): key}) for key, name in UNITS.items())
    hint = _("In the project, that is the key “critical_unit”.")
    doubt = Message("threshold_unit", text, ("critical",), replies, hint)
    if most > high:
        raise doubt.error()
    return [doubt] if least < low else []


def _stated(table: Table, index: int) -> str | None:
    text = f"{table.heading(index)} {table.units.get(table.columns[index], '')}"
    return next((unit for unit, words in _WORDS.items() if mentions(text, words)), None)


def _in_kilograms(task: Task[ChlorideForm], unit: str | None) -> float:
    """One of this unit, in kg/m³."""
    if unit == "kg/m3":
        return 1.0
    form = task.inputs
    key, mass = (
        ("cement_content", form.cement_content) if unit == "cement" else ("density", form.density)
    )
    if mass is None:
        text = _(
            "The critical content is in another unit than the chloride, and must be converted."
        )
        raise task.placed(Message("missing", text, (key,))).error()
    checks.between(mass, *((100, 1000) if unit == "cement" else (800, 6000)), key)
    return mass / 100
