import datetime
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resurs_app.language import formats, say
from resurs_app.language.time_units import TIME_UNITS, YEAR, time_unit
from resurs_app.register.timing.axis import TimeAxis
from resurs_app.tables.numbers import parse_number


@pytest.mark.parametrize(
    ("value", "low", "high"),
    [
        (1.4925, "1.4", "1.5"),
        (36.4399, "36.4", "36.5"),
        (19.999999999999993, "20", "20"),
        (0.0746, "0.074", "0.075"),
        (13612.0, "13\xa0600", "13\xa0700"),
        (math.inf, "∞", "∞"),
    ],
)
def test_bounds_round_outward_after_snapping(value, low, high):
    assert (formats.down(value), formats.up(value)) == (low, high)


@given(st.floats(-1e30, 1e30))
def test_shown_bounds_read_back_on_the_right_side(value):
    slack = abs(value) * 1e-11
    assert parse_number(formats.down(value)) <= value + slack
    assert parse_number(formats.up(value)) >= value - slack


@pytest.mark.parametrize("share", [0.9996, 0.999996, 1 - 1e-9])
def test_near_certainty_is_not_shown_as_certainty(share):
    assert not formats.percent(share).startswith("100")


def test_lengths_of_time_name_their_unit():
    assert say("{a:time_down}, {b:time_up}", a=1.04, b=1.04) == "1\xa0year, 1.1\xa0years"
    assert say("{a:time}", time_unit("starts"), a=3) == "3\xa0starts"
    assert time_unit(" Лет ") is YEAR


def test_only_calendar_time_has_dates():
    start = datetime.date(2024, 1, 1)
    assert TimeAxis(YEAR).pinned(start).day(4) == datetime.date(2028, 1, 1)
    assert TimeAxis(YEAR).pinned(start).day(1e9) is None
    assert TimeAxis(TIME_UNITS["hour"]).pinned(start).day(48) is None
