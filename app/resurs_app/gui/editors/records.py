"""The grid of a list of records, such as the parameters."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu

from resurs_app.forms import Choice, Entry, Field, Records
from resurs_app.forms.rule import is_rule
from resurs_app.gui.dialogs.rule import RuleDialog, fields_for
from resurs_app.gui.editors.editor import Context, EntryEditor
from resurs_app.gui.editors.grid import Grid
from resurs_app.gui.editors.grid_editor import GridEditor
from resurs_app.gui.editors.grid_model import Cells, GridModel
from resurs_app.gui.widgets import button, on_two_lines
from resurs_app.language import _, say
from resurs_app.language.time_units import YEAR
from resurs_app.project.editing import with_value
from resurs_app.project.offers import known_parameters
from resurs_app.project.rule_offers import first_rule
from resurs_app.register.columns import best_matches
from resurs_engine.notices import FieldPath


class RecordsEditor(GridEditor):
    def __init__(self, field: Records, make_form: Callable[[Sequence[Field]], EntryEditor]) -> None:
        self._field, self._model, self._make_form = field, _RecordsModel(field), make_form
        self._context: Context | None = None
        self._unit, self._rare_too = YEAR, False
        buttons = [button(_("Add preset"))] if field.presets else []
        ruled = any(getattr(item, "by_rule", False) for item in field.fields)
        self.rule_buttons = [
            button(_("Limit from a rule…"), self._choose_rule) for _own in range(ruled)
        ]
        super().__init__(field, Grid(self._model, 3, 9), *self.rule_buttons, *buttons)
        self._menu = QMenu(self)
        for presets in buttons:
            presets.setMenu(self._menu)
        self._fill_menu()

    def show_value(self, stored: Any, context: Context) -> None:
        self._unit, self._context = context.unit, context
        for own in self.rule_buttons:
            own.setEnabled(bool(stored))
        self._show(stored or [])
        if self._field.key == "parameters":
            known = known_parameters(context.session.analyses, self._field.fields)
            named = [str(row.get("name", "")).strip() for row in stored or ()]
            known = [row for row in known if str(row["name"]).strip() not in named]
            if known != self._model.known:
                self._model.known = known
                self._fill_menu()

    def unfold(self, rare_too: bool) -> None:
        self._rare_too = rare_too
        self._show(self._model.rows)

    def reveal(self, path: FieldPath) -> None:
        super().reveal(path)
        if path[1:2] == ("lower_limit",) and is_rule(
            self._model.rows[int(path[0])].get("lower_limit")
        ):
            self._choose_rule()

    def _choose_rule(self) -> None:
        """For the parameter that the cursor is in."""
        rows, context = self._model.rows, self._context
        assert context is not None
        position = min(max(self.grid.currentIndex().row(), 0), len(rows) - 1)
        limit = rows[position].get("lower_limit")
        rule = (
            limit
            if isinstance(limit, dict) and is_rule(limit)
            else first_rule(context.analysis, limit)
        )
        dialog = RuleDialog(
            self, self._make_form(fields_for(rows[position])), context, position, rule
        )
        if dialog.exec():
            self.edited.emit(with_value(list(rows), (position, "lower_limit"), dialog.rule), None)
        dialog.deleteLater()

    def _show(self, rows: Sequence[Entry]) -> None:
        """Rare columns come last, and are left off while they are folded away and empty."""
        fields = list(self._field.fields)
        while fields[-1].advanced and not self._rare_too:
            if any(fields[-1].key in row for row in rows):
                break
            fields.pop()
        self._model.fields = [item.in_unit(self._unit) for item in self._field.fields]
        self._model.show_rows(rows, [on_two_lines(item.title(self._unit)) for item in fields])

    def _fill_menu(self) -> None:
        self._menu.clear()
        for row in self._model.known:
            text = say("{name}, as in this project", name=row["name"]).replace("&", "&&")
            self._menu.addAction(text, partial(self._add, row))
        self._menu.addSeparator()
        for preset in self._field.presets:
            self._menu.addAction(
                _(preset.label),
                partial(
                    self._add, preset.row() if self._field.key == "parameters" else preset.entry
                ),
            )

    def _add(self, added: Entry) -> None:
        """A row of the same name is completed, not repeated."""
        rows = list(self._model.rows)
        same = best_matches(str(added["name"]), [str(row.get("name", "")) for row in rows])
        if same and self._field.key == "parameters":
            rows[same[0]] = {**added, **rows[same[0]]}
        else:
            rows.append(added)
        self.edited.emit(rows, None)

    def _cell_at(self, path: FieldPath) -> tuple[int, int] | None:
        if not path or not isinstance(path[0], int):
            return None
        keys = [item.key for item in self._field.fields]
        return path[0], keys.index(str(path[1])) if len(path) > 1 and path[1] in keys else 0


class _RecordsModel(GridModel):
    def __init__(self, field: Records) -> None:
        super().__init__()
        self.fields = field.fields
        self.rows: Sequence[Entry] = []
        self.known: Sequence[Entry] = []

    def show_rows(self, rows: Sequence[Entry], headings: list[str]) -> None:
        if rows is not self.rows or headings != self._headings:
            self.rows = rows
            self._reshape(len(rows), headings)

    def text(self, row: int, column: int) -> str:
        field = self.fields[column]
        return field.text(self.rows[row].get(field.key)) if row < len(self.rows) else ""

    def placeholder(self, row: int, column: int) -> str:
        return self.fields[column].placeholder() if row < max(len(self.rows), 1) else ""

    def advice(self, column: int) -> str:
        return _(self.fields[column].tip)

    def options(self, column: int) -> Sequence[str]:
        field = self.fields[column]
        return [*map(_, field.options.values())] if isinstance(field, Choice) else ()

    def write(self, cells: Cells) -> None:
        rows = dict(enumerate(self.rows))
        for (row, column), text in cells.items():
            field = self.fields[column]
            rows[row] = with_value(rows.get(row, {}), (field.key,), field.stored(text))
            if rows[row].keys() == {"name"} and len(cells) == 1:
                # A parameter that another tab knows needs only its name.
                rows[row] = next((k for k in self.known if k["name"] == text.strip()), rows[row])
        self.edited.emit([rows[row] for row in sorted(rows) if rows[row]] or None)

    def delete_rows(self, rows: range) -> None:
        self.edited.emit([*self.rows[: rows.start], *self.rows[rows.stop :]] or None)
