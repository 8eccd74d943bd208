"""The elements of a table, and the parts of each that must not be averaged."""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from resurs_app.language import say
from resurs_app.messages import Message, Rank, UserError
from resurs_app.register.columns import column_title, labels
from resurs_app.tables.data_or_words import cell_words
from resurs_app.tables.headings import fold
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Bools, Ints

MAX_ELEMENTS = 100_000
JOINT = " / "
_DITTO = re.compile(r"""[-–— ]*(?://|\|\||["”»«〃]|'')[-–— ]*""")
_DITTO_WORDS = cell_words("ditto")
_RUNS = re.compile(r"\d+|[^\W\d_]+|[+′']")


@dataclass(frozen=True)
class Elements:
    """What the methods compute: the elements that `by` names or, where those have parts, the parts.

    `of_reading` indexes `names`. `owners` gives each one's place in `owner_names`, which are the
    elements as the user named them. `errors` has those that cannot be computed, and `doubts` those
    that are computed with a question open.
    """

    names: list[str]
    of_reading: Ints
    owners: Ints
    owner_names: list[str]
    errors: dict[int, Message] = field(default_factory=dict)
    doubts: dict[int, Message] = field(default_factory=dict)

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

    def with_doubt(self, element: int, notes: Sequence[Message]) -> list[Message]:
        """The notes of an answer that is about this element alone."""
        doubt = self.doubts.get(element)
        return [doubt, *notes] if doubt and doubt not in notes else [*notes]

    def raise_if_refused(self, element: int) -> None:
        if reason := self.errors.get(element):
            raise reason.error()

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.of_reading, kind="stable")
        return order, np.searchsorted(self.of_reading[order], np.arange(len(self.names) + 1))


def numbered(names: Sequence[Hashable]) -> Ints:
    """Each item's number, in the order of first appearance."""
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    return np.fromiter(map(numbers.__getitem__, names), np.intp, len(names))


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


def name_key(name: str) -> tuple[str, ...]:
    """The same for names that differ in case, spaces, dashes, zeros or look-alike letters."""
    letters = re.sub(r"(?<=[^\W\d])[\W_]+(?=[^\W\d])", "", name)
    return tuple(
        run.lstrip("0") if run.isdigit() else fold(run) for run in _RUNS.findall(letters)
    ) or (name,)


def filled_down(
    table: Table, index: int, rows: Ints, notes: list[Message], within: Ints | None = None
) -> list[str | None]:
    """The names in `rows`. Where a name is written only on its first row, the rest share it.

    `within` gives each row's element, where the names are those of its spots.
    """
    every = labels(table, index)
    names = every if len(rows) == len(every) else [every[row] for row in rows.tolist()]
    if table.origins:  # Each source was filled by itself.
        return names
    if dittos := {name for name in set(names) if name and _is_ditto(name)}:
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
    lines = [table.lines[row] for row in rows.tolist()]
    for place in range(1, len(names)):
        # Where the lines start again, so does another sheet.
        same_sheet = lines[place] >= lines[place - 1]
        if same_sheet and (within is None or within[place] == within[place - 1]):
            names[place] = names[place] or names[place - 1]
    text = say(
        "Rows with nothing in “{column}” ({count}) belong to the one named above them.",
        column=quoted(column_title(table, index)),
        count=blanks,
    )
    notes.append(Message("filled_down", text, (table.key,), rank=Rank.ROUTINE))
    return names


def _is_ditto(name: str) -> bool:
    return name.casefold() in _DITTO_WORDS or (
        not name[0].isalnum() and bool(_DITTO.fullmatch(name))
    )
