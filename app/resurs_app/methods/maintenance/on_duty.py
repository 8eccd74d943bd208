"""A unit on standby does not wear, so the log shows which one has been on duty."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from resurs_app.analysis.task import Task
from resurs_app.forms.arrangement import renamed, stored_form
from resurs_app.language import say
from resurs_app.messages import Message, Rank, Reply
from resurs_app.methods.maintenance.form import MaintenanceForm
from resurs_app.register.faults import question
from resurs_app.register.records.wear_records import LastState
from resurs_engine.maintenance import Group

_CLEARLY, _LEAST_STEP = 1.5, 0.02  # times the other's last step, and of the wear allowed


def duty_doubts(task: Task[MaintenanceForm], units: Mapping[str, LastState]) -> Iterator[Message]:
    """`units` are by subsystem. An answer holds until the next inspection."""
    system, table = task.inputs.system, task.inputs.records
    if system is None or table is None:
        return
    for group in _groups(system):
        steps = {own: (units[str(own)].step or (0.0, 0.0))[0] for own in group.of if own in units}
        running = [own for own in group.of[: group.needed] if own in steps]
        waiting = [own for own in group.of[group.needed :] if own in steps]
        if not (running and waiting):
            continue
        idle, busy = (
            str(min(running, key=steps.__getitem__)),
            str(max(waiting, key=steps.__getitem__)),
        )
        subject = f"{busy}, {units[busy].day or steps[busy]}: duty"
        if steps[busy] > max(_CLEARLY * steps[idle], _LEAST_STEP) and subject not in table.meanings:
            text = say(
                "{name} is taken to be on standby, but has lately worn more than {other}. Which is "
                "on duty now?",
                name=busy,
                other=idle,
            )
            doubt = Message("on_duty", text, ("system",), rank=Rank.DOUBT)
            asked = question(doubt, table, subject, {"standby": idle})
            swapped = stored_form(
                renamed(system, {own: own for own in system.names} | {idle: busy, busy: idle})
            )
            yield replace(asked, replies=(Reply(busy, {("system",): swapped}), *asked.replies))


def _groups(group: Group) -> Iterator[Group]:
    yield from [group] * group.standby
    for member in group.of:
        yield from _groups(member) if isinstance(member, Group) else ()
