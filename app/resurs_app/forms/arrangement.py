"""The field that arranges the items of a list in groups, and the changes that it allows."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any

from resurs_app.forms.field import (
    Entry,
    Field,
    Reading,
    Unreadable,
    refuse_unknown_keys,
    wrong_shape,
)
from resurs_app.language import _
from resurs_app.presentation.block_diagram import group_title
from resurs_engine.maintenance.groups import MAX_DEPTH, Group, Member
from resurs_engine.notices import FieldPath

Place = tuple[int, ...]
"""The way to a member, by its number in each group."""


@dataclass(frozen=True)
class Arrangement(Field):
    """Stored as `{"of", "needs", "standby"}`, with names from the list `over`; reads as a `Group`.

    While it is empty, a value under the key `implied_by` makes one group of all.
    """

    _: KW_ONLY
    over: str
    implied_by: str

    def check_keys(self, stored: Any, depth: int = 0) -> None:
        if not isinstance(stored, dict) or depth > MAX_DEPTH:
            raise wrong_shape(self.key)
        refuse_unknown_keys(stored, ["of", "needs", "standby"], self.key)
        if not isinstance(members := stored.get("of", []), list):
            raise wrong_shape(self.key)
        for member in members:
            if not isinstance(member, str | int):
                self.check_keys(member, depth + 1)

    def text(self, stored: Any) -> str:
        try:
            return _in_words(group_of(stored)) if stored else ""
        except Unreadable:
            return ""

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Group:
        return group_of(stored)


def group_of(stored: Entry) -> Group:
    needs, standby = stored.get("needs"), stored.get("standby") or False
    whole = isinstance(needs, int | float) and not isinstance(needs, bool) and needs % 1 == 0
    if not isinstance(standby, bool) or not (needs is None or whole):
        raise Unreadable(_("In a group, “needs” is a whole number and “standby” true or false."))
    members = [
        group_of(own) if isinstance(own, dict) else str(own).strip() for own in stored.get("of", ())
    ]
    return Group(members, needs=None if needs is None else int(needs), standby=standby)


def stored_form(group: Group) -> dict[str, Any]:
    stored: dict[str, Any] = {
        "of": [stored_form(own) if isinstance(own, Group) else own for own in group.of]
    }
    if group.needed < len(group.of):
        stored |= {"needs": group.needed, **({"standby": True} if group.standby else {})}
    return stored


def references(items: Sequence[Entry]) -> list[str]:
    """Each item's name; its number while that is empty or repeated, as it may be in the typing."""
    names = [str(item.get("name") or "").strip() for item in items]
    return [
        name if name and names.count(name) == 1 else f"#{number}"
        for number, name in enumerate(names, 1)
    ]


def arranged(stored: Entry | None, names: Sequence[str]) -> Group:
    """What is stored, made to hold each of the names once. One that it lacks must work too."""
    try:
        group = group_of(stored or {})
    except Unreadable:
        group = Group(())
    group = renamed(group, {name: name for name in names})
    placed = group.names
    if not (lacking := [name for name in names if name not in placed]):
        return group
    return Group([*(group.of if group.needed == len(group.of) else [group]), *lacking])


def renamed(group: Group, names: Mapping[str, str]) -> Group:
    """Members that are not among the `names`, or are there a second time, go."""
    left = dict(names)

    def own(member: Member) -> Member | None:
        if isinstance(member, str):
            return left.pop(member, None)
        kept = _with_members(member, [found for found in map(own, member.of) if found])
        return kept if len(kept.of) > 1 else next(iter(kept.of), None)

    whole = own(group)
    return whole if isinstance(whole, Group) else Group([whole] if whole else [])


def member_at(group: Group, place: Place) -> Member:
    member: Member = group
    for number in place:
        assert isinstance(member, Group)
        member = member.of[number]
    return member


def joined(group: Group, places: Sequence[Place], needs: int, standby: bool) -> Group:
    """The members at these places, which are of one group, as a group of their own."""
    owner, numbers = places[0][:-1], sorted(place[-1] for place in places)
    parent = _group_at(group, owner)
    new = Group([parent.of[number] for number in numbers], needs=needs, standby=standby)
    members = [own for number, own in enumerate(parent.of) if number not in numbers]
    members.insert(numbers[0], new)
    return _with_group(group, owner, _with_members(parent, members) if members[1:] else new)


def ungrouped(group: Group, place: Place) -> Group:
    parent, inner = _group_at(group, place[:-1]), _group_at(group, place)
    members = [*parent.of[: place[-1]], *inner.of, *parent.of[place[-1] + 1 :]]
    return _with_group(group, place[:-1], _with_members(parent, members))


def moved_up(group: Group, place: Place) -> Group:
    parent = _group_at(group, place[:-1])
    members = list(parent.of)
    members.insert(place[-1] - 1, members.pop(place[-1]))
    return _with_group(group, place[:-1], replace(parent, of=members))


def _group_at(group: Group, place: Place) -> Group:
    found = member_at(group, place)
    assert isinstance(found, Group)
    return found


def _with_group(group: Group, place: Place, new: Group) -> Group:
    if not place:
        return new
    members = list(group.of)
    members[place[0]] = _with_group(_group_at(group, place[:1]), place[1:], new)
    return replace(group, of=members)


def _with_members(group: Group, members: Sequence[Member]) -> Group:
    """A group that needed all still does; any other needs as many as before."""
    if not 0 < group.needed < min(len(group.of), len(members)):
        return Group(members)
    return replace(group, of=members)


def _in_words(group: Group) -> str:
    members = (f"({_in_words(own)})" if isinstance(own, Group) else own for own in group.of)
    return f"{group_title(group.needed, len(group.of), group.standby)}: {', '.join(members)}"
