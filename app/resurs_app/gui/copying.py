"""Answers, tables and charts on the clipboard, in the forms that Word and Excel paste."""

import csv
import io
from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication, QImage

from resurs_app.presentation.blocks import Listing
from resurs_app.presentation.chart import Chart
from resurs_app.report.spreadsheets import as_text

# Word would show an apostrophe. This format keeps Excel from seeing a formula or a date instead.
_TEXT_CELL = r"""<td style='mso-number-format:"\@"'>"""
_LINE_BREAK = '<br style="mso-data-placement:same-cell">'


def copy_paragraphs(paragraphs: Sequence[str]) -> None:
    QGuiApplication.clipboard().setText("\n".join(paragraphs))


def copy_listing(listing: Listing) -> None:
    rows = [[(column.title, True) for column in listing.columns]]
    for row in listing.rows:
        pairs = zip(listing.texts(row), row, strict=True)
        rows.append([(text, isinstance(value, str)) for text, value in pairs])
    plain = io.StringIO()
    csv.writer(plain, delimiter="\t", lineterminator="\n").writerows(
        [as_text(text) if is_text else text for text, is_text in row] for row in rows
    )
    lines = "".join(f"<tr>{''.join(_html_cell(*cell) for cell in row)}</tr>" for row in rows)
    content = QMimeData()
    content.setText(plain.getvalue())
    content.setHtml(f'<meta charset="utf-8"><table border="1">{lines}</table>')
    QGuiApplication.clipboard().setMimeData(content)


def copy_chart(chart: Chart) -> None:
    from resurs_app.charts.export import chart_file

    QGuiApplication.clipboard().setImage(QImage.fromData(chart_file(chart, "png")))


def _html_cell(text: str, is_text: bool) -> str:
    opening = _TEXT_CELL if is_text else "<td>"
    return opening + _LINE_BREAK.join(escape(text).splitlines()) + "</td>"
