"""The details of the inspected object, which all the analyses share."""

import base64
import binascii
import datetime
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from resurs_app.analysis.task import Term
from resurs_app.forms import TIME, Date, Entry, Field, Flag, Number, Text
from resurs_app.forms.common import TIME_UNIT
from resurs_app.forms.field import Reading, read_fields
from resurs_app.language import N_, _, say
from resurs_app.language.time_units import TimeUnit, time_unit
from resurs_app.messages import UserError

TITLE = Text("title", N_("Object"), N_("What was inspected. It is the title of the report."))
PLACE = Text("place", N_("Place"), N_("Where the object is."))
INSPECTOR = Text("inspector", N_("Inspector"), N_("Who signs the report."))
DATE = Date(
    "date",
    N_("Inspection date"),
    N_(
        "The day from which every life is judged. Without it, that is the latest date in the table."
    ),
)
NOTICE = Number(
    "notice",
    N_("Notice for planning"),
    N_("An end of life or an inspection that falls within this time is put on the action list."),
    unit=TIME,
    hint=N_("a year, or a tenth of the age for running time"),
)
ORGANISATION = Text("organisation", N_("Organisation"), N_("Printed at the head of the report."))
CONCLUSION = Text(
    "conclusion", N_("Conclusion"), N_("Your own words, printed above your signature.")
)
LOGO = Text("logo", N_("Logo"), N_("A PNG or JPEG picture for the head of the report."))

TERM = Number(
    "term",
    N_("Term that you assign"),
    N_("How long you allow it to stay in service. The report warns if that exceeds the life."),
    unit=TIME,
)
TERM_FROM = Date(
    "term_from",
    N_("Term counts from"),
    N_("Adding an inspection fills this in, so that the term keeps its end date."),
    hint=N_("the inspection date"),
    shown_if=lambda project: "term_from" in project,
)
CONDITIONS = Text(
    "conditions",
    N_("Conditions of use"),
    N_("What must hold during that term, such as a pressure."),
)
APPENDIX = Flag(
    "appendix",
    N_("With the appendix"),
    N_("The inputs, assumptions and working, from which the calculation can be redone."),
    default=True,
)
PARTICULARS = tuple(
    Text(key, label, N_("Printed on the first page, if filled in."), advanced=True)
    for key, label in (
        ("report_number", N_("Report number")),
        ("customer", N_("Customer")),
        ("serial_number", N_("Serial number")),
        ("material", N_("Material")),
        ("instruments", N_("Instruments")),
        ("certificate", N_("Inspector's certificate")),
    )
)

DETAILS = (TITLE, PLACE, INSPECTOR, DATE, replace(TIME_UNIT, default="year"), NOTICE)
REPORT_DETAILS = (
    ORGANISATION,
    CONCLUSION,
    LOGO,
    TERM,
    TERM_FROM,
    CONDITIONS,
    APPENDIX,
    *PARTICULARS,
)


def unit_of(project: Entry, analysis: Entry) -> TimeUnit:
    names = (str(entry.get("time_unit") or "").strip() for entry in (analysis, project))
    return time_unit(next(filter(None, names), "year"))


def detail(project: Entry, field: Field) -> Any:
    """Its value, or a `UserError` that names it. None of the numbers may be negative."""
    reading = Reading(Path())
    value = read_fields([field], project, reading)[field.key]
    problems = [problem.text for problem in reading.problems]
    if isinstance(value, float) and value < 0:
        problems.append(say("It cannot be negative, but is {value:exact}.", value=value))
    if problems:
        raise UserError("bad_value", f"{_(field.label)}: {problems[0]}")
    return value.date() if isinstance(value, datetime.datetime) else value


def inspection_date(project: Entry) -> datetime.date | None:
    day: datetime.date | None = detail(project, DATE)
    return day


def in_unit(length: float, unit: TimeUnit, other: TimeUnit) -> float | None:
    """A length of time in the `other` unit, where the two can be compared."""
    if unit.per_year and other.per_year:
        return length * other.per_year / unit.per_year
    return length if unit == other else None


def term_in(project: Entry, unit: TimeUnit) -> Term | None:
    """None also where it cannot be read, which the report says."""
    with suppress(UserError):
        if (given := detail(project, TERM)) is not None:
            length = in_unit(given, unit_of(project, {}), unit)
            return None if length is None else Term(length, detail(project, TERM_FROM))
    return None


def notice_in(project: Entry, unit: TimeUnit) -> float | None:
    given = detail(project, NOTICE)
    return None if given is None else in_unit(given, unit_of(project, {}), unit)


def logo_of(project: Entry) -> bytes | None:
    """The picture is kept in the project as Base64 text, so that the file can be mailed alone."""
    try:
        return base64.b64decode(str(project.get("logo") or "").encode(), validate=True) or None
    except binascii.Error as error:
        text = _("The logo in the project is damaged. Choose the picture again.")
        raise UserError("bad_logo", text) from error
