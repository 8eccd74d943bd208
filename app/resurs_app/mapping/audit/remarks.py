"""The last words on an element: in place of a reading, or beside it.

A later reading alone does not take them back; a later remark or a new part does.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence, Set
from dataclasses import replace

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.language.vocabulary import in_words, mentions, without
from resurs_app.mapping.audit.doubts import Doubt, about_column, is_answered
from resurs_app.mapping.audit.quantities import is_graded
from resurs_app.mapping.audit.resets import restarts
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.wording import additions, asides, unknown_words
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.register.columns import label
from resurs_app.register.faults import question
from resurs_app.register.layout import source_of
from resurs_app.register.marks import is_mark
from resurs_app.register.records.failure_flags import flag_meaning, read_status
from resurs_app.register.register import Register
from resurs_app.tables.table import listed, quoted
from resurs_app.tables.uses import LIMITS, NAMING
from resurs_app.tables.written import parse_written
from resurs_engine.arrays import Bools

_AT_ONCE = 20  # remarks in one question
_RENEWED = 0.1  # of the reading before
_NEARING = 2  # times what a reading has moved so far
_TEMPLATES = {
    "latest": N_("Row {row}: {name} has the remark “{text}”. Is it still sound?"),
    "unread": N_(
        "Row {row}: {name} has no latest reading, but the remark “{text}”. Is it still sound?"
    ),
    "earlier": N_(
        "Row {row}: {name} had the remark “{text}”, and nothing says that it was put right. Is it "
        "sound now?"
    ),
    "limit": N_(
        "Row {row}: {name} is past the other end of its tolerance, or nears it: {text}. Is it "
        "still sound?"
    ),
}


def audit_remarks(columns: Sequence[Column], register: Register, spent: Bools) -> Iterator[Doubt]:
    """Nothing hangs on a remark about an element that is `spent` anyway."""
    table, elements = register.table, register.elements
    last = register.last_times[elements.of_reading]
    renewed = register.greatest(np.where(register.marks.replaced, register.time, np.nan))
    present = ~(register.time < renewed[elements.of_reading]) & ~spent[elements.of_reading]
    unread = (
        ~register.read
        & ~(register.time <= last)
        & (
            ~np.isnan(register.time)
            | np.isnan(register.greatest(np.where(register.read, 1.0, np.nan)))[elements.of_reading]
        )
    )
    yield from _recorded_failures(register, present)
    yield from _unexplained_words(columns, register, unread)
    found: dict[tuple[str, str], list[int]] = defaultdict(list)
    cells: dict[tuple[str, str], tuple[int, int]] = {}
    said = [*_remarks(columns, register, present, unread), *_far_ends(columns, register, present)]
    beside = list(_asides(columns, register, present, {own[::2] for own in said}))
    mere = {text for _reading, text, _column in beside if not mentions(text, "alarm")}
    mere -= {text for _reading, text, _column in said}
    for reading, text, column in [*said, *beside]:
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
        earlier = bool((register.time[readings] < last[readings]).all())
        row, column = cells[name, text]
        role = table.uses[column].role
        if earlier and role == "reading" and not register.read[readings].any():
            continue  # it only explained a gap, which a later reading has filled
        template = _(
            _TEMPLATES[
                "limit"
                if role in LIMITS
                else "unread"
                if missing
                else "earlier"
                if earlier
                else "latest"
            ]
        )
        worded = template.format(
            row=table.lines[row], name=name or _("the table"), text=quoted(text)
        )
        doubt = Message("remark_in_doubt", worded, (table.key, row, column))
        answers = {"harmless": _("Yes, judge it by its readings"), "failed": _("No, it has failed")}
        answers["unsure"] = _("Not sure: list it to be checked")
        doubt = question(doubt, table, subject, answers)
        if renewal := _renewal(register, own):
            sound = doubt.replies[0]
            label, edits = _("Yes, it was replaced"), {**sound.edits, **renewal.edits}
            doubt = replace(doubt, replies=(*doubt.replies, Reply(label, edits, value="replaced")))
        asked = Doubt(doubt, own, warns=text in mere)
        if role == "reading":
            urgent.append(replace(asked, since=1))
        elif missing or role in LIMITS or text in mere or mentions(text, "alarm"):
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


def _renewal(register: Register, elements: Sequence[int]) -> Reply | None:
    """Marks the reading at which one spot got far better, if it is not marked yet."""
    if len(elements) != 1 or len(register.request.measured) != 1 or not register.timed:
        return None
    if elements[0] in restarts(register):
        return None
    (measured,), readings = register.request.measured, register.elements.readings(elements[0])
    readings = readings[register.read[readings]]
    readings = readings[np.argsort(register.time[readings])]
    if register.marks.replaced[readings].any() or len(set(register.places[readings])) != 1:
        return None
    values = register.values[measured.name].low[readings]
    gains = -measured.sign * np.diff(values) - _RENEWED * np.abs(values[:-1])
    if not (gains > 0).any():
        return None
    return register.marking(measured.name, int(readings[gains.argmax() + 1]), "replaced")


def _unexplained_words(
    columns: Sequence[Column], register: Register, unread: Bools
) -> Iterator[Doubt]:
    """Words after the readings, under a heading that does not explain them, may be a verdict."""
    first = min(register.layout.columns, default=len(columns))
    for column in columns[first:]:
        use = column.table.uses[column.index]
        explained = column.meaning not in (None, "value") and not mentions(column.name, "grade")
        # "Work done" or "Details" may describe, or may hold a finding.
        if explained and column.meaning == "describing" and len(set(column.sample)) > 1:
            explained = not any(len(unknown_words(text)) > 1 for text in column.sample)
        if use.role != "unknown" or use.titled or explained or mentions(column.name, "state"):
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
        "Remarks stand beside the readings ({count}): {remarks}. Are these elements sound?",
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
        all(doubt.warns for doubt in doubts),
    )


def _remarks(
    columns: Sequence[Column], register: Register, present: Bools, unread: Bools
) -> Iterator[tuple[int, str, int]]:
    """Each with its reading and its column."""
    table = register.table
    for name, values in register.values.items():
        standing = _last_of(register, present & np.isin(np.arange(len(present)), [*values.remarks]))
        for reading, text in values.remarks.items():
            if standing[reading]:
                yield reading, text, register.cell(name, reading)[1]
    for column in columns:
        use = table.uses[column.index]
        plain = use.role == "unknown" and column.filled
        if use.titled:
            continue
        worded = not column.holds_dates and (not column.holds_numbers or is_graded(column))
        if use.role == "remark" or (plain and worded):
            rows, texts = register.rows, column.texts
            telling = set(texts) if use.role == "remark" else _telling(column, register, unread)
            if not telling:
                continue
            filled, marked = np.array([[bool(text), text in telling] for text in texts]).T[:, rows]
            for reading in np.flatnonzero(_last_of(register, present & filled) & marked).tolist():
                text = _own_part(register, reading, str(texts[rows[reading]]))
                if not text:
                    continue
                yield (
                    reading,
                    f"{column.name}: {text}"
                    if len(text) < 4 and (plain or text.isdecimal())
                    else text,
                    column.index,
                )


def _asides(
    columns: Sequence[Column], register: Register, present: Bools, told: Set[tuple[int, ...]]
) -> Iterator[tuple[int, str, int]]:
    """A finding may be written into a name, or into a cell that should only describe."""
    for column in columns:
        use = register.table.uses[column.index]
        described = use.role == "unknown" and not column.holds_numbers and not column.holds_dates
        if not (use.role in NAMING or described):
            continue
        counts = Counter(column.table.texts(column.index))
        cells = {text: count for text, count in counts.items() if isinstance(text, str) and text}
        if found := additions(cells) if described else asides(cells):
            texts = column.table.texts(column.index)
            marked = np.array([text in found for text in texts])[register.rows]
            for reading in np.flatnonzero(_last_of(register, present & marked)).tolist():
                if (reading, column.index) not in told:
                    yield (
                        reading,
                        label(found[str(texts[register.rows[reading]])]) or "",
                        column.index,
                    )


def _own_part(register: Register, reading: int, text: str) -> str:
    """In a grid, what begins with the heading of another cell is not about this one."""
    layout, names = register.layout, register.table.columns
    if not layout.apart or ": " not in text:
        return text
    own = {names[index] for index in layout.slots[layout.of_slot[reading]].columns.values()}
    others, kept, owner = {names[index] for index in layout.columns} - own, [], ""
    for piece in text.split("; "):
        heading = piece.partition(": ")[0]
        owner = heading if heading in own or heading in others else owner
        kept += [piece.removeprefix(f"{owner}: ")] * (owner not in others)
    return "; ".join(kept)


def _last_of(register: Register, readings: Bools) -> Bools:
    """Of these readings, each element's latest."""
    last = register.greatest(np.where(readings, register.time, np.nan))
    return readings & ~(register.time < last[register.elements.of_reading])


def _far_ends(
    columns: Sequence[Column], register: Register, present: Bools
) -> Iterator[tuple[int, str, int]]:
    """A life runs to one end of a tolerance. These are the readings that threaten the other."""
    for column in columns:
        use = register.table.uses[column.index]
        if use.form != "band" or use.of not in register.values:
            continue
        spans = [parse_written(text or "") for text in column.texts]
        ends = np.array([(s.low, s.high) if s else (np.nan, np.nan) for s in spans])[register.rows]
        sign, owner = (1 if use.role == "lower_limit" else -1), register.elements.of_reading
        values = sign * register.values[use.of].low
        margin = register.least(sign * ends[:, int(sign > 0)])[owner] - values
        read = present & ~np.isnan(values)
        moved = values - register.least(np.where(read, values, np.nan))[owner]
        for reading in np.flatnonzero(
            _last_of(register, read) & (margin < _NEARING * moved)
        ).tolist():
            row = int(register.rows[(owner == owner[reading]) & ~np.isnan(ends[:, 0])][-1])
            yield reading, f"{sign * values[reading]:g} ({column.texts[row]})", column.index


def _telling(column: Column, register: Register, unread: Bools) -> set[str | None]:
    """The cells that stand out from a column of words whose heading does not explain them."""
    texts, table = column.texts, column.table
    if table.origins:  # The rows of the other sources are no blanks of its own.
        rows = table.origins[source_of(table, column.index)].rows
        texts = texts[rows.start : rows.stop]
    counts = Counter(texts)
    blanks, filled = counts.pop(None, 0), len(texts)
    few = len(counts) <= 200 or 2 * blanks >= filled
    alarms = {text for text in counts if text and few and mentions(text, "alarm")}
    stated = mentions(column.name, "state", "status")
    if column.meaning not in (None, "value", "loss", "least") and not stated:
        return set(alarms)
    if is_graded(column):  # which end of its scale is the bad one is not known
        return set(counts)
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


def _recorded_failures(register: Register, present: Bools) -> Iterator[Doubt]:
    for index in register.table.having("failed"):
        try:
            status = read_status(register.table, index)[0]
        except UserError as error:
            yield Doubt(error.message)
        else:
            own = status[register.rows]
            failed = _last_of(register, present & ~np.isnan(own)) & (own == 1)
            register.unfit |= dict.fromkeys(register.elements.of_reading[failed].tolist(), "")
