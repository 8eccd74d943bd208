"""The working of the maintenance strategy, with the numbers put in."""

import math

from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say
from resurs_app.methods.maintenance import phrases
from resurs_app.methods.maintenance.form import FITTED, MaintenanceForm, action_title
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
        *_income(task, result),
        *_comparison(task, result),
        *_model({part.law for part in result.inputs.subsystems}),
        *_checks(task, result),
    ]


def _policies(result: MaintenanceResult) -> Listing:
    conditions = {"working": _("working"), "failed": _("failed")}
    columns = [
        Column(_("Subsystem")),
        Column(_("If it is")),
        Column(_("Wear from"), formats.percent),
        Column(_("Wear up to"), formats.percent),
        Column(_("Action")),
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


def _income(task: Task[MaintenanceForm], result: MaintenanceResult) -> list[Block]:
    columns = [
        Column(_("Subsystem")),
        Column(say("Income, {unit}", unit=phrases.money_unit(task))),
        Column(_("Availability"), formats.percent),
        Column(_("Failures")),
    ]
    rows: list[list[Value]] = [
        [plan.name, plan.income, plan.availability, phrases.failure_rate(task, plan.failures)]
        for plan in result.subsystems
    ]
    incomes = [plan.income for plan in result.subsystems]
    terms = incomes if len(incomes) <= _TERMS_IN_A_LINE else [math.fsum(incomes)]
    total = " + ".join(_term(formats.number(income)) for income in terms)
    visits = f"{formats.exact(result.inputs.inspection_cost)} / {formats.number(result.period)}"
    return [
        Heading(_("Net income")),
        Listing("", columns, rows),
        Text(
            _(
                "Each income is after actions and failures. The net income is their sum, less the "
                "cost of an inspection divided by the period. The plant's availability is the mean "
                "of the subsystems'."
            )
        ),
        Formula(f"{total} − {visits} = {formats.number(result.income)}"),
    ]


def _comparison(task: Task[MaintenanceForm], result: MaintenanceResult) -> list[Block]:
    money = phrases.money_unit(task)
    columns = [
        Column(_("Plan")),
        Column(say("Period, {unit}", unit=task.unit.label)),
        Column(say("Net income, {unit}", unit=money)),
        Column(say("This plan saves, {unit}", unit=money)),
    ]
    simple = {_("Replace by calendar"): result.calendar, _("Run to failure"): result.run_to_failure}
    rows: list[list[Value]] = [[_("This plan"), result.period, result.income, None]]
    rows += [[name, plan.period, plan.income, plan.saving] for name, plan in simple.items()]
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


def _checks(task: Task[MaintenanceForm], result: MaintenanceResult) -> list[Block]:
    shortest, longest = result.inputs.period_range
    low, high = (formats.number(bound, 6) for bound in result.income_bounds)
    simulated = formats.number(result.simulated_income)
    error = formats.number(result.simulation_error, 2)
    rows: list[list[Value]] = [
        [
            say("Periods considered, {unit}", unit=task.unit.label),
            formats.span(formats.number(shortest), formats.number(longest)),
        ],
        [_("Periods tried"), formats.exact(len(result.periods))],
        [_("Levels of wear"), formats.exact(result.states)],
        [_("Bounds of the best income on these levels"), formats.span(low, high)],
        [_("Error of the income from the levels, about"), formats.number(result.levels_error, 2)],
        [_("Income simulated without levels, ± standard error"), f"{simulated} ± {error}"],
    ]
    return [Listing(_("Checks"), [Column(_("Check")), Column(_("Result"))], rows)]


def _term(number: str) -> str:
    return f"({number})" if number.startswith("-") else number
