"""Charts as files, always in the light theme."""

import io
from collections.abc import Iterable
from pathlib import Path

from matplotlib.backends.backend_pdf import PdfPages

from resurs_app.charts.drawing import Drawing
from resurs_app.charts.sizes import WIDTH, natural_height
from resurs_app.files import replacing
from resurs_app.language import say
from resurs_app.messages import UserError
from resurs_app.presentation.chart import Chart

_FORMATS = ("pdf", "svg", "png")
_PNG_DPI = 250
_TITLE_ROOM = 45.0


def save_chart(chart: Chart, path: Path) -> None:
    """Write the chart with its title, in the format that the suffix of `path` names."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in _FORMATS:
        text = say("Cannot save {path}: end the name with .pdf, .svg or .png.", path=path)
        raise UserError("unknown_chart_format", text)
    content = chart_file(chart, kind)
    with replacing(path) as stream:
        stream.write(content)


def chart_file(chart: Chart, kind: str) -> bytes:
    drawing, stream = Drawing(), io.BytesIO()
    drawing.show(chart, (WIDTH, natural_height(chart) + _TITLE_ROOM), titled=True)
    drawing.figure.savefig(stream, format=kind, dpi=_PNG_DPI)
    return stream.getvalue()


def pdf_pages(charts: Iterable[tuple[Chart, tuple[float, float]]]) -> io.BytesIO:
    """A PDF with a page of the given size for each chart; the pages share their fonts."""
    stream = io.BytesIO()
    drawing = Drawing()
    with PdfPages(stream) as pages:
        for chart, size in charts:
            drawing.show(chart, size)
            pages.savefig(drawing.figure, facecolor="none")
    return stream
