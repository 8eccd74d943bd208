"""The working of the probability forecast."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.forecast import ForecastResult, SelfCheck, Trial

_MOST_ROWS = 20
_STEP = 0.001
"""The finest step in which a simulated probability is shown."""


def working(task: Task[ForecastForm], result: ForecastResult, axis: TimeAxis) -> list[Block]:
    if result.past_limit:
        return [Text(_("The last reading is at or past a limit, so nothing is forecast."))]
    blocks = [*_model(result), *_life(task, result, axis)]
    if result.self_check and result.self_check.trials:
        blocks += self_check_working(task, result.self_check)
    return blocks


def value_title(task: Task[ForecastForm]) -> str:
    name, unit = task.inputs.value_name or _("Reading"), task.inputs.value_unit
    return f"{name}, {unit}" if unit else name


def shown_probability(probability: float) -> str:
    """Rounded down, and never as a certainty, which no simulation can show."""
    if probability < _STEP:
        return f"<{formats.NBSP}{formats.percent(_STEP)}"
    if probability > 1 - _STEP:
        return f">{formats.NBSP}{formats.percent(1 - _STEP)}"
    return formats.percent(math.floor(round(probability / _STEP, 6)) * _STEP)


def _model(result: ForecastResult) -> list[Block]:
    counts = say(
        "Fleet units read at this unit's age and later: {units} of {fleet}. Readings of this "
        "unit: {readings}.",
        units=result.units,
        fleet=len(result.fleet),
        readings=len(result.history.time),
    )
    if result.inputs.regularise:
        error = _("Error on units left out")
        form = _(
            "The mean m(t) comes from how the fleet's later readings followed its earlier ones. "
            "The coefficients V and functions φ expand the errors made when each fleet unit was "
            "forecast from the others."
        )
    else:
        error = _("Scatter left after fitting")
        form = _(
            "The fleet's readings and their powers are expanded into uncorrelated coefficients V "
            "and functions φ. This unit's readings fix the first coefficients, which gives the "
            "mean m(t); the rest are drawn at random."
        )
    rows: list[list[Value]] = [
        [str(order), value, _("used") if order == result.order else ""]
        for order, value in result.order_errors.items()
    ]
    return [
        Heading(_("The forecast")),
        Text(counts),
        Formula("X(t) = m(t) + Σ V · φ(t)"),
        Text(form),
        Listing("", [Column(_("Order")), Column(error), Column("")], rows),
        Text(_order(result)),
    ]


def _order(result: ForecastResult) -> str:
    values = {"order": result.order, "gain": round(abs(result.gain), 3)}
    if result.order == 1 and result.inputs.order == "auto":
        return _("No higher order is clearly better than the linear one, so that is used.")
    if result.order == 1:
        return _("The linear order is used, as chosen.")
    if result.gain < 0:
        return say("Order {order} errs {gain:percent} more than the linear order.", **values)
    return say("Order {order} errs {gain:percent} less than the linear order.", **values)


def _life(task: Task[ForecastForm], result: ForecastResult, axis: TimeAxis) -> list[Block]:
    inputs = result.inputs
    text = say(
        "The probability P is the share of the simulated continuations ({samples}) that have "
        "touched no limit so far. The life ends where P falls to {gamma:percent}.",
        samples=inputs.samples,
        gamma=inputs.gamma,
    )
    blocks: list[Block] = [Heading(_("Probability and life")), Text(text)]
    if not result.beyond_horizon:
        end, now = (
            formats.number(t, 6) for t in result.times[0] + np.array([result.gamma_life, 0])
        )
        life = task.unit.counted(formats.number(result.gamma_life))
        error = task.say("Its simulation error is {error:time_up}.", error=result.gamma_life_error)
        blocks += [Formula(f"T = {end} − {now} ≈ {life}"), Text(error)]
    if axis.dated:
        blocks.append(Text(axis.explanation()))
    return [*blocks, _table(task, result, axis)]


def _table(task: Task[ForecastForm], result: ForecastResult, axis: TimeAxis) -> Listing:
    width = np.median(result.upper[1:] - result.lower[1:])
    fineness = 10.0 ** (math.floor(math.log10(width or abs(result.mean[-1]) / 100 or 1)) - 1)
    columns = [
        Column(axis.label),
        Column(_("Mean"), partial(_in_steps, round, fineness)),
        Column(_("Band from"), partial(_in_steps, math.floor, fineness)),
        Column(_("Band to"), partial(_in_steps, math.ceil, fineness)),
        Column("P", shown_probability),
        Column(_("Simulation error"), lambda error: formats.percent(round(error, 4))),
    ]
    error = result.simulation_error(result.probability)
    series = np.array([result.mean, result.lower, result.upper, result.probability, error]).T
    # The rows after the first that shows no chance add nothing.
    last = int(np.count_nonzero(result.probability[:-1] >= _STEP))
    even = np.linspace(result.times[0], result.times[last], _MOST_ROWS)
    steps = range(last + 1) if last < _MOST_ROWS else np.unique(result.times.searchsorted(even))
    rows = [[axis.name(result.times[step]), *series[step].tolist()] for step in steps]
    return Listing(value_title(task), columns, rows)


def _in_steps(rounding: Callable[[float], int], step: float, value: float) -> str:
    """To the digits that the band's width leaves meaningful."""
    return formats.exact(rounding(round(value / step, 6)) * step)


def self_check_working(task: Task[ForecastForm], check: SelfCheck) -> list[Block]:
    text = _(
        "Each fleet unit still in service at this age was forecast from the others, using only its "
        "readings up to this age. A unit whose record stops before its bound is not counted."
    )
    blocks: list[Block] = [Heading(_("Self-check")), Text(text)]
    if check.sampled:
        blocks.append(Text(_("As the fleet is large, an even sample of it stood for the whole.")))
    unit = task.unit.label
    columns = [
        Column(_("Unit's name")),
        Column(say("Bound, {unit}", unit=unit), formats.down),
        Column(say("Actual life, {unit}", unit=unit), formats.down),
        Column(_("Bound held")),
    ]
    return [*blocks, Listing("", columns, [_trial_row(trial) for trial in check.trials])]


def _trial_row(trial: Trial) -> list[Value]:
    verdict = {True: _("yes"), False: _("no"), None: _("not known")}[trial.held]
    life = trial.life if trial.failed else f">{formats.NBSP}{formats.down(trial.life)}"
    return [trial.unit, trial.bound, life, verdict]
