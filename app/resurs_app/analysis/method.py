"""The declaration of a method."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.task import Task
from resurs_app.forms import Cards, Entry, Field, TableField
from resurs_app.forms.common import TIME_UNIT
from resurs_app.forms.field import is_empty
from resurs_app.presentation.action import Remedy
from resurs_app.tables.table import Table
from resurs_engine.notices import FieldPath

Inputs = TypeVar("Inputs")


class Job(NamedTuple):
    """A start that fills in the form. Its texts are untranslated."""

    title: str
    purpose: str
    entry: Callable[[], Entry] = dict


@dataclass(frozen=True, kw_only=True)
class Method(Generic[Inputs]):
    """`purpose` is the line on when to use it; `examples` maps example files to their labels.

    The texts are untranslated. `inputs` has an attribute for each of the `fields`, and
    `notice_texts` words the engine's codes. `analyse` loads the engine when it is first called.
    `claims` says that a table, mapped as its first one, is this method's kind of data; of several
    that claim it, the highest `priority` is proposed. `jobs` stand on the start page.
    `basis` says in a few words what its life rests on, and `remedy` words its actions.
    """

    key: str
    title: str
    purpose: str
    examples: Mapping[str, str]
    fields: Sequence[Field]
    inputs: type[Inputs]
    notice_texts: Mapping[str, str]
    analyse: Callable[[Task[Inputs]], Answer]
    basis: str
    remedy: Remedy
    jobs: Sequence[Job] = ()
    claims: Callable[[Table], bool] | None = None
    priority: int = 0

    @property
    def all_fields(self) -> Sequence[Field]:
        return (TIME_UNIT, *self.fields)

    @property
    def tables(self) -> list[TableField]:
        return [field for field in self.fields if isinstance(field, TableField)]

    def tables_in(self, entry: Entry) -> Iterator[tuple[FieldPath, TableField, Any]]:
        """Each table of the entry or of its cards: its place, field and stored form."""
        return _tables_in(self.fields, entry, ())


def _tables_in(
    fields: Sequence[Field], entry: Entry, owner: FieldPath
) -> Iterator[tuple[FieldPath, TableField, Any]]:
    for field in fields:
        path, stored = (*owner, field.key), entry.get(field.key)
        if isinstance(field, TableField) and not is_empty(stored):
            yield path, field, stored
        elif isinstance(field, Cards):
            for index, card in enumerate(stored or ()):
                yield from _tables_in(field.fields, card, (*path, index))
