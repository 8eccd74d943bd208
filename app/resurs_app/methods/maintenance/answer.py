"""The maintenance plan, as the user is told it."""

from collections.abc import Iterator, Mapping

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.survey_views import first_names
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import N_, _, say
from resurs_app.methods.maintenance import phrases
from resurs_app.methods.maintenance.charts import charts
from resurs_app.methods.maintenance.form import MaintenanceForm, action_title
from resurs_app.methods.maintenance.plan import Plan, units_due
from resurs_app.methods.maintenance.working import working
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart
from resurs_engine.maintenance import Baseline, Subsystem, SubsystemPlan

_SUBSYSTEMS_IN_WORDS = 6
_ON_FAILURE = {
    "wait": N_(
        "This assumes that a part which fails between inspections stands idle until the next one."
    ),
    "at_once": N_(
        "This assumes that a part which fails between inspections is mended at once, and runs on."
    ),
}
_LAWS = {
    "hyperbolic": N_(
        "Wear is measured exactly, slows as it nears 100 %, and alone sets the risk of failure."
    ),
    "power": N_("Wear is measured exactly, and reaching the limit is a failure."),
}


class MaintenanceAnswer(Answer):
    def __init__(self, task: Task[MaintenanceForm], plan: Plan, verdict: Verdict) -> None:
        self._task, self._plan, self._result = task, plan, plan.result
        notes = [note for part in plan.parts for note in part.notes]
        warnings = [*map(task.warning, plan.result.warnings), *notes]
        super().__init__(verdict, task.unit, warnings, task.inputs.seed)

    def record(self) -> Record:
        result, per_year = self._result, self._task.unit.per_year
        plain = (
            "period income income_bounds nearly_best availability failures simulated_income "
            "simulation_error states levels_error periods incomes"
        )
        return {
            **{key: getattr(result, key) for key in plain.split()},
            "failures_a_year": result.failures * per_year if per_year else None,
            "next_inspection_date": self.verdict.next_inspection_date,
            "subsystems": [
                _plan_record(self._plan, index) for index in range(len(result.subsystems))
            ],
            "period_uncertainty": self._plan.period_range,
            "run_to_failure": vars(result.run_to_failure),
            "calendar": vars(result.calendar),
        }

    def finding(self) -> str:
        task, result = self._task, self._result
        period, rate = (
            phrases.length(task, result.period),
            phrases.money_rate(task, abs(result.income)),
        )
        if result.income > 0:
            return say(
                "Inspect every {period}, for a net income of {rate}.", period=period, rate=rate
            )
        return say("Inspect every {period}, at a net cost of {rate}.", period=period, rate=rate)

    def details(self) -> list[str]:
        return [
            *self._policies(),
            *self._today(),
            *self._uncertainty(),
            *self._outlook(),
            *self._by_kind("on_failure", _ON_FAILURE),
        ]

    def charts(self) -> list[Chart]:
        return charts(self._task, self._plan)

    def working(self) -> list[Block]:
        return working(self._task, self._plan)

    def assumptions(self) -> list[str]:
        return [
            _("The subsystems wear, fail and earn independently: one failure stops no other."),
            *self._by_kind("on_failure", _ON_FAILURE),
            _(
                "Planned work is done at inspections. The two simple plans' visits cost the same "
                "as an inspection."
            ),
            _("The pace of wear is drawn anew for each period. No unit is a fast wearer for life.")
            if all(part.fit for part in self._plan.parts)
            else _(
                "The pace of wear is drawn anew for each period, so shorter periods even it out. "
                "No unit is a fast wearer for life."
            ),
            *self._by_kind("law", _LAWS),
            _("Income is a long-run average without discounting. Safety counts only as a cost."),
        ]

    def _policies(self) -> list[str]:
        plans = self._result.subsystems
        if len(plans) > _SUBSYSTEMS_IN_WORDS:
            return [_("The working lists what to do with each subsystem at each level of wear.")]
        scales = [part.scale for part in self._plan.parts]
        return [*map(phrases.policy_sentence, plans, scales)]

    def _by_kind(self, key: str, texts: Mapping[str, str]) -> list[str]:
        """What holds for the subsystems of each kind, after their names where the kinds differ."""
        names: dict[str, list[str]] = {}
        for part in self._result.inputs.subsystems:
            names.setdefault(getattr(part, key), []).append(part.name)
        return [
            f"{', '.join(first_names(own))}: {_(texts[kind])}" if len(names) > 1 else _(texts[kind])
            for kind, own in names.items()
        ]

    def _uncertainty(self) -> Iterator[str]:
        if periods := self._plan.period_range:
            low, high = (phrases.length(self._task, end) for end in periods)
            if low != high:
                yield say(
                    "Within the uncertainty of the records, the best period lies between {low} and "
                    "{high}.",
                    low=low,
                    high=high,
                )
        for index, part in enumerate(self._plan.parts[:_SUBSYSTEMS_IN_WORDS]):
            if thresholds := self._plan.threshold_range(index):
                low, high = map(phrases.wear, thresholds)
                yield say(
                    "{name}: as far as the records tell, the wear at which to act lies between "
                    "{low} and {high}.",
                    name=part.form.name,
                    low=low,
                    high=high,
                )

    def _today(self) -> Iterator[str]:
        pairs = zip(self._result.inputs.subsystems, self._result.subsystems, strict=True)
        if steps := [step for pair in pairs if (step := _step_today(*pair))]:
            yield say("Today: {steps}.", steps="; ".join(steps))
        for part, plan in zip(self._plan.parts, self._result.subsystems, strict=True):
            for action, units in units_due(part, plan):
                yield say(
                    "{name}, by the last readings: {action} — {units} ({count} of {all}).",
                    name=plan.name,
                    action=action_title(action.name),
                    units=first_names(units),
                    count=len(units),
                    all=len(part.last_wear),
                )
        if date := self.verdict.next_inspection_date:
            yield say("The next inspection is due on {date}.", date=date)

    def _outlook(self) -> Iterator[str]:
        task, result = self._task, self._result
        yield say(
            "Availability is {availability:percent}, and failures average {rate}.",
            availability=result.availability,
            rate=phrases.failure_rate(task, result.failures),
        )
        yield say(
            "The plan saves {unplanned} over running to failure, and {calendar} over the best "
            "replacement by calendar.",
            unplanned=self._saving(result.run_to_failure),
            calendar=self._saving(result.calendar),
        )
        low, high = (phrases.length(task, end) for end in result.nearly_best)
        if low != high:
            yield say("Any period from {low} to {high} is nearly as good.", low=low, high=high)

    def _saving(self, baseline: Baseline) -> str:
        return phrases.money_rate(self._task, baseline.saving) if baseline.saving else _("nothing")


def _step_today(part: Subsystem, plan: SubsystemPlan) -> str:
    if plan.action_today is None:
        return say("{name}, failed — enter its wear", name=plan.name) if part.failed else ""
    values = {"name": plan.name, "action": action_title(plan.action_today.name)}
    if plan.wear_today is None:
        return say("{name}, failed — {action}", **values)
    if part.failed:
        return say(
            "{name}, failed at {wear} wear — {action}", wear=phrases.wear(plan.wear_today), **values
        )
    return say("{name} at {wear} wear — {action}", wear=phrases.wear(plan.wear_today), **values)


def _plan_record(whole: Plan, index: int) -> Record:
    plan, fit, fitted = whole.result.subsystems[index], whole.parts[index].fit, None
    if fit:
        counts = {"noise": fit.noise, "readings": fit.steps, "failures": fit.failures}
        fitted = {**vars(fit.best), **counts, "threshold_uncertainty": whole.threshold_range(index)}
    policy = [
        {"when": rule.action.when, "from": rule.start, "to": rule.end, "action": rule.action.name}
        for rule in plan.policy
    ]
    today = plan.action_today and plan.action_today.name
    return {**vars(plan), "policy": policy, "action_today": today, "fitted": fitted}
