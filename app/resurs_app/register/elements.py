"""The elements of a table, and the parts of each that must not be averaged."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from resurs_app.language import say
from resurs_app.messages import Message, UserError
from resurs_app.register.columns import NAMING_ROLES, column_title, labels, purpose_of
from resurs_app.tables.headings import role_of
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Bools, Ints

MAX_ELEMENTS = 100_000
JOINT = " / "
_DITTO = re.compile(
    r"""[-–— ]*(?://|\|\||["”»«〃]|'')[-–— ]*|то ?же|те ?ж|те саме|ditto|idem|same(?: as above)?""",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Elements:
    """What the methods compute: the elements that `by` names or, where those have parts, the parts.

    `of_reading` indexes `names`. `owners` gives each one's place in `owner_names`, which are the
    elements as the user named them. `errors` has those that cannot be computed.
    """

    names: list[str]
    of_reading: Ints
    owners: Ints
    owner_names: list[str]
    errors: dict[int, Message] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.names)

    def readings(self, element: int) -> Ints:
        order, starts = self._sorted
        return order[starts[element] : starts[element + 1]]

    def apart(self) -> "Elements":
        """Every part as an element in its own right."""
        return replace(self, owners=np.arange(len(self)), owner_names=self.names)

    def refuse(self, element: int, reason: Message) -> None:
        self.errors.setdefault(element, reason)

    def refuse_all(self, where: Bools, reason: Message) -> None:
        for element in np.flatnonzero(where).tolist():
            self.refuse(element, reason)

    def raise_if_refused(self, element: int) -> None:
        if reason := self.errors.get(element):
            raise reason.error()

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.of_reading, kind="stable")
        return order, np.searchsorted(self.of_reading[order], np.arange(len(self.names) + 1))


def numbered(names: Sequence[Hashable]) -> Ints:
    """Each item's number, in the order of first appearance."""
    numbers: dict[Hashable, int] = {}
    return np.array([numbers.setdefault(name, len(numbers)) for name in names], dtype=np.intp)


def paired(first: Ints, second: Ints) -> Ints:
    """A number from 0 for each distinct pair."""
    pairs = first.astype(np.int64) * (int(second.max(initial=0)) + 1) + second
    return np.asarray(np.unique(pairs, return_inverse=True)[1], dtype=np.intp)


def check_count(count: int) -> None:
    if count > MAX_ELEMENTS:
        text = say(
            "The survey has {count} elements, but at most {most} are allowed. Split the file.",
            count=count,
            most=MAX_ELEMENTS,
        )
        raise UserError("too_many", text, ("by",))


def filled_down(table: Table, index: int, rows: Ints, notes: list[Message]) -> list[str | None]:
    """The names in `rows`. Where a name is written only on its first row, the rest share it."""
    every = labels(table, index)
    names = every if len(rows) == len(every) else [every[row] for row in rows.tolist()]
    if dittos := {name for name in set(names) if name and _DITTO.fullmatch(name)}:
        above = None
        for place, name in enumerate(names):
            names[place] = above if name in dittos else name
            above = names[place] or above
    blanks = names.count(None)
    if not blanks or names[0] is None or any(a and a == b for a, b in pairwise(names)):
        return names
    # Among names that recur, a few blanks are slips, and belong to nobody in particular.
    if 3 * blanks < len(names) and Counter(filter(None, names)).most_common(1)[0][1] > 1:
        return names
    for place in range(1, len(names)):
        names[place] = names[place] or names[place - 1]
    text = say(
        "Rows with nothing in “{column}” ({count}) belong to the one named above them.",
        column=quoted(column_title(table, index)),
        count=blanks,
    )
    notes.append(Message("filled_down", text, (table.key,)))
    return names


def part_columns(
    table: Table, free: Sequence[int], rows: Ints, owner: Ints, visit: Ints | None, wide: bool
) -> dict[int, list[str | None]]:
    """The unused columns that name things within an element, with the name in each of `rows`.

    A usual heading is enough where a name recurs. Any other column must tell apart the rows of one
    `visit`, with names that come back from visit to visit. In a `wide` table a row is
    several readings, so its name need not recur.
    """
    found: dict[int, list[str | None]] = {}
    usual = [index for index in free if role_of(table.heading(index)) in NAMING_ROLES]
    others = [i for i in free if i not in usual and not purpose_of(table.heading(i))]
    for index in [*usual, *others] if visit is not None else usual:
        sharing = 0 if visit is None else len(rows) - paired(owner, visit).max() - 1
        if index not in usual and not sharing:
            break
        names = filled_down(table, index, rows, [])
        finer = paired(owner, numbered(names))
        sizes = np.bincount(finer)
        if len(sizes) == owner.max() + 1 or (sizes.max() == 1 and not (wide and index in usual)):
            continue
        if index not in usual:
            assert visit is not None
            fractions = any(isinstance(c, float) and c % 1 for c in table.cells[index][:200])
            places = paired(finer, visit).max() + 1
            if fractions or len(rows) - places == sharing or places < 2 * len(sizes):
                continue
        found[index], owner = names, finer
    return found
