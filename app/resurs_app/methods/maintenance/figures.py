"""What the answer shows first: the units' table, the period, the stoppages and the rules."""

from collections.abc import Iterator, Sequence

from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say
from resurs_app.methods.maintenance import phrases
from resurs_app.methods.maintenance.actions import action_title
from resurs_app.methods.maintenance.duties import Duty
from resurs_app.methods.maintenance.form import MaintenanceForm
from resurs_app.methods.maintenance.periods import calendar_periods, in_whole_units
from resurs_app.methods.maintenance.plan import Plan
from resurs_app.presentation.blocks import Block, Column, Heading, Listing, Text, Value
from resurs_engine.maintenance import Baseline, Group, MaintenanceResult, Stoppages

_SUBSYSTEMS_IN_WORDS = 6
_NEGLIGIBLE = 0.0005


def figures(task: Task[MaintenanceForm], plan: Plan, duties: Sequence[Duty]) -> list[Block]:
    result = plan.result
    blocks: list[Block] = [_units(task, plan, duties), Text(" ".join(_period(task, plan, duties)))]
    if result.stoppages:
        blocks += _stoppages(task, result, result.stoppages)
    else:
        text = say(
            "Availability is {availability:percent}, and failures average {rate}.",
            availability=result.availability,
            rate=phrases.failure_rate(task, result.failures),
        )
        blocks.append(Text(text))
    return [*blocks, Heading(_("At each inspection")), *map(Text, _rules(task, plan))]


def _units(task: Task[MaintenanceForm], plan: Plan, duties: Sequence[Duty]) -> Listing:
    titles = [_("Unit's name"), _("Wear today"), _("Read on"), _("What to do"), _("When")]
    rows: list[list[Value]] = [
        [
            duty.unit.name,
            _wear(duty),
            duty.unit.day if duty.unit.day != plan.as_of else None,
            *_work(task, duty),
        ]
        for duty in duties
    ]
    return Listing("", [*map(Column, titles)], rows).without_empty_columns()


def _wear(duty: Duty) -> str:
    wear = duty.unit.wear
    words = [] if wear is None else [phrases.wear(round(max(wear, 0.0), 3))]
    words += [_("Past its limit").lower()] * ((wear or 0) >= 1)
    words += [_("failed")] if duty.unit.failed else [_("on standby")] * duty.waits
    return ", ".join(words) or _("not measured")


def _work(task: Task[MaintenanceForm], duty: Duty) -> tuple[str, str | None]:
    if duty.now:
        return action_title(duty.now.name), _("now")
    if duty.verdict.status.fails:
        return _("enter its wear") if duty.unit.failed else _("decide on repair"), _("now")
    if duty.unit.doubt:
        return ". ".join([_("Measure or check"), duty.unit.doubt]), _("now")
    work = phrases.threshold(duty.later) if duty.later else _("run until it fails")
    if duty.time is None:
        return work, None
    if duty.day:
        return work, say("about {date}", date=duty.day)
    length = phrases.length(task, duty.time)
    if duty.waits:
        return work, say("running time left: about {time}", time=length)
    return work, say("time left: about {time}", time=length)


def _period(task: Task[MaintenanceForm], plan: Plan, duties: Sequence[Duty]) -> Iterator[str]:
    result = plan.result
    if date := min(
        filter(None, (own.verdict.next_inspection_date for own in duties)), default=None
    ):
        yield say("Inspect it next on {date}.", date=max(date, plan.as_of or date))
    usual, choices = calendar_periods(task.unit, result.nearly_best), result.inputs.period_choices
    good = [own for own in choices if result.nearly_best[0] <= own <= result.nearly_best[1]]
    ends = (good[0], good[-1]) if good else result.nearly_best
    low, high = (phrases.length(task, end) for end in ends)
    if low != high:
        yield say("Any period from {low} to {high} is nearly as good.", low=low, high=high)
    if usual and not in_whole_units(task.unit, result.period):
        nearest = min(usual, key=lambda own: abs(own - result.period))
        yield say("The nearest on a calendar is {period}.", period=phrases.length(task, nearest))
    yield say(
        "The plan saves {unplanned} over running to failure, and {calendar} over the best "
        "replacement by calendar.",
        unplanned=_saving(task, result.run_to_failure),
        calendar=_saving(task, result.calendar),
    )


def _saving(task: Task[MaintenanceForm], baseline: Baseline) -> str:
    return phrases.money_rate(task, baseline.saving) if baseline.saving > 0 else _("nothing")


def _stoppages(
    task: Task[MaintenanceForm], result: MaintenanceResult, found: Stoppages
) -> Iterator[Block]:
    down = 1 - found.availability
    text = say(
        "The system's availability is {availability}. Stoppages average {count}, and last "
        "{time} in all.",
        availability=phrases.availability(found.availability),
        count=phrases.failure_rate(task, found.count),
        time=phrases.downtime_rate(task, down),
    )
    yield Text(text)
    if not down:
        return
    columns = [
        Column(_("Subsystem")),
        Column(_("Share of stoppages"), lambda share: formats.percent(round(share, 3))),
        Column(_("Downtime")),
        Column(say("Loss, {unit}", unit=phrases.money_unit(task)), formats.about),
    ]
    ranked = sorted(zip(result.subsystems, found.shares, strict=True), key=lambda own: -own[1])
    rows: list[list[Value]] = [
        [own.name, share, phrases.downtime_rate(task, share * down), share * found.loss]
        if share >= _NEGLIGIBLE
        else [own.name, share, None, None]
        for own, share in ranked
    ]
    least = _NEGLIGIBLE * abs(result.inputs.full_income - result.income)
    shown = slice(None if found.loss else -1)
    yield Listing("", columns[shown], [row[shown] for row in rows])
    spares = [
        say(
            "One more unit on standby for {name} would save {saving}, before its price; "
            "availability would be {availability}.",
            name=spare.name,
            saving=phrases.money_rate(task, spare.saving) if spare.saving > least else _("nothing"),
            availability=phrases.availability(spare.availability),
        )
        for spare in found.spares
    ]
    yield from map(Text, spares)
    parts = result.inputs.subsystems
    planned = any(own.downtime for part in parts for own in part.allowed("working"))
    if planned and _runs_a_reserve(result.inputs.system):
        yield Text(
            _(
                "All work is taken to start together at the inspection. Doing redundant units in "
                "turn avoids part of these stoppages."
            )
        )
    losses = {own.name: share * found.loss for own, share in ranked}
    if any(least < losses[spare.name] / 2 > spare.saving for spare in found.spares):
        yield Text(
            _(
                "A spare saves less than its unit's loss where other work stops the system at the "
                "same time, or where the spare needs upkeep too."
            )
        )


def _runs_a_reserve(member: Group | str | None) -> bool:
    if not isinstance(member, Group):
        return False
    return (member.needed < len(member.of) and not member.standby) or any(
        map(_runs_a_reserve, member.of)
    )


def _rules(task: Task[MaintenanceForm], plan: Plan) -> Iterator[str]:
    plans, system = plan.result.subsystems, plan.result.inputs.system
    if len(plans) > _SUBSYSTEMS_IN_WORDS:
        yield _("The working lists what to do with each subsystem at each level of wear.")
    else:
        yield from map(phrases.policy_sentence, plans, [part.scale for part in plan.parts])
    if system and system.waiting:
        yield _(
            "A unit on standby runs only while the one on duty is down. If they take turns, hold "
            "each to the rule of the one on duty."
        )
