"""What the report says, and in which order: the conclusion, the results, and the appendix."""

from collections.abc import Iterator, Sequence

from resurs_app.charts.lettering import UNPRINTABLE
from resurs_app.charts.sizes import natural_height
from resurs_app.language import _, say
from resurs_app.presentation.blocks import Block, Formula, Heading, Listing, Text
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.document import Document, Section
from resurs_app.report import prose, style
from resurs_app.report.conclusion import (
    answer_strips,
    conclusion_strips,
    numbered,
)
from resurs_app.report.strips import Strip, Words, kept, spaced
from resurs_app.report.tables import table
from resurs_engine.progress import Progress, silent, stage

_CHART_GIVE = 0.25


def report_parts(document: Document, progress: Progress) -> list[list[Strip]]:
    """Each part starts on a page of its own."""
    results: list[Strip] = []
    appendix = prose.part_heading(_("Appendix: inputs, assumptions and working"))
    count = len(document.sections)
    if document.governing:
        results += table(document.governing, silent)
    for index, section in enumerate(document.sections):
        share, name = stage(progress, index / count, (index + 1) / count), numbered(document, index)
        results += _results(name, section, stage(share, 0, 0.5))
        if document.appendix:
            appendix += _working(name, section, stage(share, 0.5, 1))
    parts = [
        conclusion_strips(document, document.cautions),
        results,
        *[appendix] * document.appendix,
    ]
    words = (item for part in parts for strip in part for item in strip.items)
    if any(isinstance(item, Words) and UNPRINTABLE in item.text for item in words):
        caution = _(
            "Some characters cannot be printed in the report's font. Each is shown as its Unicode "
            "number in double brackets."
        )
        parts[0] = conclusion_strips(document, [*document.cautions, caution])
    return parts


def _results(name: str, section: Section, progress: Progress) -> Iterator[Strip]:
    yield from [*prose.part_heading(name), *_method(section), *answer_strips(section)]
    if section.remarks:
        yield from prose.paragraph(section.remarks)
    for warning in section.warnings:
        yield from prose.warning(warning)
    if section.elements:
        yield from table(section.elements, progress)
        yield from spaced(prose.labelled(section.marks, style.SMALL), 6)
    if section.notes:
        yield from prose.paragraph(" ".join(section.notes), style.SMALL, style.MUTED)
    yield from _blocks([*section.figures, *section.charts], stage(progress, 1, 1))


def _working(name: str, section: Section, progress: Progress) -> Iterator[Strip]:
    yield from prose.heading(name, style.SECTION, space=16)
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


def _method(section: Section) -> list[Strip]:
    notes = [section.method] if section.method not in ("", section.name) else []
    if section.seed is not None:
        notes.append(say("Random seed: {seed}", seed=str(section.seed)))
    return kept(prose.paragraph("  ·  ".join(notes), colour=style.MUTED)) if notes else []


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
                height = natural_height(block)
                yield from prose.heading(block.title, style.SUBHEADING, space=12)
                yield Strip(height, chart=block, give=_CHART_GIVE * height)


def _continues(block: Block | Chart) -> bool:
    """Whether the block belongs to the words before it."""
    return isinstance(block, Formula) or (isinstance(block, Listing) and not block.title)
