"""A mapping while it is being guessed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from resurs_app.mapping.evidence import Column, columns_of
from resurs_app.mapping.guess.headings import matches
from resurs_app.register.columns import best_matches
from resurs_app.tables.table import Table
from resurs_app.tables.uses import LIMITS, UNKNOWN, Use


class Draft:
    """Roles that are saved with the table stand; a rule gives one only to a `free` column."""

    def __init__(self, table: Table) -> None:
        self.table, self.columns = table, columns_of(table)
        self.aliases: dict[str, int] = {}
        saved: dict[str, list[Use]] = defaultdict(list)
        for name, use in table.chosen:
            saved[name].append(use)
        self._uses = [saved[name].pop(0) if saved[name] else None for name in table.columns]

    def use(self, column: Column) -> Use:
        return self._uses[column.index] or UNKNOWN

    def is_free(self, column: Column) -> bool:
        return self._uses[column.index] is None

    def free(self, *meanings: str | None) -> list[Column]:
        """Those that hold anything; with `meanings`, only those headed so."""
        return [
            column
            for column in self.columns
            if self.is_free(column)
            and column.filled
            and (not meanings or column.meaning in meanings)
        ]

    def facts(self) -> list[Column]:
        """What the title says that has no role yet."""
        return [column for column in self.having("unknown") if self.use(column).titled]

    def having(self, *roles: str) -> list[Column]:
        return [c for c in self.columns if not self.is_free(c) and self.use(c).role in roles]

    def give(self, column: Column, role: str, **details: Any) -> None:
        self._uses[column.index] = Use(role, titled=self.use(column).titled, **details)

    def release(self, column: Column) -> None:
        self._uses[column.index] = None

    def amend(self, column: Column, **details: Any) -> None:
        self._uses[column.index] = replace(self.use(column), **details)

    def rename(self, old: str, new: str) -> None:
        """Gives a parameter's readings, limits and value when new to another name."""
        for column in self.having("reading", *LIMITS, "initial"):
            if self.use(column).of == old:
                self.amend(column, of=new)

    def give_first(self, role: str, columns: Iterable[Column]) -> None:
        """Unless a column has that role already."""
        if not self.having(role) and (column := next(iter(columns), None)):
            self.give(column, role)

    def called(self, name: str, among: Iterable[Column] | None = None) -> list[Column]:
        """The columns that `name` stands for."""
        allowed = {column.index for column in (self.columns if among is None else among)}
        names = [column.name if column.index in allowed else "" for column in self.columns]
        return [self.columns[index] for index in matches(name, names)]

    def take(self, name: str) -> Column | None:
        """The one column that an analysis means by this name."""
        found = self.called(name)
        if len(found) == 1 and not best_matches(name, self.table.columns):
            self.aliases[name] = found[0].index
        return found[0] if len(found) == 1 else None

    def refuses(self, role: str) -> bool:
        """Whether the table's `mapping` says that no column plays the role."""
        source = self.table.source
        return bool(source and source.mapping.get(role, "") is None)

    def done(self) -> Table:
        return replace(self.table, uses=[*map(self.use, self.columns)], aliases=self.aliases)
