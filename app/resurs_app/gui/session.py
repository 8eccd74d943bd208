"""The open project. Every edit goes through here, so that every edit can be undone."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from resurs_app.analysis.run import Outcome
from resurs_app.forms import Entry
from resurs_app.forms.rule import is_rule
from resurs_app.project.headlines import SAVED, difference, without_headlines
from resurs_app.project.named_tables import table_names, with_analysis
from resurs_app.project.storage import new_project

# Each step may hold its own list of a large table's rows, so their number is bounded.
_UNDO_STEPS = 1000
_SHARED_KEYS = ("time_unit", "date", "notice")
_TERM_KEYS = ("term", "term_from")  # only what a wall bears by a rule depends on these


class Origin(NamedTuple):
    """The project's file, and its fingerprint when it was last read or written."""

    path: Path
    fingerprint: str


class ResultInputs:
    """All that a result depends on. An edit replaces objects, so those count by identity."""

    def __init__(self, objects: tuple[object, ...], values: tuple[object, ...]) -> None:
        self._objects = objects  # held, so that no other object can get their ids
        self._key = (*map(id, objects), *map(str, values))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ResultInputs) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)


class Session(QObject):
    """`changed` carries the index of the analysis to bring into view, or -1."""

    changed = Signal(int)
    replaced = Signal()
    saved = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.project = new_project()
        self.origin: Origin | None = None
        self._trial: list[Entry] | None = None
        self.history = QUndoStack(self)
        self.history.setUndoLimit(_UNDO_STEPS)
        self._outcomes: dict[ResultInputs, Outcome] = {}
        self._saved: Entry | None = None
        self._as_opened: list[ResultInputs] = []

    @property
    def analyses(self) -> list[Entry]:
        analyses: list[Entry] = self.project["analyses"]
        return analyses

    @property
    def path(self) -> Path | None:
        return self.origin.path if self.origin else None

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def folder(self) -> Path:
        return self.path.parent if self.path else Path.cwd()

    def replace(self, project: Entry, origin: Origin | None, saved: bool = True) -> None:
        """Start afresh with another project."""
        self.project, self.origin, self._outcomes = without_headlines(project), origin, {}
        self._saved, self._as_opened = project.get(SAVED), [*map(self.inputs_of, self.analyses)]
        self.history.clear()
        if not saved:
            self.history.resetClean()
        self.replaced.emit()

    def mark_saved(self, project: Entry, origin: Origin) -> None:
        self.origin = origin
        if project is self.project:
            self.history.setClean()
        self.saved.emit()

    def edit(self, project: Entry, analysis: int = -1, typing_in: object = None) -> None:
        """Successive edits with the same `typing_in` are undone as one."""
        if self._trial is not None:
            self._trial.append(project)
        elif project != self.project:
            self.history.push(_Edit(self, project, analysis, typing_in))

    @contextmanager
    def one_step(self) -> Iterator[None]:
        """The edits made within are undone together."""
        self.history.beginMacro("")
        try:
            yield
        finally:
            self.history.endMacro()

    def would_become(self, action: Callable[[], object]) -> Entry:
        """The project as `action` would leave it. Its edit is not made."""
        self._trial = [self.project]
        try:
            action()
            return self._trial[-1]
        finally:
            self._trial = None

    def edit_analysis(self, index: int, entry: Entry, typing_in: object = None) -> None:
        """Put `entry` at `index`, perhaps past the end; its tables go to the project's."""
        self.edit(with_analysis(self.project, index, entry), index, typing_in)

    def remove_analysis(self, index: int) -> None:
        """Its tables stay, as they are the record and the analysis only a view of it."""
        analyses = [*self.analyses[:index], *self.analyses[index + 1 :]]
        self.edit({**self.project, "analyses": analyses}, index)

    def inputs_of(self, entry: Entry) -> ResultInputs:
        tables = self.project.get("tables", {})
        used = tuple(tables.get(name) for name in table_names(entry).values())
        rated = any(is_rule(row.get("lower_limit")) for row in entry.get("parameters") or ())
        keys = (*_SHARED_KEYS, *_TERM_KEYS * rated)
        return ResultInputs((entry, *used), tuple(map(self.project.get, keys)))

    def stands(self, basis: ResultInputs | None) -> bool:
        """Whether a result of these inputs is still the project's. Nothing else may leave it."""
        return basis in [*map(self.inputs_of, self.analyses)]

    def changed_since_saved(self, basis: ResultInputs, outcome: Outcome) -> str:
        """Where the inputs are as they were opened, a difference is this version's doing."""
        if basis not in self._as_opened:
            return ""
        return difference(self._saved, self._as_opened.index(basis), outcome)

    def remember(self, basis: ResultInputs, outcome: Outcome) -> None:
        """Keep an outcome for as long as all that it was computed from stands."""
        self._outcomes[basis] = outcome
        self._drop_stale()

    def forget_outcomes(self) -> None:
        self._outcomes = {}

    def outcome_of(self, entry: Entry) -> Outcome | None:
        return self._outcomes.get(self.inputs_of(entry))

    def _become(self, project: Entry, analysis: int) -> None:
        self.project = project
        self._drop_stale()
        self.changed.emit(analysis)

    def _drop_stale(self) -> None:
        standing = set(map(self.inputs_of, self.analyses))
        self._outcomes = {
            basis: kept for basis, kept in self._outcomes.items() if basis in standing
        }


class _Edit(QUndoCommand):
    def __init__(self, session: Session, project: Entry, analysis: int, typing_in: object) -> None:
        super().__init__()
        self._session, self._analysis, self._typing_in = session, analysis, typing_in
        self._before, self._after = session.project, project

    def id(self) -> int:
        return -1 if self._typing_in is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other._typing_in != self._typing_in:
            return False
        self._after = other._after
        return True

    def redo(self) -> None:
        self._show(self._after, self._before)

    def undo(self) -> None:
        self._show(self._before, self._after)

    def _show(self, project: Entry, other: Entry) -> None:
        removes = len(project["analyses"]) < len(other["analyses"])
        self._session._become(project, -1 if removes else self._analysis)
