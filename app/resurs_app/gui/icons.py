"""The toolbar's icons: line drawings in the colour of the text, so that they suit either theme."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

_PAGE = "M6 3h8l4 4v14H6z M14 3v4h4"
_PATHS = {
    "new": _PAGE,
    "open": "M3 19V6h6l2 2h8v3 M3 19l3-8h16l-3 8z",
    "save": "M4 4h13l3 3v13H4z M8 4v5h7V4 M8 20v-7h8v7",
    "undo": "M8 5L4 9l4 4 M4 9h10a5 5 0 0 1 0 10h-4",
    "redo": "M16 5l4 4-4 4 M20 9H10a5 5 0 0 0 0 10h4",
    "import": "M12 3v11 M8 10l4 4 4-4 M4 15v5h16v-5",
    "inspection": "M4 5h16v15H4z M8 3v4 M16 3v4 M12 10v7 M8.5 13.5h7",
    "details": "M3 5h18v14H3z M7 10h2 M12 10h5 M7 14h2 M12 14h5",
    "copy": "M9 8h11v13H9z M5 16H4V3h11v1",
    "report": f"{_PAGE} M9 12h6 M9 16h6",
    "help": "M12 3a9 9 0 1 0 .01 0z M9.5 9.5a2.5 2.5 0 1 1 2.5 2.5v2 M12 17v.01",
}
_SIZES = (20, 30, 40, 60)


def icon(name: str, colour: QColor) -> QIcon:
    drawing = QSvgRenderer(
        QByteArray(
            f'<svg viewBox="0 0 24 24"><path d="{_PATHS[name]}" fill="none"'
            f' stroke="{colour.name()}" stroke-width="1.7" stroke-linecap="round"'
            ' stroke-linejoin="round"/></svg>'.encode()
        )
    )
    made = QIcon()
    for size in _SIZES:
        picture = QPixmap(size, size)
        picture.fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            drawing.render(painter)
        made.addPixmap(picture)
    return made
