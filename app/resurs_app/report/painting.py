"""Pages of strips drawn with reportlab, under a running title and above a footer."""

import io
from collections.abc import Sequence
from functools import cache

from reportlab import rl_config
from reportlab.lib.colors import HexColor
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from resurs_app import __version__
from resurs_app.charts.lettering import Font
from resurs_app.language import current_language, say
from resurs_app.presentation.document import Document
from resurs_app.report import prose, style
from resurs_app.report.strips import Box, Page, Picture, Strip, Words
from resurs_engine.progress import Progress

# ASCII streams make a long report a quarter larger and take seconds to encode.
rl_config.useA85 = 0

_PROGRAM = f"Resurs {__version__}"


def paint(document: Document, pages: Sequence[Page], progress: Progress) -> io.BytesIO:
    """The report as a PDF, with the places of its charts left blank."""
    stream = io.BytesIO()
    canvas = Canvas(
        stream,
        pagesize=(style.PAGE_WIDTH, style.PAGE_HEIGHT),
        initialFontName=_font_name(style.BODY),
        lang=current_language(),
    )
    canvas.setTitle(style.BODY.printable(document.title))
    canvas.setAuthor(style.BODY.printable(document.inspector))
    canvas.setSubject("")
    canvas.setCreator(_PROGRAM)
    for index, page in enumerate(pages):
        progress(index / len(pages))
        running = [(-26.0, _running_title(document))] if index else []
        footer = (style.HEIGHT + 16, _footer(document, index + 1, len(pages)))
        _draw(canvas, [*running, *page, footer])
        _bookmark(canvas, page)
        canvas.showPage()
    canvas.save()
    return stream


def page_y(depth: float) -> float:
    """The PDF's y, which runs upwards, at a depth below the top of the text area."""
    return style.PAGE_HEIGHT - style.TOP - depth


def _running_title(document: Document) -> Strip:
    title = style.SMALL.elide(document.title, style.WIDTH)
    return Strip(0, [prose.words(title, 0, 0, style.SMALL, style.MUTED)])


def _footer(document: Document, number: int, count: int) -> Strip:
    font = style.SMALL
    page = say("Page {page} of {pages}", page=number, pages=count)
    left = style.WIDTH - font.width(page)
    return Strip(
        0,
        [
            Box(0, 0, style.WIDTH, 0.4, style.RULE),
            prose.words(_PROGRAM, 0, 4, font, style.MUTED),
            prose.words(page, left, 4, font, style.MUTED),
        ],
    )


def _draw(canvas: Canvas, page: Page) -> None:
    # All text goes into one object, which is quicker and lies above every ground.
    text = canvas.beginText()
    pen: tuple[Font, str] | None = None
    for top, strip in page:
        for item in strip.items:
            x = style.LEFT + item.x
            match item:
                case Words() if item.text:
                    if pen != (item.font, item.colour):
                        pen = (item.font, item.colour)
                        text.setFont(_font_name(item.font), item.font.size)
                        text.setFillColor(HexColor(item.colour))
                    text.setTextOrigin(x, page_y(top + item.y))
                    text.textLine(item.text)
                case Box():
                    canvas.setFillColor(HexColor(item.colour))
                    y = page_y(top + item.y + item.height)
                    canvas.rect(x, y, item.width, item.height, stroke=0, fill=1)
                case Picture():
                    image, y = ImageReader(io.BytesIO(item.content)), page_y(top + item.height)
                    canvas.drawImage(image, x, y, item.width, item.height, mask="auto")
    canvas.drawText(text)


def _bookmark(canvas: Canvas, page: Page) -> None:
    for top, strip in page:
        if strip.bookmark:
            key = f"{canvas.getPageNumber()}:{top}"
            canvas.bookmarkHorizontalAbsolute(key, page_y(top - 10))
            canvas.addOutlineEntry(style.BODY.printable(strip.bookmark), key)


@cache
def _font_name(font: Font) -> str:
    name = font.file.stem
    if name not in pdfmetrics.getRegisteredFontNames():
        pdfmetrics.registerFont(TTFont(name, str(font.file)))
    return name
