"""The reading options, each showing what was detected until the user overrules it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QFormLayout, QGroupBox

from resurs_app.gui.importing.attempt import DATE_ORDERS
from resurs_app.language import N_, _, say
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


def narrow_box() -> QComboBox:
    """A box whose width does not follow its longest item."""
    box = QComboBox(minimumContentsLength=20)
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return box


class SettingsBox(QGroupBox):
    changed = Signal()

    def __init__(self, from_file: bool) -> None:
        super().__init__(_("How it is read"))
        self._from_file = from_file
        self._form = QFormLayout(self)
        self.boxes = {name: narrow_box() for name in _LABELS}
        for name, box in self.boxes.items():
            box.addItem(_("Automatic"))
            for value, label in _CHOICES.get(name, {}).items():
                box.addItem(_(label), value)
            self._form.addRow(_(_LABELS[name]), box)
        self.boxes["header"].addItem(_("No header"), NO_HEADER)
        for row in range(1, _HEADER_ROWS + 1):
            self.boxes["header"].addItem(say("Row {row}", row=row), row)
        self.show_findings(Findings())
        for box in self.boxes.values():
            box.currentIndexChanged.connect(self.changed)

    def options(self) -> ReadingOptions:
        return ReadingOptions(**{name: box.currentData() for name, box in self.boxes.items()})

    def choose(self, name: str, value: str | int) -> None:
        self.boxes[name].setCurrentIndex(self.boxes[name].findData(value))

    def show_findings(self, findings: Findings) -> None:
        if self.boxes["sheet"].count() == 1:
            for sheet in findings.sheets:
                self.boxes["sheet"].addItem(sheet, sheet)
        found = findings.options.to_json()
        for name, box in self.boxes.items():
            detected = box.findData(found[name]) if name in found and not box.currentIndex() else -1
            text = say("{value} (found)", value=box.itemText(detected))
            box.setItemText(0, text if detected > 0 else _("Automatic"))
        workbook = bool(findings.sheets)
        self._form.setRowVisible(self.boxes["sheet"], workbook)
        self._form.setRowVisible(self.boxes["encoding"], self._from_file and not workbook)
        self._form.setRowVisible(self.boxes["separator"], not workbook)
