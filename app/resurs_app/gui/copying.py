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


def copy_paragraphs(paragraphs: Sequence[str]) -> None:
    QGuiApplication.clipboard().setText("\n".join(paragraphs))


def copy_listing(listing: Listing) -> None:
    rows = [[column.title for column in listing.columns]]
    for row in listing.rows:
        pairs = zip(row, listing.texts(row), strict=True)
        rows.append([as_text(text) if isinstance(value, str) else text for value, text in pairs])
    text = io.StringIO()
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(rows)
    cells = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in rows)
    content = QMimeData()
    content.setText(text.getvalue())
    content.setHtml(f'<table border="1"><tr>{"</tr><tr>".join(cells)}</tr></table>')
    QGuiApplication.clipboard().setMimeData(content)


def copy_chart(chart: Chart) -> None:
    from resurs_app.charts.export import chart_file

    QGuiApplication.clipboard().setImage(QImage.fromData(chart_file(chart, "png")))
