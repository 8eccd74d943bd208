"""Every method, in the order of the window."""

from typing import Any

from resurs_app.analysis.method import Method
from resurs_app.methods.chloride.method import METHOD as CHLORIDE
from resurs_app.methods.cost.method import METHOD as COST
from resurs_app.methods.forecast.method import METHOD as FORECAST
from resurs_app.methods.gamma.method import METHOD as GAMMA
from resurs_app.methods.group.method import METHOD as GROUP
from resurs_app.methods.interval.method import METHOD as INTERVAL
from resurs_app.methods.maintenance.method import METHOD as MAINTENANCE
from resurs_app.methods.trend.method import METHOD as TREND

_ALL: list[Method[Any]] = [INTERVAL, GAMMA, TREND, GROUP, CHLORIDE, FORECAST, COST, MAINTENANCE]
METHODS = {method.key: method for method in _ALL}
