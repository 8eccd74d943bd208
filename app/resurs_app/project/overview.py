"""The state of a whole project: every verdict, what falls due, and what changed."""

import datetime
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from resurs_app.analysis import changes
from resurs_app.analysis.action_list import action_listing
from resurs_app.analysis.fallen_due import due_since
from resurs_app.analysis.governing import Judged, analysis_names, governing_listing, judged_elements
from resurs_app.analysis.run import Outcome
from resurs_app.analysis.verdict import Verdict
from resurs_app.forms import Entry
from resurs_app.language import _, say
from resurs_app.language.time_units import YEAR
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import Listing
from resurs_app.presentation.chart import (
    Bars,
    Chart,
    Mark,
    Moment,
    Panel,
    Points,
    named_rows,
    time_axis,
)
from resurs_app.project.computing import latest_changes, run_project
from resurs_app.register.timing.axis import TimeAxis, midnight
from resurs_engine.progress import Progress, stage

_ON_THE_LINE = 12
_LONGEST_LINE_YEARS = 30


@dataclass(frozen=True)
class Standing:
    """One analysis. `change` sums up `changed`, where there is an earlier inspection."""

    outcome: Outcome
    name: str
    status_line: str
    sentence: str
    change: str = ""
    changed: Listing | None = None


@dataclass(frozen=True)
class Overview:
    standings: Sequence[Standing]
    elements: Sequence[Judged]
    counts: Counter[Action | None]
    actions: Listing
    time_line: Chart | None
    governing: Listing | None

    def due_since(self, today: datetime.date) -> str:
        """What has fallen due between the day of the verdicts and `today`."""
        named = ((item.name or item.source, item.verdict) for item in self.elements)
        return due_since(named, today)


def overview(
    project: Entry, known: Sequence[Outcome | None], folder: Path, progress: Progress
) -> Overview:
    """`known` has the outcome of each analysis that need not be computed again."""
    outcomes = run_project(project, known, folder, stage(progress, 0, 0.5))
    step = 0.5 / max(len(known), 1)
    standings = [
        _standing(*named, folder, stage(progress, 0.5 + i * step, 0.5 + (i + 1) * step))
        for i, named in enumerate(zip(outcomes, analysis_names(outcomes), strict=True))
    ]
    elements = judged_elements(outcomes)
    verdicts = [
        (
            f"{item.source}: {item.name}"
            if item.name and len(known) > 1 and not item.milder
            else item.name or item.source,
            item.verdict,
        )
        for item in elements
    ]
    counts = Counter(item.verdict.action for item in elements)
    listings = action_listing(elements), _time_line(verdicts), governing_listing(elements)
    return Overview(standings, elements, counts, *listings)


def _standing(outcome: Outcome, name: str, folder: Path, progress: Progress) -> Standing:
    answer = outcome.answer
    if answer is None:
        return Standing(outcome, name, outcome.verdict.badge, outcome.errors[0].text)
    head = outcome, name, answer.status_line(), answer.sentence()
    found = latest_changes(outcome, folder, progress)
    if found is None:
        return Standing(*head)
    return Standing(*head, changes.summary(found), changes.listing(found, outcome.unit))


def _time_line(verdicts: Sequence[tuple[str, Verdict]]) -> Chart | None:
    """The first elements, each with its end of life and its next inspection."""
    dated = [
        pair
        for pair in verdicts
        if pair[1].as_of and (pair[1].until or pair[1].next_inspection_date)
    ]
    if not dated:
        return None
    shown = dated[:_ON_THE_LINE]
    today = max(verdict.as_of for _name, verdict in shown if verdict.as_of)
    axis = TimeAxis(YEAR, midnight(today), written="date")

    def at(day: datetime.date | None) -> float:
        return axis.time_of(midnight(day) if day else None)

    rows = range(len(shown))
    ends = [at(verdict.until) for _name, verdict in shown]
    due = [
        at(verdict.next_inspection_date if verdict.remaining != 0 else None)
        for _name, verdict in shown
    ]
    known = [
        math.nan if own.more_than else end for end, (_name, own) in zip(ends, shown, strict=True)
    ]
    marks: list[Mark] = [
        Bars(rows, [0] * len(shown), [end if end > 0 else 0 for end in ends], _("Life left")),
        Points(known, rows, _("End of life"), "limit"),
        Points(due, rows, _("Next inspection"), "answer"),
        Moment(0, say("as of {date}", date=today)),
    ]
    times = [time for time in (0.0, *ends, *due) if not math.isnan(time)]
    first, last = max(min(times), -_LONGEST_LINE_YEARS), min(max(*times, 1), _LONGEST_LINE_YEARS)
    margin = (last - first) / 30
    names = named_rows([f"{name}  {verdict.badge[0]}" for name, verdict in shown])
    times_shown = time_axis(axis, first - margin, last + margin)
    if len(shown) < len(dated):
        label = say(
            "{title}: the first {shown} of {count}",
            title=_("Elements"),
            shown=len(shown),
            count=len(dated),
        )
        times_shown = replace(times_shown, label=label)
    return Chart(_("What falls due"), [Panel(times_shown, names, marks)])
