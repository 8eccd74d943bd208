"""What the report says, and in which order."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from resurs_app.charts.sizes import natural_height
from resurs_app.language import _, say, say_count
from resurs_app.presentation.blocks import Block, Formula, Heading, Listing, Text
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.document import Document, Section
from resurs_app.report import prose, style
from resurs_app.report.logo import logo_picture
from resurs_app.report.strips import Box, Strip, Words, kept, spaced
from resurs_app.report.tables import table
from resurs_engine.progress import Progress, stage

_CHART_GIVE = 0.25
_LONG_TABLE = 100  # rows
_WITH_SIGNATURE = 45.0  # the least height of what the signature takes along to a new page


def report_strips(document: Document, progress: Progress) -> list[Strip]:
    strips = [*_letterhead(document), *_title(document)]
    count = len(document.sections)
    if count > 1:
        strips += _summary(document.sections)
    for index, section in enumerate(document.sections):
        name = _numbered(index, section) if count > 1 else section.name
        strips += _section(name, section, stage(progress, index / count, (index + 1) / count))
    if document.conclusion.strip():
        strips += _conclusion(document.conclusion)
    return _signed(strips, document.inspector)


def _letterhead(document: Document) -> list[Strip]:
    logo = logo_picture(document.logo) if document.logo is not None else None
    if not (logo or document.organisation):
        return []
    font, width = style.HEADING, style.WIDTH - (logo.width + 16 if logo else 0)
    lines = prose.paragraph(document.organisation, font, style.MUTED, width=width, space=0)
    if logo is None:
        return [*lines, prose.rule(6)]
    margin = max(logo.height - len(lines) * font.leading, 0) / 2
    return [Strip(margin, [logo]), *lines, Strip(margin), prose.rule(6)]


def _title(document: Document) -> list[Strip]:
    long = len(style.TITLE.wrap(document.title, style.WIDTH)) > 2
    title = prose.paragraph(document.title, style.SECTION if long else style.TITLE, space=14)
    return [*title, *spaced(prose.labelled(document.details), 8)]


def _numbered(index: int, section: Section) -> str:
    return f"{index + 1}. {section.name}"


def _part_heading(text: str) -> list[Strip]:
    first, *rest = prose.heading(text, style.SECTION, space=22)
    return [replace(first, bookmark=text), *rest, prose.rule(3)]


def _summary(sections: Sequence[Section]) -> Iterator[Strip]:
    yield from _part_heading(_("Summary"))
    for index, section in enumerate(sections):
        yield from prose.heading(_numbered(index, section), style.SUBHEADING, space=8)
        lines = [
            *_verdict(section, indent=13),
            *prose.paragraph(_answer(section), indent=13, space=2),
        ]
        if section.warnings:
            count = len(section.warnings)
            note = say_count(
                "Read this with the {count} warning in its section.",
                "Read this with the {count} warnings in its section.",
                count,
            )
            lines = [*kept(lines), *prose.paragraph(note, style.SMALL, style.MUTED, 13, space=1.5)]
        yield from lines


def _verdict(section: Section, indent: float = 0) -> list[Strip]:
    if section.status is None:
        return []
    return kept(prose.paragraph(section.verdict, style.HEADING, section.status.colour, indent))


def _answer(section: Section) -> str:
    if section.failed:
        return say("No result: {reason}", reason=section.answer)
    return section.answer


def _section(name: str, section: Section, progress: Progress) -> Iterator[Strip]:
    yield from _part_heading(name)
    yield from _method(section)
    yield from _verdict(section)
    colour = (
        style.FAILURE
        if section.failed
        else section.status.colour
        if section.status
        else style.ACCENT
    )
    yield from prose.panel(_answer(section), style.ANSWER, colour, style.tint(colour), space=8)
    if section.remarks:
        yield from prose.paragraph(section.remarks)
    if section.warnings:
        yield from prose.heading(_("Warnings"))
        for warning in section.warnings:
            yield from prose.panel(
                warning, style.BODY, style.WARNING, style.tint(style.WARNING), space=4
            )
    if section.elements:
        yield from table(section.elements, stage(progress, 0, 0.3))
    if section.inputs:
        yield from prose.heading(_("Inputs"))
        yield from _blocks(section.inputs, stage(progress, 0.3, 0.5))
    if section.assumptions:
        yield from prose.heading(_("Assumptions"))
        for assumption in section.assumptions:
            yield from prose.bullet(assumption)
    if section.working or section.charts:
        yield from prose.heading(_("Working"))
    yield from _blocks(_with_charts(section), stage(progress, 0.5, 1))


def _method(section: Section) -> list[Strip]:
    notes = [section.method] if section.method not in ("", section.name) else []
    if section.seed is not None:
        notes.append(say("Random seed: {seed}", seed=str(section.seed)))
    return kept(prose.paragraph("  ·  ".join(notes), colour=style.MUTED)) if notes else []


def _with_charts(section: Section) -> list[Block | Chart]:
    """The working, with the charts ahead of its closing tables and of any very long one."""
    working, cut = section.working, len(section.working)
    for index, block in reversed(list(enumerate(working))):
        closing = index + 1 == cut
        if isinstance(block, Listing) and not _continues(block):
            cut = index if closing or len(block.rows) > _LONG_TABLE else cut
        elif isinstance(block, Heading) and closing:
            cut = index
    return [*working[:cut], *section.charts, *working[cut:]]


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


def _conclusion(text: str) -> Iterator[Strip]:
    yield from _part_heading(_("Conclusion"))
    for paragraph in filter(str.strip, text.splitlines()):
        yield from prose.paragraph(paragraph, space=6)


def _signed(strips: list[Strip], inspector: str) -> list[Strip]:
    """A signature on a page of its own could be put under any report, so it keeps company."""
    cut, height = len(strips), 0.0
    while cut and height < _WITH_SIGNATURE:
        cut -= 1
        height += strips[cut].height
    return [*strips[:cut], *kept(strips[cut:]), *_signature(inspector)]


def _signature(inspector: str) -> list[Strip]:
    fields = ((_("Inspector"), 0.0, 0.42), (_("Signature"), 0.46, 0.3), (_("Date"), 0.8, 0.2))
    items: list[Words | Box] = []
    for label, start, share in fields:
        items.append(Box(start * style.WIDTH, 2, share * style.WIDTH, 0.6, style.INK))
        items.append(prose.words(label, start * style.WIDTH, 5, style.SMALL, style.MUTED))
    name = prose.paragraph(inspector, width=fields[0][2] * style.WIDTH, space=34)
    return [*kept(name), Strip(17, items)]
