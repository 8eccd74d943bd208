"""The working of the published trend: the chosen formula, its rivals and its life."""

from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say
from resurs_app.methods.trend.form import TrendForm
from resurs_app.methods.trend.working import titled
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.trend import ParameterTrend, PublishedTrend
from resurs_engine.trend.gmdh import Model

_HIGHLY_ADEQUATE = 0.01
_DIGITS = 6
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def published_working(task: Task[TrendForm], result: PublishedTrend, axis: TimeAxis) -> list[Block]:
    if not result.trends:
        return []
    text = _(
        "Each candidate formula is fitted to the training readings. The one with the least "
        "relative error on the checking readings is kept, and fitted again to all of them."
    )
    blocks: list[Block] = [
        Heading(_("Published trend (group method of data handling)")),
        Text(f"{text} {axis.explanation()}"),
    ]
    for trend in result.trends.values():
        blocks += _parameter(trend, axis)
    return blocks if result.passed else [*blocks, *_life(task, result)]


def _formula(model: Model) -> str:
    text = ""
    for power, value in zip(model.powers, model.coefficients.tolist(), strict=True):
        size = formats.number(abs(value), _DIGITS)
        text += f" {'−' if value < 0 else '+'} {size}" + (f"·{_term(power)}" if power else "")
    return text[3:] if text[1] == "+" else f"−{text[3:]}"


def _term(power: float) -> str:
    if power % 1:
        return "√t" if power == 0.5 else f"t^{formats.exact(power)}"
    return {0: "1", 1: "t"}.get(int(power)) or "t" + str(int(power)).translate(_RAISED)


def _parameter(trend: ParameterTrend, axis: TimeAxis) -> list[Block]:
    model, variance = trend.classical.trend, trend.classical.variance
    blocks: list[Block] = [
        Heading(say("Published trend of {name}", name=titled(trend.parameter))),
        Text(f"{_parts(trend, axis)} {_adequacy(model)}"),
        Formula(f"m(t) = {_formula(model)}"),
    ]
    if variance:
        floor = formats.number(trend.classical.least_sd**2)
        blocks.append(Formula(f"S²(t) = max({_formula(variance)}; {floor})"))
    else:
        sd = formats.number(model.residual_sd)
        blocks.append(Formula(say("S²(t) = {sd}² · (1 + leverage at t)", sd=sd)))
    if model.runners_up:
        ranked = [(model.powers, model.checking_error)]
        ranked += [(other.powers, other.error) for other in model.runners_up]
        rows: list[list[Value]] = [
            [place, ", ".join(map(_term, powers)), error]
            for place, (powers, error) in enumerate(ranked, 1)
        ]
        columns = [_("Rank"), _("Terms")]
        error_column = Column(_("Checking error"), _error)
        blocks.append(Listing("", [*map(Column, columns), error_column], rows))
    return blocks


def _error(share: float) -> str:
    return formats.percent(round(share, 12))


def _adequacy(model: Model) -> str:
    examined = model.examination_error is not None
    error = model.examination_error if examined else model.checking_error
    if error is None:
        return _("The formula has too many terms to be checked.")
    if examined:
        text = say("The error on the examination readings is {error}.", error=_error(error))
    else:
        text = say("The error on the checking readings is {error}.", error=_error(error))
    if error < _HIGHLY_ADEQUATE:
        return f"{text} {_('Under 1 %, the published method calls the formula highly adequate.')}"
    return text


def _parts(trend: ParameterTrend, axis: TimeAxis) -> str:
    times, split = trend.record.times, trend.classical.trend.split

    def part(start: int, count: int) -> str:
        return formats.span(*(axis.name(float(times[i])) for i in (start, start + count - 1)))

    names = {"training": part(0, split.training), "checking": part(split.training, split.checking)}
    if not split.examination:
        return say("Training: {training}; checking: {checking}.", **names)
    return say(
        "Training: {training}; checking: {checking}; examination: {examination}.",
        examination=part(-split.examination, split.examination),
        **names,
    )


def _life(task: Task[TrendForm], result: PublishedTrend) -> list[Block]:
    lives, gamma = result.classical, formats.percent(result.inputs.gamma)
    text = _(
        "P(t) is the normal probability of lying within the limits, for the mean m(t) and the "
        "variance S²(t). τ is the time of the last reading, and the product is over the parameters."
    )
    life = task.unit.counted(formats.down(lives.gamma_life))
    blocks: list[Block] = [
        Heading(_("Life by the published trend")),
        Text(text),
        Formula(f"Π P(τ + h) / P(τ) = {gamma}  ⇒  h {'>' if lives.beyond_horizon else '='} {life}"),
    ]
    if not lives.mean_beyond_horizon:
        mean = task.say("The published form's mean life is {life:time}.", life=lives.mean_life)
        blocks.append(Text(mean))
    return blocks
