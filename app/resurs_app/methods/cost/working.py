"""The working of the cost method, with the numbers put in."""

import math

import numpy as np

from resurs_app.language import _, formats, say
from resurs_app.language.formats import exact, number
from resurs_app.methods.cost.forecast import Forecast
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_app.register.time_axis import MONTHS_IN

_DIGITS = 7
_MOST_ROWS = 200


def working(forecast: Forecast) -> list[Block]:
    return [
        *_periods(forecast),
        *_excluded(forecast),
        *_trend(forecast),
        *_life(forecast),
        *_table(forecast),
    ]


def _periods(forecast: Forecast) -> list[Block]:
    """The costs as they were fitted, where those differ from the rows of the table."""
    history, inflation = forecast.result.history, forecast.result.inputs.inflation
    if not inflation and forecast.task.inputs.sum_by not in MONTHS_IN:
        return []
    blocks: list[Block] = [Heading(_("Cost of each period"))]
    columns = [Column(_("Period")), Column("t", _full), _amounts(forecast, _("Paid"))]
    series = [history.time, history.paid]
    if inflation:
        text = say(
            "Each cost is raised by {rate:percent} for every year up to the last period.",
            rate=inflation,
        )
        blocks.append(Text(text))
        columns.append(_amounts(forecast, _("In the latest money")))
        series.append(history.cost)
    rows = _named_rows(forecast, np.column_stack(series)[-_MOST_ROWS:].tolist())
    blocks.append(Listing("", columns, rows))
    if len(rows) < history.time.size:
        blocks.append(Text(say("Only the latest periods ({count}) are listed.", count=len(rows))))
    return blocks


def _excluded(forecast: Forecast) -> list[Block]:
    if not forecast.excluded:
        return []
    columns = [Column(_("Period")), _amounts(forecast, _("Paid"))]
    return [Heading(_("Periods left out")), Listing("", columns, forecast.excluded)]


def _trend(forecast: Forecast) -> list[Block]:
    result, line = forecast.result, forecast.result.outlook.line
    about = say(
        "The line m(t) is fitted by least squares to n periods, and s is the scatter about it. "
        "Time t is in {unit}; the last period is at t = {now}.",
        unit=forecast.task.unit.label,
        now=_full(forecast.now),
    )
    band = say(
        "The {confidence:percent} band is m(t) ± h(t). Its first factor is Student's quantile "
        "for n − 2 degrees of freedom.",
        confidence=result.inputs.confidence,
    )
    offset = f"(t {_signed(-line.centre)})² / {_full(line.spread)}²"
    factors = f"{number(result.outlook.student)} · {number(line.residual_sd)}"
    return [
        Heading(_("Trend and band")),
        Text(about),
        Formula(f"m(t) = {_full(result.intercept)} {_signed(result.slope)} · t"),
        Formula(f"n = {line.periods};  s = {number(line.residual_sd)}"),
        Text(band),
        Formula(f"h(t) = {factors} · √(1 + 1/{line.periods} + {offset})"),
    ]


def _life(forecast: Forecast) -> list[Block]:
    result, inputs = forecast.result, forecast.result.inputs
    about = _(
        "A period's cost is taken as normal about the line, and never below zero. P(t) is the "
        "probability that it stays within the limit; the life ends when P first falls below γ."
    )
    blocks: list[Block] = [
        Heading(_("Probability and life")),
        Text(about),
        Formula(f"σ(t) = h(t) / {number(result.outlook.normal)}"),
        Formula(f"P(t) = 1 − Φ((m(t) − {exact(inputs.limit)}) / σ(t)) / Φ(m(t) / σ(t))"),
    ]
    if result.gamma_life > 0 and not result.beyond_horizon:
        total, life = _full(result.total_life), formats.down(result.gamma_life)
        blocks += [
            Formula(f"P(t) = {exact(inputs.gamma)}  ⇒  t = {total}"),
            Formula(f"{total} {_signed(-forecast.now)} = {forecast.task.unit.counted(life)}"),
        ]
    return blocks


def _table(forecast: Forecast) -> list[Block]:
    result = forecast.result
    reach = result.inputs.horizon or forecast.reach
    count = int(np.searchsorted(result.times, forecast.now + reach)) + 1
    costs = (np.maximum(each, 0) for each in (result.mean, result.lower, result.upper))
    series = np.column_stack([result.times, *costs, result.probability])[:count]
    rows = _named_rows(forecast, series[:: math.ceil(len(series) / _MOST_ROWS)].tolist())
    columns = [
        Column(_("Period")),
        Column(forecast.in_currency(_("Forecast cost")), formats.about),
        Column(_("Lower bound"), formats.down),
        Column(_("Upper bound"), formats.up),
        Column(_("Within the limit"), formats.percent),
    ]
    listing = Listing("", columns, [[name, *values] for name, _time, *values in rows])
    return [Heading(_("Forecast by period")), listing]


def _named_rows(forecast: Forecast, rows: list[list[float]]) -> list[list[Value]]:
    """Rows that start with a time, each after the name of its period."""
    return [[forecast.axis.name(row[0]), *row] for row in rows]


def _amounts(forecast: Forecast, title: str) -> Column:
    return Column(forecast.in_currency(title), _full)


def _full(value: float) -> str:
    return number(value, _DIGITS)


def _signed(value: float) -> str:
    return f"{'−' if value < 0 else '+'} {_full(abs(value))}"
