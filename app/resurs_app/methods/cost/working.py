"""The working of the cost method, with the numbers put in."""

import math

import numpy as np

from resurs_app.language import _, formats, say
from resurs_app.language.formats import exact, number
from resurs_app.methods.cost.forecast import Forecast
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value

_DIGITS = 7
_MOST_ROWS = 200


def working(forecast: Forecast) -> list[Block]:
    return [
        *_periods(forecast),
        *_excluded(forecast),
        *_trend(forecast),
        *_life(forecast),
        *_cautious(forecast),
        *_economics(forecast),
        *_table(forecast),
    ]


def _periods(forecast: Forecast) -> list[Block]:
    """The costs as they were fitted, where those differ from the rows of the table."""
    history, inflation = forecast.result.history, forecast.result.inputs.inflation
    if not inflation and forecast.task.inputs.sum_by in (None, "none"):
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
    if inputs.limit is None:
        return []
    about = _(
        "A period's cost is taken as normal about the line, and never below zero. P(t) is the "
        "probability that it stays within the limit; the life ends when P first falls below γ."
    )
    blocks: list[Block] = [
        Heading(_("Life by the published method")),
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


def _cautious(forecast: Forecast) -> list[Block]:
    result, cautious = forecast.result, forecast.result.cautious
    if result.inputs.limit is None or cautious is None:
        return []
    about = say(
        "Real costs are skewed, scatter more as they rise, and may speed up. The cautious bound "
        "u(t) lets the line bend upward as far as the costs so far allow, and never lets it fall "
        "below their mean, {mean}. It takes a period's cost to scatter by {scatter:percent} of "
        "that level, and adds the error of the fit. The cautious life ends when u(t) reaches the "
        "limit.",
        mean=forecast.money(formats.about(cautious.line.level)),
        scatter=round(cautious.scatter, 3),
    )
    blocks: list[Block] = [Heading(_("Cautious life")), Text(about)]
    if result.cautious_life > 0 and forecast.limit_in_sight:
        end, life = _full(forecast.now + result.cautious_life), formats.down(result.cautious_life)
        blocks += [
            Formula(f"u(t) = {exact(result.inputs.limit)}  ⇒  t = {end}"),
            Formula(f"{end} {_signed(-forecast.now)} = {forecast.task.unit.counted(life)}"),
        ]
    return blocks


def _economics(forecast: Forecast) -> list[Block]:
    inputs, economics = forecast.result.inputs, forecast.result.economics
    if economics is None or inputs.replacement_cost is None:
        return []
    about = _(
        "C(n) is the cost per period if the machine is kept for n periods from new. P is its "
        "price, r the share of its value lost in a period, v the discount for one period, and m(k) "
        "the line's cost of period k. The economic life is the n of the least C."
    )
    kept = range(max(economics.life - 3, 1), min(economics.life + 3, len(economics.costs)) + 1)
    columns = [Column("n"), _amounts(forecast, _("Loss of value")), _amounts(forecast, "C(n)")]
    values = (exact(inputs.replacement_cost), exact(inputs.resale_loss), _full(economics.discount))
    return [
        Heading(_("Economic life")),
        Text(about),
        Formula("C(n) = (P − P · (1 − r)ⁿ · vⁿ + Σ m(k) · vᵏ) / Σ vᵏ"),
        Formula("P = {};  r = {};  v = {}".format(*values)),
        Listing("", columns, [[n, economics.capital[n - 1], economics.costs[n - 1]] for n in kept]),
    ]


def _table(forecast: Forecast) -> list[Block]:
    result = forecast.result
    reach = result.inputs.horizon or forecast.reach
    count = int(np.searchsorted(result.times, forecast.now + reach)) + 1
    costs = (np.maximum(each, 0) for each in (result.mean, result.lower, result.upper))
    series = np.column_stack([result.times, *costs, result.cautious_upper, result.probability])[
        :count
    ]
    rows = _named_rows(forecast, series[:: math.ceil(len(series) / _MOST_ROWS)].tolist())
    columns = [
        Column(_("Period")),
        Column(forecast.in_currency(_("Forecast cost")), formats.about),
        Column(_("Lower bound"), formats.down),
        Column(_("Upper bound"), formats.up),
        Column(_("Cautious bound"), formats.up),
        Column(_("Within the limit"), formats.percent),
    ][: None if result.inputs.limit else -1]
    listing = Listing(
        "", columns, [[name, *values][: len(columns)] for name, _time, *values in rows]
    )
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
