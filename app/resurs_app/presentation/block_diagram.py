"""A system as a block diagram: it works while a way leads through it from left to right."""

import math
from collections.abc import Iterator, Sequence

from resurs_app.language import _, say
from resurs_app.presentation.chart import Axis, Bars, Chart, Line, Mark, Panel, Role
from resurs_engine.maintenance.groups import Group, Member

# In widths of a block with its wires, and in rows.
_WIRE, _BUS, _CAPTION = 0.07, 0.06, 0.55
_LEAST_WIDTH, _LINE_WIDTH = 3.0, 4.5


def group_title(needed: int, count: int, standby: bool) -> str:
    if needed >= count:
        return _("all must work")
    if standby and count - needed == 1:
        return _("one on standby")
    if standby:
        return say("{spare} of {count} on standby", spare=count - needed, count=count)
    if count == 2:
        return _("one of two is enough")
    return say("{needed} of {count} are enough", needed=needed, count=count)


def block_diagram(system: Group) -> Chart:
    sketch, lines, top = _Sketch(), list(_lines(system)), 0.0
    widths = [_size(line)[0] for line in lines]
    for number, (line, width) in enumerate(zip(lines, widths, strict=True)):
        height = _size(line)[1]
        level = sketch.draw(line, 0, top, width)
        if number:  # from the end of the line above
            sketch.wire((widths[number - 1], top), (0, top), (0, level))
        top += height + 0.15
        if number + 1 < len(lines):
            sketch.wire((width, level), (width, top))
    margin = max(_LEAST_WIDTH - max(widths), 0.1) / 2
    across = Axis(limits=(-margin, max(widths) + margin), hidden=True)
    return Chart(
        _("System"), [Panel(across, Axis(limits=(top, 0), hidden=True), sketch.marks(system))]
    )


class _Sketch:
    """y runs down."""

    def __init__(self) -> None:
        self._wires: list[tuple[float, float]] = []
        self._blocks: dict[str, tuple[float, float]] = {}
        self._captions: list[tuple[float, float, str]] = []

    def wire(self, *corners: tuple[float, float]) -> None:
        self._wires += [*corners, (math.nan, math.nan)]

    def draw(self, member: Member, left: float, top: float, width: float) -> float:
        """In the middle of this width. Gives the level of the wire that passes through it."""
        own_width, level = _size(member)[0], top + _level(member)
        start = left + (width - own_width) / 2
        end = start + own_width
        inset = _WIRE if isinstance(member, str) else 0 if _in_series(member) else _BUS / 2
        self.wire((left, level), (start + inset, level))
        self.wire((end - inset, level), (left + width, level))
        if isinstance(member, str):
            self._blocks[member] = start, level
        elif _in_series(member):
            for own in member.of:
                self.draw(own, start, level - _level(own), _size(own)[0])
                start += _size(own)[0]
        else:
            self._side_by_side(member, start + inset, top, own_width - 2 * inset)
        return level

    def marks(self, system: Group) -> list[Mark]:
        across, down = zip(*self._wires, strict=True)
        marks: list[Mark] = [Line(across, down, role="data")]
        waiting = system.waiting
        running = [name for name in self._blocks if name not in waiting]
        marks.append(self._bars(running, "", "main"))
        if waiting:
            marks.append(self._bars(waiting, _("On standby"), "second"))
        if self._captions:
            lefts, levels, texts = zip(*self._captions, strict=True)
            marks.append(Bars(levels, lefts, lefts, role="background", texts=texts))
        return marks

    def _bars(self, names: Sequence[str], label: str, role: Role) -> Bars:
        lefts, levels = zip(*(self._blocks[name] for name in names), strict=True)
        starts, ends = ([left + way for left in lefts] for way in (_WIRE, 1 - _WIRE))
        return Bars(levels, starts, ends, label, role, names)

    def _side_by_side(self, group: Group, left: float, top: float, width: float) -> None:
        title = group_title(group.needed, len(group.of), group.standby)
        self._captions.append((left, top + _CAPTION * 0.6, title))
        top, levels = top + _CAPTION, []
        for own in group.of:
            levels.append(self.draw(own, left, top, width))
            top += _size(own)[1]
        for side in (left, left + width):
            self.wire((side, levels[0]), (side, levels[-1]))


def _in_series(group: Group) -> bool:
    return group.needed >= len(group.of)


def _size(member: Member) -> tuple[float, float]:
    if isinstance(member, str):
        return 1.0, 1.0
    widths, heights = zip(*map(_size, member.of), strict=True)
    if not _in_series(member):
        return max(widths) + 2 * _BUS, sum(heights) + _CAPTION
    return sum(widths), _level(member) + max(_size(own)[1] - _level(own) for own in member.of)


def _level(member: Member) -> float:
    """How far below its top the wire passes."""
    if isinstance(member, str):
        return 0.5
    if _in_series(member):
        return max(map(_level, member.of))
    first, last = member.of[0], member.of[-1]
    return (_CAPTION + _level(first) + _size(member)[1] - _size(last)[1] + _level(last)) / 2


def _lines(system: Group) -> Iterator[Group]:
    """A long series goes on in the next line."""
    line: list[Member] = []
    for member in system.of if _in_series(system) else [system]:
        if line and _size(Group([*line, member]))[0] > _LINE_WIDTH:
            yield Group(line)
            line = []
        line.append(member)
    yield Group(line)
