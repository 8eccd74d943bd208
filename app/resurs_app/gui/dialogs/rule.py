"""A lower limit from a code's formula: the inputs of all the elements, and those that differ."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QHBoxLayout, QVBoxLayout, QWidget

from resurs_app.analysis.rating import CAUTION, Rating
from resurs_app.forms import Choice, Entry, Field
from resurs_app.forms.rule import RULE_FIELDS, TYPED, in_inches
from resurs_app.gui.editors.editor import Context, EntryEditor
from resurs_app.gui.editors.grid import Grid
from resurs_app.gui.editors.grid_model import Cells, GridModel
from resurs_app.gui.importing.questions import Questions
from resurs_app.gui.jobs import Worker
from resurs_app.gui.widgets import label, on_two_lines, scrolled
from resurs_app.language import N_, _, formats, say
from resurs_app.language.time_units import YEAR
from resurs_app.messages import Message, Reply
from resurs_app.project.editing import with_value, with_values
from resurs_app.project.rule_offers import (
    Tried,
    bare_inputs,
    is_in_inches,
    lacks_gravity,
    tried,
    with_parts,
)
from resurs_app.register.rule import INPUTS, RULES
from resurs_app.tables.quantities import parse_quantity

_DIAMETERS = N_("A pipe's diameter is the outside one, and a shell's or a head's the inside one.")
_DEPTH = 3  # of a rule within its analysis


def fields_for(parameter: Entry) -> list[Field]:
    return [*(in_inches(RULE_FIELDS) if is_in_inches(parameter) else RULE_FIELDS), TYPED]


class RuleDialog(QDialog):
    """`form` has the `fields_for` its parameter. Once accepted, `rule` is its lower limit."""

    def __init__(
        self, parent: QWidget, form: EntryEditor, context: Context, position: int, rule: Entry
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Limit from a rule"))
        self.form, self.rule, self._context, self._position = form, rule, context, position
        self._model = _Elements(fields_for(context.analysis["parameters"][position]))
        self._wants_parts = False
        self.grid, self.problem = Grid(self._model, 4, None), label()
        self.grid.setAccessibleName(_("Elements"))
        self.questions = Questions()
        self.questions.replied.connect(self._answer)
        self._worker = Worker(self)
        self._worker.finished.connect(self._show_tried)
        form.edited.connect(self._edit)
        self._model.edited.connect(self._edit)
        self._lay_out()
        self._show()

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def accept(self) -> None:
        bare = bare_inputs(self.rule, self._context.analysis["parameters"][self._position])
        if lacks_gravity(self.rule):
            self._refuse("gravity", _("Type the specific gravity of the liquid: 1 for water."))
        elif bare:
            text = say(
                "{input}: the wall is in inches, so type the unit too, as in 0.5 in or 250 psi.",
                input=_(INPUTS[bare[0]].label),
            )
            self._refuse(bare[0], text)
        elif not self._wants_parts:
            super().accept()

    def done(self, result: int) -> None:
        self._worker.cancel()
        super().done(result)

    def _refuse(self, key: str, text: str) -> None:
        self.problem.setText(text)
        self.form.mark([((key,), text)])
        self.form.reveal((key,))

    def _lay_out(self) -> None:
        inputs = QWidget()
        column = QVBoxLayout(inputs)
        column.addWidget(label(_("Type a value, or the name of a column."), faint=True))
        column.addWidget(self.form)
        column.addWidget(label(_(_DIAMETERS), faint=True))
        column.addStretch(1)
        elements = QVBoxLayout()
        elements.addWidget(label(_("Where an element differs, type its own value."), faint=True))
        elements.addWidget(self.grid, 1)
        elements.addWidget(self.questions)
        elements.addWidget(self.problem)
        halves = QHBoxLayout()
        halves.addWidget(scrolled(inputs), 2)
        halves.addLayout(elements, 4)
        standard = QDialogButtonBox.StandardButton
        self.buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        whole = QVBoxLayout(self)
        whole.addLayout(halves, 1)
        whole.addWidget(label(_(CAUTION), faint=True))
        whole.addWidget(self.buttons)
        room = self.screen().availableGeometry()
        self.resize(min(1240, room.width() - 30), min(600, room.height() - 50))

    def _edit(self, rule: Entry, _typing_in: object = None) -> None:
        self._wants_parts |= rule.get("rule") != self.rule.get("rule")
        self.rule = {"rule": "", **rule}
        self._show()

    def _answer(self, reply: Reply) -> None:
        within = {path[_DEPTH:]: value for path, value in reply.edits.items()}
        self._edit(with_values(self.rule, within))

    def _show(self) -> None:
        context, rule = self._context, self.rule
        session, entry = context.session, context.analysis
        project, folder = session.project, session.folder
        self.form.show_entry(rule, context)
        self._model.show_rule(rule, dict.fromkeys(self._model.names))
        self._worker.start(lambda _progress: tried(project, entry, self._position, rule, folder))
        self._worker.wait_briefly()

    def _show_tried(self, found: Tried) -> None:
        self._model.show_rule(self.rule, found.elements)
        if self._wants_parts:
            self._wants_parts, rule = False, with_parts(self.rule, list(found.elements))
            if rule != self.rule:
                self.rule = rule
                self._show()
                return
        self.questions.show_questions(found.questions[:1])
        faults = (own for own in found.elements.values() if isinstance(own, Message))
        problem = found.problem or next(faults, None)
        self.problem.setText(problem.text if problem else found.caution)
        faulty = problem and problem.code != "needed_by_rule" and "lower_limit" in problem.field
        self.form.mark([(problem.field[_DEPTH:], problem.text)] if problem and faulty else [])


def _as_used(key: str, typed: str, rating: Rating) -> str:
    """What an element took from a column or from its shape, which the column's name would hide."""
    used = getattr(rating.result.inputs, key, None) if rating.result else None
    if key == "rule" and used:
        return _(RULES[used])
    if not isinstance(used, float) or parse_quantity(typed):
        return ""
    size, unit = rating.unit_for(INPUTS[key].unit)
    return f"{formats.number(used / size, 5)} {unit}".strip()


class _Elements(GridModel):
    """A row for each element: its name, its least wall, and the inputs that are in use."""

    grows = False

    def __init__(self, fields: Sequence[Field]) -> None:
        super().__init__()
        self._all_fields = [field for field in fields if field is not TYPED]
        self.names: list[str] = []
        self._rule: Entry = {}
        self._found: dict[str, Rating | Message | None] = {}
        self._fields: Sequence[Field] = ()

    def show_rule(self, rule: Entry, found: dict[str, Rating | Message | None]) -> None:
        self._rule, self._found, self.names = rule, found, list(found)
        own = {key for entry in rule.get("elements", {}).values() for key in entry}
        self._fields = [
            field
            for field in self._all_fields
            if field.key in own or (field.is_shown(rule) and not field.advanced)
        ]
        titles = [_("Element"), _("Least wall"), *(field.title(YEAR) for field in self._fields)]
        self._reshape(len(self.names), [*map(on_two_lines, titles)])

    def text(self, row: int, column: int) -> str:
        if row >= len(self.names):
            return ""
        name = self.names[row]
        if column < 2:
            found = self._found[name]
            wall = (
                f"{formats.number(found.required)} {found.unit}"
                if isinstance(found, Rating)
                else ""
            )
            return (found.named(name) if isinstance(found, Rating) else name, wall)[column]
        field = self._fields[column - 2]
        return field.text(self._rule.get("elements", {}).get(name, {}).get(field.key))

    def placeholder(self, row: int, column: int) -> str:
        if column < 2 or row >= len(self.names):
            return ""
        field, found = self._fields[column - 2], self._found[self.names[row]]
        text = field.text(self._rule.get(field.key))
        return (isinstance(found, Rating) and text and _as_used(field.key, text, found)) or text

    def advice(self, column: int) -> str:
        return _(self._fields[column - 2].tip) if column > 1 else ""

    def options(self, column: int) -> Sequence[str]:
        field = self._fields[column - 2] if column > 1 else None
        if not isinstance(field, Choice) or field.key != "rule":
            return ()
        return ["", *map(_, field.options.values())]

    def write(self, cells: Cells) -> None:
        rule, elements = self._rule, dict(self._rule.get("elements", {}))
        for (row, column), text in cells.items():
            if 1 < column < len(self._fields) + 2 and row < len(self.names) and self.names[row]:
                field, name = self._fields[column - 2], self.names[row]
                elements[name] = with_value(
                    elements.get(name, {}), (field.key,), field.stored(text)
                )
        kept = {name: own for name, own in elements.items() if own}
        self.edited.emit(with_value(rule, ("elements",), kept or None))

    def delete_rows(self, rows: range) -> None:
        self.write({(row, column + 2): "" for row in rows for column in range(len(self._fields))})
