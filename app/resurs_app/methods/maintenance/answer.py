"""The maintenance plan, as the user is told it."""

from collections.abc import Iterator, Mapping, Sequence

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.survey_views import first_names
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.analysis.verdict_texts import why
from resurs_app.language import N_, _, say
from resurs_app.messages import Message, Rank
from resurs_app.methods.maintenance import phrases
from resurs_app.methods.maintenance.charts import charts
from resurs_app.methods.maintenance.duties import Duty, duties, verdict_of, work_today
from resurs_app.methods.maintenance.figures import figures
from resurs_app.methods.maintenance.form import MaintenanceForm
from resurs_app.methods.maintenance.plan import Plan
from resurs_app.methods.maintenance.working import working
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart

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
    def __init__(self, task: Task[MaintenanceForm], plan: Plan, notes: Sequence[Message]) -> None:
        self._task, self._plan, self._result = task, plan, plan.result
        self._duties = duties(task, plan)
        warnings = [*map(task.warning, plan.result.warnings), *_haste(self._duties), *notes]
        verdict = verdict_of(task, plan, self._duties)
        super().__init__(verdict, task.unit, warnings, task.inputs.seed)

    def verdicts(self) -> dict[str, Verdict]:
        """A doubt about the plan is one about each of its units."""
        doubt = next((own.text for own in self.warnings if own.is_doubt), None)
        found: dict[str, Verdict] = {}
        for duty in self._duties:  # of two units of one name, the more urgent speaks
            found.setdefault(duty.unit.name, duty.verdict.doubted(doubt) if doubt else duty.verdict)
        return found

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
            "units": [*map(_duty_record, self._duties)],
            **_system_record(self._plan),
        }

    def finding(self) -> str:
        task, result = self._task, self._result
        period, rate = (
            phrases.length(task, result.period),
            phrases.money_rate(task, abs(result.income)),
        )
        if result.income > 0:
            template = N_("Inspect every {period}, for a net income of {rate}.")
        elif phrases.earns(result):
            template = N_("Inspect every {period}, at a net cost of {rate}.")
        else:
            template = N_("Inspect every {period}, at a cost of {rate} in all.")
        work = work_today(self._duties)
        now, first = [say("Now: {work}.", work=work)] if work else [], self._duties[0]
        if not work and first.verdict.action in (Action.ACT, Action.MEASURE, Action.PLAN):
            now = [f"{first.unit.name} — {why(first.verdict, task.unit)}."]
        return " ".join([*now, say(template, period=period, rate=rate)])

    def figures(self) -> list[Block]:
        return figures(self._task, self._plan, self._duties)

    def charts(self) -> list[Chart]:
        return charts(self._task, self._plan)

    def working(self) -> list[Block]:
        return working(self._task, self._plan)

    def assumptions(self) -> list[str]:
        return [
            *self._of_the_system(),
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
            _("Income is a long-run average without discounting. Safety counts only as a cost.")
            if phrases.earns(self._result)
            else _("Cost is a long-run average without discounting. Safety counts only as a cost."),
        ]

    def _of_the_system(self) -> Iterator[str]:
        system = self._result.inputs.whole_system
        if system is None:
            yield _("The subsystems wear, fail and earn independently: one failure stops no other.")
            return
        yield _(
            "The subsystems fail independently, with no common cause. Those that run wear on while "
            "the system is down."
        )
        yield _(
            "Each is judged by its own wear, and all work starts together at the inspection. "
            "Joining work on parts in series, or staggering it on redundant ones, can save more."
        )
        if system.waiting:
            yield _(
                "A unit on standby takes over at once and surely, and does not age as it waits."
            )

    def _by_kind(self, key: str, texts: Mapping[str, str]) -> list[str]:
        """What holds for the subsystems of each kind, after their names where the kinds differ."""
        names: dict[str, list[str]] = {}
        for part in self._result.inputs.subsystems:
            names.setdefault(getattr(part, key), []).append(part.name)
        return [
            f"{', '.join(first_names(own))}: {_(texts[kind])}" if len(names) > 1 else _(texts[kind])
            for kind, own in names.items()
        ]


def _haste(found: Sequence[Duty]) -> Iterator[Message]:
    if names := [duty.unit.name for duty in found if duty.hasty and not duty.now]:
        text = say(
            "{names}: the last step of wear was far faster than the plan's pace, so the time left "
            "goes by that step. Look for the cause.",
            names=first_names(names),
        )
        yield Message("sped_up", text, rank=Rank.UNSAFE)


def _duty_record(duty: Duty) -> Record:
    action = duty.now or (duty.later and duty.later.action)
    return {
        "name": duty.unit.name,
        "wear": duty.unit.wear,
        "failed": duty.unit.failed,
        "action": action and action.name,
        "time": 0.0 if duty.now else duty.time,
        "date": duty.verdict.as_of if duty.now else duty.day,
    }


def _system_record(plan: Plan) -> Record:
    found = plan.result.stoppages
    if found is None:
        return {}
    return {
        "system_availability": found.availability,
        "stoppages": found.count,
        "stoppage_loss": found.loss,
        "spares": [
            {"name": own.name, "saving": own.saving, "system_availability": own.availability}
            for own in found.spares
        ],
    }


def _plan_record(whole: Plan, index: int) -> Record:
    plan, fit, fitted = whole.result.subsystems[index], whole.parts[index].fit, None
    if fit:
        counts = {"noise": fit.noise, "readings": fit.steps, "failures": fit.failures}
        counts["running_share"] = whole.parts[index].running_share
        fitted = {**vars(fit.best), **counts, "threshold_uncertainty": whole.threshold_range(index)}
    policy = [
        {"when": rule.action.when, "from": rule.start, "to": rule.end, "action": rule.action.name}
        for rule in plan.policy
    ]
    today = plan.action_today and plan.action_today.name
    record = {**vars(plan), "policy": policy, "action_today": today, "fitted": fitted}
    if stoppages := whole.result.stoppages:
        record["stoppage_share"] = stoppages.shares[index]
    return record
