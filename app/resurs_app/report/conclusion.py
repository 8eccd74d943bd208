"""The report's first part: the conclusion, which can stand alone over its signature."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from resurs_app.language import _, say
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.document import Document, Section
from resurs_app.report import prose, style
from resurs_app.report.logo import logo_picture
from resurs_app.report.strips import Box, Strip, Words, kept, paginate, spaced
from resurs_app.report.tables import table
from resurs_engine.progress import silent

_WITH_SIGNATURE = 45.0  # the least height of what the signature takes along to a new page


def conclusion_strips(
    document: Document, cautions: Sequence[str], filler: Chart | None = None
) -> tuple[list[Strip], Chart | None]:
    """With the whole action list, which may run on to further pages.

    Where its last page has the room, it takes the gravest finding's first chart, and returns that.
    """
    findings, closing = list(_findings(document)), list(_closing(document, cautions))

    def whole(chart: Chart | None) -> list[Strip]:
        drawn = prose.chart(chart) if chart else []
        return _signed([*findings, *drawn, *closing], document.inspector)

    gravest = min(document.sections, key=lambda section: section.gravity, default=None)
    if filler is None and gravest and gravest.charts:
        pages = [len(paginate(whole(own), style.HEIGHT)) for own in (None, gravest.charts[0])]
        filler = gravest.charts[0] if pages[0] == pages[1] else None
    return whole(filler), filler


def numbered(document: Document, index: int) -> str:
    name = document.sections[index].name
    return f"{index + 1}. {name}" if len(document.sections) > 1 else name


def _findings(document: Document) -> Iterator[Strip]:
    yield from [*_letterhead(document), *_title(document), *prose.part_heading(_("Conclusion"), 14)]
    ranked = sorted(enumerate(document.sections), key=lambda own: own[1].gravity)
    for index, section in ranked:
        yield from prose.heading(numbered(document, index), style.SUBHEADING, space=9)
        yield from _finding(section)
    if document.actions and document.actions.rows:
        yield from table(document.actions, silent)
    for index, section in ranked:
        for listing in section.findings:
            own = f"{numbered(document, index)}: {listing.title}"
            yield from table(replace(listing, title=own) if len(ranked) > 1 else listing, silent)


def _closing(document: Document, cautions: Sequence[str]) -> Iterator[Strip]:
    pairs = [(_("Assigned term"), document.term), (_("Conditions of use"), document.conditions)]
    yield from spaced(prose.labelled([pair for pair in pairs if pair[1]]), 14)
    for caution in cautions:
        yield from prose.warning(caution)
    for paragraph in filter(str.strip, document.conclusion.splitlines()):
        yield from prose.paragraph(paragraph, space=8)


def _finding(section: Section) -> Iterator[Strip]:
    """The action and the sentence, in the action's colour, and all that qualifies them."""
    colour = section.colour
    text = say("No result: {reason}", reason=section.answer) if section.failed else section.answer
    method = section.method * (section.method != section.name)
    if basis := "  ·  ".join(filter(None, [method, section.basis])):
        yield from kept(prose.paragraph(basis, style.SMALL, style.MUTED, space=2))
    yield from kept(prose.paragraph(section.verdict, style.HEADING, colour, space=4))
    yield from prose.panel(text, style.ANSWER, colour, style.tint(colour), space=4)
    for paragraph in filter(None, [section.remarks, section.change]):
        yield from prose.paragraph(paragraph, space=4)
    for warning in section.warnings:
        yield from prose.warning(warning)
    if section.small_print:
        yield from prose.paragraph(section.small_print, style.SMALL, style.MUTED, space=4)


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
