import datetime
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from resurs_app.charts.lettering import Font
from resurs_app.charts.readout import readout
from resurs_app.charts.scales import whole_views
from resurs_app.charts.ticks import value_text, x_ticks, y_ticks
from resurs_app.language.catalog import set_language
from resurs_app.language.time_units import TIME_UNITS
from resurs_app.presentation.chart import (
    Axis,
    Level,
    Line,
    Moment,
    Panel,
    Points,
    named_rows,
)
from resurs_app.register.timing.axis import TimeAxis

FONT = Font(9)
DAYS = TimeAxis(TIME_UNITS["day"], datetime.datetime(2020, 1, 1))


def scale(axis, values=()):
    return whole_views([Panel(axis, Axis(), [Points(values, [0] * len(values))])])[0].x


def labels(axis, length=430):
    return [tick.text for tick in x_ticks(scale(axis), length, FONT)]


def test_levels_and_moments_count_towards_the_limits():
    (view,) = whole_views([Panel(Axis(), Axis(), [Line([0, 1], [0, 1]), Level(50), Moment(-7)])])
    assert 0.9 < view.y.place([50])[0] < 1
    assert 0 < view.x.place([-7])[0] < 0.1


def test_stated_limits_hold_and_may_run_backwards():
    assert scale(Axis(limits=(10, 0)), [-50, 50]).place([10, 2.5]) == pytest.approx([0, 0.75])
    half_stated = scale(Axis(limits=(2, None)), [5, 12])
    assert half_stated.start == 2
    assert 12 < half_stated.end < 13


def test_data_beyond_the_x_limits_does_not_flatten_the_rest():
    (view,) = whole_views([Panel(Axis(limits=(0, 1)), Axis(), [Line([0, 1, 9], [1, 2, 1e6])])])
    assert view.y.end < 3


def test_only_equal_x_axes_are_shared():
    panels = [
        Panel(Axis(label), Axis(), [Line([0, end], [0, 1])])
        for label, end in (("t", 1), ("t", 100), ("u", 5))
    ]
    first, second, third = whole_views(panels)
    assert first.x == second.x
    assert third.x.end < 6


@given(st.lists(st.floats(-1e290, 1e290), min_size=1, max_size=5), st.booleans())
def test_every_value_is_in_view_among_distinct_labels(values, log):
    values = [abs(value) + 1e-290 for value in values] if log else values
    shown = scale(Axis(log=log), values)
    assert all(0 <= share <= 1 for share in shown.place(values))
    texts = [tick.text for tick in y_ticks(shown, 200, FONT, 100)]
    assert len(set(texts)) == len(texts) >= 2


@given(st.floats(-1e6, 1e6), st.floats(1e-2, 1e6), st.booleans())
def test_each_tick_stands_at_the_value_it_names(low, length, backwards):
    limits = (low + length, low) if backwards else (low, low + length)
    for tick in x_ticks(scale(Axis(limits=limits)), 430, FONT):
        named = float(tick.text.replace("\xa0", ""))
        assert tick.share == pytest.approx((named - limits[0]) / (limits[1] - limits[0]), abs=1e-5)


def test_zooming_keeps_the_point_under_the_pointer_and_has_an_end():
    shown = start = scale(Axis(limits=(1, 1000), log=True))
    assert shown.zoomed(3, 0.3).value(0.3) == pytest.approx(start.value(0.3))
    for factor in [10] * 30 + [0.1] * 60:
        shown = shown.zoomed(factor, 0.3)
        assert 0 < shown.value(0) < shown.value(1) < math.inf


def test_numbers_use_the_decimal_mark_of_the_language():
    set_language("ru")
    assert labels(Axis(limits=(0, 1)), 200) == ["0", "0,2", "0,4", "0,6", "0,8", "1"]
    assert labels(Axis(limits=(0.01, 10), log=True), 160) == ["0,01", "0,1", "1", "10"]
    assert labels(Axis(limits=(0.99, 1), percent=True), 200) == ["99\xa0%", "99,5\xa0%", "100\xa0%"]


@pytest.mark.parametrize(
    ("days", "first_labels"),
    [
        (0.5, ["01.01.2020 00:00", "01.01.2020 03:00"]),
        (30, ["06.01.2020", "13.01.2020"]),
        (366, ["01.01.2020", "01.03.2020"]),
        (3700, ["2020", "2021"]),
        (2e7, ["10\xa0000", "20\xa0000"]),
    ],
)
def test_calendar_ticks_are_round_dates_in_the_local_form(days, first_labels):
    set_language("uk")
    assert labels(Axis(limits=(0, days), calendar=DAYS), 480)[:2] == first_labels


def test_a_short_logarithmic_axis_has_ticks_all_along():
    expected = ["20", "30", "50", "70", "100", "150"]
    assert labels(Axis(limits=(16, 160), log=True)) == expected


def test_the_percent_sign_is_said_once():
    assert labels(Axis("Wear, %", (0, 1), percent=True), 100) == ["0", "50", "100"]


def test_a_year_tick_stands_on_the_first_of_january():
    ticks = x_ticks(scale(Axis(limits=(0, 3700), calendar=DAYS)), 480, FONT)
    assert ticks[1].share * 3700 == pytest.approx(366)


def test_values_under_the_pointer():
    dates, rows = Axis("Date", (0, 100), calendar=DAYS), named_rows(["Pump", "Fan"])
    panel = Panel(dates, Axis("Wall, mm", (0, 10)), [Points([31], [7.125])])
    (view,) = whole_views([panel])
    assert readout(panel, view, (400, 200), 0.6, 0.25) == "Date: 2020-03-01\nWall, mm: 2.5"
    assert readout(panel, view, (400, 200), 0.32, 0.7) == "Date: 2020-02-01\nWall, mm: 7.125"
    assert value_text(scale(rows), 0.8) == "Fan"
