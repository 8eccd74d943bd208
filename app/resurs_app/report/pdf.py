"""Writing a report to a PDF file."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from pypdf import PdfReader, PdfWriter

from resurs_app.charts.export import pdf_pages
from resurs_app.files import replacing
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.document import Document
from resurs_app.report import style
from resurs_app.report.content import report_parts
from resurs_app.report.painting import page_y, paint
from resurs_app.report.strips import Page, paginate
from resurs_engine.progress import Progress, silent, stage


def write_report(document: Document, path: Path, progress: Progress = silent) -> None:
    """Write the report; a failure or cancellation leaves any earlier file at `path` as it was."""
    parts = report_parts(document, stage(progress, 0, 0.2))
    pages = [page for part in parts for page in paginate(part, style.HEIGHT)]
    writer = PdfWriter(clone_from=paint(document, pages, stage(progress, 0.2, 0.5)))
    _merge_charts(writer, pages, stage(progress, 0.5, 1))
    progress(1.0)
    with replacing(path) as stream:
        writer.write(stream)


def _merge_charts(writer: PdfWriter, pages: Sequence[Page], progress: Progress) -> None:
    places = [
        (index, page_y(top + strip.height), strip.chart, strip.height)
        for index, page in enumerate(pages)
        for top, strip in page
        if strip.chart
    ]
    if not places:
        return

    def sized() -> Iterator[tuple[Chart, tuple[float, float]]]:
        for done, (_, _, chart, height) in enumerate(places):
            progress(0.7 * done / len(places))
            yield chart, (style.WIDTH, height)

    drawn = PdfReader(pdf_pages(sized()))
    for done, (index, y, _, _) in enumerate(places):
        progress(0.7 + 0.3 * done / len(places))
        writer.pages[index].merge_translated_page(drawn.pages[done], style.LEFT, y)
    for index in {index for index, *_ in places}:
        writer.pages[index].compress_content_streams()
