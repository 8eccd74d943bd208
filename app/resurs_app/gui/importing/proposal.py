"""The analysis that a table suggests, for the user to confirm."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGroupBox, QVBoxLayout

from resurs_app.analysis.method import Method
from resurs_app.forms import Entry, Records
from resurs_app.forms.field import is_empty
from resurs_app.gui.importing.settings import narrow_box
from resurs_app.gui.widgets import label, scrolled
from resurs_app.language import _
from resurs_app.methods.registry import METHODS
from resurs_app.project.offers import proposed_analysis, proposed_method
from resurs_app.register.stored import StoredTable


class ProposalBox(QGroupBox):
    def __init__(self) -> None:
        super().__init__(_("Proposed analysis"))
        self._table: StoredTable | None = None
        self._chosen = False
        self.methods, self.summary = narrow_box(), label()
        self.methods.setAccessibleName(_("Analysis"))
        for key, method in METHODS.items():
            if method.tables:
                self.methods.addItem(_(method.title), key)
        self.methods.activated.connect(self._choose)
        self.summary.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QVBoxLayout(self)
        layout.addWidget(self.methods)
        layout.addWidget(scrolled(self.summary), 1)

    def analysis(self, table: StoredTable) -> Entry:
        return proposed_analysis(self._method, table)

    def show_table(self, table: StoredTable | None) -> None:
        self._table = table
        if table and not self._chosen:
            self.methods.setCurrentIndex(self.methods.findData(proposed_method(table).key))
        lines = [_(self._method.purpose), "", *self._lines(self.analysis(table))] if table else []
        self.summary.setText("\n".join(lines))

    @property
    def _method(self) -> Method[Any]:
        return METHODS[self.methods.currentData()]

    def _choose(self) -> None:
        self._chosen = True
        self.show_table(self._table)

    def _lines(self, entry: Entry) -> list[str]:
        lines = []
        for field in self._method.fields:
            stored = entry.get(field.key)
            if isinstance(field, Records):
                for row in stored or ():
                    given = [item for item in field.fields[1:] if item.key in row]
                    lines += [
                        f"• {row['name']}",
                        *(f"    {_(f.label)}: {f.text(row[f.key])}" for f in given),
                    ]
            elif not is_empty(stored) and field not in self._method.tables:
                lines.append(f"• {_(field.label)}: {field.text(stored)}")
        return [*lines, "", _("All of this can be changed afterwards.")]
