"""What needs the user's eye, as a list to work through: an item for each element and cause."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.messages import Message, Rank
from resurs_app.presentation.action import Badge

_MOST_APART = 5  # elements with one and the same warning


@dataclass(frozen=True)
class Item:
    """With no `names` it is about the whole. `rank` is the first one's place in the survey."""

    message: Message
    names: Sequence[str] = ()
    rank: int | None = None
    badge: Badge | None = None


def work_list(answer: Answer, warnings: Sequence[Message]) -> list[Item]:
    """The unsafe first. Routine notes are not in it."""
    summaries = answer.summaries if isinstance(answer, SurveyAnswer) else ()
    whole = [Item(own) for own in warnings if not own.is_routine and own not in summaries]
    if not isinstance(answer, SurveyAnswer):
        return whole
    return sorted([*whole, *_of_elements(answer)], key=_gravity)


def _gravity(item: Item) -> tuple[bool, int]:
    unsafe = item.message.is_doubt or item.message.rank <= Rank.UNSAFE
    return not unsafe, -1 if item.rank is None else item.rank


def _of_elements(answer: SurveyAnswer) -> Iterator[Item]:
    ranks = {row.name: rank for rank, row in enumerate(answer.rows)}
    alike: dict[object, list[Item]] = {}
    for part in sorted(answer.parts, key=lambda part: ranks[part.name]):
        rank = ranks[part.name]
        for note in part.open_notes:
            key = note.text, tuple(path for reply in note.replies for path in reply.edits)
            item = Item(note, [part.part or part.name], rank, answer.rows[rank].verdict.badge)
            alike.setdefault(key, []).append(item)
    for first, *others in alike.values():
        if first.message.replies or len(others) >= _MOST_APART:
            names = [name for item in (first, *others) for name in item.names]
            yield Item(first.message, names, first.rank, first.badge)
        else:
            yield from (first, *others)
