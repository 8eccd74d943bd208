"""A survey's elements as tables and charts."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from resurs_app.analysis import verdict_texts
from resurs_app.analysis.rating import Rating, bearing_cells, bearing_columns
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import N_, _, formats, say
from resurs_app.language.catalog import pgettext
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, Rank
from resurs_app.presentation.blocks import BY_ELEMENT, Block, Column, Listing, Value
from resurs_app.presentation.chart import Axis, Bars, Chart, Line, Mark, Moment, Panel, named_rows
from resurs_app.presentation.prompts import as_finding
from resurs_app.register.limits_check import LastReading

_BARS = 10
_MOST_NAMED = 5


@dataclass(slots=True)
class ElementRow:
    """An element as the user named it. `part` names the part that speaks for it, if it has any."""

    element: int
    name: str
    part: str
    verdict: Verdict
    cells: Sequence[Value] = ()
    warnings: Sequence[Message] = ()
    rate: float | None = None
    error: Message | None = None
    rating: Rating | None = None

    @property
    def order(self) -> tuple[tuple[int, float, float], float, int | str]:
        """Those that cannot be computed keep the order of the table.

        Of lives that have no end in sight, that which wears fastest for its margin comes first.
        """
        verdict, reading = self.verdict, self.verdict.reading
        margin = abs(reading.value - reading.limit) if reading and verdict.open_ended else 0
        pace = (self.rate or 0) / margin if margin else 0
        return verdict.urgency, -pace, self.element if verdict.remaining is None else self.name

    @property
    def priority(self) -> tuple[object, ...]:
        return self.verdict.priority, self.order

    @property
    def gravity(self) -> tuple[int, tuple[int, float, float], bool, float, str]:
        """Of parts with the same life, that nearest its limit is the graver."""
        verdict = self.verdict
        margin = -verdict.reading.excess if verdict.reading else math.inf
        return verdict.status.rank, verdict.urgency, self.error is not None, margin, self.part

    @property
    def notes(self) -> list[Message]:
        if self.error:
            return [self.error]
        return [*verdict_texts.cautions(self.verdict), *self.warnings]

    @property
    def open_notes(self) -> list[Message]:
        """Those that the user has still to look into."""
        if self.error:
            return [replace(self.error, rank=Rank.UNSAFE)] * (self.error.code != "failed")
        return [note for note in self.notes if not note.is_routine]


@dataclass(frozen=True)
class SharedNote:
    """One kind of warning or error, with the elements that have it and its different wordings."""

    mark: str
    refusal: bool
    names: list[str]
    examples: list[Message]

    def with_names(self) -> str:
        shown = first_names(self.names)
        if len(self.names) == 1:
            return f"{self.names[0]}: {self.examples[0].text}"
        if len(self.examples) == 1:
            template = N_("{names} ({count} in all): {text}")
        else:
            template = N_("{names} ({count} in all); for the first: {text}")
        return say(template, names=shown, count=len(self.names), text=self.examples[0].text)

    def explanation(self) -> str:
        shown = self.examples[: _MOST_NAMED if self.refusal else 1]
        texts = [as_finding(example.text) for example in shown]
        if len(texts) == len(self.names) > 1:
            texts = [f"{name}: {text}" for name, text in zip(self.names, texts, strict=True)]
        if len(texts) < len(self.examples):
            return say(
                "{name} (and likewise others): {text}",
                name=self.names[0],
                text=" ".join(texts),
            )
        return " ".join(texts)


def first_names(names: Sequence[str]) -> list[str]:
    if len(names) <= _MOST_NAMED + 1:
        return list(names)
    return [*names[:_MOST_NAMED], say("and {count} more", count=len(names) - _MOST_NAMED)]


def gauge_digits(readings: Sequence[LastReading]) -> Callable[[float], str]:
    """For a column of these readings or their limits."""
    alike = len({reading.name for reading in readings}) == 1
    return readings[0].text if alike else formats.number


def shared_notes(rows: Sequence[ElementRow]) -> list[SharedNote]:
    found: dict[str, tuple[bool, dict[str, None], dict[str, Message]]] = {}
    for row in rows:
        for note in row.notes:
            if note.code not in found:
                found[note.code] = (row.error is not None, {}, {})
            _refusal, names, wordings = found[note.code]
            names[row.part or row.name] = None
            wordings.setdefault(note.text, note)
    return [
        SharedNote(str(number), refusal, list(names), list(wordings.values()))
        for number, (refusal, names, wordings) in enumerate(found.values(), 1)
    ]


def brief_listing(
    rows: Sequence[ElementRow],
    notes: Sequence[SharedNote],
    unit: TimeUnit,
    figures: Mapping[int, Column],
    rated: bool = True,
) -> Listing:
    """`figures` are those of the method's columns that a check by hand needs, by their places."""
    marks = {note.examples[0].code: note.mark for note in notes}
    columns, cells = _verdicts(rows, unit, figures, rated)
    if notes:
        columns.append(Column(pgettext("a narrow column", "Notes")))
        for row, own in zip(rows, cells, strict=True):
            own.append(",".join(sorted({marks[note.code] for note in row.notes}, key=int)))
    return Listing(_("Elements"), columns, cells, BY_ELEMENT)


def full_listing(rows: Sequence[ElementRow], figures: Sequence[Column], unit: TimeUnit) -> Listing:
    columns, cells = _verdicts(rows, unit, {})
    for row, own in zip(rows, cells, strict=True):
        own += [row.verdict.status.word, *(row.cells or [None] * len(figures))]
        own.append(" ".join(note.text for note in row.notes))
    return Listing(
        _("Elements"),
        [*columns, Column(_("Status")), *figures, Column(pgettext("a narrow column", "Notes"))],
        cells,
    )


def figures_listing(
    rows: Sequence[ElementRow], figures: Sequence[Column], shown: Sequence[Column]
) -> list[Block]:
    """Those that are not `shown` beside the verdicts already."""
    places = [place for place, column in enumerate(figures) if column not in shown]
    cells = [[row.part or row.name, *(row.cells[n] for n in places)] for row in rows if row.cells]
    columns, cells = _filled([Column(_("Element")), *(figures[n] for n in places)], cells)
    return [Listing(_("Figures of each element"), columns, cells)] if columns[1:] else []


def life_charts(rows: Sequence[ElementRow], required: float | None, unit: TimeUnit) -> list[Chart]:
    known = (row for row in rows if math.isfinite(row.verdict.remaining or 0))
    finite = sorted(
        (
            (row.verdict.more_than or row.verdict.remaining, row.name, bool(row.verdict.more_than))
            for row in known
            if row.verdict.remaining is not None
        ),
        key=lambda item: item[0],
    )
    if not finite:
        return []
    lives = [life for life, _name, _far in finite]
    time = Axis(say("Residual life, {unit}", unit=unit.label), (0, None))
    marks: list[Mark] = [] if required is None else [Moment(required, _("Required life"), "limit")]
    names, shortest = [name for _life, name, _far in finite[:_BARS]], lives[:_BARS]
    texts = ["> " * far + formats.down(life) for life, _name, far in finite[:_BARS]]
    bars = Bars(range(len(names)), [0] * len(names), shortest, _("Life"), texts=texts)
    charts = [Chart(_("Shortest lives"), [Panel(time, named_rows(names), [bars, *marks])])]
    if len(finite) > _BARS:
        count = Axis(_("Elements with this life or less"), (0, None))
        curve = Line(lives, range(1, len(lives) + 1), _("Elements"))
        charts.append(Chart(_("All elements"), [Panel(time, count, [curve, *marks])]))
    return charts


def _verdicts(
    rows: Sequence[ElementRow], unit: TimeUnit, figures: Mapping[int, Column], rated: bool = True
) -> tuple[list[Column], list[list[Value]]]:
    """The columns of a verdict, less those that no element fills."""
    readings = [row.verdict.reading for row in rows if row.verdict.reading]
    several = len({reading.name for reading in readings}) > 1
    measure = (readings[0].unit or readings[0].name) if readings and not several else ""
    # "Last reading, Reading" would say nothing.
    measure = "" if measure == _("Reading") else measure
    name = next((r.name.capitalize() for r in readings if r.derived), _("Last reading"))
    columns = [
        Column(_("Action")),
        Column(_("Element")),
        Column(", ".join(filter(None, [name, measure])), gauge_digits(readings)),
        Column(_("Read on")),
        Column(_("Limit"), gauge_digits(readings)),
        Column(say("Wear in {time:time_exact}", unit, time=1.0), formats.about),
        Column(say("Life left, {unit}", unit=unit.label), formats.down),
        Column(_("Until")),
        Column(_("Inspect by")),
        *figures.values(),
    ]
    cells = [_verdict_cells(row, several, figures) for row in rows]
    if rated and any(row.rating for row in rows):
        columns += bearing_columns()
        for row, own in zip(rows, cells, strict=True):
            own += bearing_cells(row.rating)
    return _filled(columns, cells)


def _filled(
    columns: list[Column], cells: list[list[Value]]
) -> tuple[list[Column], list[list[Value]]]:
    listing = Listing("", columns, cells).without_empty_columns()
    return list(listing.columns), [list(row) for row in listing.rows]


def _verdict_cells(
    row: ElementRow, several_parameters: bool, figures: Iterable[int]
) -> list[Value]:
    verdict, reading = row.verdict, row.verdict.reading
    value: Value = reading.value if reading else None
    if reading and several_parameters:
        value = f"{reading.name} {reading.with_unit(reading.value)}"
    return [
        verdict.badge,
        row.part or row.name,
        value,
        verdict.read_on,
        reading.limit if reading and not math.isnan(reading.limit) else None,
        row.rate,
        *verdict_texts.life_cells(verdict),
        verdict.next_inspection_date if verdict.remaining else None,
        *(row.cells[place] if row.cells else None for place in figures),
    ]
