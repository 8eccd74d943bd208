"""What an import would give: its read-back, its match with what is held, and all its questions."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from resurs_app.language import _, say
from resurs_app.mapping.evidence import columns_of
from resurs_app.mapping.guess.answers import subject_of
from resurs_app.mapping.mapped import in_source
from resurs_app.mapping.match import Match, match_of
from resurs_app.mapping.read_back import read_back
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.project.importing import SURVEY_DATE, Importing
from resurs_app.register.faults import question
from resurs_app.register.records.failures import Failures
from resurs_app.register.register import Register
from resurs_app.tables.table import Table, quoted

_MOST_OFFERED = 8
_MOST_TRIES = 8
_MOST_QUESTIONS = 30
_MOST_FAULTS = 3


@dataclass(frozen=True)
class Review:
    """With a `problem`, the table cannot be read as it is mapped. `faults` stop single elements."""

    sheet: Table
    read_back: Sequence[str] = ()
    questions: Sequence[Message] = ()
    problem: Message | None = None
    faults: Sequence[Message] = ()
    notes: Sequence[Message] = ()
    match: Match | None = None
    latest_day: datetime.date | None = None


def review(state: Importing) -> Review:
    sheet = state.sheet()
    questions = [in_source(doubt, state.source) for doubt in state.doubts]
    questions += _about_unread(state, sheet) if state.adding else ()
    if _lacks_date(state, sheet):
        questions.append(_date_question(state))
        state = state.with_date(datetime.date.today().isoformat()) if state.adding else state
    # A question that stops the reading is given its first answer for now, to find those behind it.
    for _try in range(_MOST_TRIES):
        try:
            table = replace(state.table(), previewed=True)
            found = state.field.kind.read(table, state.request(table), state.entry)
        except UserError as error:
            if not error.message.replies or any(error.message.text == q.text for q in questions):
                return Review(sheet, questions=questions, problem=error.message)
            questions.append(
                replace(error.message, subject=error.message.subject or error.message.code)
            )
            state = state.replied(next(r for r in error.message.replies if not r.prompt))
        else:
            return _reviewed(state, sheet, found, questions)
    return Review(sheet, questions=questions)


def _reviewed(
    state: Importing, sheet: Table, found: Register | Failures, questions: list[Message]
) -> Review:
    register = found if isinstance(found, Register) else None
    refusals = list(dict.fromkeys(register.elements.errors.values())) if register else []
    match = match_of(register) if register and state.adding and register.values else None
    doubts = [note for note in found.notes[::-1] if note.replies and note.rank <= Rank.UNSAFE]
    asked = [
        *questions,
        *(match.questions if match else ()),
        *doubts,
        *(r for r in refusals if r.replies),
    ]
    problem = None
    if "reading" in state.field.kind.roles and not sheet.having("reading"):
        text = _("No column is taken as the readings. Choose “Reading” over the one that is.")
        problem = Message("no_reading_column", text)
    if match and not match.adds and not asked:
        nothing = Message("nothing_new", _("The file holds no inspection that the table lacks."))
        problem = next(iter(refusals), nothing)
    return Review(
        sheet,
        [*(match.lines() if match else ()), *read_back(found)],
        list(_distinct(asked))[:_MOST_QUESTIONS],
        problem,
        [fault for fault in refusals if not fault.replies][:_MOST_FAULTS],
        [note for note in dict.fromkeys(found.notes) if note not in doubts],
        match,
        register.latest_day if register else None,
    )


def _distinct(questions: Sequence[Message]) -> Iterator[Message]:
    seen = set()
    for asked in questions:
        if (key := asked.subject or asked.text) not in seen:
            seen.add(key)
            yield asked


def _about_unread(state: Importing, sheet: Table) -> Iterator[Message]:
    """A new source lacks a parameter of its table, but has numbers that are left out."""
    read = {sheet.uses[index].of for index in sheet.having("reading")}
    spare = [
        column
        for column in columns_of(sheet)
        if sheet.uses[column.index].role == "unknown" and column.holds_numbers
    ]
    for name in (own.name for own in state.request(state.table()).measured):
        subject = f"{name}: column"
        if spare and name not in read and subject not in sheet.meanings:
            text = say("Which column of the file holds {name}?", name=quoted(name))
            doubt = Message("parameter_unread", text, (state.field.key,))
            doubt = question(doubt, sheet, subject, {"none": _("It was not read this time")})
            path = state.field.key, "meanings"
            replies = (
                Reply(
                    quoted(column.name, 30),
                    {(*path, subject_of(column.name, "role")): f"reading: {name}"},
                    value=column.name,
                )
                for column in spare[:_MOST_OFFERED]
            )
            yield in_source(replace(doubt, replies=(*replies, *doubt.replies)), state.source)


def _lacks_date(state: Importing, sheet: Table) -> bool:
    readings = [sheet.uses[index] for index in sheet.having("reading")]
    undated = not sheet.having("time") and any(not use.time for use in readings)
    return undated and (state.adding or state.field.needs_times)


def _date_question(state: Importing) -> Message:
    text = _("The sheet does not say when its readings were taken.")
    typed = Reply(_("Type the date…"), {SURVEY_DATE: ""}, value="DATE", prompt=_("Inspection date"))
    today = datetime.date.today()
    now = Reply(say("Today, {date}", date=today), {SURVEY_DATE: today.isoformat()}, value="today")
    return Message("no_date", text, (state.field.key,), (typed, now), subject="date")
