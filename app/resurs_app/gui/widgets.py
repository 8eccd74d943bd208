"""Small widgets and helpers that keep users' text plain and suit either theme."""

import html
from collections.abc import Callable, Iterable, Mapping

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

_SHORT_HEADING = 8
_FAINT = 0.7
# The type sizes above that of plain text.
TITLE_SCALE, ANSWER_SCALE = 1.6, 1.2
# Translucent tints of these read on a light and on a dark background alike.
WARNING_COLOUR = QColor(225, 150, 0)
ERROR_COLOUR = QColor(225, 50, 50)
NEUTRAL_COLOUR = QColor(128, 128, 128)


def tint(colour: QColor, alpha: int = 60) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def tooltip(*paragraphs: str) -> str:
    """Qt guesses whether a tooltip is markup; escaping settles it, and makes it wrap."""
    return "".join(f"<p>{html.escape(text)}</p>" for text in paragraphs if text)


def on_two_lines(heading: str) -> str:
    """Break at the space nearest the middle, to keep the column narrow."""
    spaces = [index for index, sign in enumerate(heading) if sign == " "]
    if len(heading) <= _SHORT_HEADING or not spaces:
        return heading
    cut = min(spaces, key=lambda index: abs(index - len(heading) / 2))
    return f"{heading[:cut]}\n{heading[cut + 1 :]}"


class _Faint(QLabel):
    """Quieter than plain text in either theme, but darker than a placeholder, which is too pale."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setOpacity(_FAINT)
            flags = self.alignment().value | Qt.TextFlag.TextWordWrap.value * self.wordWrap()
            painter.drawText(self.contentsRect(), flags, self.text())


def label(text: str = "", *, bold: bool = False, faint: bool = False, scale: float = 1.0) -> QLabel:
    widget = (_Faint if faint else QLabel)(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
    if bold or scale != 1:
        font = widget.font()
        font.setBold(bold)
        font.setPointSizeF(font.pointSizeF() * scale)
        widget.setFont(font)
    return widget


def button(text: str, action: Callable[[], object] | None = None, tip: str = "") -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.setToolTip(tooltip(tip))
    if action:
        widget.clicked.connect(lambda: action())
    return widget


def fold(toggled: Callable[[bool], object]) -> QToolButton:
    """The button with an arrow that shows and hides rare things."""
    widget = QToolButton(autoRaise=True, arrowType=Qt.ArrowType.RightArrow)
    widget.setCheckable(True)
    widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    arrows = (Qt.ArrowType.RightArrow, Qt.ArrowType.DownArrow)
    widget.toggled.connect(lambda open_: widget.setArrowType(arrows[open_]))
    widget.toggled.connect(toggled)
    return widget


def row(*widgets: QWidget | None) -> QHBoxLayout:
    """Widgets side by side; None takes up the spare room."""
    layout = QHBoxLayout()
    for widget in widgets:
        if widget is None:
            layout.addStretch(1)
        else:
            layout.addWidget(widget)
    return layout


def discard(widgets: Iterable[QWidget]) -> None:
    """One of them may be in the middle of its own click."""
    for widget in widgets:
        widget.hide()
        widget.deleteLater()


def scrolled(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setWidget(content)
    return area


def message_box(parent: QWidget | None, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, "Resurs", text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    return box


def choose(box: QMessageBox, choices: Mapping[str, QMessageBox.ButtonRole]) -> int | None:
    """The place of the button pressed. The first is the default."""
    buttons = [box.addButton(text, role) for text, role in choices.items()]
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((place for place, own in enumerate(buttons) if own is box.clickedButton()), None)


def tell(parent: QWidget | None, text: str) -> None:
    box = message_box(parent, text, QMessageBox.Icon.Warning)
    box.exec()
    box.deleteLater()


def open_cell() -> tuple[QAbstractItemView, QWidget] | None:
    """The grid that is being typed in, and its cell's editor."""
    editor = QApplication.focusWidget()
    viewport = editor.parentWidget() if editor else None
    grid = viewport.parentWidget() if viewport else None
    return (grid, editor) if editor and isinstance(grid, QAbstractItemView) else None


def finish_typing() -> None:
    """Commit a grid's open cell, so that what is saved or exported is what is on the screen."""
    if cell := open_cell():
        cell[0].setFocus()


def _is_undo_key(event: QEvent) -> bool:
    return (
        event.type() == QEvent.Type.ShortcutOverride
        and isinstance(event, QKeyEvent)
        and any(map(event.matches, (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)))
    )


class LineEdit(QLineEdit):
    """Leaves undo to the project's history, and dropped files to the window."""

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(False)

    def event(self, event: QEvent) -> bool:
        return False if _is_undo_key(event) else super().event(event)


class ComboBox(QComboBox):
    """Ignores the wheel, which would change a value unnoticed while the page scrolls."""

    def __init__(self, editable: bool = False) -> None:
        super().__init__()
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(10)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        if editable:
            self.setLineEdit(LineEdit())
            self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            self.setCompleter(None)  # type: ignore[arg-type]

    def event(self, event: QEvent) -> bool:
        return False if _is_undo_key(event) else super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Callout(QWidget):
    """A tinted panel with a coloured edge."""

    def __init__(self, colour: QColor) -> None:
        super().__init__()
        self._colour = colour

    def set_colour(self, colour: QColor) -> None:
        self._colour = colour
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), tint(self._colour, 24))
            painter.fillRect(0, 0, 4, self.height(), self._colour)


def callout(colour: QColor, *labels: QLabel) -> Callout:
    panel = Callout(colour)
    layout = QVBoxLayout(panel)
    layout.setContentsMargins(14, 6, 8, 6)
    layout.setSpacing(3)
    for text in labels:
        text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        # One very long word must not push the panel wider than the window.
        policy = text.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        text.setSizePolicy(policy)
        layout.addWidget(text)
    return panel
