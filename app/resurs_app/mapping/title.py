"""What the rows above and below a table say: its dates, its unit, its limit and its object."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from resurs_app.language import _
from resurs_app.language.vocabulary import in_words, mentions, without
from resurs_app.mapping.guess.headings import LIMIT_WORDS, meaning_of, topic_of
from resurs_app.mapping.wording import DOCUMENT, unexplained
from resurs_app.register.cells.units import conversion
from resurs_app.tables.body import SUMMARY_WORDS
from resurs_app.tables.data_or_words import is_datum, is_word
from resurs_app.tables.dates import dates_in, iso, parse_date, parse_year
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import quoted
from resurs_app.tables.units import GAUGE_UNITS, known_unit
from resurs_app.tables.uses import ROLES, TITLE

Rows = Sequence[Sequence[str]]

_LABELLED = re.compile(
    r"(.*[^\W\d].*?)([\s:=–—-]+)(\d+(?:[.,]\d+|/\d+)?)\s*([^\W\d]+(?:/[^\W\d]+[2²])?\.?|[\"″%])?"
)
_BETWEEN = re.compile(r"[;,]\s+(?!\d{4}\b)|(?:(?<=\d)|(?<=\d [гр]))\.\s+(?=[A-ZА-ЯІЇЄ][^\W\d]{3})")
_AMOUNT = re.compile(r"(?<![\w.,])(\d+(?:[.,]\d+)?) ?([^\W\d]+(?:/[^\W\d]+[2²]?)?)")
_ASIDE = re.compile(r"(\d[^()]*?)\s*\(([^()]*)\)\.?$")
_INITIALS = re.compile(r"\b[A-ZА-ЯІЇЄ]\. ?[A-ZА-ЯІЇЄ](?:\.|[a-zа-яіїє]{2})")
_FOOTNOTE = re.compile("[*†¹²³⁴⁵⁶⁷⁸⁹]")
_DESIGN_DATA = ("pressure", "diameter", "stress", "fill")
_MOST_ROWS = 60
_WIDEST_TITLE = 8  # cells of words
_LABEL_WORDS, _SIGNATURE_WORDS = 3, 6


@dataclass(frozen=True)
class Fact:
    """Its role is `unknown` where the guess, or else the user, is to find one."""

    label: str
    value: str
    role: str = "unknown"
    form: str = ""


def facts_of(title: Rows, sheet: str, has_times: bool, names: Collection[str] = ()) -> list[Fact]:
    """Where the table `has_times` of its own, no date of the title is that of its readings.

    A reading that is told of one of the elements' `names` is a note, as it is not that of all.
    """
    clauses = list(_clauses(title))
    dated = [
        (lead, text)
        for clause in clauses
        if not _number_fact(clause)
        for lead, text in dates_in(clause)
        if _matters(lead, text)
    ]
    starts = [_day(text) for lead, text in dated if mentions(lead, "commissioned")]
    others = [(lead, _day(text)) for lead, text in dated if not mentions(lead, "commissioned")]
    facts = [Fact(_(ROLES["commissioned"]), start, "commissioned") for start in starts[:1]]
    day = None if has_times else _survey_day(others, sheet)
    if day:
        facts.append(Fact(_("Inspection date"), day, "time"))
    facts += [
        Fact(_label(lead), text)
        for lead, text in others
        if text != day and not (has_times and _is_plain(lead))
    ]
    facts += [
        Fact(_label(_("Commissioning date")) + " 2", start)
        for start in starts[1:2]
        if start != starts[0]
    ]
    for clause in clauses:
        fact = _number_fact(clause)
        common = fact and (
            fact.role == "input" or meaning_of(fact.label) in (*LIMIT_WORDS, "initial")
        )
        if fact and not common and speaks_of(clause, names):
            fact = Fact(_("Note"), clause, "remark")
        facts += [fact] if fact else []
        facts += [own for own in _pressures(clause) if not fact or own.value != fact.value]
    return facts


def _pressures(clause: str) -> Iterator[Fact]:
    """Wherever they stand in a sentence, so that a rule can ask about any that it has not used."""
    for found in _AMOUNT.finditer(_ASIDE.sub(r"\1", clause)):
        if (unit := known_unit(found[2])) and conversion(unit, "mpa"):
            lead = " ".join(clause[: found.start()].split()[-_LABEL_WORDS:]) or found[1]
            yield Fact(f"{_label(lead)}, {found[2]}", found[1], "input")


def notes_of(
    rows: Rows, above: bool = False, names: Collection[str] = (), dates: bool = False
) -> list[Fact]:
    """The lines that may hold a finding.

    Above a table, those are notes that speak of one of the elements' `names`, or raise an alarm and
    are no mere title such as "Crack survey". What else is not understood there is gathered in one.
    With `dates`, the words before a date only say that it is that of the readings.
    """
    found: list[Fact] = []
    others: list[str] = []
    # A header may stand in several rows, or in two languages.
    layered = any(sum(map(is_word, row)) > _WIDEST_TITLE for row in rows[:_MOST_ROWS])
    rest = [cell for row in rows[_MOST_ROWS:] for cell in row]
    for row in [*rows[:_MOST_ROWS], *[rest] * bool(rest)]:
        text = " ".join(" ".join(row).split())
        clauses = [clause for clause in _clauses([row]) if not _is_one_fact(clause)]
        alarm = any(mentions(clause, "alarm") for clause in clauses)
        plain = not clauses or _is_accounted_for(text) or all(map(_is_accounted_for, clauses))
        lengths = any(map(_states_length, clauses))
        title = (
            len(clauses) == 1 and mentions(text, "record") and not re.search(r"\d", undated(text))
        )
        named = (alarm or not plain) and speaks_of(text, names)
        if lengths or named or ((alarm and not title) if above else alarm or not plain):
            found.append(Fact(_("Note"), text, "remark"))
        elif above and not (layered and sum(map(bool, row)) > 2):
            others += (undated(_past_label(clause) if dates else clause) for clause in clauses)
    words = "; ".join(dict.fromkeys(unexplained(others)))
    return [*found, *[Fact(_("Title"), words, "remark", TITLE)] * bool(words)]


def _past_label(clause: str) -> str:
    for lead, date in dates_in(clause)[:1]:
        if len(lead.split()) <= _LABEL_WORDS and not mentions(lead, *DOCUMENT):
            return clause.partition(date)[2]
    return clause


def speaks_of(text: str, names: Collection[str]) -> bool:
    words = f" {in_words(text)} "
    found = (name for name in names if name in text and f" {in_words(name)} " in words)
    return any(name != text and not is_datum(name) for name in found)


def _is_one_fact(clause: str) -> bool:
    """Brackets may repeat its value in another unit. Words with a number there say more."""
    aside = _ASIDE.search(clause)
    more = aside and re.search(r"\d", aside[2]) and not parse_quantity(aside[2])
    return bool(_number_fact(clause)) and not more


def _states_length(clause: str) -> bool:
    """It gives a limit or a thickness that was not taken as a fact."""
    numbers = re.finditer(r"\d\s*([^\W\d]+|[\"″])", clause)
    gauged = any(known_unit(number[1]) in GAUGE_UNITS for number in numbers)
    limit = mentions(clause, *LIMIT_WORDS[:2]) and re.search(r"\d", undated(clause))
    other = mentions(clause, "foreign", "describing", "bore") and not mentions(clause, "thickness")
    return bool(limit) or (gauged and not other)


def _is_accounted_for(clause: str) -> bool:
    """A signature, a date, a total, the unit, or nothing but harmless words."""
    words = without(undated(clause), "harmless", "remark", *SUMMARY_WORDS, "sheet", "date", "visit")
    lead = " ".join(in_words(clause.partition(":")[0]).split()[:_LABEL_WORDS])
    signed = mentions(lead, "describing", "commissioned", "derived", "detection_limit")
    signed = signed or mentions(clause, "signing") or bool(_INITIALS.search(clause))
    short = len([word for word in words.split() if len(word) > 1]) <= _SIGNATURE_WORDS
    return (
        not any(map(str.isalpha, words))
        or (signed and short)
        or bool(short and unit_of([[clause]]) and not re.search(r"\d", clause))
    )


def unit_of(title: Rows) -> str:
    """The one unit of a gauge that the title names by itself, as in "All readings in inches"."""
    found = set()
    for cell in (cell for row in title[:_MOST_ROWS] for cell in row):
        for match in re.finditer(r"(\d\s*)?(?<![^\W\d])([^\W\d]+)(?![\w/])(?=\s*(\S?))", cell):
            unit, lead = known_unit(match[2]), cell[: match.start(2)].rstrip()
            # "in" is a unit only where no word can follow it.
            word = match[2].lower() in ("in", "см") and not (
                lead[-1:] in "(,:[" and match[3] in ").]" and lead
            )
            if unit in GAUGE_UNITS and not match[1] and not word and lead:
                found.add(unit)
    return str(found.pop()) if len(found) == 1 else ""


def undated(text: str) -> str:
    """A title or a sheet's name without its dates."""
    for _lead, date in dates_in(text):
        text = text.replace(date, "")
    return " ".join(text.split()).strip(" ,:-_.")


def _clauses(title: Rows) -> Iterator[str]:
    """A value or a unit in a cell of its own belongs to the words before it."""
    for row in title[:_MOST_ROWS]:
        clauses: list[str] = []
        label, values = "", 0
        for cell in filter(None, map(str.strip, row)):
            for piece in [cell] if is_datum(cell) else _BETWEEN.split(cell):
                number = bool(parse_quantity(piece)) and not dates_in(piece)
                if number and values:  # one for the shell side and one for the tubes, say
                    clauses.append(f"{values + 1}. {label}: {piece}")
                elif clauses and (is_datum(piece) or known_unit(re.split("[:=]", piece)[0])):
                    label = clauses[-1] if number else label
                    clauses[-1] += f": {piece}" if is_datum(piece) else f" {piece}"
                else:
                    clauses.append(piece)
                    values = -number
                values += number
        yield from (" ".join(clause.split()) for clause in clauses)


def _matters(lead: str, text: str) -> bool:
    """A serial number or a diameter may look like a year."""
    last = " ".join(lead.split()[-2:])
    number = parse_year(text) and mentions(last, "numbering", "foreign")
    return not mentions(lead, "derived") and not (
        number and not mentions(last, "commissioned", "year")
    )


def _is_plain(lead: str) -> bool:
    """Whether the words before a date say that it is that of a survey or a report."""
    return mentions(lead, "date", "visit", "thickness") or not any(map(str.isalpha, lead))


def _survey_day(dates: list[tuple[str, str]], sheet: str) -> str | None:
    """Of several that are all called so, the earliest: a report is written after its survey."""
    full = [(lead, text) for lead, text in dates if not parse_year(text)]
    named = [_day(text) for _lead, text in dates_in(sheet)]
    for found in (
        [t for lead, t in full if _is_plain(lead)],
        [t for _lead, t in full if t[:4] in named],
        named,
        [t for _lead, t in full or dates],
    ):
        if len(set(found)) == 1:
            return found[0]
    worded = [text for lead, text in full if _is_plain(lead) and parse_date(text)]
    return min(worded, default=None)


def _day(text: str) -> str:
    moment, year = parse_date(text), parse_year(text)
    return iso(moment) if moment else str(year.year) if year else text


def _label(text: str) -> str:
    """It will name a column in a field where dots make a range."""
    return quoted(text.strip(" :=–—-"), 60).rstrip("… ") or _("Date")


def _number_fact(clause: str) -> Fact | None:
    clause = _ASIDE.sub(r"\1", clause).removesuffix(".")
    found = _LABELLED.fullmatch(clause)
    # 2000 mm is no year.
    if not found or (dates_in(clause) and known_unit(found[4] or "") not in (*GAUGE_UNITS, "psi")):
        return None
    label, gap, number, unit = found.groups()
    if re.search(r"[:=]\s*\d", label) or re.search(r"\d\s*/$", label):  # the last of several
        return None
    # A footnote is about one cell, and a finding about one element.
    if _FOOTNOTE.match(label) or (
        mentions(label, "alarm") and meaning_of(label) not in LIMIT_WORDS
    ):
        return None
    known = meaning_of(label) in (*LIMIT_WORDS, "initial", "least") or topic_of(label) in (
        "cover",
        "critical",
    )
    loose = meaning_of(label) in (None, "value") and (
        gap.strip(" -") or known_unit(unit or "") in GAUGE_UNITS
    )
    design = mentions(label, *_DESIGN_DATA) or conversion(known_unit(unit or "") or "", "mpa")
    if unit and known_unit(unit) and design and not known:
        return Fact(f"{_label(label)}, {unit}", number, "input")
    stated = known_unit(label.split()[-1].strip("()")) and mentions(label, *_DESIGN_DATA)
    if not unit and not known and gap != "-" and (stated or mentions(label, "joint", "gravity")):
        return Fact(_label(label), number, "input")
    # V-10 is a name.
    if not (known or loose) or gap in ("-", "–") or (unit and not known_unit(unit)):
        return None
    return Fact(f"{_label(label)}, {unit}" if unit else _label(label), number)
