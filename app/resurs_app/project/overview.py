"""The state of a whole project: every verdict, what falls due, and what changed."""

import datetime
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from resurs_app.analysis import changes
from resurs_app.analysis.governing import governing_listing, judged_elements
from resurs_app.analysis.run import Outcome
from resurs_app.analysis.verdict import Verdict
from resurs_app.forms import Entry
from resurs_app.language import _, say
from resurs_app.language.time_units import YEAR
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
from resurs_app.presentation.status import Status
from resurs_app.project.computing import latest_changes, run_analysis
from resurs_app.register.timing.axis import TimeAxis, midnight
from resurs_engine.progress import Progress, stage

_ON_THE_LINE = 12
_LONGEST_LINE_YEARS = 30


@dataclass(frozen=True)
class Standing:
    """One analysis. `change` sums up `changed`, where there is an earlier inspection."""

    outcome: Outcome
    status_line: str
    sentence: str
    change: str = ""
    changed: Listing | None = None


@dataclass(frozen=True)
class Overview:
    standings: Sequence[Standing]
    counts: Counter[Status]
    time_line: Chart | None
    governing: Listing | None


def overview(
    project: Entry, known: Sequence[Outcome | None], folder: Path, progress: Progress
) -> Overview:
    """`known` has the outcome of each analysis that need not be computed again."""
    standings = []
    for index, (entry, outcome) in enumerate(zip(project["analyses"], known, strict=True)):
        share = stage(progress, index / len(known), (index + 1) / len(known))
        outcome = outcome or run_analysis(project, entry, folder, stage(share, 0, 0.5))
        standings.append(_standing(outcome, folder, stage(share, 0.5, 1)))
    elements = judged_elements([standing.outcome for standing in standings])
    verdicts = [
        (
            f"{item.outcome.name}: {item.name}"
            if item.name and len(known) > 1 and not item.shared
            else item.name or item.outcome.name,
            item.verdict,
        )
        for item in elements
    ]
    counts = Counter(verdict.status for _name, verdict in verdicts)
    return Overview(standings, counts, _time_line(verdicts), governing_listing(elements))


def _standing(outcome: Outcome, folder: Path, progress: Progress) -> Standing:
    answer = outcome.answer
    if answer is None:
        return Standing(outcome, Status.UNKNOWN.badge, outcome.errors[0].text)
    head = outcome, answer.status_line(), answer.sentence()
    found = latest_changes(outcome, folder, progress)
    if found is None:
        return Standing(*head)
    return Standing(*head, changes.summary(found), changes.listing(found, outcome.unit))


def _time_line(verdicts: Sequence[tuple[str, Verdict]]) -> Chart | None:
    """The elements whose life ends first, each with its next inspection."""
    dated = [
        pair
        for pair in verdicts
        if pair[1].as_of and (pair[1].until or pair[1].next_inspection_date)
    ]
    dated.sort(
        key=lambda pair: (
            pair[1].status.rank if pair[1].status.fails else 9,
            pair[1].until or pair[1].next_inspection_date,
        )
    )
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
    marks: list[Mark] = [
        Bars(rows, [0] * len(shown), [end if end > 0 else 0 for end in ends], _("Life left")),
        Points(ends, rows, _("End of life"), "limit"),
        Points(due, rows, _("Next inspection"), "answer"),
        Moment(0, say("as of {date}", date=today)),
    ]
    times = [time for time in (0.0, *ends, *due) if not math.isnan(time)]
    first, last = max(min(times), -_LONGEST_LINE_YEARS), min(max(*times, 1), _LONGEST_LINE_YEARS)
    margin = (last - first) / 30
    names = named_rows([f"{name}  {verdict.status.badge[0]}" for name, verdict in shown])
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
