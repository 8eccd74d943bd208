"""When to inspect again, in words."""

from resurs_app.analysis.life import Life
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.language.time_units import TIME_UNITS, YEAR


def schedule(task: Task[object], life: Life) -> list[str]:
    if not life.due:
        return [_("Inspect in detail and decide on repair now.")]
    unit, length = task.unit, life.due
    if unit == YEAR and length < 1:
        unit, length = TIME_UNITS["month"], 12 * length
    due = life.day(life.due)
    if due is None:
        return [say("Next inspection: in {time:time_down}.", unit, time=length)]
    if task.inspected not in (None, life.day(0)):
        return [say("The next inspection is due on {date}.", date=due)]
    return [say("Next inspection: in {time:time_down}, by {date}.", unit, time=length, date=due)]
