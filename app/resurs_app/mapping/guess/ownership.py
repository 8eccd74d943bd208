"""Which of several measured columns a limit is meant for."""

from collections.abc import Sequence

from resurs_app.language.vocabulary import in_words, without
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.headings import spot_of

_STEM = 4  # letters, so that a word's ending does not matter


def belongs(column: Column, name: str) -> bool:
    """Whether a column of limits names this parameter."""
    words = column.heading.replace(",", " ").split()
    return any(spot_of(" ".join(words[start:]), name) is not None for start in range(len(words)))


def shared_words(limit: Column, name: str) -> int:
    """How many words of a name that say what was measured are in the limit's heading too."""
    own, theirs = without(name, "value", "thickness").split(), in_words(limit.stem).split()
    stems = tuple(word[:_STEM] for word in theirs if len(word) > 2)
    return sum(word.startswith(stems) for word in own)


def owner_of(limit: Column, measured: Sequence[Column]) -> Column | None:
    """The one column that the limit's heading names better than any other."""
    counts = [shared_words(limit, column.stem) for column in measured]
    best = max(counts, default=0)
    return measured[counts.index(best)] if best and counts.count(best) == 1 else None


def with_own_limits(measured: Sequence[Column], limits: Sequence[Column]) -> list[Column]:
    owners = {owner_of(limit, measured) for limit in limits if limit.holds_numbers}
    return [column for column in measured if column in owners]
