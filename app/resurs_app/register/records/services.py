"""A fleet's log as spells of service, each from new to a failure, a withdrawal or today."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from resurs_app.messages import Message
from resurs_app.register.histories import Histories
from resurs_app.register.records.failure_flags import read_status, withdrawals
from resurs_app.register.register import Register
from resurs_app.register.request import Start
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.arrays import Bools, Floats, Ints

State = Literal["running", "failed", "withdrawn"]
Origin = Literal["auto", "first_reading", "common"]


@dataclass(frozen=True)
class Service:
    """`readings` index the register's arrays, in order of `ages`. The age 0 is `start` on `axis`.

    One that is `assumed_new` follows a failure, with no mark of a replacement.
    """

    element: int
    readings: Ints
    ages: Floats
    state: State
    axis: TimeAxis
    start: float
    assumed_new: bool


class Services:
    """`of` has each element's spells, the present one last; it is empty for one never read."""

    def __init__(self, register: Register, commissioned: Start | None, origin: Origin) -> None:
        self._register, self._origin = register, origin
        self._histories = Histories(register, commissioned, keep_years=False)
        self._commissioned = commissioned is not None and register.axis.dated
        self.notes: list[Message] = []
        self._failed, self._withdrawn, told = self._states()
        # A wide row's state is that of all its cells, so it cannot date an empty one.
        self._kept = ~np.isnan(register.time) & (
            register.read | (told & (not register.layout.dated))
        )
        self._ends = self._failed | self._withdrawn
        self._restarts = self._counters_restart()
        self.of = [list(self._spells(element)) for element in range(len(register.elements))]

    def _states(self) -> tuple[Bools, Bools, Bools]:
        """By reading: failed, withdrawn, and whether anything is said."""
        table, rows = self._register.table, self._register.rows
        failed, withdrawn, told = np.zeros((3, len(rows)), bool)
        for index in table.having("failed"):
            status, notes = read_status(table, index)
            self.notes += notes
            failed |= status[rows] == 1
            withdrawn |= withdrawals(table, index)[rows] & (status[rows] == 0)
            told |= ~np.isnan(status[rows])
        return failed, withdrawn, told

    def _counters_restart(self) -> bool:
        """Whether the rows are in order of age, but for going back after the end of a life."""
        register = self._register
        if register.axis.dated or register.layout.dated:
            return False
        readings, owner = np.flatnonzero(self._kept), register.elements.of_reading
        readings = readings[np.argsort(owner[readings], kind="stable")]
        same, step = np.diff(owner[readings]) == 0, np.diff(register.time[readings])
        renewed = self._ends[readings[:-1]] | register.marks.replaced[readings[1:]]
        after_a_rise = np.append(False, (same & (step > 0))[:-1])
        back = same & (step < 0)
        return bool(back.any() and (renewed & after_a_rise)[back].all())

    def _spells(self, element: int) -> Iterator[Service]:
        register, history = self._register, self._histories.of(element)
        if not len(history.readings):
            return
        every = register.elements.readings(element)
        readings = every[self._kept[every]]
        axis, zero = history.axis, float(register.time[history.readings[0]] - history.times[0])
        if self._origin == "common":
            axis, zero = (register.axis, 0.0) if register.axis.dated else (axis, zero)
        if not self._restarts:
            readings = readings[np.lexsort((self._ends[readings], register.time[readings]))]
        time, failed = register.time[readings] - zero, self._failed[readings]
        if failed.all():
            failed = np.arange(len(time)) == len(time) - 1
        marked = register.marks.replaced[readings]
        fresh = (failed[:-1] | marked[1:]) & ~failed[1:] & (np.diff(time) > 0)
        edges = [0, *(np.flatnonzero(fresh | (np.diff(time) < 0)) + 1).tolist(), len(time)]
        for first, stop in pairwise(edges):
            own, is_last = readings[first:stop], stop == len(time)
            start, assumed = 0.0, False
            if first and time[first] > time[first - 1]:
                since = register.marks.new_since[own[0]] - zero
                start = float(since if marked[first] else time[first - 1])
                assumed = not marked[first - 1 : first + 1].any()
            elif self._origin == "first_reading" and not self._commissioned:
                start = float(time[first])
            state = self._state(element, own, every, is_last)
            if failed[first:stop].any():
                state, own = "failed", own[: int(failed[first:stop].argmax()) + 1]
            yield Service(
                element, own, time[first:stop][: len(own)] - start, state, axis, start, assumed
            )

    def _state(self, element: int, own: Ints, every: Ints, is_last: bool) -> State:
        """Of a spell none of whose dated rows says that it failed."""
        if not is_last:
            return "withdrawn"
        undated = every[~self._kept[every]]
        # The register also knows of failures that are told in a remark.
        if self._failed[undated].any() or self._register.unfit.get(element):
            return "failed"
        return "withdrawn" if self._withdrawn[[*undated, own[-1]]].any() else "running"
