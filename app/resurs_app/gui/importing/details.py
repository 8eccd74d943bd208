"""What else is to be said of the selected columns and rows."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QWidget

from resurs_app.gui.widgets import ComboBox, LineEdit, label
from resurs_app.language import N_, _, formats
from resurs_app.register.cells.units import stated_unit, unit_named, unit_text
from resurs_app.tables.table import Table
from resurs_app.tables.uses import FORMS, LIMITS, ROW_ROLES

_TYPED = {
    "of": N_("Parameter"),
    "unit": N_("Unit"),
    "time": N_("Date"),
    "spot": N_("Spot"),
    "depth": N_("Depth, mm"),
}
_WITH_UNIT = (
    "reading",
    *LIMITS,
    "initial",
    "time",
    "depth",
    "cover",
    "celsius",
    "last_working",
    "entry",
)


class Details(QWidget):
    """`changed` carries the new use of each column; `rows_changed` some rows and their role."""

    changed = Signal(object)
    rows_changed = Signal(list, str)

    def __init__(self) -> None:
        super().__init__()
        self._table, self._columns, self._rows = Table((), (), ()), list[int](), list[int]()
        self.lines = {key: LineEdit() for key in _TYPED}
        self.form, self.row_role = ComboBox(), ComboBox()
        self.apart = QCheckBox(_("Each cell is an element"))
        self._advice = label(_("Click a cell to say more about its column or its row."), faint=True)
        self._advice.setWordWrap(False)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        self._labels: dict[QWidget, QWidget] = {}
        named = [
            *((self.lines[k], text) for k, text in _TYPED.items()),
            (self.form, N_("It holds")),
            (self.row_role, N_("Row")),
        ]
        for widget, text in named:
            self._labels[widget] = label(_(text))
            widget.setAccessibleName(_(text))
            if widget is self.row_role:
                layout.addWidget(self.apart)
            layout.addWidget(self._labels[widget])
            layout.addWidget(widget, 2 if isinstance(widget, ComboBox) else 1)
        layout.addWidget(self._advice)
        layout.addStretch()
        for box, options in ((self.form, FORMS), (self.row_role, ROW_ROLES)):
            for key, text in options.items():
                box.addItem(_(text), key)
        for key, line in self.lines.items():
            line.editingFinished.connect(partial(self._typed, key))
        self.form.activated.connect(lambda: self._change(form=self.form.currentData()))
        self.apart.clicked.connect(self._set_apart)
        self.row_role.activated.connect(
            lambda: self.rows_changed.emit(self._rows, self.row_role.currentData())
        )
        self.setMinimumHeight(self.form.sizeHint().height())
        self.show_selection(self._table, (), (), ())  # all at once would be wider than a laptop

    def show_selection(
        self, table: Table, columns: Sequence[int], rows: Sequence[int], roles: Sequence[str]
    ) -> None:
        self._table, self._columns, self._rows = table, list(columns), list(rows)
        use = table.use(columns[0]) if columns else None
        role = use.role if use and all(table.use(c).role == use.role for c in columns) else ""
        read, cores = role == "reading", "depth" in roles
        shown = {
            "of": role in ("reading", *LIMITS, "initial") and not cores,
            "unit": role in _WITH_UNIT,
            "time": role in ("reading", "cost") and not cores,
            "spot": read and len(columns) == 1 and not cores,
            "depth": read and len(columns) == 1 and cores,
        }
        for key, line in self.lines.items():
            self._show(line, shown[key])
            line.setText(formats.local_dates(getattr(use, key)) if use and shown[key] else "")
        if use and shown["unit"]:
            self.lines["unit"].setText(
                unit_text(unit) if (unit := stated_unit(table, columns[0])) else ""
            )
        self._show(self.form, role in ("reading", "lower_limit") and not cores)
        self.form.setCurrentIndex(self.form.findData(use.form) if use else 0)
        self.apart.setVisible(read and bool(use and use.spot))
        self.apart.setChecked(bool(use and use.apart))
        self._show(self.row_role, bool(rows))
        self.row_role.setCurrentIndex(
            self.row_role.findData(table.row_roles.get(rows[0], "data") if rows else "data")
        )
        self._advice.setVisible(not rows and not any(shown.values()))

    def _show(self, widget: QWidget, shown: bool) -> None:
        widget.setVisible(shown)
        self._labels[widget].setVisible(shown)

    def _typed(self, key: str) -> None:
        line = self.lines[key]
        if not line.isModified():
            return
        line.setModified(False)
        text = line.text().strip()
        self._change(**{key: unit_named(text, "year") or text if key == "unit" else text})

    def _set_apart(self, apart: bool) -> None:
        """A grid is one as a whole."""
        table = self._table
        self.changed.emit({i: replace(table.uses[i], apart=apart) for i in table.having("reading")})

    def _change(self, **details: str) -> None:
        uses = self._table.uses
        self.changed.emit({index: replace(uses[index], **details) for index in self._columns})  # type: ignore[arg-type]
