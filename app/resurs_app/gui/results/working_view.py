"""The working as a page of text that is as tall as its content."""

from collections.abc import Sequence
from html import escape

from PySide6.QtCore import QSizeF, Qt, QUrl, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QTextBrowser

from resurs_app.gui.copying import copy_listing
from resurs_app.language import _, say
from resurs_app.presentation.blocks import Block, Formula, Heading, Listing
from resurs_app.report.spreadsheets import titled

_MOST_ROWS = 60
_RULED = 'style="border-bottom: 1px solid #55808080"'
_HEAD = 'style="border-bottom: 1px solid #c0808080; font-style: italic"'
_SCROLLING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class WorkingView(QTextBrowser):
    """`export_requested` carries the listing whose link was followed."""

    export_requested = Signal(object)

    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setTabChangesFocus(True)
        self._blocks: Sequence[Block] = ()
        self.setAccessibleName(_("Working"))
        self.setAcceptDrops(False)
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.document().setDocumentMargin(10)
        self.document().documentLayout().documentSizeChanged.connect(self._fit)
        self.anchorClicked.connect(self._export)

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        self._blocks = titled(blocks)
        self.setVisible(bool(blocks))
        self.setHtml("".join(_html(block, index) for index, block in enumerate(blocks)))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _SCROLLING_KEYS:
            event.ignore()
        else:
            super().keyPressEvent(event)

    def _fit(self, size: QSizeF) -> None:
        self.setFixedHeight(round(size.height()) + self.horizontalScrollBar().sizeHint().height())

    def _export(self, link: QUrl) -> None:
        listing = self._blocks[int(link.fragment())]
        assert isinstance(listing, Listing)
        (copy_listing if link.path() == "copy" else self.export_requested.emit)(listing)


def _html(block: Block, index: int) -> str:
    if isinstance(block, Listing):
        return _table(block, index)
    text = escape(block.text)
    if isinstance(block, Heading):
        return f'<p style="margin: 12px 0 4px"><b>{text}</b></p>'
    indent = 18 if isinstance(block, Formula) else 0
    return f'<p style="margin: 4px 0 4px {indent}px; white-space: pre-wrap">{text}</p>'


def _table(listing: Listing, index: int) -> str:
    rows = listing.rows[:_MOST_ROWS]
    sides = [
        "left" if all(isinstance(row[column], str | None) for row in rows) else "right"
        for column in range(len(listing.columns))
    ]

    def line(texts: Sequence[str], look: str) -> str:
        cells = zip(texts, sides, strict=True)
        return (
            "<tr>"
            + "".join(f'<td align="{side}" {look}>{escape(text)}</td>' for text, side in cells)
            + "</tr>"
        )

    head = line([column.title for column in listing.columns], _HEAD)
    body = "".join(line(listing.texts(row), _RULED) for row in rows)
    cut = ""
    if len(rows) < len(listing.rows):
        cut = say(
            "Only the first {shown} rows of {count} are listed.",
            shown=len(rows),
            count=len(listing.rows),
        )
    title = _html(Heading(listing.title), index) if listing.title else ""
    return (
        f'{title}<table width="99%" cellpadding="4" style="border-collapse: collapse">{head}{body}'
        f'</table><p align="right" style="margin: 2px 0">{escape(cut)} '
        f'<a href="copy#{index}"><small>{escape(_("Copy"))}</small></a> &nbsp; '
        f'<a href="#{index}"><small>{escape(_("Export table…"))}</small></a></p>'
    )
