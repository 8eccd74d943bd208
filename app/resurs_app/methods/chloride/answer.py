"""The life of one core's concrete, as the user is told it."""

import math
from collections.abc import Sequence

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.schedule import schedule
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import _, formats, say
from resurs_app.messages import Message
from resurs_app.methods.chloride.charts import probability_chart, profile_chart
from resurs_app.methods.chloride.form import ChlorideForm
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_app.presentation.chart import Chart
from resurs_engine.chloride import ChlorideResult


class ChlorideAnswer(Answer):
    def __init__(
        self,
        task: Task[ChlorideForm],
        result: ChlorideResult,
        life: Life,
        verdict: Verdict,
        warnings: Sequence[Message],
        content_unit: str,
    ) -> None:
        super().__init__(verdict, task.unit, warnings, task.inputs.seed)
        self._task, self._result, self._life, self._content_unit = task, result, life, content_unit

    def record(self) -> Record:
        curve = {"times": self._result.times, "probability": self._result.probability}
        return life_record(self._result, self._life) | curve

    def finding(self) -> str:
        result, task = self._result, self._task
        values = {"life": result.gamma_life, "gamma": result.inputs.gamma}
        if math.isinf(result.gamma_life):
            return _("The life cannot be estimated: the chloride stays below the critical content.")
        if result.gamma_life == 0:
            return say(
                "No safe life is left: corrosion has begun with probability {begun:percent}.",
                begun=float(result.probability[0]),
            )
        if result.inputs.propagation:
            return task.say(
                "At least {life:time_down} with probability {gamma:percent}, with "
                "{time:time_exact} allowed for corrosion to run.",
                time=result.inputs.propagation,
                **values,
            )
        return task.say(
            "At least {life:time_down} with probability {gamma:percent}, before the steel may "
            "begin to corrode.",
            **values,
        )

    def details(self) -> list[str]:
        remarks, nominal = schedule(self._task, self._life), self._result.nominal_life
        if math.isfinite(nominal):
            text = self._task.say("With the mean cover and threshold: {life:time}.", life=nominal)
            remarks.append(text)
        return remarks

    def charts(self) -> list[Chart]:
        charts = [profile_chart(self._task, self._result, self._content_unit)]
        if len(self._result.times) > 1:
            charts.append(probability_chart(self._task, self._result))
        return charts

    def working(self) -> list[Block]:
        result, inputs, task = self._result, self._result.inputs, self._task
        base, surface, diffusion, age, cover = map(
            formats.number,
            (inputs.background, result.surface, result.diffusion, inputs.age, result.cover.mean),
        )
        columns = [Column(title) for title in (_("Depth, mm"), _("Chloride"), _("Fitted"))]
        rows: list[list[Value]] = [
            [depth, found, round(float(result.content(depth)), 5) if used else _("left out")]
            for depth, found, used in zip(result.depth, result.chloride, result.used, strict=True)
        ]
        return [
            Heading(_("The fitted profile")),
            Text(_("C is the content at the depth x, Cs at the surface and C₀ the background.")),
            Formula("C(x) = C₀ + (Cs − C₀) · erfc(x / (2·√(D · t)))"),
            Formula(f"C(x) = {base} + ({surface} − {base}) · erfc(x / (2·√({diffusion} · {age})))"),
            Listing("", columns, rows),
            Heading(_("Time to corrosion")),
            Text(
                task.say(
                    "D · t grows as time to the power {power}, until C at the cover of {cover} mm "
                    "is the critical {critical}. That gives {life:time}.",
                    power=1 - inputs.ageing,
                    cover=cover,
                    critical=f"{formats.number(result.critical.mean)} {self._content_unit}".strip(),
                    life=result.nominal_life,
                )
            ),
            Text(
                task.say(
                    "The cover scatters by {cover} mm, the critical content by {critical}, and the "
                    "slices about the curve by {misfit}. Allowing for all three, {gamma:percent} "
                    "of cases last at least {life:time_down}.",
                    cover=result.cover.sd,
                    critical=result.critical.sd,
                    misfit=result.residual_sd,
                    gamma=inputs.gamma,
                    life=result.gamma_life,
                )
            ),
        ]

    def assumptions(self) -> list[str]:
        ageing = self._result.inputs.ageing
        tightens = say(
            "The concrete tightens with age, by the exponent {ageing:exact}, which lengthens the "
            "life.",
            ageing=ageing,
        )
        return [
            _(
                "Chloride diffuses through sound concrete from a surface whose content stays as it "
                "is. Cracked concrete does not follow this law."
            ),
            _(
                "The cover is normal and the critical content lognormal, each at one spot like "
                "this."
            ),
            *[tightens] * bool(ageing),
        ]


def life_record(result: ChlorideResult, life: Life) -> Record:
    return {
        "gamma_life": result.gamma_life,
        "nominal_life": result.nominal_life,
        "next_inspection": life.next_inspection,
        "surface": result.surface,
        "diffusion": result.diffusion,
        "residual_sd": result.residual_sd,
        "at_cover": result.at_cover,
        "critical": result.critical.mean,
        "left_out": result.depth[~result.used],
    }
