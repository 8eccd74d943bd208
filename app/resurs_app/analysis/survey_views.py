"""A survey's elements as tables and charts."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from resurs_app.analysis import verdict_texts
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import _, formats, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message
from resurs_app.presentation.blocks import Column, Listing, Value
from resurs_app.presentation.chart import Axis, Bars, Chart, Line, Mark, Moment, Panel, named_rows

_BARS = 10
_MOST_NAMED = 12


@dataclass(frozen=True)
class ElementRow:
    """An element as the user named it. `part` names the part that speaks for it, if it has any."""

    element: int
    name: str
    part: str
    verdict: Verdict
    cells: Sequence[Value] = ()
    warnings: Sequence[Message] = ()
    error: Message | None = None

    @property
    def order(self) -> tuple[tuple[int, float, float], int | str]:
        """Those that cannot be computed keep the order of the table."""
        uncomputed = self.verdict.remaining is None
        return self.verdict.urgency, self.element if uncomputed else self.name

    @property
    def gravity(self) -> tuple[int, tuple[int, float, float], bool, str]:
        return self.verdict.status.rank, self.verdict.urgency, self.error is not None, self.part

    @property
    def notes(self) -> list[str]:
        if self.error:
            return [self.error.text]
        return [*verdict_texts.cautions(self.verdict), *(note.text for note in self.warnings)]


def element_listing(
    rows: Sequence[ElementRow], figures: Sequence[Column] | None, unit: TimeUnit
) -> Listing:
    """With `figures`, the method's own columns and the notes follow the verdict's."""
    columns = [
        Column(_("Status")),
        Column(_("Element")),
        Column(say("Life left, {unit}", unit=unit.label), formats.down),
        Column(_("Until")),
        Column(_("Inspect by")),
        Column(_("Last reading")),
        Column(_("Limit")),
        Column(_("Read on")),
    ]
    several = len({row.verdict.reading.name for row in rows if row.verdict.reading}) > 1
    cells = [_verdict_cells(row, several) for row in rows]
    filled = [i for i in range(len(columns)) if i < 3 or any(row[i] is not None for row in cells)]
    columns, cells = [columns[i] for i in filled], [[row[i] for i in filled] for row in cells]
    if figures is not None:
        columns += [*figures, Column(_("Note"))]
        for row, own in zip(rows, cells, strict=True):
            own += [*(row.cells or [None] * len(figures)), " ".join(row.notes)]
    return Listing(_("Elements"), columns, cells)


def figures_listing(rows: Sequence[ElementRow], figures: Sequence[Column]) -> Listing:
    cells = [[row.part or row.name, *row.cells] for row in rows if row.cells]
    return Listing(_("Figures of each element"), [Column(_("Element")), *figures], cells)


def notes_listing(rows: Sequence[ElementRow]) -> list[Listing]:
    """Each note once, with the elements that it is about."""
    about: dict[str, list[str]] = {}
    for row in rows:
        for note in row.notes:
            about.setdefault(note, []).append(row.name)
    cells = [[_names(names), note] for note, names in about.items()]
    return [Listing(_("Notes"), [Column(_("Elements")), Column(_("Note"))], cells)] if cells else []


def life_charts(rows: Sequence[ElementRow], required: float | None, unit: TimeUnit) -> list[Chart]:
    pairs = [(row.verdict.remaining, row.name) for row in rows if row.verdict.remaining is not None]
    finite = sorted((pair for pair in pairs if math.isfinite(pair[0])), key=lambda pair: pair[0])
    if not finite:
        return []
    lives = [life for life, _name in finite]
    time = Axis(say("Residual life, {unit}", unit=unit.label), (0, None))
    marks: list[Mark] = [] if required is None else [Moment(required, _("Required life"), "limit")]
    names, shortest = [name for _life, name in finite[:_BARS]], lives[:_BARS]
    texts = [formats.down(life) for life in shortest]
    bars = Bars(range(len(names)), [0] * len(names), shortest, _("Life"), texts=texts)
    charts = [Chart(_("Shortest lives"), [Panel(time, named_rows(names), [bars, *marks])])]
    if len(finite) > _BARS:
        count = Axis(_("Elements with this life or less"), (0, None))
        curve = Line(lives, range(1, len(lives) + 1), _("Elements"))
        charts.append(Chart(_("All elements"), [Panel(time, count, [curve, *marks])]))
    return charts


def _verdict_cells(row: ElementRow, several_parameters: bool) -> list[Value]:
    verdict, reading = row.verdict, row.verdict.reading
    remaining = verdict.remaining if math.isfinite(verdict.remaining or 0) else None
    value: Value = reading.value if reading else None
    if reading and several_parameters:
        value = f"{reading.name} {verdict_texts.with_unit(reading.value, reading.unit)}"
    return [
        verdict.status.badge,
        row.part or row.name,
        remaining,
        verdict.until,
        verdict.next_inspection_date if verdict.remaining else None,
        value,
        reading.limit if reading else None,
        verdict.read_on,
    ]


def _names(names: Sequence[str]) -> str:
    shown = ", ".join(names[:_MOST_NAMED])
    if len(names) <= _MOST_NAMED:
        return shown
    return say("{names} and others, {count} in all", names=shown, count=len(names))
