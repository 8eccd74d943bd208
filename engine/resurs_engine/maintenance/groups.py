"""How subsystems make up a system: in series, redundant, and on standby."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace

from resurs_engine.notices import FieldPath, InputError

MAX_DEPTH = 20


@dataclass(frozen=True)
class Group:
    """It works while `needs` of its members do, by default all. A member is a name or a group.

    With `standby`, a member is called to run only while fewer than `needs` of those before it
    work. Until then it neither wears, fails nor earns.

    >>> Group(["valve", Group(["pump 1", "pump 2"], needs=1, standby=True)]).waiting
    ['pump 2']
    """

    of: Sequence["str | Group"]
    _: KW_ONLY
    needs: int | None = None
    standby: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "of", tuple(self.of))

    @property
    def needed(self) -> int:
        return len(self.of) if self.needs is None else self.needs

    @property
    def names(self) -> list[str]:
        return [name for member in self.of for name in names_in(member)]

    @property
    def waiting(self) -> list[str]:
        """The subsystems that do not run while all is well."""
        names = []
        for place, member in enumerate(self.of):
            if self.waits(place):
                names += names_in(member)
            elif isinstance(member, Group):
                names += member.waiting
        return names

    def waits(self, place: int) -> bool:
        return self.standby and place >= self.needed

    def standby_groups(self) -> Iterator["Group"]:
        """The outermost ones, which do not depend on one another."""
        if self.standby:
            yield self
        else:
            for member in self.of:
                yield from member.standby_groups() if isinstance(member, Group) else ()

    def with_spare(self, name: str, spare: str) -> "Group":
        """`spare` joins the standby group of the subsystem `name`, or else stands by it."""
        if self.standby and name in self.of:
            return replace(self, of=(*self.of, spare))
        pair = Group((name, spare), needs=1, standby=True)
        members = [
            own.with_spare(name, spare) if isinstance(own, Group) else pair if own == name else own
            for own in self.of
        ]
        return replace(self, of=members)


Member = str | Group


def names_in(member: Member) -> list[str]:
    return member.names if isinstance(member, Group) else [member]


def check_system(system: Group, subsystems: Sequence[str]) -> None:
    """Every subsystem has one place: one that is left out would seem never to stop the system."""
    _check_group(system, ("system",))
    names = system.names
    for place, name in enumerate(names):
        if name not in subsystems:
            raise InputError("unknown_member", ("system",), name=name)
        if name in names[:place]:
            raise InputError("member_repeated", ("system",), name=name)
    for name in subsystems:
        if name not in names:
            raise InputError("not_in_system", ("system",), name=name)


def _check_group(group: Group, field: FieldPath, depth: int = 1) -> None:
    if depth > MAX_DEPTH:
        raise InputError("groups_too_deep", ("system",), most=MAX_DEPTH)
    count = len(group.of)
    if not count:
        raise InputError("empty_group", (*field, "of"))
    if group.needed not in range(1, count + 1):
        raise InputError("bad_needs", (*field, "needs"), value=group.needed, count=count)
    if group.standby and group.needed == count:
        raise InputError("nothing_on_standby", (*field, "needs"), count=count)
    for place, member in enumerate(group.of):
        if isinstance(member, Group):
            _check_group(member, (*field, "of", place), depth + 1)
