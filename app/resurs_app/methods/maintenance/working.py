"""The working of the maintenance strategy, with the numbers put in."""

import math
from collections.abc import Iterator

from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say
from resurs_app.methods.maintenance import phrases
from resurs_app.methods.maintenance.actions import action_title
from resurs_app.methods.maintenance.form import FITTED, MaintenanceForm
from resurs_app.methods.maintenance.plan import Plan
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_engine.maintenance import MaintenanceResult
from resurs_engine.maintenance.inputs import Law

_TERMS_IN_A_LINE = 6
_AGES = {"hyperbolic": "a = h · x / (1 − x)", "power": "a = h · (2 · x)^(1/n)"}


def working(task: Task[MaintenanceForm], plan: Plan) -> list[Block]:
    result = plan.result
    return [
        _policies(result),
        *_today(result),
        *_fits(task, plan),
        *map(Text, _uncertainty(task, plan)),
        *_income(task, result),
        *_comparison(task, result),
        *_model({part.law for part in result.inputs.subsystems}),
        *_system(result),
        *_checks(task, result),
    ]


def _policies(result: MaintenanceResult) -> Listing:
    conditions = {"working": _("working"), "failed": _("failed")}
    columns = [
        Column(_("Subsystem")),
        Column(_("If it is")),
        Column(_("Wear from"), formats.percent),
        Column(_("Wear up to"), formats.percent),
        Column(_("What to do")),
    ]
    rows: list[list[Value]] = [
        [
            plan.name,
            conditions[rule.action.when],
            rule.start,
            rule.end,
            action_title(rule.action.name),
        ]
        for plan in result.subsystems
        for rule in plan.policy
    ]
    return Listing(_("What to do at an inspection"), columns, rows)


def _today(result: MaintenanceResult) -> list[Block]:
    formulas: list[Block] = []
    for part in result.inputs.subsystems:
        if part.reading is not None:
            reading, new, limit = (
                _term(formats.exact(value)) for value in (part.reading, part.new_value, part.limit)
            )
            wear = formats.percent(part.wear_today)
            formulas.append(
                Formula(f"{part.name}: ({reading} − {new}) / ({limit} − {new}) = {wear}")
            )
    return [Heading(_("Today's wear from the readings")), *formulas] if formulas else []


def _fits(task: Task[MaintenanceForm], plan: Plan) -> list[Block]:
    blocks: list[Block] = []
    columns = [
        Column(_("Input")),
        *(
            Column(title, formats.about)
            for title in (_("Fitted"), _("Harsh end"), _("Mild end"), _("Used"))
        ),
    ]
    for part, used in zip(plan.parts, plan.result.inputs.subsystems, strict=True):
        if fit := part.fit:
            rows: list[list[Value]] = [
                [
                    field.title(task.unit),
                    *(
                        getattr(own, field.key) * (100 if field.percent else 1)
                        for own in (fit.best, fit.harsh, fit.mild, used)
                    ),
                ]
                for field in FITTED
                if getattr(fit.best, field.key) and (field.key != "exponent" or used.law == "power")
            ]
            text = task.say(
                "Readings used: {count}; sudden failures: {failures}. The gauge's noise, "
                "{noise:percent} of the way to the limit, is kept apart from the scatter of the "
                "pace. That scatter holds over {spacing:time}, the records' usual spacing, and is "
                "restated for each period tried.",
                count=fit.steps,
                failures=fit.failures,
                noise=round(fit.noise, 3),
                spacing=fit.best.pace_spacing,
            )
            blocks += [
                Heading(say("Records: {name}", name=used.name)),
                Listing("", columns, rows),
                Text(text),
            ]
    return blocks


def _uncertainty(task: Task[MaintenanceForm], plan: Plan) -> Iterator[str]:
    if periods := plan.period_range:
        low, high = (phrases.length(task, end) for end in periods)
        if low != high:
            yield say(
                "Within the uncertainty of the records, the best period lies between {low} and "
                "{high}.",
                low=low,
                high=high,
            )
    for index, part in enumerate(plan.parts):
        if thresholds := plan.threshold_range(index):
            low, high = map(phrases.wear, thresholds)
            yield say(
                "{name}: as far as the records tell, the wear at which to act lies between "
                "{low} and {high}.",
                name=part.form.name,
                low=low,
                high=high,
            )


def _income(task: Task[MaintenanceForm], result: MaintenanceResult) -> list[Block]:
    earns, money = phrases.earns(result), phrases.money_unit(task)
    sign, less = (1, " − ") if earns else (-1, " + ")
    columns = [
        Column(_("Subsystem")),
        Column(say("Income, {unit}", unit=money) if earns else say("Cost, {unit}", unit=money)),
        Column(_("Availability"), formats.percent),
        Column(_("Failures")),
    ]
    rows: list[list[Value]] = [
        [own.name, sign * own.income, own.availability, phrases.failure_rate(task, own.failures)]
        for own in result.subsystems
    ]
    amounts = [sign * plan.income for plan in result.subsystems]
    amounts = amounts if len(amounts) <= _TERMS_IN_A_LINE else [math.fsum(amounts)]
    terms = [
        " + ".join(_term(formats.number(amount)) for amount in amounts),
        f"{formats.exact(result.inputs.inspection_cost)} / {formats.number(result.period)}",
    ]
    texts = [
        _(
            "Each income is after actions and failures. The net income is their sum, less the "
            "cost of an inspection divided by the period."
        )
        if earns
        else _(
            "Each cost is that of actions and failures. To their sum is added the cost of an "
            "inspection divided by the period."
        )
    ]
    if result.stoppages:
        down = formats.number(1 - result.stoppages.availability)
        terms.append(f"{formats.number(result.inputs.stoppage_cost)} · {down}")
        texts.append(_("The last term is the loss from a stoppage times the share of downtime."))
    else:
        texts.append(_("The plant's availability is the mean of the subsystems'."))
    return [
        Heading(_("Net income") if earns else _("Cost")),
        Listing("", columns, rows),
        Text(" ".join(texts)),
        Formula(f"{less.join(terms)} = {formats.number(sign * result.income)}"),
    ]


def _comparison(task: Task[MaintenanceForm], result: MaintenanceResult) -> list[Block]:
    money, sign = phrases.money_unit(task), 1 if phrases.earns(result) else -1
    columns = [
        Column(_("Plan")),
        Column(say("Period, {unit}", unit=task.unit.label)),
        Column(phrases.money_title(task, result)),
        Column(say("This plan saves, {unit}", unit=money)),
    ]
    simple = {_("Replace by calendar"): result.calendar, _("Run to failure"): result.run_to_failure}
    rows: list[list[Value]] = [[_("This plan"), result.period, sign * result.income, None]]
    rows += [[name, plan.period, sign * plan.income, plan.saving] for name, plan in simple.items()]
    dates: list[list[Value]] = [
        [plan.name, _("never") if math.isinf(interval) else phrases.length(task, interval)]
        for plan, interval in zip(result.subsystems, result.calendar.intervals, strict=True)
    ]
    return [
        Heading(_("Plans that need no measuring of wear")),
        Text(
            _(
                "Each has its own best period of visits, and one fixed action after a failure. By "
                "calendar, a subsystem is replaced a set time after it was last new."
            )
        ),
        Listing("", columns, rows),
        Listing("", [Column(_("Subsystem")), Column(_("Replaced by calendar after"))], dates),
    ]


def _model(laws: set[Law]) -> list[Block]:
    return [
        Heading(_("How the plan is found")),
        Text(
            _(
                "Wear x corresponds to the effective age a, where h is the time to half wear. In a "
                "time t that age grows by p · t; the pace p is lognormal with a mean of 1."
            )
        ),
        *(Formula(f"{_AGES[law]};   a′ = a + p · t") for law in sorted(laws)),
        Text(_("With the typical life η and the shape β, the chance of no failure meanwhile is:")),
        Formula("exp((a / η)^β − (a′ / η)^β)"),
        Text(
            _(
                "Wear is divided into levels. For each period, the action at each level is chosen "
                "for the greatest long-run income, as a Markov decision process."
            )
        ),
    ]


def _system(result: MaintenanceResult) -> Iterator[Block]:
    system = result.inputs.whole_system
    if system:
        yield Text(
            _(
                "Each subsystem is charged for its downtime by how often it is the one that stops "
                "the system. They are solved in turn until these charges settle. Downtimes are "
                "combined moment by moment through the period, since work and failures bunch."
            )
        )
    if system and system.waiting:
        yield Text(_("The figures of standby groups come from a simulation of the whole system."))


def _checks(task: Task[MaintenanceForm], result: MaintenanceResult) -> list[Block]:
    shortest, longest = result.periods[[0, -1]]
    sign = 1 if phrases.earns(result) else -1
    low, high = (formats.number(sign * bound, 6) for bound in result.income_bounds[::sign])
    simulated = formats.number(sign * result.simulated_income)
    error = formats.number(result.simulation_error, 2)
    rows: list[list[Value]] = [
        [
            say("Periods considered, {unit}", unit=task.unit.label),
            formats.span(formats.number(shortest), formats.number(longest)),
        ],
        [_("Periods tried"), formats.exact(len(result.periods))],
        [_("Levels of wear"), formats.exact(result.states)],
        [_("Bounds of the result on these levels"), formats.span(low, high)],
        [_("Error from the levels, about"), formats.number(result.levels_error, 2)],
        [_("Simulated without levels, ± standard error"), f"{simulated} ± {error}"],
    ]
    return [Listing(_("Checks"), [Column(_("Check")), Column(_("Result"))], rows)]


def _term(number: str) -> str:
    return f"({number})" if number.startswith("-") else number
