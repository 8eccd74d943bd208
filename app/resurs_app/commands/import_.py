"""`resurs import`: take a file into a project, as dropping it on the window does."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from resurs_app.commands.strict_json import strict_json
from resurs_app.language import _, say
from resurs_app.messages import Message, Reply, UserError
from resurs_app.methods.registry import METHODS
from resurs_app.project.headlines import without_headlines
from resurs_app.project.intake import Intake, destinations
from resurs_app.project.storage import (
    new_project,
    read_with_fingerprint,
    with_tables_inside,
    write_project,
)
from resurs_app.tables.dates import is_date
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import quoted
from resurs_app.tables.uses import ROLES
from resurs_app.terminal import printable

_ROLE = ": role"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help=_("a CSV, TSV, TXT, XLSX, XLS, ODS or HTML file")
    )
    parser.add_argument(
        "project",
        type=Path,
        metavar="PROJECT",
        help=_("the project to create, or to add the inspection to"),
    )
    parser.add_argument("--date", metavar="DATE", help=_("when the readings were taken"))
    parser.add_argument(
        "--answer",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help=_("answer a question; may be repeated"),
    )
    methods = [key for key, method in METHODS.items() if method.tables]
    parser.add_argument("--method", choices=methods, help=_("start a new analysis by this method"))
    parser.add_argument("--json", action="store_true", help=_("print the outcome as JSON"))


def run(arguments: Namespace) -> int:
    path = arguments.project
    if path.resolve() == arguments.file.resolve():
        raise UserError(
            "same_file", say("The project would replace the input file {path}.", path=path)
        )
    project, fingerprint = read_with_fingerprint(path) if path.exists() else (new_project(), None)
    project = with_tables_inside(without_headlines(project), path.parent)
    new = (own for own in destinations(project) if not own.adding)
    chosen = next((own for own in new if own.entry["method"] == arguments.method), None)
    intake = _answered(Intake(project, arguments.file, chosen).read(), arguments)
    if intake.state is None and not intake.questions:
        raise UserError("cannot_import", intake.problem)
    done = not intake.questions and not intake.problem
    if done:
        write_project(intake.applied(), path, fingerprint)
    print(strict_json(_record(intake, done)) if arguments.json else _summary(intake, done))
    return int(not done)


def _answered(intake: Intake, arguments: Namespace) -> Intake:
    """One answer may raise the question that another is meant for."""
    answers = [_pair(text, intake) for text in arguments.answer]
    date = arguments.date
    if date and not is_date(date) and parse_number(date) is None:
        text = say("“{text}” is not a date. Type one as 31.05.2024 or 2024-05-31.", text=date)
        raise UserError("bad_date", text)
    seen: set[str] = set()
    while True:
        if date and intake.state and intake.state.takes_date():
            intake, date = intake.become(intake.state.with_date(date)), None
        asked = {question.subject: question for question in intake.questions}
        seen |= asked.keys()
        meant = (pair for pair in answers if pair[0] in asked and not _picks(asked[pair[0]], *pair))
        if given := next(meant, None):
            answers.remove(given)
            intake = intake.replied(_reply(asked[given[0]], given[1]))
        elif chosen := _role_chosen(intake, answers):
            intake = chosen
        else:
            break
    # One answer may have settled another's question.
    answers = [pair for pair in answers if pair[0] not in seen]
    if answers and not intake.questions:
        raise UserError(
            "unknown_answer", say("Nothing is asked about “{key}”.", key=quoted(answers[0][0]))
        )
    return intake


def _pair(text: str, intake: Intake) -> tuple[str, str]:
    """A name in the key or in the value may hold the sign too."""
    for question in intake.questions:
        value = text.removeprefix(f"{question.subject}=")
        if value != text:
            return question.subject, value.strip()
    key, sign, value = text.rpartition("=")
    if not sign:
        raise UserError(
            "wrong_call", say("Write the answer “{text}” as KEY=VALUE.", text=quoted(text))
        )
    return key.strip(), value.strip()


def _reply(question: Message, value: str) -> Reply:
    for reply in sorted(question.replies, key=lambda reply: bool(reply.prompt)):
        if value == _value(question, reply) or reply.prompt:
            return reply.typed(value) if reply.prompt else reply
    values = [_value(question, reply) for reply in question.replies]
    text = say("“{value}” is not one of: {choices}.", value=quoted(value), choices=values)
    raise UserError("unknown_answer", f"{question.subject}: {text}")


def _picks(question: Message, key: str, value: str) -> bool:
    """A role that the question does not offer is chosen as the picker would."""
    offered = (_value(question, reply) for reply in question.replies)
    return key.endswith(_ROLE) and value in (*ROLES, "other") and value not in offered


def _value(question: Message, reply: Reply) -> str:
    return reply.value or str(question.replies.index(reply) + 1)


def _role_chosen(intake: Intake, answers: list[tuple[str, str]]) -> Intake | None:
    """As the picker over a column does, whether or not that was asked about."""
    if intake.state is None or intake.review is None:
        return None
    for index, name in enumerate(intake.review.sheet.columns):
        for key, role in answers:
            if key == name + _ROLE and role in (*ROLES, "other"):
                answers.remove((key, role))
                role = "unused" if role == "other" else role
                return intake.become(intake.state.with_role([index], role))
    return None


def _record(intake: Intake, done: bool) -> dict[str, Any]:
    state, review = intake.state, intake.review
    record: dict[str, Any] = {
        "imported": done,
        "method": state and state.entry.get("method"),
        "added": bool(state and state.adding),
        "read_back": review.read_back if review else [],
        "roles": state.in_view["roles"] if state else [],
        "questions": [
            {
                "key": question.subject,
                "code": question.code,
                "message": question.text,
                "answers": {_value(question, reply): reply.label for reply in question.replies},
            }
            for question in intake.questions
        ],
        "problem": intake.problem or None,
    }
    if review and (match := review.match):
        record["match"] = {
            "again": match.again,
            "not_read": match.unread,
            "new": [*match.new],
            "differences": match.differences,
        }
    return record


def _summary(intake: Intake, done: bool) -> str:
    review, lines = intake.review, [intake.destination.label] if intake.destination else []
    lines += [*review.read_back, *(fault.text for fault in review.faults)] if review else []
    for question in intake.questions:
        lines += ["", question.text]
        lines += [
            f'  --answer "{question.subject}={_value(question, r)}"  {r.label}'
            for r in question.replies
        ]
    lines += [intake.problem, "" if done else _("Nothing was changed.")]
    return "\n".join(map(printable, lines)).rstrip()
