"""The description of a plant, and its checks."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Literal

from resurs_engine import checks
from resurs_engine.conversion import Seed
from resurs_engine.maintenance.groups import Group, check_system
from resurs_engine.notices import InputError

When = Literal["working", "failed"]
Law = Literal["hyperbolic", "power"]
LAWS: tuple[Law, Law] = ("hyperbolic", "power")
CONDITIONS: tuple[When, When] = ("working", "failed")

MAX_SUBSYSTEMS = 100
MAX_ACTIONS = 12
MIN_LEVELS = 10
MAX_LEVELS = 1000
_MAX_AMOUNT = 1e15
MAX_PACE_CV = 3.0
EXPONENTS = (0.2, 5.0)
# Times further apart than this are a mix-up of units, and would leave no digits in the wear.
_MAX_TIME_RATIO = 1e6


@dataclass(frozen=True)
class Action:
    """`removes` is the range of the share of wear taken away: (0, 0) leaves it, (1, 1) renews."""

    name: str
    when: When = "working"
    cost: float = 0.0
    downtime: float = 0.0
    removes: tuple[float, float] = (0.0, 0.0)

    @property
    def renews(self) -> bool:
        return self.removes[0] == 1

    @property
    def keeps_wear(self) -> bool:
        return self.removes[1] == 0


@dataclass(frozen=True)
class Subsystem:
    """Today's wear is optional: `wear` itself, or a `reading` between `new_value` and `limit`.

    Under the `power` law wear is ½·(age/half_wear_time)^`exponent` and reaching 1 is a failure;
    the Weibull values may then be None. With `on_failure="at_once"` a failure does not wait for
    the inspection. With a `pace_spacing`, `pace_cv` is that over so long a time, and is restated
    for each period. The part `lasting_cv` of it comes from units that differ for life, and does not
    even out over a longer one.
    """

    name: str
    half_wear_time: float
    weibull_scale: float | None
    weibull_shape: float | None
    actions: tuple[Action, ...]
    pace_cv: float = 0.3
    income: float = 0.0
    income_loss: float = 0.0
    failure_cost: float = 0.0
    wear: float | None = None
    reading: float | None = None
    new_value: float | None = None
    limit: float | None = None
    failed: bool = False
    _: KW_ONLY
    law: Law = "hyperbolic"
    exponent: float = 1.0
    on_failure: Literal["wait", "at_once"] = "wait"
    pace_spacing: float | None = None
    lasting_cv: float = 0.0

    @property
    def limit_age(self) -> float:
        """The effective age at which wear reaches 1."""
        return self.half_wear_time * 2 ** (1 / self.exponent) if self.law == "power" else math.inf

    @property
    def life(self) -> float:
        """About when it fails if nothing is done."""
        return min(self.weibull_scale or math.inf, self.limit_age)

    @property
    def fixes(self) -> list[Action]:
        """The actions after a failure; at its limit, only one that removes wear lets it run on."""
        must_remove = self.law == "power" and self.on_failure == "at_once"
        return [fix for fix in self.allowed("failed") if not (must_remove and fix.keeps_wear)]

    def at_period(self, period: float) -> "Subsystem":
        """The variance of the age gained grows in step with time, so that of the pace falls."""
        if self.pace_spacing is None:
            return self
        lasting = min(self.lasting_cv, self.pace_cv) ** 2
        passing = (self.pace_cv**2 - lasting) * self.pace_spacing / period
        restated = min(math.sqrt(lasting + passing), MAX_PACE_CV)
        return replace(self, pace_cv=restated, pace_spacing=None)

    def allowed(self, when: When) -> list[Action]:
        """Cheapest first, so that a tie goes to the cheaper action whatever the order given."""
        actions = (action for action in self.actions if action.when == when)
        return sorted(actions, key=lambda action: (action.cost, action.downtime, action.name))

    @property
    def wear_today(self) -> float | None:
        """Not clipped: a reading past its limit gives more than 1."""
        if self.reading is None or self.new_value is None or self.limit is None:
            return self.wear
        return (self.reading - self.new_value) / (self.limit - self.new_value)


@dataclass(frozen=True)
class MaintenanceInputs:
    """`period` is the range to search, by default one set by the subsystems' lives.

    With `period_step` the period is a multiple of it or an end of the range. `states` is the number
    of wear levels, by default enough that doubling it moves the income by under 0.3 %. Where any of
    `period_choices` lie in the range, the period is one of those.

    `stoppage_cost` is lost per unit of time while the `system` is down. Given alone, it is that of
    a system which needs all its subsystems.
    """

    subsystems: tuple[Subsystem, ...]
    inspection_cost: float = 0.0
    period: tuple[float, float] | None = None
    period_step: float | None = None
    states: int | None = None
    seed: Seed = 0
    _: KW_ONLY
    system: Group | None = None
    stoppage_cost: float = 0.0
    period_choices: Sequence[float] = ()

    @property
    def whole_system(self) -> Group | None:
        """None where the subsystems are independent."""
        if self.system is None and self.stoppage_cost:
            return Group(sorted(part.name for part in self.subsystems))
        return self.system

    @property
    def full_income(self) -> float:
        """What the plant earns while all is new."""
        waiting = self.system.waiting if self.system else ()
        return math.fsum(part.income for part in self.subsystems if part.name not in waiting)

    @property
    def period_range(self) -> tuple[float, float]:
        if self.period is not None:
            return float(self.period[0]), float(self.period[1])
        lives = [part.life for part in self.subsystems]
        downtime = max(action.downtime for part in self.subsystems for action in part.actions)
        shortest = max(min(lives) / 100, 1.25 * downtime)
        return shortest, max(max(lives), 4 * shortest)


def check_inputs(inputs: MaintenanceInputs) -> None:
    check_members([part.name for part in inputs.subsystems], inputs.system)
    for index, part in enumerate(inputs.subsystems):
        check_subsystem(part, "subsystems", index)
    _check_amount(inputs.inspection_cost, "inspection_cost")
    _check_amount(inputs.stoppage_cost, "stoppage_cost")
    for choice in inputs.period_choices:
        checks.positive(choice, "period_choices")
    if inputs.period is not None:
        checks.ordered(*inputs.period, "period")
    if inputs.period_step is not None:
        _check_time(inputs.period_step, "period_step")
    if inputs.states is not None:
        checks.between(inputs.states, MIN_LEVELS, MAX_LEVELS, "states")
    for index, part in enumerate(inputs.subsystems):
        for period in inputs.period_range:
            check_period(part, period, "subsystems", index)


def check_members(names: Sequence[str], system: Group | None) -> None:
    checks.count(len(names), MAX_SUBSYSTEMS, "subsystems")
    _check_names(names, "subsystems")
    if system is not None:
        check_system(system, names)


def check_subsystem(part: Subsystem, *owner: str | int) -> None:
    check_ageing(part, *owner)
    _check_amount(part.income, *owner, "income")
    checks.share(part.income_loss, *owner, "income_loss")
    _check_amount(part.failure_cost, *owner, "failure_cost")
    _check_actions(part, *owner, "actions")
    _check_today(part, *owner)


def check_ageing(part: Subsystem, *owner: str | int) -> None:
    _check_time(part.half_wear_time, *owner, "half_wear_time")
    checks.one_of(part.law, LAWS, *owner, "law")
    checks.between(part.exponent, *EXPONENTS, *owner, "exponent")
    if part.law != "power" and part.exponent != 1:
        raise InputError("exponent_needs_power", (*owner, "exponent"))
    checks.one_of(part.on_failure, ("wait", "at_once"), *owner, "on_failure")
    if not 0 <= part.pace_cv <= MAX_PACE_CV:
        raise InputError("too_scattered", (*owner, "pace_cv"), value=part.pace_cv, most=MAX_PACE_CV)
    checks.not_negative(part.lasting_cv, *owner, "lasting_cv")
    if part.pace_spacing is not None:
        _check_time(part.pace_spacing, *owner, "pace_spacing")
    scale, shape = part.weibull_scale, part.weibull_shape
    if scale is not None and shape is not None:
        _check_time(scale, *owner, "weibull_scale")
        checks.between(shape, 0.2, 50, *owner, "weibull_shape")
    elif part.law != "power" or scale is not None or shape is not None:
        raise InputError(
            "no_weibull", (*owner, "weibull_scale" if scale is None else "weibull_shape")
        )
    _check_comparable(part.half_wear_time, part, *owner, "half_wear_time")


def check_period(part: Subsystem, period: float, *owner: str | int) -> None:
    checks.positive(period, "period")
    for index, action in enumerate(part.actions):
        if action.downtime >= period:
            raise InputError(
                "downtime_too_long",
                (*owner, "actions", index, "downtime"),
                name=part.name,
                action=action.name,
                downtime=action.downtime,
                period=period,
            )
    _check_comparable(period, part, "period")


def _check_actions(part: Subsystem, *field: str | int) -> None:
    for index, action in enumerate(part.actions):
        checks.one_of(action.when, CONDITIONS, *field, index, "when")
        _check_amount(action.cost, *field, index, "cost")
        _check_amount(action.downtime, *field, index, "downtime")
        for share in action.removes:
            checks.share(share, *field, index, "removes")
        checks.ordered(*action.removes, *field, index, "removes")
    for when in CONDITIONS:
        if not (part.fixes if when == "failed" else part.allowed(when)):
            raise InputError(f"no_{when}_action", field, name=part.name)
    checks.count(len(part.actions), MAX_ACTIONS, *field)
    _check_names([action.name for action in part.actions], *field, kinds=part.actions)


def _check_today(part: Subsystem, *owner: str | int) -> None:
    if part.wear is not None:
        checks.share(part.wear, *owner, "wear")
    if part.reading is None:
        return
    if part.wear is not None:
        raise InputError("wear_given_twice", (*owner, "wear"), name=part.name)
    scale = {"reading": part.reading, "new_value": part.new_value, "limit": part.limit}
    for key, value in scale.items():
        if value is None:
            raise InputError("reading_without_scale", (*owner, key), name=part.name)
        checks.between(value, -_MAX_AMOUNT, _MAX_AMOUNT, *owner, key)
    if part.new_value == part.limit:
        raise InputError("limit_equals_new", (*owner, "limit"), name=part.name)


def _check_names(names: Sequence[str], *field: str | int, kinds: Sequence[Action] = ()) -> None:
    """Names are unique, those of actions within their condition."""
    keys = [(name, kinds[index].when if kinds else "") for index, name in enumerate(names)]
    for index, key in enumerate(keys):
        if key in keys[:index]:
            raise InputError("name_repeated", (*field, index, "name"), name=key[0])


def _check_amount(value: float, *field: str | int) -> None:
    checks.not_negative(value, *field)
    checks.between(value, 0, _MAX_AMOUNT, *field)


def _check_time(value: float, *field: str | int) -> None:
    checks.positive(value, *field)
    checks.between(value, 1 / _MAX_AMOUNT, _MAX_AMOUNT, *field)


def _check_comparable(time: float, part: Subsystem, *field: str | int) -> None:
    if not 1 / _MAX_TIME_RATIO <= time / part.life <= _MAX_TIME_RATIO:
        raise InputError("times_far_apart", field, name=part.name, life=part.life)
