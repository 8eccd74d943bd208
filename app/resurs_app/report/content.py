"""What the report says, and in which order: the conclusion, the results, and the appendix."""

from collections.abc import Iterator, Sequence

from resurs_app.charts.lettering import UNPRINTABLE
from resurs_app.language import _, say
from resurs_app.presentation.blocks import Block, Formula, Heading, Listing, Text
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.document import Document, Section
from resurs_app.report import prose, style
from resurs_app.report.conclusion import (
    conclusion_strips,
    numbered,
)
from resurs_app.report.maps import map_strips
from resurs_app.report.strips import Strip, Words, kept, spaced
from resurs_app.report.tables import table
from resurs_engine.progress import Progress, silent, stage


def report_parts(document: Document, progress: Progress) -> list[list[Strip]]:
    """The conclusion, and the rest, which starts on a page of its own."""
    conclusion, filler = conclusion_strips(document, document.cautions)
    results = [*table(document.governing, silent)] if document.governing else []
    appendix = prose.part_heading(_("Appendix: inputs, assumptions and working"), 30)
    count = len(document.sections)
    for index, section in enumerate(document.sections):
        share, name = stage(progress, index / count, (index + 1) / count), numbered(document, index)
        results += _results(name, section, filler, stage(share, 0, 0.5))
        if document.appendix:
            appendix += _working(name, section, stage(share, 0.5, 1))
    parts = [conclusion, results + appendix * document.appendix]
    words = (item for part in parts for strip in part for item in strip.items)
    if any(isinstance(item, Words) and UNPRINTABLE in item.text for item in words):
        caution = _(
            "Some characters cannot be printed in the report's font. Each is shown as its Unicode "
            "number in double brackets."
        )
        parts[0] = conclusion_strips(document, [*document.cautions, caution], filler)[0]
    return [part for part in parts if part]


def _results(
    name: str, section: Section, shown: Chart | None, progress: Progress
) -> Iterator[Strip]:
    """All that the conclusion has not `shown`."""
    charts = [chart for chart in section.charts if chart is not shown]
    if section.elements or section.notes or section.figures or charts:
        yield from prose.part_heading(name)
    for grid in section.maps:
        yield from map_strips(grid)
    if section.elements:
        yield from table(section.elements, progress)
        yield from spaced(prose.labelled(section.marks, style.SMALL), 6)
    if section.notes:
        yield from prose.paragraph(" ".join(section.notes), style.SMALL, style.MUTED)
    yield from _blocks([*section.figures, *charts], stage(progress, 1, 1))


def _working(name: str, section: Section, progress: Progress) -> Iterator[Strip]:
    yield from prose.heading(name, style.SECTION, space=16)
    if section.seed is not None:
        seed = say("Random seed: {seed}", seed=str(section.seed))
        yield from kept(prose.paragraph(seed, colour=style.MUTED))
    if section.inputs:
        yield from prose.heading(_("Inputs"))
        yield from _blocks(section.inputs, stage(progress, 0, 0.5))
    if section.assumptions:
        yield from prose.heading(_("Assumptions"))
        for assumption in section.assumptions:
            yield from prose.bullet(assumption)
    if section.working:
        yield from prose.heading(_("Working"))
        yield from _blocks(section.working, stage(progress, 0.5, 1))


def _blocks(blocks: Sequence[Block | Chart], progress: Progress) -> Iterator[Strip]:
    for index, block in enumerate(blocks):
        match block:
            case Heading():
                yield from prose.heading(block.text, style.SUBHEADING, space=10)
            case Text():
                lines = prose.paragraph(block.text)
                leads_on = any(map(_continues, blocks[index + 1 : index + 2]))
                yield from [*lines[:-1], *kept(lines[-1:])] if leads_on else lines
            case Formula():
                yield from prose.paragraph(block.text, indent=16, space=4)
            case Listing():
                share = stage(progress, index / len(blocks), (index + 1) / len(blocks))
                yield from table(block, share)
            case Chart():
                yield from prose.chart(block)


def _continues(block: Block | Chart) -> bool:
    """Whether the block belongs to the words before it."""
    return isinstance(block, Formula) or (isinstance(block, Listing) and not block.title)
