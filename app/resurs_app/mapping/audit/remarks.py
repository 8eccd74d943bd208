"""Words at an element's latest inspection: in place of a reading, or beside it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from resurs_app.language import _, say
from resurs_app.language.vocabulary import in_words, mentions, without
from resurs_app.mapping.audit.doubts import Doubt, about_column, is_answered
from resurs_app.mapping.evidence import Column
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.register.faults import question
from resurs_app.register.marks import is_mark
from resurs_app.register.records.failure_flags import flag_meaning, read_status
from resurs_app.register.register import Register
from resurs_app.tables.table import listed, quoted
from resurs_engine.arrays import Bools

_AT_ONCE = 20  # remarks in one question


def audit_remarks(columns: Sequence[Column], register: Register, spent: Bools) -> Iterator[Doubt]:
    """Nothing hangs on a remark about an element that is `spent` anyway."""
    table, elements = register.table, register.elements
    last = register.last_times[elements.of_reading]
    recent = ~(register.time < last) & ~spent[elements.of_reading]
    unread = (
        ~register.read
        & ~(register.time <= last)
        & (
            ~np.isnan(register.time)
            | np.isnan(register.greatest(np.where(register.read, 1.0, np.nan)))[elements.of_reading]
        )
    )
    yield from _recorded_failures(register, recent)
    yield from _unexplained_words(columns, register, unread)
    found: dict[tuple[str, str], list[int]] = defaultdict(list)
    cells: dict[tuple[str, str], tuple[int, int]] = {}
    for reading, text, column in _remarks(columns, register, recent, unread):
        key = elements.owner_names[elements.owners[elements.of_reading[reading]]], text
        found[key].append(reading)
        cells.setdefault(key, (int(register.rows[reading]), column))
    quiet: list[Doubt] = []
    urgent: list[Doubt] = []
    for (name, text), readings in found.items():
        meant, whose = table.meanings.get(f"{name}: {text}"), elements.of_reading[readings].tolist()
        if meant == "failed":
            register.unfit |= dict.fromkeys(whose, quoted(text))
        elif meant == "unsure":
            worded = say("It has the remark “{text}”.", text=quoted(text))
            elements.doubts.update(
                dict.fromkeys(whose, Message("remark_open", worded, rank=Rank.DOUBT))
            )
    for (name, text), readings in found.items():
        subject, own = f"{name}: {text}", sorted(set(elements.of_reading[readings].tolist()))
        if subject in table.meanings or _is_harmless(text) or register.unfit.keys() >= set(own):
            continue
        missing = bool(unread[readings].any())
        template = (
            _(
                "Row {row}: {name} has no latest reading, but the remark “{text}”. Is it still "
                "sound?"
            )
            if missing
            else _("Row {row}: {name} has the remark “{text}”. Is it still sound?")
        )
        row, column = cells[name, text]
        worded = template.format(
            row=table.lines[row], name=name or _("the table"), text=quoted(text)
        )
        doubt = Message("remark_in_doubt", worded, (table.key, row, column))
        answers = {"harmless": _("Yes, judge it by its readings"), "failed": _("No, it has failed")}
        answers["unsure"] = _("Not sure: list it to be checked")
        asked = Doubt(question(doubt, table, subject, answers), own)
        if table.uses[column].role == "reading":
            urgent.append(replace(asked, since=1))
        elif missing or mentions(text, "alarm"):
            urgent.append(asked)
        else:
            quiet.append(asked)
    alike: dict[str, list[Doubt]] = defaultdict(list)
    for asked in urgent:
        alike[asked.message.subject.rpartition(": ")[2]].append(asked)
    for own in alike.values():
        yield from own if len(own) < 2 else [_together(own)]
    for start in range(0, len(quiet), _AT_ONCE):
        own = quiet[start : start + _AT_ONCE]
        yield own[0] if len(own) < 2 else _together(own, start // _AT_ONCE)


def _unexplained_words(
    columns: Sequence[Column], register: Register, unread: Bools
) -> Iterator[Doubt]:
    """Words after the readings, under a heading that does not explain them, may be a verdict."""
    first = min(register.layout.columns, default=len(columns))
    for column in columns[first:]:
        use = column.table.uses[column.index]
        if use.role != "unknown" or use.titled or column.meaning not in (None, "value"):
            continue
        if column.holds_numbers or column.holds_dates or is_answered(column, "words"):
            continue
        rest = set(column.sample) - _telling(column, register, unread)
        if words := [
            text for text in dict.fromkeys(column.sample) if text in rest and not _is_harmless(text)
        ]:
            text = say(
                "The column “{column}” is left out. It holds {words}. Does it tell of the "
                "elements' condition?",
                column=quoted(column.name),
                words=listed(words, 3),
            )
            yes = about_column(column, "role", "", "", {"remark": _("Yes, ask about each")})
            doubt = about_column(column, "words", "words_in_doubt", text, {"plain": _("No")})
            yield Doubt(replace(doubt, replies=(*yes.replies, *doubt.replies)), warns=True)


def _is_harmless(text: str) -> bool:
    rest = without(text, "harmless")
    return not any(map(str.isalpha, rest)) and (rest != in_words(text) or not is_mark(text))


def _together(doubts: Sequence[Doubt], page: int = 0) -> Doubt:
    """Remarks that are alike, or sound no alarm, take one answer for all."""
    shown = [quoted(doubt.message.subject, 120) for doubt in doubts[:_AT_ONCE]]
    text = say(
        "Remarks stand beside the latest readings ({count}): {remarks}. Are these elements sound?",
        count=len(doubts),
        remarks="; ".join([*shown, *["…"] * (len(doubts) > len(shown))]),
    )
    edits = {path: v for doubt in doubts for path, v in doubt.message.replies[0].edits.items()}
    replies = [Reply(_("Yes, judge them by their readings"), edits, value="harmless")]
    texts = {doubt.message.subject.rpartition(": ")[2] for doubt in doubts}
    subject = (
        f"remarks {page + 1}".removesuffix(" 1") if len(texts) > 1 else f"remark: {min(texts)}"
    )
    if len(texts) == 1:
        failed = dict.fromkeys(edits, "failed")
        replies.append(Reply(_("No, they have failed"), failed, value="failed"))
    unsure = dict.fromkeys(edits, "unsure")
    replies.append(Reply(_("Not sure: list them to be checked"), unsure, value="unsure"))
    for doubt, name in zip(doubts, shown if len(texts) > 1 else (), strict=False):
        label = say("Failed: {name}", name=quoted(name, 30))
        replies.append(replace(doubt.message.replies[1], label=label, value=doubt.message.subject))
    message = replace(doubts[0].message, text=text, replies=tuple(replies), subject=subject)
    return Doubt(
        message,
        [element for doubt in doubts for element in doubt.elements],
        min(doubt.since for doubt in doubts),
    )


def _remarks(
    columns: Sequence[Column], register: Register, recent: Bools, unread: Bools
) -> Iterator[tuple[int, str, int]]:
    """Each with its reading and its column."""
    table = register.table
    for name, values in register.values.items():
        for reading, text in values.remarks.items():
            if recent[reading]:
                yield reading, text, register.cell(name, reading)[1]
    for column in columns:
        use = table.uses[column.index]
        plain = use.role == "unknown" and column.filled
        if use.titled:
            continue
        if use.role == "remark" or (plain and not column.holds_numbers and not column.holds_dates):
            rows, texts = register.rows, column.texts
            telling = set(texts) if use.role == "remark" else _telling(column, register, unread)
            marked = (
                np.array([bool(text) and text in telling for text in texts]) if telling else None
            )
            for reading in [] if marked is None else np.flatnonzero(recent & marked[rows]).tolist():
                text = str(texts[rows[reading]])
                yield (
                    reading,
                    f"{column.name}: {text}" if len(text) < 4 and plain else text,
                    column.index,
                )


def _telling(column: Column, register: Register, unread: Bools) -> set[str | None]:
    """The cells that stand out from a column of words whose heading does not explain them."""
    counts = Counter(column.texts)
    blanks, filled = counts.pop(None, 0), len(column.texts)
    few = len(counts) <= 200 or 2 * blanks >= filled
    alarms = {text for text in counts if text and few and mentions(text, "alarm")}
    stated = mentions(column.name, "state", "status")
    if column.meaning not in (None, "value", "loss", "least") and not stated:
        return set(alarms)
    if 2 * blanks >= filled:
        return {text for text in counts if is_mark(text)}
    if len(counts) <= 3 and all(flag_meaning(text, False) is not None for text in counts):
        return {text for text in counts if flag_meaning(text, False)}
    usual, most = counts.most_common(1)[0]
    rare = {text for text in counts if text != usual} if 2 * most > filled - blanks else set()
    rare = set(counts) if stated and not rare and len(counts) > 1 else rare
    read = (
        {column.texts[row] for row in np.unique(register.rows[register.read]).tolist()}
        if unread.any()
        else set(counts)
    )
    return {
        *alarms,
        *rare,
        *(text for text in counts if text not in read and len(counts) < filled / 2),
    }


def _recorded_failures(register: Register, recent: Bools) -> Iterator[Doubt]:
    for index in register.table.having("failed"):
        try:
            status = read_status(register.table, index)[0]
        except UserError as error:
            yield Doubt(error.message)
        else:
            failed = recent & (status[register.rows] == 1)
            register.unfit |= dict.fromkeys(register.elements.of_reading[failed].tolist(), "")
