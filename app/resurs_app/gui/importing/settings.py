"""The reading options, each showing what was detected until the user overrules it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from resurs_app.language import N_, _, say
from resurs_app.project.intake import DATE_ORDERS
from resurs_app.tables.options import NO_HEADER, ReadingOptions
from resurs_app.tables.reader import Findings

_LABELS = {
    "sheet": N_("Sheet"),
    "encoding": N_("Encoding"),
    "separator": N_("Separator"),
    "decimal": N_("Decimal mark"),
    "date_order": N_("Date order"),
    "header": N_("Header"),
}
_CHOICES = {
    "encoding": {
        "utf-8": "UTF-8",
        "utf-16": "UTF-16",
        "cp1251": N_("Cyrillic (Windows)"),
        "cp1252": N_("Western (Windows)"),
        "koi8-r": "KOI8-R",
        "cp866": N_("Cyrillic (DOS)"),
    },
    "separator": {
        "comma": N_("Comma"),
        "semicolon": N_("Semicolon"),
        "tab": N_("Tab"),
        "bar": N_("Vertical bar"),
        "spaces": N_("Spaces"),
        "none": N_("One column"),
    },
    "decimal": {"comma": N_("Comma"), "point": N_("Point")},
    "date_order": DATE_ORDERS,
}
_HEADER_ROWS = 200


def _narrow_box() -> QComboBox:
    """A box whose width does not follow its longest item."""
    box = QComboBox(minimumContentsLength=12)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


class SettingsBox(QWidget):
    changed = Signal()

    def __init__(self, from_file: bool) -> None:
        super().__init__()
        self._from_file = from_file
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        self._labels = {name: QLabel(_(text)) for name, text in _LABELS.items()}
        self.boxes = {name: _narrow_box() for name in _LABELS}
        for place, (name, box) in enumerate(self.boxes.items()):
            box.addItem(_("Automatic"))
            for value, label in _CHOICES.get(name, {}).items():
                box.addItem(_(label), value)
            box.setAccessibleName(_(_LABELS[name]))
            grid.addWidget(self._labels[name], 0, place)
            grid.addWidget(box, 1, place)
        self.boxes["header"].addItem(_("No header"), NO_HEADER)
        for row in range(1, _HEADER_ROWS + 1):
            self.boxes["header"].addItem(say("Row {row}", row=row), row)
        self.show_options(ReadingOptions(), Findings())
        for box in self.boxes.values():
            box.currentIndexChanged.connect(self.changed)

    def options(self) -> ReadingOptions:
        return ReadingOptions(**{name: box.currentData() for name, box in self.boxes.items()})

    def show_options(self, chosen: ReadingOptions, findings: Findings) -> None:
        if self.boxes["sheet"].count() == 1:
            for sheet in findings.sheets:
                self.boxes["sheet"].addItem(sheet, sheet)
        found = findings.options.to_json()
        for name, box in self.boxes.items():
            box.setCurrentIndex(max(box.findData(getattr(chosen, name)), 0))
            detected = box.findData(found[name]) if name in found and not box.currentIndex() else -1
            text = say("{value} (found)", value=box.itemText(detected))
            box.setItemText(0, text if detected > 0 else _("Automatic"))
        workbook = bool(findings.sheets)
        shown = {
            "sheet": workbook,
            "encoding": self._from_file and not workbook,
            "separator": not workbook,
        }
        for name, visible in shown.items():
            self._labels[name].setVisible(visible)
            self.boxes[name].setVisible(visible)
