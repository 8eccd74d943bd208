import datetime
import itertools
import math
from typing import get_args

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.colors import to_rgb
from matplotlib.text import Text

from resurs_app.charts.drawing import Drawing
from resurs_app.charts.theme import DARK, LIGHT, LOOKS
from resurs_app.language.time_units import TimeUnit
from resurs_app.presentation.chart import (
    Axis,
    Band,
    Bars,
    Chart,
    Level,
    Line,
    Moment,
    Panel,
    Paths,
    Points,
    Role,
    Span,
    named_rows,
)
from resurs_app.register.timing.axis import TimeAxis

SIZE = (487.5, 270)
UNIT = Axis(limits=(0, 1))


def drawn(*panels, size=SIZE):
    drawing = Drawing()
    drawing.figure.set_dpi(72)
    drawing.show(Chart("Chart", panels), size)
    return drawing, drawing.pixels().copy()


def texts(drawing):
    ticks = [label for axes in drawing.figure.axes for label in axes.get_xticklabels()]
    ticks += [label for axes in drawing.figure.axes for label in axes.get_yticklabels()]
    others = itertools.chain(drawing.figure.artists, *(a.texts for a in drawing.figure.axes))
    return [text for text in [*ticks, *others] if isinstance(text, Text) and text.get_text()]


def is_inked(drawing, pixels, x, y):
    frame = drawing.frames[0]
    row, column = SIZE[1] - frame.bottom - y * frame.height, frame.left + x * frame.width
    around = pixels[int(row) - 2 : int(row) + 3, int(column) - 2 : int(column) + 3, :3]
    return bool(np.ptp(around, axis=2).max() > 15)


@pytest.mark.parametrize(
    ("mark", "on", "off"),
    [
        (Line([0, 1], [0, 0.5]), (0.5, 0.25), (0.5, 0.5)),
        (Line([0.1, 0.3, 0.5], [0.5, 0.5, math.inf]), (0.2, 0.5), (0.3, 0.8)),
        (Paths([([0, 1], [1, 0])], role="main"), (0.25, 0.75), (0.25, 0.25)),
        (Points([0.3], [0.8], role="main"), (0.3, 0.8), (0.8, 0.3)),
        (Band([0, 1], [0.2, 0.2], [0.4, 0.4]), (0.5, 0.3), (0.5, 0.5)),
        (Band([0, 1], [0.5, 0.5], [math.inf, math.inf]), (0.5, 0.95), (0.5, 0.4)),
        (Level(0.7, role="main"), (0.9, 0.7), (0.7, 0.9)),
        (Moment(0.7, role="main"), (0.7, 0.9), (0.9, 0.7)),
        (Span(0.6, math.inf), (0.95, 0.5), (0.5, 0.5)),
        (Bars([0.3], [0.2], [0.5]), (0.3, 0.3), (0.6, 0.3)),
    ],
)
def test_each_mark_is_drawn_where_its_values_lie(mark, on, off):
    drawing, pixels = drawn(Panel(UNIT, UNIT, [mark]))
    assert is_inked(drawing, pixels, *on)
    assert not is_inked(drawing, pixels, *off)


def test_roles_differ_without_their_colour():
    assert set(LOOKS) == set(LIGHT.colours) == set(DARK.colours) == set(get_args(Role))
    for trait in (
        lambda look: (look.dashes, look.width),
        lambda look: (look.marker, look.hollow),
        lambda look: look.hatch,
    ):
        assert len({trait(look) for look in LOOKS.values()}) == len(LOOKS)


def test_the_dark_theme_has_dark_paper():
    drawing = Drawing(DARK)
    drawing.show(Chart("", [Panel(UNIT, UNIT, [])]), SIZE)
    assert drawing.pixels()[0, 0, :3] / 255 == pytest.approx(to_rgb(DARK.paper))


def test_users_text_is_shown_as_typed():
    name = r"_a $\bad{$ & 漢"
    bars = Bars([0], [0], [1], name, texts=[name])
    drawing, _ = drawn(Panel(Axis(name), named_rows([name]), [bars]))
    assert [text.get_text() for text in texts(drawing)].count(name.replace("漢", "⟦6F22⟧")) == 4


def test_text_too_long_for_its_bar_goes_beside_it_whole():
    bars = Bars([0], [0], [0.01], texts=["12 345 years"])
    drawing, _ = drawn(Panel(UNIT, named_rows(["Beam"]), [bars]))
    (text,) = drawing.figure.axes[0].texts
    assert text.get_text() == "12 345 years"
    assert text.get_position()[0] > 0.01


@pytest.mark.parametrize("panels", [1, 2, 3])
@pytest.mark.parametrize("name", ["Wall", "Толщина стенки трубопровода, мм", "W" * 200])
def test_text_stays_on_the_figure_and_off_the_data_and_itself(panels, name):
    def panel(index):
        lines = [Line([0, 1e5], [n, 1e4], f"{name} {index}{n}") for n in range(4)]
        return Panel(Axis(name), Axis(name), lines)

    drawing, _ = drawn(*map(panel, range(panels)))
    boxes = [text.get_window_extent().padded(-1) for text in texts(drawing)]
    assert all(b.x0 >= 0 and b.y0 >= 0 and b.x1 <= SIZE[0] and b.y1 <= SIZE[1] for b in boxes)
    boxes += [axes.bbox for axes in drawing.figure.axes]
    assert not any(first.overlaps(second) for first, second in itertools.combinations(boxes, 2))
    assert sum(frame.width * frame.height for frame in drawing.frames) > 0.35 * SIZE[0] * SIZE[1]


def test_a_reused_figure_looks_as_a_fresh_one():
    rows = Panel(Axis("Wear"), named_rows(["A", "B"]), [Bars([0, 1], [0, 0], [1, 2], "Bars")])
    curve = Panel(Axis("Time"), Axis("Wall", log=True), [Line([0, 9], [1, 500], "Trend")])
    drawing, _ = drawn(rows, curve)
    first_axes = drawing.figure.axes[0]
    drawing.show(Chart("", [curve]), SIZE)
    assert drawing.figure.axes == [first_axes]
    assert np.array_equal(drawing.pixels(), drawn(curve)[1])


values = st.floats() | st.floats(-10, 10)
roles = st.sampled_from(get_args(Role))
names = st.text(max_size=8)


@st.composite
def marks(draw):
    count = draw(st.integers(0, 4))
    a, b, c = (draw(st.lists(values, min_size=count, max_size=count)) for _ in range(3))
    style, one, other = (draw(names), draw(roles)), draw(values), draw(values)
    kinds = [
        Line(a, b, *style),
        Points(a, b, *style),
        Paths([(a, b)] * count, *style),
        Band(a, b, c, *style),
        Bars(a, b, c, *style, texts=[style[0]] * count),
        Level(one, *style),
        Moment(one, *style),
        Span(one, other, *style),
    ]
    return draw(st.sampled_from(kinds))


axes = st.builds(
    Axis,
    names,
    st.tuples(st.none() | values, st.none() | values),
    st.booleans(),
    st.booleans(),
    st.lists(st.tuples(values, names), max_size=2),
    st.none()
    | st.floats(0.01, 366).map(
        lambda days: TimeAxis(TimeUnit("", "", days), datetime.datetime(2020, 2, 29))
    ),
)


@settings(max_examples=25)
@given(
    st.lists(st.builds(Panel, axes, axes, st.lists(marks(), max_size=4)), max_size=2),
    st.sampled_from([SIZE, (360, 127), (20, 20)]),
)
def test_any_data_is_drawn_without_an_error_or_a_warning(panels, size):
    drawing, _ = drawn(*panels, size=size)
    assert len(drawing.frames) == len(panels)
    assert all(frame.width > 0 and frame.height > 0 for frame in drawing.frames)
