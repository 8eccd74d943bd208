"""The matplotlib artists of each kind of mark, in coordinates that run 0 to 1 across the panel."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from resurs_app.charts import thinning
from resurs_app.charts.lettering import Font
from resurs_app.charts.scales import BAR_HEIGHT, View
from resurs_app.charts.theme import LOOKS, Theme
from resurs_app.presentation.chart import (
    Band,
    Bars,
    Level,
    Line,
    Mark,
    Moment,
    Numbers,
    Paths,
    Points,
    Role,
    Span,
)
from resurs_engine.arrays import Floats

Colour = tuple[float, float, float, float]

# Kinds of mark lie in this order, bottom first; within a kind the role's layer decides.
_AREAS, _BARS, _PATHS, _LINES, _POINTS = 1.0, 1.5, 2.0, 3.0, 4.0
_BAND_OPACITY, _SPAN_OPACITY, _BAR_TINT = 0.17, 0.11, 0.3
_THICKEST_BAR = 28.0  # points
_CROWD = 150  # more points than this get smaller markers


def mark_artist(mark: Mark, view: View, height: float, theme: Theme) -> Artist:
    """`height` is the panel's, in points."""
    match mark:
        case Line():
            return _line(*_polyline(view, mark.x, mark.y), mark.role, theme)
        case Paths():
            return _paths(mark, view, theme)
        case Points():
            x, y = view.x.place_finite(mark.x), view.y.place_finite(mark.y)
            kept = thinning.distinct_points(x, y)
            return _points(x[kept], y[kept], mark.role, theme)
        case Band():
            return _area(list(_band_outlines(mark, view)), mark, theme)
        case Level():
            return _line([0, 1], view.y.place_finite([mark.y] * 2), mark.role, theme)
        case Moment():
            return _line(view.x.place_finite([mark.x] * 2), [0, 1], mark.role, theme)
        case Span():
            left, right = np.clip(view.x.place([mark.start, mark.end]), -1, 2)
            return _area([] if np.isnan(left + right) else [_box(left, right, -1, 2)], mark, theme)
        case Bars():
            boxes = bar_boxes(mark, view, height).values()
            return _area([_box(*sides) for sides in boxes], mark, theme)


def bar_boxes(bars: Bars, view: View, height: float) -> dict[int, list[float]]:
    """The left, right, bottom and top of each bar in view, by its index."""
    left, right = np.clip(np.sort([view.x.place(bars.start), view.x.place(bars.end)], 0), -1, 2)
    edges = [view.y.place_finite(np.add(bars.y, side * BAR_HEIGHT / 2)) for side in (-1, 1)]
    bottom, top = np.sort(edges, axis=0)
    excess = np.maximum(top - bottom - _THICKEST_BAR / height, 0)
    bottom, top = bottom + excess / 2, top - excess / 2
    shown = np.flatnonzero((top > 0) & (bottom < 1) & (right >= 0) & (left <= 1))
    shown = shown[thinning.distinct([bottom[shown], left[shown], right[shown]], (300, 30, 30))]
    sides = np.column_stack([left, right, bottom, top])[shown]
    return dict(zip(shown.tolist(), sides.tolist(), strict=True))


def bar_colour(role: Role, theme: Theme) -> Colour:
    """Opaque, so that neither the grid nor another bar shows through."""
    return _tint(role, _BAR_TINT, theme)


def swatch(mark: Mark, x: float, y: float, width: float, theme: Theme) -> Artist:
    """A sample of the mark for the legend, starting at `x` and centred on `y`, in points."""
    match mark:
        case Line() | Level() | Moment():
            return _line([x, x + width], [y, y], mark.role, theme)
        case Paths():
            line = _line([x, x + width], [y, y], mark.role, theme)
            line.set_linewidth(0.8)
            return line
        case Points():
            return _points([x + width / 2], [y], mark.role, theme)
        case Band() | Span() | Bars():
            return _area([_box(x, x + width, y - 4, y + 4)], mark, theme)


def text_style(font: Font, theme: Theme) -> dict[str, Any]:
    """Properties of any text on a chart."""
    face = FontProperties(
        family=["DejaVu Sans"], size=font.size, weight="bold" if font.bold else "normal"
    )
    return {"fontproperties": face, "color": theme.ink}


def _polyline(
    view: View, x: Numbers, y: Numbers, columns: int = thinning.COLUMNS
) -> tuple[Floats, Floats]:
    across, up = view.x.place_finite(x), view.y.place_finite(y)
    kept = thinning.outline(across, up, columns)
    return across[kept], up[kept]


def _line(x: Numbers, y: Numbers, role: Role, theme: Theme) -> Line2D:
    look = LOOKS[role]
    return Line2D(
        x,
        y,
        color=theme.colours[role],
        linewidth=look.width,
        linestyle=(0, look.dashes) if look.dashes else "-",
        solid_capstyle="butt",
        zorder=_LINES + look.layer / 100,
    )


def _points(x: Numbers, y: Numbers, role: Role, theme: Theme) -> Line2D:
    look, colour = LOOKS[role], theme.colours[role]
    crowded = len(x) > _CROWD
    return Line2D(
        x,
        y,
        linestyle="none",
        marker=look.marker,
        markersize=look.marker_size * (0.55 if crowded else 1) + (0 if look.hollow else 0.6),
        markerfacecolor=theme.paper if look.hollow else colour,
        markeredgecolor=colour if look.hollow else theme.paper,
        markeredgewidth=0.9 if look.hollow else 0 if crowded else 0.5,
        zorder=_POINTS + look.layer / 100,
        # Only points in view are given, and one on the edge should show whole.
        clip_on=False,
    )


def _paths(mark: Paths, view: View, theme: Theme) -> LineCollection:
    look = LOOKS[mark.role]
    paths = [(np.asarray(x, dtype=float), np.asarray(y, dtype=float)) for x, y in mark.paths]
    chosen = thinning.representative(paths)
    columns = max(40, thinning.COLUMNS // max(len(chosen), 1))
    return LineCollection(
        [np.column_stack(_polyline(view, *paths[index], columns)) for index in chosen],
        colors=[to_rgba(theme.colours[mark.role], np.interp(len(chosen), [5, 80], [0.85, 0.35]))],
        linewidths=0.7,
        linestyles=[(0, tuple(2 * dash for dash in look.dashes))] if look.dashes else "solid",
        zorder=_PATHS + look.layer / 100,
    )


def _area(outlines: list[Floats], mark: Band | Span | Bars, theme: Theme) -> PathPatch:
    look, colour = LOOKS[mark.role], theme.colours[mark.role]
    if isinstance(mark, Bars):
        face = bar_colour(mark.role, theme)
    elif look.hatch:
        # Some PDF viewers lose the hatching of a translucent area, so this one is left unfilled.
        face = to_rgba("none")
    else:
        face = to_rgba(colour, _BAND_OPACITY if isinstance(mark, Band) else _SPAN_OPACITY)
    closed = [Path(np.vstack([outline, outline[:1]]), closed=True) for outline in outlines]
    return PathPatch(
        Path.make_compound_path(*closed),
        facecolor=face,
        edgecolor=_tint(mark.role, 0.65 if isinstance(mark, Bars) else 0.5, theme),
        linewidth=0.6,
        hatch=look.hatch or None,
        zorder=_BARS if isinstance(mark, Bars) else _AREAS,
    )


def _tint(role: Role, strength: float, theme: Theme) -> Colour:
    paper, ink = np.array(to_rgb(theme.paper)), np.array(to_rgb(theme.colours[role]))
    return to_rgba(tuple(paper + strength * (ink - paper)))


def _box(left: float, right: float, bottom: float, top: float) -> Floats:
    return np.array([[left, bottom], [right, bottom], [right, top], [left, top]])


def _band_outlines(band: Band, view: View) -> Iterator[Floats]:
    """One outline for each unbroken stretch; an infinite bound runs off the panel."""
    x, low, high = view.x.place_finite(band.x), view.y.place(band.low), view.y.place(band.high)
    kept = np.union1d(thinning.outline(x, low), thinning.outline(x, high))
    rows = np.column_stack([x, low, high])[kept]
    for stretch in np.split(rows, np.flatnonzero(np.isnan(rows).any(axis=1))):
        whole = stretch[~np.isnan(stretch).any(axis=1)]
        if len(whole) > 1:
            yield np.vstack([whole[:, [0, 1]], whole[::-1, [0, 2]]])
