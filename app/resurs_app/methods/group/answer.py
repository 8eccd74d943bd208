"""The life from similar units, as the user is told it."""

from collections.abc import Sequence
from dataclasses import asdict

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import N_, _, say
from resurs_app.messages import Message
from resurs_app.methods.group.charts import probability_chart, stress_chart, survival_chart
from resurs_app.methods.group.form import DISTRIBUTIONS, GroupForm
from resurs_app.methods.group.working import working
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart
from resurs_engine.group import GroupResult

_FIT_KEYS = ("mu", "sigma", "log_likelihood", "activation_energy", "load_exponent")
# A life under this share of the age is too short to tell or to plot.
_NEGLIGIBLE = 1e-6
_LAWS = {
    "celsius": N_("Heat speeds up the same failure by the Arrhenius law, and adds no other."),
    "load": N_("Life falls as a power of the load, and more load adds no other kind of failure."),
}


class GroupAnswer(Answer):
    def __init__(
        self, task: Task[GroupForm], result: GroupResult, verdict: Verdict, notes: Sequence[Message]
    ) -> None:
        super().__init__(verdict, task.unit, [*notes, *map(task.warning, result.warnings)])
        self._task, self._result = task, result
        self._outlived = result.gamma_life < _NEGLIGIBLE * result.inputs.age

    def record(self) -> Record:
        result, weibull = self._result, self._result.weibull
        fits = [asdict(fit) for fit in result.fits]
        chosen = fits[0] if fits else {"distribution": "weibull"}
        return {
            "gamma_life": result.gamma_life,
            "gamma_life_lower": result.gamma_life_lower,
            "cautious_life": result.cautious_life,
            "mean_life": result.mean_life,
            **{key: chosen.get(key) for key in ("distribution", *_FIT_KEYS)},
            "scale": weibull and weibull.scale,
            "shape": result.inputs.shape or (weibull and weibull.shape),
            "scale_lower": result.scale_lower,
            "units": result.units,
            "failures": result.failures,
            "fits": fits,
            "times": result.times,
            "probability": result.probability,
            "probability_lower": result.probability_lower,
        }

    def finding(self) -> str:
        inputs = self._result.inputs
        if self._outlived:
            template = N_("No life can be counted on: such units hardly reach {age:time}.")
        elif self._result.cautious_life == 0:
            template = N_("No life can be promised from so few failures.")
        elif inputs.age:
            template = N_(
                "At least {life:time_down} more: {gamma:percent} of such units that have served "
                "{age:time} last that long, with {confidence:percent} confidence."
            )
        else:
            template = N_(
                "At least {life:time_down}: {gamma:percent} of such units last that long from "
                "new, with {confidence:percent} confidence."
            )
        return self._task.say(template, life=self._result.cautious_life, **vars(inputs))

    def details(self) -> list[str]:
        task, result = self._task, self._result
        remarks = []
        if result.fits and not self._outlived:
            text = task.say(
                "The standard lower bound is {bound:time_down}, the best estimate {life:time}, and "
                "the mean remaining life {mean:time}.",
                bound=result.gamma_life_lower,
                life=result.gamma_life,
                mean=result.mean_life,
            )
            remarks.append(text)
        basis = say(
            "Units: {units}, of which failed: {failures}; distribution: {name}.",
            units=result.units,
            failures=result.failures,
            name=_(DISTRIBUTIONS[result.fits[0].distribution if result.fits else "weibull"]),
        )
        return [*remarks, basis]

    def charts(self) -> list[Chart]:
        task, result = self._task, self._result
        charts = [] if self._outlived else [survival_chart(task, result)]
        if result.plot:
            charts.append(probability_chart(task, result, result.plot))
        return charts + [stress_chart(task, result, curve) for curve in result.stress_curves]

    def working(self) -> list[Block]:
        return working(self._task, self._result)

    def assumptions(self) -> list[str]:
        return [
            _("Your unit is like those in the table, and they fail independently, of one cause."),
            _("The table has every unit of the group, and none was taken out for looking worn."),
            _("Only your unit's age is used, not its measured condition."),
            *(_(_LAWS[curve.stress]) for curve in self._result.stress_curves),
        ]
